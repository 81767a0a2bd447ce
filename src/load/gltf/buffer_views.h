#pragma once

#include <map>
#include <span>

#include "load/gltf/document.h"

namespace graycard::gltf {

/// The bytes of a document's buffer views, read and decompressed on first use.
class BufferViews {
 public:
  explicit BufferViews(const Document& document) : document_(document) {}

  /// Valid for as long as this object is.
  std::span<const std::uint8_t> bytes(int view);

 private:
  std::span<const std::uint8_t> buffer(int index);
  std::span<const std::uint8_t> slice(int index, std::size_t offset, std::size_t length,
                                      const std::string& place);
  Bytes decompress(int view);

  const Document& document_;
  std::map<int, Bytes> buffers_;
  std::map<int, Bytes> decompressed_;
};

}  // namespace graycard::gltf
