// What scanners and surveying tools put in an OBJ file: bare points, missed samples, colors in
// bytes and map coordinates.
#pragma once

#include <span>
#include <vector>

#include "load/obj/geometry.h"

namespace graycard::obj {

/// Makes a point of each vertex. Normals and texture coordinates that are as many go with them.
void add_point_cloud(Geometry& geometry, std::size_t vertices, std::uint32_t material);

/// Takes normals and texture coordinates that hold NaN off the corners, and leaves out the faces,
/// lines and points at such a position.
void forget_unknown_values(Geometry& geometry, std::span<const glm::dvec3> positions);

/// Takes the normals off the corners if every one is zero, and says whether that was so.
bool forget_placeholder_normals(Geometry& geometry);

/// Divides the colors that are `given` by 255 if they are all bytes, and says whether they were.
bool scale_byte_colors(std::span<LinearRgba> colors, const std::vector<bool>& given);

/// Rounds the positions to floats, around an origin of their own where that would blur the shape.
void set_positions(Geometry& geometry, std::span<const glm::dvec3> positions);

}  // namespace graycard::obj
