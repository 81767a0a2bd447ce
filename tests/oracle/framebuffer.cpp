#include "oracle/framebuffer.h"

#include "oracle/color.h"
#include "oracle/small_float.h"

namespace graycard::oracle {

Framebuffer::Framebuffer(const ColorPipeline& pipeline)
    : pipeline_(pipeline),
      output_curve_(pipeline.gamma_space ? Curve::linear() : pipeline.encode) {}

bool Framebuffer::has_8_bits() const {
  return pipeline_.framebuffer == FramebufferFormat::srgb8 ||
         pipeline_.framebuffer == FramebufferFormat::unorm8;
}

bool Framebuffer::clamps() const {
  return has_8_bits() || pipeline_.framebuffer == FramebufferFormat::rgb10a2;
}

Vec4 Framebuffer::rounded_light(Vec4 light) const {
  if (pipeline_.framebuffer == FramebufferFormat::r11g11b10f) {
    constexpr SmallFloat eleven_bits = {6, false};
    constexpr SmallFloat ten_bits = {5, false};
    return {eleven_bits.nearest(light.r), eleven_bits.nearest(light.g), ten_bits.nearest(light.b),
            1};
  }
  if (pipeline_.framebuffer == FramebufferFormat::rgb10a2) {
    return {Vec3(round_to_codes(light, 1023)), round_to_codes(light, 3).a};
  }
  if (pipeline_.framebuffer == FramebufferFormat::float16) return round_to_half(light);
  if (!has_8_bits()) return light;
  const bool is_srgb = pipeline_.framebuffer == FramebufferFormat::srgb8 && !pipeline_.gamma_space;
  const Curve curve = is_srgb ? Curve::srgb() : Curve::linear();
  return to_light(curve, round_to_codes(from_light(curve, light), 255));
}

Vec4 Framebuffer::rounded(Vec4 held) const {
  return pipeline_.encoded_blending && has_8_bits() ? round_to_codes(held, 255)
                                                    : rounded_light(held);
}

Vec4 Framebuffer::source(Vec4 light) const {
  light.a = saturate(light.a);
  return from_light(held_curve(), clamps() ? saturate(light) : light);
}

Vec4 Framebuffer::cleared(Vec4 background) const {
  const Vec4 color = from_light(held_curve(), background);
  return rounded({Vec3(color) * color.a, color.a});
}

Vec4 Framebuffer::blended(AlphaMode mode, Vec4 fragment, Vec4 held) const {
  const Vec4 incoming = source(fragment);
  const Vec3 s = incoming;
  const Vec3 d = held;
  const double a = incoming.a;
  switch (mode) {
    case AlphaMode::blend:
      return rounded({s * a + d * (1 - a), a + held.a * (1 - a)});
    case AlphaMode::premultiplied:
      return rounded({s + d * (1 - a), a + held.a * (1 - a)});
    case AlphaMode::additive:
      return rounded({s * a + d, held.a});
    case AlphaMode::multiply:
      return rounded({d * (s * a + 1.0 - a), held.a});
    case AlphaMode::opaque:
    case AlphaMode::mask:
      break;
  }
  return rounded({s, 1});
}

Vec4 Framebuffer::resolved(const std::vector<Vec4>& samples) const {
  const bool encodes = pipeline_.encoded_resolve && !pipeline_.encoded_blending;
  const Curve curve = encodes ? output_curve_ : Curve::linear();
  Vec4 sum(0);
  for (const Vec4& sample : samples) sum += from_light(curve, sample);
  return rounded(to_light(curve, sum / static_cast<double>(samples.size())));
}

}  // namespace graycard::oracle
