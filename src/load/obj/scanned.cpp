#include "load/obj/scanned.h"

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include "scene/bounds.h"

namespace graycard::obj {
namespace {

double largest_of(const glm::dvec3& vector) {
  return std::max({std::abs(vector.x), std::abs(vector.y), std::abs(vector.z)});
}

/// Zero unless rounding to floats moves a vertex, and the model is far away for its size.
glm::dvec3 origin_for(std::span<const Corner> corners, std::span<const glm::dvec3> positions) {
  Box box;
  for (const Corner& corner : corners) {
    box.min = glm::min(box.min, positions[corner.position]);
    box.max = glm::max(box.max, positions[corner.position]);
  }
  // At 4096 times its size, a model is off by up to a quarter pixel in a view 1024 pixels across.
  // Map coordinates start at about 100 km, and such a model is often seen from much closer.
  const double distance = largest_of(box.center());
  const double sizes_away = distance < 1e5 ? 4096 : 4;
  const double size = largest_of(box.size());
  if (size == 0 || distance <= sizes_away * size) return glm::dvec3(0);
  const bool is_exact = std::all_of(corners.begin(), corners.end(), [&](const Corner& corner) {
    return glm::dvec3(glm::vec3(positions[corner.position])) == positions[corner.position];
  });
  return is_exact ? glm::dvec3(0) : box.center();
}

}  // namespace

void add_point_cloud(Geometry& geometry, std::size_t vertices, std::uint32_t material) {
  const auto count = static_cast<std::int32_t>(vertices);
  geometry.corners.reserve(vertices);
  for (std::int32_t i = 0; i < count; ++i) {
    geometry.corners.push_back({i, geometry.uvs.size() == vertices ? i : -1,
                                geometry.normals.size() == vertices ? i : -1});
  }
  geometry.elements.push_back({Topology::points, 0, static_cast<std::uint32_t>(count), material});
}

void forget_unknown_values(Geometry& geometry, std::span<const glm::dvec3> positions) {
  const auto is_unknown = [](const auto& vector) { return glm::any(glm::isnan(vector)); };
  const std::vector<Corner> corners = std::exchange(geometry.corners, {});
  for (Element element : std::exchange(geometry.elements, {})) {
    const std::size_t first = geometry.corners.size();
    for (Corner corner : std::span(corners).subspan(element.first_corner, element.corner_count)) {
      if (corner.uv >= 0 && is_unknown(geometry.uvs[corner.uv])) corner.uv = -1;
      if (corner.normal >= 0 && is_unknown(geometry.normals[corner.normal])) corner.normal = -1;
      if (!is_unknown(positions[corner.position])) geometry.corners.push_back(corner);
    }
    const auto kept = static_cast<std::uint32_t>(geometry.corners.size() - first);
    // Points stand alone, but a face or a line without one of its corners has another shape.
    if (kept == 0 || (kept < element.corner_count && element.topology != Topology::points)) {
      geometry.corners.resize(first);
      continue;
    }
    element.first_corner = static_cast<std::uint32_t>(first);
    element.corner_count = kept;
    geometry.elements.push_back(element);
  }
}

bool forget_placeholder_normals(Geometry& geometry) {
  const auto is_zero = [](const glm::vec3& normal) { return normal == glm::vec3(0); };
  if (!std::all_of(geometry.normals.begin(), geometry.normals.end(), is_zero)) return false;
  bool is_used = false;
  for (Corner& corner : geometry.corners)
    is_used = std::exchange(corner.normal, -1) >= 0 || is_used;
  return is_used;
}

bool scale_byte_colors(std::span<LinearRgba> colors, const std::vector<bool>& given) {
  float brightest = 0;
  float most_opaque = 0;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!given[i]) continue;
    for (const float value : {colors[i].r, colors[i].g, colors[i].b}) {
      if (value < 0 || value > 255 || value != std::floor(value)) return false;
      brightest = std::max(brightest, value);
    }
    most_opaque = std::max(most_opaque, colors[i].a);
  }
  // Small whole numbers may be light that is brighter than white.
  if (brightest < 16) return false;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!given[i]) continue;
    const LinearRgba bytes = colors[i];
    colors[i] = {bytes.r / 255, bytes.g / 255, bytes.b / 255,
                 most_opaque > 1 ? bytes.a / 255 : bytes.a};
  }
  return true;
}

void set_positions(Geometry& geometry, std::span<const glm::dvec3> positions) {
  geometry.origin = origin_for(geometry.corners, positions);
  geometry.positions.reserve(positions.size());
  for (const glm::dvec3& position : positions) {
    geometry.positions.emplace_back(position - geometry.origin);
  }
}

}  // namespace graycard::obj
