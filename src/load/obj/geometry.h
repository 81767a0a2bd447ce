// The contents of an OBJ file, checked.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "scene/mesh.h"

namespace graycard::obj {

/// Indices from 0, in range; -1 where the file gives none.
struct Corner {
  std::int32_t position = -1;
  std::int32_t uv = -1;
  std::int32_t normal = -1;

  bool operator==(const Corner&) const = default;
};

/// One `f`, `l` or `p` statement: a polygon, a polyline or some points.
struct Element {
  Topology topology = Topology::triangles;
  std::uint32_t first_corner = 0;
  std::uint32_t corner_count = 0;
  std::uint32_t material = 0;         ///< Into Geometry::material_names.
  std::uint32_t smoothing_group = 0;  ///< 0: none.
};

struct Geometry {
  glm::dvec3 origin{0};  ///< Zero, unless the file's positions are too large for floats.
  std::vector<glm::vec3> positions;  ///< From the origin.
  std::vector<LinearRgba> colors;    ///< Empty, or one a position.
  std::vector<glm::vec2> uvs;        ///< With v running down.
  std::vector<glm::vec3> normals;
  std::vector<Corner> corners;
  std::vector<Element> elements;
  std::vector<std::string> material_names = {""};  ///< The first stands for no material.
  std::vector<std::string> libraries;              ///< What follows each `mtllib`.
  std::vector<std::string> warnings;

  std::span<const Corner> corners_of(const Element& element) const {
    return std::span(corners).subspan(element.first_corner, element.corner_count);
  }
};

/// Throws unless the file is well formed and draws something. Whatever an element uses is finite.
Geometry read_geometry(const std::filesystem::path& path);

}  // namespace graycard::obj
