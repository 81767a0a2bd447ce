// One frame: shadow maps, clear, draws, resolve, post and output.
#include "oracle/oracle.h"

#include <glm/matrix.hpp>

#include "oracle/color.h"
#include "oracle/draw.h"
#include "oracle/framebuffer.h"
#include "oracle/post.h"
#include "oracle/recording.h"
#include "oracle/shader_material.h"
#include "scene/shadow_view.h"

namespace graycard::oracle {
namespace {

ShadowMap draw_shadow_map(const SceneData& scene, const std::vector<Shader>& shaders,
                          const Light& light) {
  const Shadow settings = *light.shadow;
  const BoundingSphere bounds = bounding_sphere(scene);
  DepthTarget target = {
      shadow_view(light, bounds), sample_pattern(1), {settings.size, settings.size, {1.0F}}};
  for (const Object& object : scene.objects) {
    Material state = scene.materials[object.material];
    if (state.shader || state.blends() || object.mesh->topology != Topology::triangles) continue;
    state.cull = Cull::none;
    state.depth_test = DepthTest::less;
    state.depth_write = true;
    state.depth_bias = {.constant = 0, .slope = settings.filter + 1.0F};
    draw(object, state, shaders[object.material], target, [](auto&&...) {});
  }
  ShadowMap map = {settings, target.view, bounds.radius, {settings.size, settings.size}};
  for (std::size_t i = 0; i < map.depths.values.size(); ++i) {
    map.depths.values[i] = target.depths.values[i][0];
  }
  return map;
}

Lighting lighting_of(const SceneData& scene, const std::vector<Shader>& shaders) {
  Lighting lighting;
  for (const Light& light : scene.lights) {
    Lamp lamp = {light, working_color(light.color, scene.pipeline) * double{light.intensity}};
    if (light.shadow) lamp.shadow = draw_shadow_map(scene, shaders, light);
    lighting.lamps.push_back(std::move(lamp));
  }
  if (scene.environment) lighting.sky.emplace(*scene.environment);
  return lighting;
}

Vec4 background_at(const SceneData& scene, const Lighting& lighting, int x, int y) {
  if (!scene.environment || !scene.environment->visible) {
    return working_color(scene.output.background, scene.pipeline);
  }
  const Vec4 on_ray = glm::inverse(scene.view.screen_from_world) * Vec4(x + 0.5, y + 0.5, 0.5, 1);
  return {lighting.sky->radiance(-toward_viewer(scene.view, Vec3(on_ray) / on_ray.w)), 1};
}

/// The resolved image, as the framebuffer holds it.
Picture draw_scene(const SceneData& scene, const Framebuffer& framebuffer) {
  std::vector<Shader> shaders;
  shaders.reserve(scene.materials.size());
  for (const Material& material : scene.materials) shaders.emplace_back(scene, material);
  const Lighting lighting = lighting_of(scene, shaders);

  const Output& output = scene.output;
  DepthTarget target = {
      scene.view,
      sample_pattern(output.samples),
      {output.width, output.height, std::vector<float>(output.samples, output.clear_depth)}};
  Grid<std::vector<Vec4>> colors(output.width, output.height);
  for (int y = 0; y < output.height; ++y) {
    for (int x = 0; x < output.width; ++x) {
      colors.at(x, y).assign(output.samples,
                             framebuffer.cleared(background_at(scene, lighting, x, y)));
    }
  }

  for (const Object& object : scene.objects) {
    const Material& material = scene.materials[object.material];
    const Shader& shader = shaders[object.material];
    const auto write = [&](int x, int y, Vec4 color, const std::vector<int>& samples) {
      for (const int s : samples) {
        Vec4& held = colors.at(x, y)[s];
        held = framebuffer.blended(material.alpha_mode, color, held);
      }
    };
    if (material.shader) {
      draw_with_shaders(scene, object, target, write);
      continue;
    }
    draw(object, material, shader, target,
         [&](int x, int y, const Fragment& fragment, const std::vector<int>& samples) {
           write(x, y, shader.shade(fragment, lighting), samples);
         });
  }

  Picture resolved(output.width, output.height);
  for (std::size_t i = 0; i < resolved.values.size(); ++i) {
    resolved.values[i] = framebuffer.resolved(colors.values[i]);
  }
  return resolved;
}

/// `held` is on the curve `from`, which is either linear or `to`.
Vec4 encoded_output(const SceneData& scene, Vec4 held, Curve from, Curve to) {
  if (scene.output.alpha == OutputAlpha::straight) {
    held = {held.a == 0 ? Vec3(0) : Vec3(held) / held.a, held.a};
  }
  const Vec4 encoded = from == to ? held : from_light(to, held);
  return scene.display ? displayed(*scene.display, encoded) : encoded;
}

Vec4 float_output(const SceneData& scene, Vec4 held, Curve from, Curve to) {
  const Vec4 light = to_light(from, held);
  return scene.display ? to_light(to, displayed(*scene.display, from_light(to, light))) : light;
}

}  // namespace

Result render(const SceneData& scene) {
  if (scene.recording) return render(*scene.recording);
  const Framebuffer framebuffer(scene.pipeline);
  Picture picture = draw_scene(scene, framebuffer);
  Curve curve = framebuffer.held_curve();

  for (const PostPass& pass : scene.post) {
    for (Vec4& pixel : picture.values) pixel = to_light(curve, pixel);
    curve = Curve::linear();
    picture = after_pass(pass, std::move(picture));
    for (Vec4& pixel : picture.values) pixel = framebuffer.rounded_light(pixel);
  }

  Result result = {picture, picture};
  for (std::size_t i = 0; i < picture.values.size(); ++i) {
    Vec4 held = picture.values[i];
    if (scene.output.alpha == OutputAlpha::none) held.a = 1;
    result.light.values[i] = float_output(scene, held, curve, framebuffer.output_curve());
    result.encoded.values[i] = encoded_output(scene, held, curve, framebuffer.output_curve());
  }
  return result;
}

}  // namespace graycard::oracle
