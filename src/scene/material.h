#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "color/color.h"
#include "scene/pipeline_state.h"
#include "scene/texture.h"

namespace graycard {

/// A color of the scene. One written as "#rrggbb" keeps its codes too, for gamma space.
struct SceneColor {
  LinearRgba linear;
  std::optional<EncodedRgba> written;

  LinearRgba in(const ColorPipeline& pipeline) const {
    return pipeline.gamma_space && written ? as_if_linear(*written) : linear;
  }
};

enum class ShadingModel { unlit, lambert, blinn_phong, pbr };
enum class AlphaMode { opaque, mask, blend, premultiplied, additive, multiply };

/// Displacement is not among them: loading applies it to the mesh.
enum class TextureRole {
  color,
  alpha,
  specular,
  metallic_roughness,
  emissive,
  normal,
  occlusion,
  lightmap,
};
inline constexpr int texture_role_count = 8;

struct ShaderMaterial;

struct Material {
  std::string name;
  ShadingModel model = ShadingModel::lambert;
  SceneColor color{{1, 1, 1, 1}};
  SceneColor specular{{0.04F, 0.04F, 0.04F, 1}};
  float shininess = 32;
  float metallic = 0;
  float roughness = 0.5;
  SceneColor emissive;
  float normal_scale = 1;
  float occlusion_strength = 1;  ///< glTF's: the factor is 1 + strength * (red - 1).
  float lightmap_intensity = 1;
  AlphaMode alpha_mode = AlphaMode::opaque;
  float alpha_cutoff = 0.5;
  Cull cull = Cull::back;
  DepthTest depth_test = DepthTest::less;
  bool depth_write = true;
  DepthBias depth_bias;
  std::array<std::optional<TextureBinding>, texture_role_count> textures;
  /// The user's shaders, in place of the model and all of its inputs.
  std::shared_ptr<const ShaderMaterial> shader;

  std::optional<TextureBinding>& texture(TextureRole role) {
    return textures[static_cast<int>(role)];
  }
  const std::optional<TextureBinding>& texture(TextureRole role) const {
    return textures[static_cast<int>(role)];
  }

  bool blends() const { return alpha_mode != AlphaMode::opaque && alpha_mode != AlphaMode::mask; }

  /// Whether a texture in this role holds color rather than data.
  bool is_color(TextureRole role) const {
    if (role == TextureRole::occlusion) return model != ShadingModel::pbr;
    return role != TextureRole::alpha && role != TextureRole::normal &&
           role != TextureRole::metallic_roughness;
  }
};

}  // namespace graycard
