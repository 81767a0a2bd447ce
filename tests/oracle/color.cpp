#include "oracle/color.h"

#include <algorithm>
#include <cmath>

#include "oracle/small_float.h"

namespace graycard::oracle {
namespace {

double decoded(Curve curve, double c) {
  if (curve.kind == Curve::Kind::linear) return c;
  if (c < 0) return -decoded(curve, -c);
  if (curve.kind == Curve::Kind::power) return std::pow(c, curve.exponent);
  return c <= 0.04045 ? c / 12.92 : std::pow((c + 0.055) / 1.055, 2.4);
}

double encoded(Curve curve, double x) {
  if (curve.kind == Curve::Kind::linear) return x;
  if (x < 0) return -encoded(curve, -x);
  if (curve.kind == Curve::Kind::power) return std::pow(x, 1 / curve.exponent);
  return x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055;
}

}  // namespace

Vec4 to_light(Curve curve, Vec4 c) {
  return {decoded(curve, c.r), decoded(curve, c.g), decoded(curve, c.b), c.a};
}

Vec4 from_light(Curve curve, Vec4 c) {
  return {encoded(curve, c.r), encoded(curve, c.g), encoded(curve, c.b), c.a};
}

double saturate(double value) { return value > 0 ? std::min(value, 1.0) : 0; }

Vec4 saturate(Vec4 c) { return {saturate(c.r), saturate(c.g), saturate(c.b), saturate(c.a)}; }

Vec4 round_to_codes(Vec4 color, int highest_code) {
  // A mean of codes that is exactly a tie may come out a few roundings below it.
  constexpr double tie_margin = 1e-8;
  for (int c = 0; c < 4; ++c) {
    color[c] = std::floor(saturate(color[c]) * highest_code + 0.5 + tie_margin) / highest_code;
  }
  return color;
}

Vec4 round_to_half(Vec4 c) {
  for (int i = 0; i < 4; ++i) c[i] = half_format.nearest(c[i]);
  return c;
}

Vec4 working_color(const SceneColor& color, const ColorPipeline& pipeline) {
  if (pipeline.gamma_space && color.written) {
    return {color.written->r, color.written->g, color.written->b, color.written->a};
  }
  return {color.linear.r, color.linear.g, color.linear.b, color.linear.a};
}

}  // namespace graycard::oracle
