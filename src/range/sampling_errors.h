// Texture reads with the errors that a conforming sampler may make.
#pragma once

#include <glm/vec2.hpp>

#include "range/profile.h"
#include "texture/sampler.h"

namespace graycard {

/// One way to read a texture. The defaults are the exact one.
struct SamplingError {
  /// Color is linear in the level of detail between whole levels, so over a range its extremes lie
  /// at the two ends or at a whole level between them.
  enum class Level { exact, lowest, first_whole, last_whole, highest };
  Level level = Level::exact;

  /// Coordinates err as far as they may, toward those of the neighbor in this direction.
  glm::vec2 toward{0};

  // For anisotropic textures alone.
  glm::vec2 footprint_offset{0};  ///< In pixels.
  glm::vec2 texel_offset{0};      ///< In texels of level 0.
  float footprint_scale = 1;

  bool operator==(const SamplingError&) const = default;
};

/// Leaves out `texture.after_filter`, which must be linear. Any `level` but the exact one is read
/// without anisotropy.
void sample_with_error(Simd simd, const SampledTexture& texture, const TextureCoordinates& at,
                       const SamplingError& error, const Profile& profile, int count,
                       BatchColors& colors);

/// How a texel is stored, which decides how exactly it is filtered.
enum class TexelPrecision { linear8, srgb8, fine };

/// Raises one channel of filtered texels by the most that they may be off.
void add_value_error(Simd simd, TexelPrecision precision, const Profile& profile, int count,
                     BatchFloats& values);

}  // namespace graycard
