#pragma once

#include <glm/mat3x2.hpp>

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "color/pipeline.h"
#include "graycard/image.h"
#include "image/coding.h"
#include "scene/pipeline_state.h"

namespace graycard {

enum class Filter { nearest, linear };
enum class MipFilter { none, nearest, linear };
enum class Wrap { repeat, clamp, mirror, border, mirror_once };

struct Sampler {
  Filter mag_filter = Filter::linear;
  Filter min_filter = Filter::linear;
  MipFilter mip_filter = MipFilter::linear;
  std::array<Wrap, 2> wrap = {Wrap::repeat, Wrap::repeat};
  float lod_bias = 0;
  float anisotropy = 1;
  // Only a recording sets the rest, and the last two kinds of Wrap.
  Wrap wrap_depth = Wrap::repeat;
  float min_lod = -1000;
  float max_lod = 1000;
  /// A texel counts as 1 if the shader's reference compares so with it.
  DepthTest compare = DepthTest::less_equal;
  std::array<float, 4> border{};
  bool unnormalized = false;  ///< Coordinates are in texels.

  bool operator==(const Sampler&) const = default;
};

struct Texture {
  /// rgba8, rgba16 or rgba32f. The image's own curve is ignored.
  std::shared_ptr<const Image> image;
  /// Levels 1, 2, ... in the same format; the chain ends where they do. Empty: generated.
  std::vector<std::shared_ptr<const Image>> mips;
  std::optional<Curve> color_space;  ///< Absent: by use.
  Sampler sampler;
  Coding coding = Coding::exact;

  bool generates_mips() const { return sampler.mip_filter != MipFilter::none && mips.empty(); }
};

/// A material's use of a texture.
struct TextureBinding {
  Texture texture;
  int uv_set = 0;  ///< 0 or 1.
  /// Applied as uv_transform * (u, v, 1).
  glm::dmat3x2 uv_transform{1};
};

/// Which curve applies at each step from stored texels to a filtered value. Never to alpha.
struct TextureCurves {
  Curve mipmaps;  ///< Levels are averaged after decoding by this, and encoded by it again.
  Curve before_filter;
  Curve after_filter;

  bool operator==(const TextureCurves&) const = default;
};

/// How a texture is read when it is used as color, or as data.
inline TextureCurves texture_curves(const Texture& texture, bool is_color,
                                    const ColorPipeline& pipeline) {
  const bool encoded_by_use = is_color && texture.image->format() != PixelFormat::rgba32f;
  Curve curve = texture.color_space.value_or(encoded_by_use ? Curve::srgb() : Curve::linear());
  if (!is_color) return {curve, curve, Curve::linear()};

  if (pipeline.gamma_space || pipeline.decode == Curve::linear()) curve = Curve::linear();
  if (curve == Curve::srgb()) curve = pipeline.decode;
  const Curve mipmaps = pipeline.encoded_mipmaps ? Curve::linear() : curve;
  if (pipeline.decode_after_filter) return {mipmaps, Curve::linear(), curve};
  return {mipmaps, curve, Curve::linear()};
}

}  // namespace graycard
