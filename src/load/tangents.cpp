// Tangents for normal mapping, after Mikkelsen, "Simulation of Wrinkled Surfaces Revisited" (2008):
// each corner's tangent is projected into its normal's plane, weighted by the corner's angle, and
// summed over the corners that agree in position, normal, texture coordinate and handedness.
#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/math.h"
#include "load/model.h"
#include "scene/vectors.h"

namespace graycard {
namespace {

constexpr std::uint32_t unassigned = std::numeric_limits<std::uint32_t>::max();

glm::dvec3 unit_in_plane(glm::dvec3 vector, glm::dvec3 normal) {
  return unit_or_zero(vector - normal * glm::dot(normal, vector));
}

/// `sum` at unit length, or where the UVs gave no direction, any that is normal to `normal`.
glm::vec4 finish(glm::dvec3 sum, glm::dvec3 normal, bool mirrored) {
  glm::dvec3 tangent = unit_or_zero(sum);
  if (tangent == glm::dvec3(0)) {
    const glm::dvec3 axis = std::abs(normal.x) < 0.9 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0);
    tangent = unit_in_plane(axis, normal);
  }
  return {glm::vec3(tangent), mirrored ? -1.0F : 1.0F};
}

struct Face {
  std::array<glm::dvec3, 3> corners{};
  glm::dvec3 right{0};  ///< The way that u grows; zero where the UVs have no area.
  glm::dvec3 up{0};     ///< The way that v shrinks: v runs down the image, and green points up.

  bool mirrored(glm::dvec3 normal) const { return glm::dot(glm::cross(normal, right), up) < 0; }
};

Face face_of(const Mesh& mesh, const std::vector<glm::vec2>& uvs, std::size_t triangle) {
  const std::uint32_t* index = &mesh.indices[triangle * 3];
  Face face;
  for (int i = 0; i < 3; ++i) face.corners[i] = mesh.positions[index[i]];
  if (uvs.empty()) return face;
  const glm::dvec3 edge1 = face.corners[1] - face.corners[0];
  const glm::dvec3 edge2 = face.corners[2] - face.corners[0];
  const glm::dvec2 uv1 = glm::dvec2(uvs[index[1]]) - glm::dvec2(uvs[index[0]]);
  const glm::dvec2 uv2 = glm::dvec2(uvs[index[2]]) - glm::dvec2(uvs[index[0]]);
  const double area = uv1.x * uv2.y - uv2.x * uv1.y;
  if (area == 0) return face;
  face.right = unit_or_zero((edge1 * uv2.y - edge2 * uv1.y) / area);
  face.up = unit_or_zero((edge1 * uv2.x - edge2 * uv1.x) / area);
  return face;
}

void append_vertex(const Mesh& from, std::uint32_t vertex, Mesh& to) {
  const auto copy = [&](const auto& source, auto& target) {
    if (!source.empty()) target.push_back(source[vertex]);
  };
  copy(from.positions, to.positions);
  copy(from.normals, to.normals);
  copy(from.uvs[0], to.uvs[0]);
  copy(from.uvs[1], to.uvs[1]);
  copy(from.colors, to.colors);
}

/// For each vertex, one that stands for all those with its position, normal and UV.
std::vector<std::uint32_t> weld(const Mesh& mesh, const std::vector<glm::vec2>& uvs) {
  const auto key = [&](std::uint32_t vertex) {
    const glm::vec3 p = mesh.positions[vertex];
    const glm::vec3 n = mesh.normals[vertex];
    const glm::vec2 uv = uvs.empty() ? glm::vec2(0) : uvs[vertex];
    // Bits, because NaN has no order.
    return std::bit_cast<std::array<std::uint32_t, 8>>(
        std::array{p.x, p.y, p.z, n.x, n.y, n.z, uv.x, uv.y});
  };
  std::vector<std::uint32_t> order(mesh.positions.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return key(a) < key(b); });
  std::vector<std::uint32_t> welded(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const bool repeats = i > 0 && key(order[i]) == key(order[i - 1]);
    welded[order[i]] = repeats ? welded[order[i - 1]] : order[i];
  }
  return welded;
}

/// Flat-shaded faces have their own normals, so they share no tangents.
Mesh with_face_tangents(const Mesh& mesh, const std::vector<glm::vec2>& uvs) {
  Mesh result;
  result.origin = mesh.origin;
  for (std::size_t triangle = 0; triangle < mesh.primitive_count(); ++triangle) {
    const Face face = face_of(mesh, uvs, triangle);
    const auto& [a, b, c] = face.corners;
    const glm::dvec3 normal = unit_or_zero(glm::cross(b - a, c - a));
    for (std::size_t corner = triangle * 3; corner < triangle * 3 + 3; ++corner) {
      append_vertex(mesh, mesh.indices[corner], result);
      result.tangents.push_back(finish(face.right, normal, face.mirrored(normal)));
      result.indices.push_back(corner);
    }
  }
  return result;
}

Mesh with_smooth_tangents(const Mesh& mesh, const std::vector<glm::vec2>& uvs) {
  const std::vector<std::uint32_t> welded = weld(mesh, uvs);
  // Both indexed by handedness: 1 is mirrored.
  std::vector<std::array<glm::dvec3, 2>> sums(welded.size(), {glm::dvec3(0), glm::dvec3(0)});
  std::vector<std::array<std::uint32_t, 2>> copies(welded.size(), {unassigned, unassigned});

  std::vector<std::optional<bool>> corner_mirrored(mesh.indices.size());
  for (std::size_t triangle = 0; triangle < mesh.primitive_count(); ++triangle) {
    const Face face = face_of(mesh, uvs, triangle);
    if (face.right == glm::dvec3(0)) continue;
    for (int i = 0; i < 3; ++i) {
      const std::uint32_t vertex = mesh.indices[triangle * 3 + i];
      const glm::dvec3 normal = unit_or_zero(mesh.normals[vertex]);
      const auto edge_to = [&](int other) {
        return unit_in_plane(face.corners[other % 3] - face.corners[i], normal);
      };
      const double angle = math::acos(glm::dot(edge_to(i + 1), edge_to(i + 2)));
      const bool mirrored = face.mirrored(normal);
      sums[welded[vertex]][mirrored] += unit_in_plane(face.right, normal) * angle;
      corner_mirrored[triangle * 3 + i] = mirrored;
    }
  }

  Mesh result = mesh;
  result.tangents.assign(mesh.positions.size(), {1, 0, 0, 1});
  for (std::size_t corner = 0; corner < mesh.indices.size(); ++corner) {
    const std::uint32_t vertex = mesh.indices[corner];
    const auto& sum = sums[welded[vertex]];
    // A corner of a face without UV area takes the frame of its neighbors.
    const bool mirrored =
        corner_mirrored[corner].value_or(sum[0] == glm::dvec3(0) && sum[1] != glm::dvec3(0));
    std::uint32_t& copy = copies[vertex][mirrored];
    if (copy == unassigned) {
      copy = copies[vertex][!mirrored] == unassigned ? vertex : result.positions.size();
      if (copy != vertex) append_vertex(mesh, vertex, result);
      result.tangents.resize(result.positions.size());
      result.tangents[copy] = finish(sum[mirrored], unit_or_zero(mesh.normals[vertex]), mirrored);
    }
    result.indices[corner] = copy;
  }
  return result;
}

}  // namespace

Mesh with_tangents(const Mesh& mesh, int uv_set) {
  if (mesh.topology != Topology::triangles) return mesh;
  const std::vector<glm::vec2>& uvs = mesh.uv_set(uv_set);
  return mesh.normals.empty() ? with_face_tangents(mesh, uvs) : with_smooth_tangents(mesh, uvs);
}

}  // namespace graycard
