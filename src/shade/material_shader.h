// The built-in materials as a Shader.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "shade/interpolate.h"
#include "shade/lighting.h"
#include "shade/surface.h"

namespace graycard {

/// Gives a texture's texels as they are to be read.
using TexelSource =
    std::function<std::shared_ptr<const TexelStore>(const Texture&, const TextureCurves&)>;

/// Whether the material's result depends on a texture in this role.
bool reads_role(const Material& material, TextureRole role);

class MaterialShader : public Shader {
 public:
  /// One texture read, which several roles may share.
  struct Read {
    SampledTexture texture;
    int coordinates;   ///< Into the layout's.
    TextureRole role;  ///< The first that it serves.
    bool is_color;
    Texture source;
    TextureCurves curves;
  };

  /// `lighting` must outlive the shader.
  MaterialShader(const Material& material, bool has_vertex_colors, const ColorPipeline& pipeline,
                 const Lighting& lighting, const TexelSource& texel_source);

  void shade(const ShadingContext& context, const FragmentBatch& batch,
             BatchColors& colors) const override;

  /// Where the reads' texels are in `scratch`, whether or not they have been read.
  Surface surface_in(ShadingScratch& scratch, int count) const;

  /// The second step of shading. It uses up the interpolated normals.
  void light(Simd simd, const Surface& surface, const Lighting& lighting,
             BatchColors& colors) const;

  /// The first step of shading: interpolates `layout`, which must begin as this shader's own does,
  /// and reads the textures.
  Surface read_surface(const ShadingContext& context, const VaryingLayout& layout,
                       const FragmentBatch& batch) const;

  const VaryingLayout& layout() const { return layout_; }
  ShadingModel model() const { return constants_.model; }
  const Lighting& lighting() const { return lighting_; }
  const std::vector<Read>& reads() const { return reads_; }
  /// Null if the shader reads no texture in this role.
  const Read* read_for(TextureRole role) const {
    const std::optional<int>& index = read_of_role_[static_cast<int>(role)];
    return index ? &reads_[*index] : nullptr;
  }

 private:
  int add_read(Read read, const CoordinateSource& source);

  SurfaceConstants constants_;
  const Lighting& lighting_;
  VaryingLayout layout_;
  std::vector<Read> reads_;
  std::array<std::optional<int>, texture_role_count> read_of_role_;
};

}  // namespace graycard
