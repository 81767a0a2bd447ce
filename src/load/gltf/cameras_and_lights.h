#pragma once

#include <vector>

#include "load/gltf/nodes.h"
#include "load/model.h"

namespace graycard::gltf {

/// Each of the file's cameras, where the first node that has it puts it.
std::vector<ModelCamera> read_cameras(const Document& document, const Hierarchy& hierarchy);

/// One light for each node of the scene that has one.
std::vector<Light> read_lights(const Document& document, const Hierarchy& hierarchy);

}  // namespace graycard::gltf
