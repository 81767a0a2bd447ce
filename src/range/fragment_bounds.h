// The least and the most that each fragment's color may be.
#pragma once

#include "range/batch_bounds.h"
#include "range/probes.h"
#include "range/shadow_bounds.h"
#include "range/subject.h"

namespace graycard {

/// What stays the same for all of a scene's fragments.
struct ShadingSetup {
  Simd simd;
  const PreparedScene& scene;
  const ShadowBounds& shadows;
  const Profile& profile;
  const Quirks& quirks;
};

/// A material's shader with its probes.
struct ProbedShader {
  ProbedShader(const MaterialShader& material, const ShadingSetup& setup);

  const MaterialShader* shader;
  std::vector<ProbeGroup> groups;
  /// The shader's reads, without what follows the filter.
  std::vector<SampledTexture> textures;
};

/// One thread's working memory.
class FragmentBounds {
 public:
  /// With straight alpha. Of `batch` only the pixels and the runs are read, and it is left as it
  /// was.
  void shade(const ShadingSetup& setup, const ProbedShader& shader, FragmentBatch& batch,
             BatchBounds& bounds);

  /// The visible environment behind one row of a tile's blocks, as draw_environment() has it.
  void shade_environment(const ShadingSetup& setup, PixelPoint corner, BatchBounds& bounds);

 private:
  void interpolate_at(const ShadingSetup& setup, const MaterialShader& shader, SubpixelPoint shift,
                      FragmentBatch& batch);
  void run_probe(const ShadingSetup& setup, const ProbedShader& shader, const Probe& probe,
                 int count, BatchColors& colors);

  ShadingScratch scratch_{};
  std::array<BatchColors, texture_role_count> exact_texels_{};
  BatchVectors normals_{};
  BatchColors exact_{}, probed_{};
  BatchBounds spread_{};
  std::array<Primitive, batch_size> shifted_{};
  std::array<const Primitive*, batch_size> unshifted_{};
};

}  // namespace graycard
