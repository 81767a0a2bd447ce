// From OBJ's polygons, with an index for each attribute, to meshes with one index a vertex.
#include "load/obj/meshes.h"

#include <glm/geometric.hpp>

#include <algorithm>
#include <unordered_map>

#include "core/math.h"
#include "load/obj/triangulate.h"
#include "scene/vectors.h"

namespace graycard::obj {
namespace {

void gather_positions(const Geometry& geometry, const Element& element,
                      std::vector<glm::dvec3>& polygon) {
  polygon.clear();
  for (const Corner& corner : geometry.corners_of(element)) {
    polygon.emplace_back(geometry.positions[corner.position]);
  }
}

double angle_at(std::span<const glm::dvec3> polygon, std::size_t corner) {
  const auto toward = [&](std::size_t other) {
    return unit_or_zero(polygon[other % polygon.size()] - polygon[corner]);
  };
  return math::acos(glm::dot(toward(corner + 1), toward(corner + polygon.size() - 1)));
}

struct CornerHash {
  std::size_t operator()(const Corner& corner) const noexcept {
    const auto wide = [](std::int32_t index) { return static_cast<std::size_t>(index); };
    return (wide(corner.normal) * 1'000'003 + wide(corner.uv)) * 1'000'003 + wide(corner.position);
  }
};

/// A mesh with a vertex for each corner, and no indices yet.
Mesh mesh_of(const Geometry& geometry, std::span<const Corner> vertices) {
  const auto any_has = [&](std::int32_t Corner::*index) {
    return std::any_of(vertices.begin(), vertices.end(), [&](Corner c) { return c.*index >= 0; });
  };
  const bool has_uvs = any_has(&Corner::uv);
  const bool has_normals = any_has(&Corner::normal);
  Mesh mesh;
  mesh.origin = geometry.origin;
  for (const Corner& corner : vertices) {
    mesh.positions.push_back(geometry.positions[corner.position]);
    if (!geometry.colors.empty()) mesh.colors.push_back(geometry.colors[corner.position]);
    if (has_uvs) mesh.uvs[0].push_back(corner.uv < 0 ? glm::vec2(0) : geometry.uvs[corner.uv]);
    if (has_normals) {
      mesh.normals.push_back(corner.normal < 0 ? glm::vec3(0) : geometry.normals[corner.normal]);
    }
  }
  return mesh;
}

}  // namespace

void fill_in_normals(Geometry& geometry) {
  const auto is_smooth = [](const Element& element) { return element.smoothing_group != 0; };
  const auto has_normal = [](const Corner& corner) { return corner.normal >= 0; };
  if (std::none_of(geometry.elements.begin(), geometry.elements.end(), is_smooth) &&
      std::none_of(geometry.corners.begin(), geometry.corners.end(), has_normal)) {
    return;
  }

  std::vector<glm::dvec3> sums;
  std::unordered_map<std::uint64_t, std::size_t> sum_by_group_and_vertex;
  std::vector<glm::dvec3> polygon;
  for (const Element& face : geometry.elements) {
    const auto corners = std::span(geometry.corners).subspan(face.first_corner, face.corner_count);
    if (face.topology != Topology::triangles) continue;
    if (std::all_of(corners.begin(), corners.end(), has_normal)) continue;
    gather_positions(geometry, face, polygon);
    const glm::dvec3 normal = unit_or_zero(area_vector(polygon));
    if (!is_smooth(face)) sums.push_back(normal);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      if (has_normal(corners[i])) continue;
      std::size_t sum = sums.size() - 1;
      if (is_smooth(face)) {
        const std::uint64_t key = std::uint64_t{face.smoothing_group} << 32 | corners[i].position;
        sum = sum_by_group_and_vertex.try_emplace(key, sums.size()).first->second;
        if (sum == sums.size()) sums.emplace_back(0);
        // By angle, so that the result does not depend on how a surface is cut into faces.
        sums[sum] += normal * angle_at(polygon, i);
      }
      corners[i].normal = static_cast<std::int32_t>(geometry.normals.size() + sum);
    }
  }
  for (const glm::dvec3& sum : sums) geometry.normals.emplace_back(unit_or_zero(sum));
}

Mesh build_mesh(const Geometry& geometry, std::span<const Element> elements) {
  std::vector<Corner> vertices;
  std::vector<std::uint32_t> indices;
  std::unordered_map<Corner, std::uint32_t, CornerHash> vertex_of;
  const auto add = [&](const Corner& corner) {
    const auto [entry, is_new] = vertex_of.try_emplace(corner, vertices.size());
    if (is_new) vertices.push_back(corner);
    indices.push_back(entry->second);
  };

  std::vector<glm::dvec3> polygon;
  for (const Element& element : elements) {
    const std::span<const Corner> corners = geometry.corners_of(element);
    if (element.topology == Topology::triangles) {
      gather_positions(geometry, element, polygon);
      for (const std::uint32_t corner : triangulate(polygon)) add(corners[corner]);
      continue;
    }
    for (std::size_t i = 0; i < corners.size(); ++i) {
      if (element.topology == Topology::lines && i >= 2) add(corners[i - 1]);
      add(corners[i]);
    }
  }

  Mesh mesh = mesh_of(geometry, vertices);
  mesh.topology = elements.front().topology;
  mesh.indices = std::move(indices);
  return mesh;
}

}  // namespace graycard::obj
