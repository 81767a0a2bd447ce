// Filtered texture reads, a batch at a time. Any coordinate is safe, NaN and infinity included.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/batch.h"
#include "graycard/execution.h"
#include "scene/texture.h"
#include "texture/texel_store.h"

namespace graycard {

struct SampledTexture {
  std::shared_ptr<const TexelStore> texels;
  Sampler sampler;
  Curve after_filter;
  /// How many of red, green, blue and alpha are needed: 1, 3 or 4. The rest are unspecified.
  int channels = 4;
};

struct TextureCoordinates {
  BatchFloats u, v;
  /// The differences across the fragment's 2x2 quad.
  BatchFloats du_dx, dv_dx, du_dy, dv_dy;
};

/// How a batch was sampled.
struct SampleReport {
  BatchFloats lod;  ///< Before it is clamped to the chain.
  /// The texels that have any weight in the first fragment.
  std::vector<TexelRead> first_texels;
};

/// What only a user's shader asks for. Each is null if it does not apply.
struct SampleExtras {
  /// A volume's third coordinate; otherwise the number of a slice, which is clamped.
  const BatchFloats* w = nullptr;
  const BatchFloats *dw_dx = nullptr, *dw_dy = nullptr;
  const BatchFloats* lod = nullptr;  ///< In place of the differences.
  const BatchFloats *bias = nullptr, *least_lod = nullptr;
  const BatchFloats* reference = nullptr;      ///< To compare each texel with.
  std::array<const BatchFloats*, 3> offset{};  ///< Integers, in texels.
  /// The channel of which to give the four texels of the first level, unfiltered.
  std::optional<int> gather;
};

void sample_texture(Simd simd, const SampledTexture& texture, const TextureCoordinates& at,
                    int count, BatchColors& colors, SampleReport* report = nullptr,
                    const SampleExtras* extras = nullptr);

/// One texel each, or zeros where there is none. `place` holds integers: x, y, slice and level.
void fetch_texels(Simd simd, const SampledTexture& texture, const BatchColors& place, int count,
                  BatchColors& colors);

/// At a level of detail that the caller gives.
void sample_texture_at(Simd simd, const SampledTexture& texture, const BatchFloats& u,
                       const BatchFloats& v, const BatchFloats& lod, int count,
                       BatchColors& colors);

}  // namespace graycard
