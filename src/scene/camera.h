// Cameras, and the View that each comes down to.
#pragma once

#include <glm/mat3x3.hpp>

#include <optional>
#include <span>

#include "scene/scene_data.h"

namespace graycard {

struct Camera {
  glm::dvec3 position{0};
  glm::dmat3 axes{1};  ///< Orthonormal columns: right, up, and back toward the viewer.
  bool perspective = true;
  double fov_y = 45;  ///< Degrees.
  double height = 2;  ///< Of an orthographic view.
  double near = 0.1;  ///< The distance of depth 0.
  double far = 1000;  ///< The distance of depth 1. A perspective camera's may be infinite.
};

/// Absent for a vector that is zero or not finite.
std::optional<glm::dvec3> unit_vector(glm::dvec3 vector);

/// Camera::axes for a unit vector `back`. Absent when `up` is zero or along it.
std::optional<glm::dmat3> camera_axes(const glm::dvec3& back, const glm::dvec3& up);
/// With +Y up, or else -Z when looking straight down and +Z when looking straight up.
glm::dmat3 upright_camera_axes(const glm::dvec3& back);

View view_of(const Camera& camera, int width, int height);

/// World coordinates are pixels, and z is the depth.
View pixel_view(int width, int height);

/// From an engine's own matrices. Absent when they flatten the image to a line or a point.
std::optional<View> view_of(const glm::dmat4& view_from_world, const glm::dmat4& clip_from_view,
                            ClipSpace clip_space, const Output& output);

/// Sets the position, height, near and far, so that all objects are in view with a small margin.
void frame_objects(Camera& camera, std::span<const Object> objects, double aspect);

/// Frames the objects from the front, the right and above; flat ones are seen face on.
Camera default_camera(std::span<const Object> objects, double aspect);

}  // namespace graycard
