// From buffer views to bytes.
#pragma once

#include <map>
#include <span>

#include "load/gltf/budget.h"
#include "load/gltf/document.h"

namespace graycard::gltf {

/// The bytes of a document's buffer views, read and decompressed on first use.
class BufferViews {
 public:
  BufferViews(const Document& document, Budget& budget) : document_(document), budget_(budget) {}

  /// Valid for as long as this object is.
  std::span<const std::uint8_t> bytes(int view);

 private:
  std::span<const std::uint8_t> buffer(int index);
  std::span<const std::uint8_t> slice(int index, std::size_t offset, std::size_t length,
                                      const std::string& place);
  std::span<const std::uint8_t> read_uri(int buffer);
  Bytes decompress(int view, const std::string& extension);

  const Document& document_;
  Budget& budget_;
  std::map<int, std::span<const std::uint8_t>> buffers_;
  std::map<int, Bytes> embedded_;
  std::map<std::filesystem::path, Bytes> files_;  ///< Several buffers may name one file.
  std::map<int, Bytes> decompressed_;
};

}  // namespace graycard::gltf
