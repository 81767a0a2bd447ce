// Buffer views that meshoptimizer compressed.
#pragma once

#include <span>
#include <string>

#include "load/gltf/document.h"

namespace graycard::gltf {

/// How a buffer view is compressed with KHR_meshopt_compression or EXT_meshopt_compression.
struct MeshoptLayout {
  std::size_t count = 0;
  std::size_t stride = 0;
  std::string mode;
  std::string filter;
};

/// The view's `count * stride` bytes.
Bytes decode_meshopt(std::span<const std::uint8_t> data, const MeshoptLayout& layout,
                     const Document& document, const std::string& place);

}  // namespace graycard::gltf
