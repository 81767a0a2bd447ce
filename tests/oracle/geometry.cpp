#include "oracle/geometry.h"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace graycard::oracle {
namespace {

constexpr double guard_band = 1 << 18;

/// A position is inside a plane when their dot product is not negative.
const std::array<Vec4, 6> clip_planes = {Vec4(0, 0, 1, 0),          Vec4(0, 0, -1, 1),
                                         Vec4(1, 0, 0, guard_band), Vec4(-1, 0, 0, guard_band),
                                         Vec4(0, 1, 0, guard_band), Vec4(0, -1, 0, guard_band)};

Vertex transformed(const Object& object, std::uint32_t index, const View& view) {
  const Mesh& mesh = *object.mesh;
  const glm::dmat3 linear_part(object.world_from_mesh);
  Vertex vertex;
  const Vec4 world = object.world_from_mesh * Vec4(mesh.positions[index], 1);
  vertex.position = world;
  vertex.screen = view.screen_from_world * world;
  if (!mesh.normals.empty()) {
    vertex.normal = unit(glm::transpose(glm::inverse(linear_part)) * Vec3(mesh.normals[index]));
  }
  if (!mesh.tangents.empty()) {
    const Vec4 tangent = mesh.tangents[index];
    vertex.tangent =
        Vec4(unit(linear_part * Vec3(tangent)), is_mirrored(object) ? -tangent.w : tangent.w);
  }
  const LinearRgba color = mesh.colors.empty() ? LinearRgba{1, 1, 1, 1} : mesh.colors[index];
  vertex.color = {color.r, color.g, color.b, color.a};
  if (!mesh.uvs[0].empty()) vertex.uv[0] = vertex.uv[1] = mesh.uvs[0][index];
  if (!mesh.uvs[1].empty()) vertex.uv[1] = mesh.uvs[1][index];
  return vertex;
}

/// Always from the inside out, so that two triangles cut a shared edge at the same point.
Vertex crossing(const Vertex& inside, const Vertex& outside, Vec4 plane) {
  const double in = glm::dot(plane, inside.screen);
  const double out = glm::dot(plane, outside.screen);
  return inside + (outside + inside * -1) * (in / (in - out));
}

/// One step of Sutherland and Hodgman's algorithm.
Outline clip_at(const Outline& outline, Vec4 plane) {
  const bool is_closed = outline.size() > 2;
  Outline kept;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Vertex& from = outline[i];
    const Vertex& to = outline[(i + 1) % outline.size()];
    const bool from_inside = glm::dot(plane, from.screen) >= 0;
    const bool to_inside = glm::dot(plane, to.screen) >= 0;
    if (from_inside) kept.push_back(from);
    if (from_inside != to_inside && (is_closed || i == 0)) {
      kept.push_back(from_inside ? crossing(from, to, plane) : crossing(to, from, plane));
    }
  }
  return kept;
}

bool is_finite(const Vertex& vertex) {
  return std::isfinite(vertex.screen.x + vertex.screen.y + vertex.screen.z + vertex.screen.w);
}

bool is_in_front(const Vertex& vertex) { return vertex.screen.w > 0; }

}  // namespace

Vertex operator+(const Vertex& a, const Vertex& b) {
  return {a.screen + b.screen,   a.position + b.position, a.normal + b.normal,
          a.tangent + b.tangent, a.color + b.color,       {a.uv[0] + b.uv[0], a.uv[1] + b.uv[1]},
          a.shares + b.shares};
}

Vertex operator*(const Vertex& v, double weight) {
  return {v.screen * weight,  v.position * weight, v.normal * weight,
          v.tangent * weight, v.color * weight,    {v.uv[0] * weight, v.uv[1] * weight},
          v.shares * weight};
}

Vec3 unit(Vec3 vector) {
  const double length = glm::length(vector);
  return length > 0 ? vector / length : Vec3(0);
}

Vec3 toward_viewer(const View& view, Vec3 position) {
  return view.eye.w == 0 ? Vec3(view.eye) : unit(Vec3(view.eye) - position);
}

bool is_mirrored(const Object& object) {
  return glm::determinant(glm::dmat3(object.world_from_mesh)) < 0;
}

Outline assemble(const Object& object, std::size_t primitive, const View& view) {
  const Mesh& mesh = *object.mesh;
  Outline outline;
  for (int i = 0; i < mesh.corners(); ++i) {
    outline.push_back(transformed(object, mesh.indices[primitive * mesh.corners() + i], view));
  }
  if (mesh.normals.empty() && mesh.topology == Topology::triangles) {
    const Vec3 origin = outline[0].position;
    const Vec3 face = unit(glm::cross(outline[1].position - origin, outline[2].position - origin));
    const bool faces_away = glm::dot(face, toward_viewer(view, origin)) < 0;
    for (Vertex& vertex : outline) vertex.normal = faces_away ? -face : face;
  }
  return outline;
}

Outline clip(Outline outline) {
  if (!std::all_of(outline.begin(), outline.end(), is_finite)) return {};
  for (const Vec4& plane : clip_planes) outline = clip_at(outline, plane);
  return std::all_of(outline.begin(), outline.end(), is_in_front) ? outline : Outline();
}

}  // namespace graycard::oracle
