// A material's values at each fragment, from its constants and its textures.
#pragma once

#include <glm/vec3.hpp>

#include <array>

#include "scene/material.h"
#include "shade/shader.h"

namespace graycard {

/// A material's constants, with its colors in the working space.
struct SurfaceConstants {
  ShadingModel model;
  LinearRgba color;
  bool has_vertex_colors;
  glm::vec3 specular;
  glm::vec3 emissive;
  float shininess;
  float metallic;
  float roughness;
  float normal_scale;
  float occlusion_strength;
  float lightmap_intensity;
};

/// What the shading stages read for one batch.
struct Surface {
  const SurfaceConstants& constants;
  ShadingScratch& scratch;
  int count;
  /// The filtered texels by role; null where the material has no texture.
  std::array<const BatchColors*, texture_role_count> texels{};
  /// For validation: the relative error of the squared cosine that shapes a highlight.
  float cosine_error = 0;

  const BatchColors* texture(TextureRole role) const { return texels[static_cast<int>(role)]; }
};

/// Color times texture times vertex color, with alpha.
void find_base_color(Simd simd, const Surface& surface, BatchColors& base);

/// Replaces the interpolated normals by the unit ones that lighting uses.
void find_normals(Simd simd, const Surface& surface);

void add_emission(Simd simd, const Surface& surface, BatchColors& colors);

}  // namespace graycard
