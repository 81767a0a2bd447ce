// Lets primitives that index into common vertices each take only those that they use.
#pragma once

#include <cstdint>
#include <vector>

#include "load/gltf/document.h"

namespace graycard::gltf {

/// For each accessor, whether it holds positions that are not one primitive's own: several
/// primitives use it, it overlaps others in its buffer view, or it has no view.
std::vector<bool> find_common_positions(const tinygltf::Model& model);

/// The vertices that `indices` name, in ascending order. The indices then count through those.
std::vector<std::uint32_t> select_vertices(std::vector<std::uint32_t>& indices);

}  // namespace graycard::gltf
