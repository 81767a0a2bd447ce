// EXT_mesh_gpu_instancing: a node that draws its mesh many times.
#pragma once

#include <glm/mat4x4.hpp>

#include <optional>
#include <vector>

#include "load/gltf/accessors.h"

namespace graycard::gltf {

/// How often a node draws its mesh: once, without the extension.
std::size_t instance_count(const Document& document, int node);

/// For each instance, from the mesh's space to the node's. Absent without the extension.
std::optional<std::vector<glm::dmat4>> read_instances(const Document& document,
                                                      Accessors& accessors, int node);

}  // namespace graycard::gltf
