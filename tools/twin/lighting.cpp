#include "twin/lighting.h"

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>

#include "graycard/error.h"
#include "scene/shadow_view.h"
#include "texture/environment.h"
#include "twin/textures.h"

namespace graycard::twin {
namespace {

/// Each is written out in every lit shader.
constexpr std::size_t max_lights = 64;

void bind_for_good(int texture_unit, const std::vector<const Image*>& levels, Wrap wrap_u) {
  bind_texture(texture_unit, upload_texture(levels, Curve::linear()));
  glBindSampler(texture_unit, create_sampler({.wrap = {wrap_u, Wrap::clamp}}));
}

/// Returns the number of specular levels.
int upload_environment(const Environment& environment) {
  const EnvironmentMaps maps = prefilter_environment(*environment.image);
  std::vector<const Image*> specular;
  specular.reserve(maps.specular.size());
  for (const Image& level : maps.specular) specular.push_back(&level);
  bind_for_good(unit::environment_diffuse, {&maps.diffuse}, Wrap::repeat);
  bind_for_good(unit::environment_specular, specular, Wrap::repeat);
  bind_for_good(unit::specular_albedo, {&specular_albedo_table()}, Wrap::clamp);
  if (environment.visible) bind_for_good(unit::sky, {environment.image.get()}, Wrap::repeat);
  return static_cast<int>(specular.size());
}

Target create_shadow_target(const Shadow& shadow) {
  require_extension("GL_EXT_texture_border_clamp", "shadows");
  const Target target = create_depth_target(shadow.size);
  const GLenum filter = shadow.filter == 0 ? GL_NEAREST : GL_LINEAR;
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL);
  // The border is as far as can be, so all that is outside the map is lit.
  constexpr std::array<float, 4> farthest = {1, 1, 1, 1};
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
  glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, farthest.data());
  return target;
}

std::string_view glsl_type(const Light& light) {
  if (light.type == LightType::directional) return "DIRECTIONAL";
  return light.type == LightType::point ? "POINT" : "SPOT";
}

/// A constructor of the Light in lights.glsl.
std::string glsl_light(const Light& light, const ColorPipeline& pipeline) {
  return fmt::format("Light({}, {}, {}, {}, {}, {}, {})", glsl_type(light),
                     glsl(to_vec4(light.color.in(pipeline)*light.intensity)), glsl(light.position),
                     glsl(light.direction), glsl(light.range.value_or(0)),
                     glsl(std::cos(glm::radians(light.inner_angle))),
                     glsl(std::cos(glm::radians(light.outer_angle))));
}

}  // namespace

Lighting::Lighting(const SceneData& scene) : scene_(scene) {
  if (scene.lights.size() > max_lights) {
    throw Error(fmt::format("the twin cannot draw {} lights; use at most {}", scene.lights.size(),
                            max_lights));
  }
  if (scene.environment) specular_levels_ = upload_environment(*scene.environment);

  std::optional<BoundingSphere> bounds;
  for (const Light& light : scene.lights) {
    if (!light.shadow) continue;
    if (!bounds) bounds = bounding_sphere(scene);
    scene_diameter_ = 2 * bounds->radius;
    const Target target = create_shadow_target(*light.shadow);
    bind_texture(unit::first_shadow_map + static_cast<int>(shadow_maps_.size()), target.texture);
    shadow_maps_.push_back({target, shadow_view(light, *bounds), light.shadow->filter + 1.0F});
  }
}

void Lighting::specialize(Defines& defines) const {
  std::string lights;
  int shadow = 0;
  for (const Light& light : scene_.lights) {
    const std::string constant = glsl_light(light, scene_.pipeline);
    lights += light.shadow ? fmt::format("SHADOWED_LIGHT({}, {}, {}) ", constant, shadow++,
                                         std::max(1, light.shadow->filter))
                           : fmt::format("LIGHT({}) ", constant);
  }
  defines.set("EACH_LIGHT", lights)
      .set("SHADOW_COUNT", std::to_string(shadow))
      .set("AMBIENT", glsl(to_vec4(scene_.ambient.in(scene_.pipeline))))
      .set("EYE", glsl(scene_.view.eye))
      .flag("PARALLEL_VIEW", scene_.view.eye.w == 0)
      .flag("ENVIRONMENT", scene_.environment.has_value());
}

void Lighting::set_uniforms(GLuint program) const {
  int shadow = 0;
  for (const Light& light : scene_.lights) {
    if (!light.shadow) continue;
    set_sampler(program, fmt::format("u_shadow_maps[{}]", shadow), unit::first_shadow_map + shadow);
    set_uniform(program, fmt::format("u_shadows[{}].texel_from_world", shadow),
                glm::mat4(shadow_maps_[shadow].view.screen_from_world));
    set_uniform(program, fmt::format("u_shadows[{}].scales", shadow),
                glm::vec4(light.shadow->bias * scene_diameter_, 1.0 / light.shadow->size, 0, 0));
    ++shadow;
  }
  if (!scene_.environment) return;
  const double angle = glm::radians(scene_.environment->rotation);
  set_uniform(program, "u_environment",
              glm::vec4(std::cos(angle), std::sin(angle), scene_.environment->intensity,
                        specular_levels_ - 1));
  set_sampler(program, "u_environment_diffuse", unit::environment_diffuse);
  set_sampler(program, "u_environment_specular", unit::environment_specular);
  set_sampler(program, "u_specular_albedo", unit::specular_albedo);
  set_sampler(program, "u_sky", unit::sky);
}

}  // namespace graycard::twin
