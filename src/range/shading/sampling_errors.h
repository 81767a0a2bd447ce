// Texture reads with the errors that a conforming sampler may make.
#pragma once

#include <glm/vec2.hpp>

#include <optional>

#include "range/profile.h"
#include "range/shading/batch_bounds.h"
#include "range/shading/texel_errors.h"
#include "texture/sampler.h"

namespace graycard {

/// A shift by fewer texels than this passes at most one texel's center along each axis.
inline constexpr float texels_between_probes = 0.4F;

inline bool has_steps(const Sampler& sampler) {
  return sampler.min_filter == Filter::nearest || sampler.mag_filter == Filter::nearest;
}

/// Texels of level 0 to a unit of u, or of v.
inline float texels_a_unit(const SampledTexture& texture, int axis) {
  if (texture.sampler.unnormalized) return 1;
  return axis == 0 ? texture.texels->width[0] : texture.texels->height[0];
}

/// One way to read a texture. The defaults are the exact one.
struct SamplingError {
  /// Color is linear in the level of detail between whole levels, so over a range its extremes lie
  /// at the two ends or at a whole level between them.
  enum class Level { exact, lowest, first_whole, last_whole, highest };
  Level level = Level::exact;

  /// Coordinates err as far as they may, toward those of the neighbor in this direction,
  glm::vec2 toward{0};
  bool in_texture = false;  ///< or in this direction of u and v.

  // For anisotropic textures alone.
  glm::vec2 footprint_offset{0};  ///< In pixels.
  glm::vec2 texel_offset{0};      ///< In texels of level 0.
  float footprint_scale = 1;

  bool operator==(const SamplingError&) const = default;
};

/// A batch of reads. `texture.after_filter` must be linear.
struct UncertainRead {
  Simd simd;
  const Profile& profile;
  const SampledTexture& texture;
  const TextureCoordinates& at;
  const SampleExtras* extras;  ///< May be null.
  int count;
};

/// Any `level` but the exact one is read without anisotropy.
void sample_with_error(const UncertainRead& read, const SamplingError& error, BatchColors& colors);

/// Along one axis, the two ends of each lane's reach, and the texels' centers from one to the
/// other.
struct TexelPlaces {
  BatchFloats first, last, center, step;
};

/// Widens `bounds` to the extremes within `reach` of u and of v. They lie at texels' centers, which
/// a few shifted reads step over. Lanes that reach less than `least_texels`, or without that no
/// other texel, are left as they are. Returns whether there are others.
bool include_texels_within(const UncertainRead& read, SamplingError::Level level,
                           const std::array<BatchFloats, 2>& reach,
                           std::optional<float> least_texels, BatchBounds& bounds);

/// Raises one channel of the filtered texels by the most that they may be off.
void add_value_error(const UncertainRead& read, const TexelErrors& errors, int channel,
                     BatchFloats& values);

}  // namespace graycard
