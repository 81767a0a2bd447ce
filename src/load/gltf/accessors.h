#pragma once

#include <map>
#include <span>
#include <vector>

#include "load/gltf/buffer_views.h"

namespace graycard::gltf {

/// The values of a document's accessors, whatever their layout: interleaved, sparse or normalized.
class Accessors {
 public:
  Accessors(const Document& document, BufferViews& views) : document_(document), views_(views) {}

  std::size_t count(int accessor) const;
  /// Components in an element: 3 for VEC3, 16 for MAT4.
  int width(int accessor) const;

  /// All components in order. Throws unless an element has `expected_width` of them.
  std::vector<float> floats(int accessor, int expected_width);
  /// The same for an accessor that must hold unsigned integers.
  std::vector<std::uint32_t> integers(int accessor, int expected_width);

  /// Gives an accessor elements that were decompressed: packed, in its own component type.
  void provide(int accessor, Bytes elements);

 private:
  struct Elements;

  template <typename Value>
  std::vector<Value> read(int accessor, int expected_width);
  Elements locate(int view, std::size_t offset, std::size_t count, std::size_t size,
                  const std::string& place);
  template <typename Value>
  void apply_sparse(int accessor, std::vector<Value>& values);

  const Document& document_;
  BufferViews& views_;
  std::map<int, Bytes> provided_;
};

/// Bytes in one element, without padding.
std::size_t element_size(const tinygltf::Accessor& accessor);

}  // namespace graycard::gltf
