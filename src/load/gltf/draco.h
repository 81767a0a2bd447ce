#pragma once

#include <optional>
#include <vector>

#include "load/gltf/accessors.h"

namespace graycard::gltf {

/// If the primitive has KHR_draco_mesh_compression, gives `accessors` its decoded attributes and
/// returns its triangles' indices.
std::optional<std::vector<std::uint32_t>> decode_draco(const tinygltf::Primitive& primitive,
                                                       const Document& document, BufferViews& views,
                                                       Accessors& accessors,
                                                       const std::string& place);

}  // namespace graycard::gltf
