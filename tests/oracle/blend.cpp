#include "oracle/blend.h"

#include <glm/common.hpp>

#include <algorithm>

namespace graycard::oracle {

bool passes(DepthTest test, double incoming, double stored) {
  switch (test) {
    case DepthTest::less:
      return incoming < stored;
    case DepthTest::less_equal:
      return incoming <= stored;
    case DepthTest::greater:
      return incoming > stored;
    case DepthTest::greater_equal:
      return incoming >= stored;
    case DepthTest::equal:
      return incoming == stored;
    case DepthTest::not_equal:
      return incoming != stored;
    case DepthTest::always:
      return true;
    case DepthTest::never:
      break;
  }
  return false;
}

int after_stencil_op(const StencilFace& face, StencilOp op, int stored) {
  int result = stored;
  if (op == StencilOp::zero) result = 0;
  if (op == StencilOp::replace) result = face.reference;
  if (op == StencilOp::increment_clamp) result = std::min(stored + 1, 255);
  if (op == StencilOp::decrement_clamp) result = std::max(stored - 1, 0);
  if (op == StencilOp::invert) result = 255 - stored;
  if (op == StencilOp::increment_wrap) result = (stored + 1) % 256;
  if (op == StencilOp::decrement_wrap) result = (stored + 255) % 256;
  return (result & face.write_mask) | (stored & ~face.write_mask);
}

Vec4 blended(const Blend& blend, const TexelFormat& format, Vec4 source, Vec4 second, Vec4 held) {
  if (!blend.is_on() || format.is_integer()) return source;
  // A normalized format clamps the values and the factors to its range.
  const auto in_range = [&](Vec4 value) {
    if (!format.channels[0].is_normalized()) return value;
    return glm::clamp(value, format.channels[0].numeric == Numeric::snorm ? -1.0 : 0.0, 1.0);
  };
  source = in_range(source);
  second = in_range(second);
  const Vec4 constant =
      in_range({blend.constant[0], blend.constant[1], blend.constant[2], blend.constant[3]});
  const auto factor = [&](BlendFactor kind) {
    if (kind == BlendFactor::src_alpha_saturate) {
      return Vec4(Vec3(std::min(source.a, 1 - held.a)), 1);
    }
    // Each is followed by one minus itself.
    const std::array values = {Vec4(0),  source,           held,   Vec4(source.a), Vec4(held.a),
                               constant, Vec4(constant.a), second, Vec4(second.a)};
    const Vec4 value = values[static_cast<int>(kind) / 2];
    return in_range(static_cast<int>(kind) % 2 == 0 ? value : 1.0 - value);
  };
  const auto result = [&](const BlendEquation& equation) {
    const Vec4 s = source * factor(equation.src);
    const Vec4 d = held * factor(equation.dst);
    if (equation.op == BlendOp::min) return glm::min(source, held);
    if (equation.op == BlendOp::max) return glm::max(source, held);
    return equation.op == BlendOp::add ? s + d : equation.op == BlendOp::subtract ? s - d : d - s;
  };
  return {Vec3(result(blend.color)), result(blend.alpha).a};
}

}  // namespace graycard::oracle
