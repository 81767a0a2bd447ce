#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace graycard::obj {

/// Twice the area, along the normal of the counter-clockwise side (Newell's method).
glm::dvec3 area_vector(std::span<const glm::dvec3> polygon);

/// Three corner numbers for each of size - 2 triangles, wound as the polygon is. A convex polygon
/// becomes a fan around its first corner; a concave one is covered exactly.
std::vector<std::uint32_t> triangulate(std::span<const glm::dvec3> polygon);

}  // namespace graycard::obj
