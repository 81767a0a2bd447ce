#include "load/studio.h"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>

#include "color/curve.h"
#include "color/pixel_format.h"
#include "core/math.h"
#include "scene/camera.h"

namespace graycard {
namespace {

/// A room for a viewer at +Z: a dark floor, a light ceiling and three round softboxes.
double studio_radiance(const glm::dvec3& direction) {
  const auto softbox = [&](glm::dvec3 toward, double degrees, double radiance) {
    return radiance * glm::smoothstep(math::cos(math::radians(degrees * 1.25)),
                                      math::cos(math::radians(degrees * 0.75)),
                                      glm::dot(direction, glm::normalize(toward)));
  };
  const double walls = glm::mix(0.16, 0.42, glm::smoothstep(-0.5, 0.3, direction.y));
  return walls + softbox({-0.6, 0.6, 0.7}, 22, 2) + softbox({1, 0.2, 0.35}, 18, 1.4) +
         softbox({0.1, 0.7, -1}, 25, 1.6);
}

std::shared_ptr<const Image> make_studio_image() {
  auto image = std::make_shared<Image>(128, 64, PixelFormat::rgba32f, Curve::linear());
  std::vector<float> row(4 * static_cast<std::size_t>(image->width()), 1);
  for (int y = 0; y < image->height(); ++y) {
    const double polar = math::pi * (y + 0.5) / image->height();
    for (int x = 0; x < image->width(); ++x) {
      const double azimuth = 2 * math::pi * ((x + 0.5) / image->width() - 0.5);
      const glm::dvec3 direction(math::sin(polar) * math::sin(azimuth), math::cos(polar),
                                 -math::sin(polar) * math::cos(azimuth));
      std::fill_n(&row[4 * x], 3, static_cast<float>(studio_radiance(direction)));
    }
    pack_pixels(image->format(), row, image->row(y));
  }
  return image;
}

glm::dvec3 toward_viewer(const View& view) {
  if (view.eye.w == 0) return view.eye;
  const glm::dmat4& matrix = view.screen_from_world;
  return -unit_vector({matrix[0].w, matrix[1].w, matrix[2].w}).value_or(glm::dvec3(0, 0, -1));
}

/// A fully rough metal, which is glTF's default, reflects under a third of the light. Emission is
/// left to set its own level.
bool needs_more_light(const Material& material) {
  return material.model == ShadingModel::pbr && material.metallic >= 1 && material.roughness >= 1 &&
         !material.texture(TextureRole::metallic_roughness) &&
         material.emissive.linear == LinearRgba{};
}

}  // namespace

void add_studio_lighting(SceneData& scene) {
  const glm::dmat3 axes = upright_camera_axes(toward_viewer(scene.view));
  const auto add_light = [&](glm::dvec3 toward, float intensity) {
    scene.lights.push_back({.intensity = intensity, .direction = -(axes * glm::normalize(toward))});
  };
  const glm::dvec3 key(-0.5, 0.6, 0.75);
  if (std::none_of(scene.objects.begin(), scene.objects.end(), [&](const Object& object) {
        return scene.materials[object.material].model == ShadingModel::pbr;
      })) {
    add_light(key, 0.75F);
    add_light({0.9, 0.1, 0.4}, 0.2F);
    scene.ambient.linear = {0.18F, 0.18F, 0.18F};
    return;
  }
  const float gain =
      std::all_of(scene.materials.begin(), scene.materials.end(), needs_more_light) ? 2.5F : 1;
  add_light(key, 1.1F * gain);
  static const std::shared_ptr<const Image> image = make_studio_image();
  const double heading = math::atan2(axes[2].x, axes[2].z) / math::radians(1);
  scene.environment = Environment{.image = image, .intensity = gain, .rotation = heading};
}

SceneColor studio_background() {
  const EncodedRgba written{0x50 / 255.0F, 0x55 / 255.0F, 0x5C / 255.0F};
  return {decode(Curve::srgb(), written), written};
}

}  // namespace graycard
