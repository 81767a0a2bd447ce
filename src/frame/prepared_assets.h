// Meshes and textures in the form that the kernels read, each made once.
#pragma once

#include <memory>
#include <tuple>
#include <vector>

#include "core/once_cache.h"
#include "raster/clustered_mesh.h"
#include "scene/texture.h"
#include "shade/lighting.h"
#include "texture/mip_chain.h"

namespace graycard {

/// Keys hold on to their sources, so that an address is never taken for another's.
class PreparedAssets {
 public:
  PreparedAssets() = default;
  /// Shares all that `parent` has, but keeps new texels to itself, so that they go when it does.
  explicit PreparedAssets(std::shared_ptr<PreparedAssets> parent) : parent_(std::move(parent)) {}

  std::shared_ptr<const ClusteredMesh> mesh(const std::shared_ptr<const Mesh>& mesh);

  /// `simd` only chooses the layout that is faster there.
  std::shared_ptr<const TexelStore> texels(const Texture& texture, const TextureCurves& curves,
                                           Simd simd, Halving halving = Halving::area);

  std::shared_ptr<const EnvironmentTextures> environment(
      const std::shared_ptr<const Image>& radiance);

  /// The environment's own image, for the background.
  SampledTexture background(const std::shared_ptr<const Image>& radiance);

 private:
  using CurveKey = std::pair<Curve::Kind, double>;
  /// The levels given, whether the rest are generated, the curves of mipmaps and texels, the
  /// layout, the filter of mipmaps.
  using TexelKey = std::tuple<std::vector<std::shared_ptr<const Image>>, bool, CurveKey, CurveKey,
                              TexelStore::Layout, Halving>;

  std::shared_ptr<PreparedAssets> parent_;
  OnceCache<std::shared_ptr<const Mesh>, ClusteredMesh> meshes_;
  OnceCache<TexelKey, TexelStore> texels_;
  OnceCache<std::shared_ptr<const Image>, EnvironmentTextures> environments_;
};

}  // namespace graycard
