#include "scene/camera.h"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

#include "core/math.h"
#include "scene/bounds.h"

namespace graycard {
namespace {

double tan_half_fov(const Camera& camera) { return math::tan(math::radians(camera.fov_y) / 2); }

glm::dmat4 from_rows(const glm::dvec4& x, const glm::dvec4& y, const glm::dvec4& z,
                     const glm::dvec4& w) {
  return glm::transpose(glm::dmat4(x, y, z, w));
}

/// The point where x, y and w are all zero, which is the one that projects to no pixel.
std::optional<glm::dvec4> eye_of(const glm::dmat4& screen_from_world, bool reversed_depth) {
  const glm::dmat4 rows = glm::transpose(screen_from_world);
  const glm::dvec3 x(rows[0]);
  const glm::dvec3 y(rows[1]);
  const glm::dvec3 w(rows[3]);
  if (w != glm::dvec3(0)) {
    const glm::dvec3 eye =
        -glm::dvec3(rows[0].w, rows[1].w, rows[3].w) * glm::inverse(glm::dmat3(x, y, w));
    if (!std::isfinite(eye.x + eye.y + eye.z)) return std::nullopt;
    return glm::dvec4(eye, 1);
  }
  const std::optional<glm::dvec3> axis = unit_vector(glm::cross(y, x));
  if (!axis || rows[3].w == 0) return std::nullopt;
  // An engine may be left-handed, so it is depth that tells which way the viewer is.
  const double deepening = glm::dot(*axis, glm::dvec3(rows[2])) * (reversed_depth ? -1 : 1);
  return glm::dvec4(deepening > 0 ? -*axis : *axis, 0);
}

}  // namespace

std::optional<glm::dvec3> unit_vector(glm::dvec3 vector) {
  const double largest = std::max({std::abs(vector.x), std::abs(vector.y), std::abs(vector.z)});
  if (largest == 0 || !std::isfinite(largest) || std::isnan(vector.x + vector.y + vector.z)) {
    return std::nullopt;
  }
  vector /= largest;  // So that the squares neither overflow nor vanish.
  return vector / glm::length(vector);
}

std::optional<glm::dmat3> camera_axes(const glm::dvec3& back, const glm::dvec3& up) {
  const glm::dvec3 side = glm::cross(unit_vector(up).value_or(back), back);
  if (glm::length(side) < 1e-12) return std::nullopt;
  const glm::dvec3 right = side / glm::length(side);
  return glm::dmat3(right, glm::cross(back, right), back);
}

glm::dmat3 upright_camera_axes(const glm::dvec3& back) {
  const glm::dvec3 right(1, 0, 0);
  return camera_axes(back, {0, 1, 0}).value_or(glm::dmat3(right, glm::cross(back, right), back));
}

View view_of(const Camera& camera, int width, int height) {
  const auto coordinate = [&](const glm::dvec3& axis) {
    return glm::dvec4(axis, -glm::dot(axis, camera.position));
  };
  const glm::dvec4 one(0, 0, 0, 1);
  const glm::dvec4 distance = coordinate(-camera.axes[2]);
  const glm::dvec4 w = camera.perspective ? distance : one;
  const double scale = height / (camera.perspective ? 2 * tan_half_fov(camera) : camera.height);
  const double depth_scale =
      std::isinf(camera.far) ? 1
                             : (camera.perspective ? camera.far : 1) / (camera.far - camera.near);
  const glm::dmat4 view_from_world = from_rows(
      coordinate(camera.axes[0]), coordinate(camera.axes[1]), coordinate(camera.axes[2]), one);
  const glm::dvec4 clip_w = camera.perspective ? glm::dvec4(0, 0, -1, 0) : one;
  const glm::dmat4 clip_from_view =
      from_rows({2 * scale / width, 0, 0, 0}, {0, 2 * scale / height, 0, 0},
                glm::dvec4(0, 0, -1, -camera.near) * (2 * depth_scale) - clip_w, clip_w);
  return {from_rows(w * (width / 2.0) + coordinate(camera.axes[0]) * scale,
                    w * (height / 2.0) - coordinate(camera.axes[1]) * scale,
                    (distance - one * camera.near) * depth_scale, w),
          camera.perspective ? glm::dvec4(camera.position, 1) : glm::dvec4(camera.axes[2], 0),
          view_from_world, clip_from_view};
}

View pixel_view(int width, int height) {
  return {.clip_from_view = from_rows({2.0 / width, 0, 0, -1}, {0, -2.0 / height, 0, 1},
                                      {0, 0, 2, -1}, {0, 0, 0, 1})};
}

std::optional<View> view_of(const glm::dmat4& view_from_world, const glm::dmat4& clip_from_view,
                            ClipSpace clip_space, const Output& output) {
  const glm::dmat4 rows = glm::transpose(clip_from_view * view_from_world);
  const glm::dvec4& w = rows[3];
  const glm::dvec4 down = clip_space == ClipSpace::vulkan ? rows[1] : -rows[1];
  const glm::dvec4 depth = clip_space == ClipSpace::opengl ? (rows[2] + w) / 2.0 : rows[2];
  const glm::dmat4 screen_from_world =
      from_rows((rows[0] + w) * (output.width / 2.0), (down + w) * (output.height / 2.0), depth, w);
  const std::optional<glm::dvec4> eye = eye_of(screen_from_world, output.clear_depth == 0);
  if (!eye) return std::nullopt;
  return View{screen_from_world, *eye, view_from_world, clip_from_view, clip_space};
}

void frame_objects(Camera& camera, std::span<const Object> objects, double aspect) {
  constexpr double margin = 1.12;
  const glm::dmat4 turned_from_world(glm::transpose(camera.axes));
  const Box box = bounding_box(objects, turned_from_world);
  const double diagonal = glm::length(box.size());
  if (box.empty() || diagonal == 0 || !std::isfinite(diagonal)) {
    camera.position =
        camera.axes * ((box.empty() ? glm::dvec3(0) : box.center()) + glm::dvec3(0, 0, 3));
    return;
  }

  glm::dvec3 position = box.center();
  position.z = box.max.z + diagonal / 4;
  camera.height = margin * std::max({box.size().y, box.size().x / aspect, diagonal / 1000});
  for (int axis = 0; axis < 2 && camera.perspective; ++axis) {
    // Two opposite sides of the frustum slide in until each touches a vertex; they meet at the eye.
    const double slope = tan_half_fov(camera) / margin * (axis == 0 ? aspect : 1);
    glm::dvec4 side(0, 0, 1, 0);
    side[axis] = 1 / slope;
    const glm::dmat4 sides = from_rows(side, side * glm::dvec4(-1, -1, 1, 0), {}, {0, 0, 0, 1});
    const glm::dvec3 reach = bounding_box(objects, sides * turned_from_world).max;
    position[axis] = slope * (reach.x - reach.y) / 2;
    position.z = std::max(position.z, (reach.x + reach.y) / 2);
  }
  camera.position = camera.axes * position;
  camera.near = (position.z - box.max.z) / 2;
  camera.far = (position.z - box.min.z) * 2;
}

Camera default_camera(std::span<const Object> objects, double aspect) {
  const glm::dvec3 size = bounding_box(objects).size();
  glm::dvec3 back(0.6, 0.35, 1);
  if (size.x < 0.02 * std::min(size.y, size.z)) {
    back = {1, 0, 0};
  } else if (size.y < 0.02 * std::min(size.x, size.z)) {
    back = {0, 1, 0};
  } else if (size.z <= 0.45 * std::max(size.x, size.y)) {
    back = {0, 0, 1};
  }
  Camera camera;
  camera.axes = upright_camera_axes(back / glm::length(back));
  camera.fov_y = 30;  // A longer lens than the usual default, which distorts a close subject.
  frame_objects(camera, objects, aspect);
  return camera;
}

}  // namespace graycard
