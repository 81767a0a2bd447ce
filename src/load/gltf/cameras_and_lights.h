// The cameras and lights of a glTF file.
#pragma once

#include <vector>

#include "load/gltf/nodes.h"
#include "load/model.h"

namespace graycard::gltf {

/// Each of the file's cameras, where the first node that has it puts it.
std::vector<ModelCamera> read_cameras(const Document& document, const Hierarchy& hierarchy);

/// One light, with its label, for each node of the scene that has one.
void add_lights(const Document& document, const Hierarchy& hierarchy, Model& result);

}  // namespace graycard::gltf
