// The stages between a texture file and the monitor, as a scene sets them.
#pragma once

#include <array>
#include <optional>
#include <variant>
#include <vector>

#include "graycard/image.h"

namespace graycard {

enum class FramebufferFormat { float32, float16, srgb8, unorm8, r11g11b10f, rgb10a2 };

/// The defaults are the correct pipeline.
struct ColorPipeline {
  /// Nothing is decoded or encoded. It overrides `decode` and `encode`.
  bool gamma_space = false;
  Curve decode = Curve::srgb();
  bool decode_after_filter = false;
  bool encoded_mipmaps = false;
  bool encoded_blending = false;
  bool encoded_resolve = false;
  FramebufferFormat framebuffer = FramebufferFormat::float32;
  Curve encode = Curve::srgb();

  Curve output_curve() const { return gamma_space ? Curve::linear() : encode; }

  /// The format as values in the working space meet it: with nothing to encode, srgb8 is unorm8.
  FramebufferFormat working_format() const {
    return gamma_space && framebuffer == FramebufferFormat::srgb8 ? FramebufferFormat::unorm8
                                                                  : framebuffer;
  }
};

struct ExposurePass {
  double stops = 0;
};

/// A Gaussian out to ceil(3 sigma) pixels, normalized, with the image's edge pixels repeated.
struct BlurPass {
  double sigma = 1;
};

/// color + intensity * blur(max(color - threshold, 0)), per channel. Alpha stays.
struct BloomPass {
  double threshold = 1;
  double sigma = 4;
  double intensity = 1;
};

enum class ToneMap { reinhard, aces, pbr_neutral };

struct ToneMapPass {
  ToneMap curve = ToneMap::reinhard;
};

using PostPass = std::variant<ExposurePass, BlurPass, BloomPass, ToneMapPass>;

/// The table between the encoded image and the monitor: piecewise linear per channel, and constant
/// beyond its ends. A 256-word ramp has positions i / 255 and values word / 65535.
struct DisplayCurve {
  std::vector<double> positions;              ///< Increasing; at least two.
  std::vector<std::array<double, 3>> values;  ///< One a position, with scale and offset applied.
};

}  // namespace graycard
