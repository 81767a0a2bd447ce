// The least and the most that a built-in material's color may be at each fragment.
#pragma once

#include "range/shading/probes.h"
#include "range/shading/shaded_bounds.h"
#include "range/shading/shadow_bounds.h"
#include "range/subject.h"

namespace graycard {

/// What stays the same for all of a pass's fragments.
struct ShadingSetup {
  Simd simd;
  const DrawPass& pass;
  const ShadowBounds* shadows;  ///< Null if it has no built-in materials.
  const Profile& profile;
  const Quirks& quirks;
};

/// A material's shader with its probes.
struct ProbedMaterial {
  ProbedMaterial(const MaterialShader& material, float world_error, const ShadingSetup& setup,
                 PreparedAssets& assets);

  const MaterialShader* shader;
  std::vector<ProbeGroup> usual_groups, thorough_groups;
  /// By read. The textures are without what follows the filter.
  std::vector<SampledTexture> textures;
  std::vector<TexelErrors> errors;
};

/// One thread's working memory.
class MaterialBounds {
 public:
  /// With straight alpha. `batch` is left as it was.
  void shade(const ShadingSetup& setup, const ProbedMaterial& probed, UncertainBatch& batch,
             BatchBounds& bounds);

  /// The visible environment behind one row of a tile's blocks, as draw_environment() has it.
  void shade_environment(const ShadingSetup& setup, const ShadingEnvironment& exact,
                         PixelPoint corner, BatchBounds& bounds);

 private:
  void interpolate_at(const ShadingSetup& setup, const MaterialShader& shader, SubpixelPoint way,
                      UncertainBatch& batch);
  UncertainRead read_of(const ShadingSetup& setup, const ProbedMaterial& probed, std::size_t read,
                        const SampledTexture& texture, int count) const;
  /// Returns whether any differ from the exact texels.
  bool find_extremes(const ShadingSetup& setup, const ProbedMaterial& probed,
                     const UncertainBatch& batch);
  void read_texels(const ShadingSetup& setup, const ProbedMaterial& probed, const Probe& probe,
                   std::size_t read, int count);
  void run_probe(const ShadingSetup& setup, const ProbedMaterial& probed, const Probe& probe,
                 int count, BatchColors& colors);

  ShadingScratch scratch_{};
  std::array<BatchColors, texture_role_count> exact_texels_{};
  std::array<BatchBounds, texture_role_count> extreme_texels_{};
  BatchVectors normals_{}, positions_{};
  BatchColors exact_{}, probed_{};
  BatchBounds spread_{};
  std::array<Primitive, batch_size> shifted_{};
  std::array<const Primitive*, batch_size> unshifted_{};
};

}  // namespace graycard
