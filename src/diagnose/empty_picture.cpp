// Why a picture shows nothing but its background.
#include <fmt/core.h>
#include <glm/matrix.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "color/pixel_format.h"
#include "diagnose/picture_warnings.h"
#include "scene/bounds.h"

namespace graycard {
namespace {

/// What keeps a primitive out of the picture, in the order in which it is tested.
enum class Fate {
  no_primitive,
  not_finite,
  behind,
  beside,
  too_near,
  too_far,
  no_area,
  culled,
  too_small,
  fails_depth_test,
  transparent,
  drawn,
};

/// `depths` are those of the primitive's corners.
bool may_pass_depth_test(DepthTest test, std::span<const double> depths, double cleared) {
  const auto [least, most] = std::minmax_element(depths.begin(), depths.end());
  if (test == DepthTest::less) return std::max(*least, 0.0) < cleared;
  if (test == DepthTest::less_equal) return *least <= cleared;
  if (test == DepthTest::greater) return std::min(*most, 1.0) > cleared;
  if (test == DepthTest::greater_equal) return *most >= cleared;
  if (test == DepthTest::equal) return *least <= cleared && cleared <= *most;
  return test != DepthTest::never;
}

bool alpha_hides(const Material& material) {
  const float alpha = material.color.linear.a;
  if (material.alpha_mode == AlphaMode::mask) return alpha < material.alpha_cutoff;
  return material.blends() && alpha == 0;
}

/// Follows an object's primitives through the stages of drawing, roughly: none is clipped or
/// snapped.
class ObjectFates {
 public:
  ObjectFates(const SceneData& scene, const Object& object)
      : output_(scene.output),
        mesh_(*object.mesh),
        material_(scene.materials[object.material]),
        screen_from_mesh_(scene.view.screen_from_world * object.world_from_mesh),
        is_mirrored_(glm::determinant(glm::dmat3(object.world_from_mesh)) < 0) {}

  Fate of(std::size_t primitive) const {
    const std::size_t count = mesh_.corners();
    std::array<glm::dvec4, 3> at{};
    for (std::size_t i = 0; i < at.size(); ++i) {
      const std::uint32_t vertex = mesh_.indices[primitive * count + std::min(i, count - 1)];
      at[i] = screen_from_mesh_ * glm::dvec4(mesh_.positions[vertex], 1);
      if (!std::isfinite(at[i].x + at[i].y + at[i].z + at[i].w)) return Fate::not_finite;
    }
    const auto all = [&](auto test) { return std::all_of(at.begin(), at.end(), test); };
    using Point = const glm::dvec4&;
    if (all([](Point p) { return p.w <= 0; })) return Fate::behind;
    if (all([](Point p) { return p.x < 0; }) || all([](Point p) { return p.y < 0; }) ||
        all([&](Point p) { return p.x > p.w * output_.width; }) ||
        all([&](Point p) { return p.y > p.w * output_.height; })) {
      return Fate::beside;
    }
    const bool is_reversed = output_.clear_depth == 0 && material_.depth_test != DepthTest::less &&
                             material_.depth_test != DepthTest::less_equal;
    if (all([](Point p) { return p.z < 0; })) return is_reversed ? Fate::too_far : Fate::too_near;
    if (all([](Point p) { return p.z > p.w; })) return is_reversed ? Fate::too_near : Fate::too_far;

    const bool is_in_front = all([](Point p) { return p.w > 0; });
    if (count == 3) {
      const Fate fate = of_triangle(at, is_in_front);
      if (fate != Fate::drawn) return fate;
    }
    const std::array<double, 3> depths =
        is_in_front ? std::array{at[0].z / at[0].w, at[1].z / at[1].w, at[2].z / at[2].w}
                    : std::array{0.0, 1.0, 1.0};
    if (!may_pass_depth_test(material_.depth_test, depths, output_.clear_depth)) {
      return Fate::fails_depth_test;
    }
    return alpha_hides(material_) ? Fate::transparent : Fate::drawn;
  }

 private:
  Fate of_triangle(const std::array<glm::dvec4, 3>& at, bool is_in_front) const {
    const auto xyw = [&](int i) { return glm::dvec3(at[i].x, at[i].y, at[i].w); };
    // Twice the area in pixels, times each corner's w. Rows run down, so the front is negative.
    const double area = glm::determinant(glm::dmat3(xyw(0), xyw(1) - xyw(0), xyw(2) - xyw(0)));
    if (area == 0) return Fate::no_area;
    const bool is_front = (area < 0) != is_mirrored_;
    if (material_.cull == (is_front ? Cull::front : Cull::back)) return Fate::culled;
    const bool is_tiny = is_in_front && std::abs(area) < 2 * at[0].w * at[1].w * at[2].w;
    return is_tiny && !alpha_hides(material_) ? Fate::too_small : Fate::drawn;
  }

  const Output& output_;
  const Mesh& mesh_;
  const Material& material_;
  glm::dmat4 screen_from_mesh_;
  bool is_mirrored_;
};

struct Furthest {
  Fate fate = Fate::no_primitive;
  const Material* material = nullptr;
};

/// The primitive that gets furthest, or the first that is `enough`. Coarse passes come first, so
/// that one is soon found in an ordinary scene.
Furthest furthest_primitive(const SceneData& scene, Fate enough) {
  Furthest best;
  for (const std::size_t step : {4099, 67, 1}) {
    for (const Object& object : scene.objects) {
      const ObjectFates fates(scene, object);
      for (std::size_t i = 0; i < object.mesh->primitive_count(); i += step) {
        const Fate fate = fates.of(i);
        if (fate > best.fate) best = {fate, &scene.materials[object.material]};
        if (fate == Fate::drawn || fate == enough) return best;
      }
    }
  }
  return best;
}

std::string where_objects_are(const SceneData& scene) {
  const Box box = bounding_box(scene.objects);
  const glm::dvec3 center = box.center() + 0.0;  // Adding zero turns -0 into 0.
  return fmt::format("the objects are around [{:.9g}, {:.9g}, {:.9g}] and {:.3g} across", center.x,
                     center.y, center.z, glm::length(box.size()));
}

/// Along the line of sight. Only an eye with a position has such a distance.
std::string how_far_objects_are(const SceneData& scene) {
  if (scene.view.eye.w == 0) return "";
  const glm::dvec4 w = glm::transpose(scene.view.screen_from_world)[3];
  glm::dmat4 distance_from_world(1);
  for (int i = 0; i < 4; ++i) distance_from_world[i].x = w[i] / glm::length(glm::dvec3(w));
  const Box box = bounding_box(scene.objects, distance_from_world);
  return fmt::format(", as the objects are from {:.4g} to {:.4g} away", std::max(box.min.x, 0.0),
                     box.max.x);
}

std::string alpha_of(const Material& material) {
  std::string text =
      fmt::format(R"(material "{}" has alpha {})", material.name, material.color.linear.a);
  return material.blends() ? text
                           : fmt::format("{}, below its cutoff of {}", text, material.alpha_cutoff);
}

/// For primitives that nothing but their colors can hide.
std::string why_unseen(const SceneData& scene, const Material& material) {
  const bool has_light = !scene.lights.empty() || scene.ambient.linear != LinearRgba{} ||
                         (scene.environment && material.model == ShadingModel::pbr);
  if (material.model != ShadingModel::unlit && !has_light) {
    return "the scene has no light for its objects, so they are as black as the background; add "
           "lights or ambient";
  }
  if (material.alpha_mode != AlphaMode::opaque) {
    return fmt::format(
        "what is in view seems to be transparent; check the alpha of the textures and vertex "
        "colors of material \"{}\"",
        material.name);
  }
  return "what is in view has the background's color, or misses every sample; check the lights and "
         "materials, or set another /output/background";
}

std::string cause_of(const Furthest& furthest, const SceneData& scene) {
  switch (furthest.fate) {
    case Fate::no_primitive:
      return scene.objects.empty() ? "the scene has no objects; add some"
                                   : "the objects have no triangles, lines or points";
    case Fate::not_finite:
      return "no primitive has finite positions; check the meshes and their transforms";
    case Fate::behind:
      return "the camera looks away, with everything behind it; " + where_objects_are(scene);
    case Fate::beside:
      return "the camera looks away, with everything outside its view; " + where_objects_are(scene);
    case Fate::too_near:
      return "everything in view is clipped by the near plane; lower the camera's near" +
             how_far_objects_are(scene);
    case Fate::too_far:
      return "everything in view is clipped by the far plane; raise the camera's far" +
             how_far_objects_are(scene);
    case Fate::no_area:
      return "every triangle in view is seen edge-on or has no area; check the camera and the "
             "objects' scale";
    case Fate::culled:
      return fmt::format(
          R"(every triangle in view is culled; reverse the winding, or give material "{}" "cull": "none")",
          furthest.material->name);
    case Fate::too_small:
      return "every triangle in view is smaller than a pixel; " + where_objects_are(scene);
    case Fate::fails_depth_test:
      return fmt::format(
          R"(everything in view fails the depth test; make the depth_test of material "{}" suit /output/clear_depth)",
          furthest.material->name);
    case Fate::transparent:
      return "everything in view is transparent; " + alpha_of(*furthest.material);
    case Fate::drawn:
      break;
  }
  return why_unseen(scene, *furthest.material);
}

bool is_one_color(const Image& image) {
  const std::size_t pixel = bytes_per_pixel(image.format());
  const std::span<const std::uint8_t> first = image.row(0);
  if (std::memcmp(first.data(), first.data() + pixel, first.size() - pixel) != 0) return false;
  // From the middle, where a picture's subject is.
  for (int i = 0; i < image.height(); ++i) {
    const auto row = image.row((image.height() / 2 + i) % image.height());
    if (std::memcmp(first.data(), row.data(), first.size()) != 0) return false;
  }
  return true;
}

/// Whether `area` of the scene, drawn without its objects, is the picture's top-left part.
bool shows_background(const FinishedPicture& picture, const Rect& area) {
  SceneData bare = picture.scene;
  bare.objects.clear();
  bare.materials.clear();
  bare.lights.clear();
  if (bare.environment && !bare.environment->visible) bare.environment.reset();
  Image background;
  Renderer(bare, picture.execution, picture.assets)
      .render({picture.image.format(), area, picture.execution}, background);
  for (int y = 0; y < area.height; ++y) {
    const auto row = background.row(y);
    if (!std::equal(row.begin(), row.end(), picture.image.row(y).begin())) return false;
  }
  return true;
}

}  // namespace

std::optional<std::string> explain_empty(const FinishedPicture& picture) {
  const SceneData& scene = picture.scene;
  const bool has_sky = scene.environment && scene.environment->visible;
  // A sky alone is a picture. Against one, only the geometry can tell at once that nothing shows.
  if (has_sky ? scene.objects.empty() : !is_one_color(picture.image)) return std::nullopt;
  const Furthest furthest = furthest_primitive(scene, has_sky ? Fate::too_small : Fate::drawn);
  // A region may well miss what the rest of the picture shows.
  const bool may_show = furthest.fate == Fate::drawn || furthest.fate == Fate::too_small;
  if (may_show && (has_sky || picture.region)) return std::nullopt;

  Rect area = picture.region.value_or(Rect{0, 0, scene.output.width, scene.output.height});
  if (!has_sky) area.width = area.height = 1;
  if (!shows_background(picture, area)) return std::nullopt;
  return cause_of(furthest, scene);
}

}  // namespace graycard
