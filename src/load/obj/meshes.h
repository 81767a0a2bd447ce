#pragma once

#include <span>

#include "load/obj/geometry.h"

namespace graycard::obj {

/// Gives a normal to each face corner that lacks one: its smoothing group's mean at that vertex,
/// or else the face's own. A file with neither normals nor smoothing groups stays without.
void fill_in_normals(Geometry& geometry);

/// One mesh of some elements, all of one topology. Equal corners share a vertex.
Mesh build_mesh(const Geometry& geometry, std::span<const Element> elements);

}  // namespace graycard::obj
