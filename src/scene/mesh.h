#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <array>
#include <cstdint>
#include <vector>

#include "color/color.h"

namespace graycard {

/// The value is the number of vertices in one primitive.
enum class Topology { points = 1, lines = 2, triangles = 3 };

/// Every attribute is empty or has one entry a position. Values may be degenerate or not finite.
struct Mesh {
  Topology topology = Topology::triangles;
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;   ///< Empty: shaded flat.
  std::vector<glm::vec4> tangents;  ///< As in glTF: bitangent = cross(normal, tangent) * w.
  /// Without the second set the first stands in for it; without the first, (0, 0).
  std::array<std::vector<glm::vec2>, 2> uvs;
  std::vector<LinearRgba> colors;
  /// Always present, in range, and a whole number of primitives. Strips and fans become lists.
  std::vector<std::uint32_t> indices;
  /// What was taken off a file's positions that were too large for floats. Whoever makes an Object
  /// of the mesh adds it back in `world_from_mesh`.
  glm::dvec3 origin{0};

  int corners() const { return static_cast<int>(topology); }
  std::size_t primitive_count() const { return indices.size() / corners(); }
  const std::vector<glm::vec2>& uv_set(int set) const {
    return uvs[set].empty() ? uvs[0] : uvs[set];
  }
};

}  // namespace graycard
