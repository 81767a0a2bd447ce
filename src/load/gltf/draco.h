// Primitives that Draco compressed.
#pragma once

#include <optional>
#include <vector>

#include "load/gltf/accessors.h"

namespace graycard::gltf {

/// The buffer view of a primitive's KHR_draco_mesh_compression, if it has that.
std::optional<int> draco_view(const tinygltf::Primitive& primitive);

/// If the primitive has KHR_draco_mesh_compression, gives `accessors` its decoded attributes and
/// returns its triangles' indices.
std::optional<std::vector<std::uint32_t>> decode_draco(const tinygltf::Primitive& primitive,
                                                       const Document& document, BufferViews& views,
                                                       Accessors& accessors, Budget& budget,
                                                       const std::string& place);

}  // namespace graycard::gltf
