// From a mesh to clipped primitives with world-space attributes.
#pragma once

#include <array>

#include "oracle/grid.h"
#include "scene/scene_data.h"

namespace graycard::oracle {

struct Vertex {
  Vec4 screen{0};  ///< (x w, y w, z w, w), with x and y in pixels.
  Vec3 position{0};
  Vec3 normal{0};
  Vec4 tangent{0};
  Vec4 color{0};
  std::array<Vec2, 2> uv = {Vec2(0), Vec2(0)};
  /// For a user's shaders, in place of those: how much it has of each corner of its primitive.
  Vec3 shares{0};
};

Vertex operator+(const Vertex& a, const Vertex& b);
Vertex operator*(const Vertex& vertex, double weight);

/// One vertex for a point, two for a line, and more for a convex polygon.
using Outline = std::vector<Vertex>;

/// Normalizes; zero stays zero.
Vec3 unit(Vec3 vector);
Vec3 toward_viewer(const View& view, Vec3 position);
bool is_mirrored(const Object& object);

/// A primitive of the object's mesh. A triangle without normals gets its face's.
Outline assemble(const Object& object, std::size_t primitive, const View& view);

/// The part between near and far and inside the guard band; empty if there is none.
Outline clip(Outline outline);

}  // namespace graycard::oracle
