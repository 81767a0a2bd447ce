// KHR_materials_pbrSpecularGlossiness in terms of metallic and roughness.
#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "graycard/image.h"

namespace graycard::gltf {

/// All linear.
struct SpecularGlossiness {
  glm::dvec4 diffuse{1};
  glm::dvec3 specular{1};
  double glossiness = 1;
};

struct MetallicRoughness {
  glm::dvec4 color{1};
  double metallic = 0;
  double roughness = 0;
};

/// What metallic-roughness reflects head on where it is no metal.
inline constexpr double dielectric_specular = 0.04;

/// Keeps the brightness of both the diffuse and the specular color where it can, and else that of
/// the one that dominates.
MetallicRoughness to_metallic_roughness(const SpecularGlossiness& source);

/// Whether that keeps both colors, to a thousandth.
bool converts_exactly(const SpecularGlossiness& source);

/// For factors of 1: sRGB with alpha, and roughness in green with metallic in blue.
struct ConvertedTextures {
  Image color;
  Image metallic_roughness;
};

/// Converts texel by texel, at the larger width and height of the two. One of them may be null.
ConvertedTextures convert_textures(const SpecularGlossiness& factors, const Image* diffuse,
                                   const Image* specular_glossiness);
/// The memory that the result takes.
std::uint64_t converted_bytes(const Image* diffuse, const Image* specular_glossiness);

}  // namespace graycard::gltf
