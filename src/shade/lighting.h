// A scene's light, in shading space and in the form that the kernels read.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>

#include <memory>
#include <optional>
#include <vector>

#include "scene/scene_data.h"
#include "texture/sampler.h"

namespace graycard {

struct ShadowMap {
  View view;
  glm::mat4 screen_from_shading;
  int size;
  int filter;
  float offset;  ///< Toward the light, in world units.
  /// Row by row, in an image of the frame.
  const float* depth = nullptr;
};

struct ShadingLight {
  LightType type;
  glm::vec3 energy;
  glm::vec3 position;
  glm::vec3 axis;               ///< Against the way that light travels.
  float inverse_range_squared;  ///< 0 without a range.
  float cos_outer;
  float cone_scale;
  std::optional<ShadowMap> shadow;
};

struct EnvironmentTextures {
  SampledTexture diffuse;
  SampledTexture specular;
  SampledTexture albedo;
};

struct ShadingEnvironment {
  float intensity;
  glm::mat3 map_from_world;
  std::shared_ptr<const EnvironmentTextures> textures;  ///< Present if a material reflects it.
  std::optional<SampledTexture> background;             ///< Present if it is visible.
  /// The direction in the map of the ray through (x, y) is this times (x, y, 1).
  glm::dmat3 ray_from_pixel;
};

struct Lighting {
  /// Leaves the environment's textures and the shadow maps' depths to be filled in.
  explicit Lighting(const SceneData& scene);

  glm::dvec3 origin;  ///< Of shading space, in the world.
  glm::vec4 eye;      ///< As View::eye, in shading space.
  glm::vec3 ambient;
  std::vector<ShadingLight> lights;
  std::optional<ShadingEnvironment> environment;
};

inline glm::vec3 rgb_of(LinearRgba color) { return {color.r, color.g, color.b}; }

}  // namespace graycard
