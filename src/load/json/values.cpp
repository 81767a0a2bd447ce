#include "load/json/values.h"

#include <fmt/core.h>

#include <charconv>

#include "color/curve.h"

namespace graycard {
namespace {

std::optional<EncodedRgba> parse_hex_color(std::string_view text) {
  if (!text.starts_with('#') || (text.size() != 7 && text.size() != 9)) return std::nullopt;
  std::uint32_t codes = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data() + 1, end, codes, 16).ptr != end) return std::nullopt;
  if (text.size() == 7) codes = codes << 8 | 0xFF;
  const auto channel = [&](int shift) { return static_cast<float>(codes >> shift & 0xFF) / 255; };
  return EncodedRgba{channel(24), channel(16), channel(8), channel(0)};
}

}  // namespace

void read_matrix(const JsonValue& json, glm::dmat4& target) {
  if (!json) return;
  json.size(16, 16);
  for (int i = 0; i < 16; ++i) target[i / 4][i % 4] = json.at(i).number();
}

void read_color(const JsonValue& json, SceneColor& target) {
  if (!json) return;
  if (json.is_array() && (json.size() == 3 || json.size() == 4)) {
    target = {LinearRgba(), std::nullopt};
    json.at(0).read(target.linear.r);
    json.at(1).read(target.linear.g);
    json.at(2).read(target.linear.b);
    if (json.size() == 4) json.at(3).read(target.linear.a, zero_to_one);
  } else if (const auto written = parse_hex_color(json.is_string() ? json.string() : "")) {
    target = {decode(Curve::srgb(), *written), written};
  } else {
    json.reject(R"(a color: linear [r, g, b] or [r, g, b, a], or sRGB "#rrggbb" or "#rrggbbaa")");
  }
}

Curve curve_of(const JsonValue& json, std::string_view linear_name) {
  if (json.is_number()) return Curve::power(json.number({min_curve_exponent, max_curve_exponent}));
  return json.choice<Curve>(
      {{"srgb", Curve::srgb()}, {linear_name, Curve::linear()}},
      fmt::format("an exponent from {} to {}", min_curve_exponent, max_curve_exponent));
}

}  // namespace graycard
