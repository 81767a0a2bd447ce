// From accessors to numbers.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "load/gltf/buffer_views.h"

namespace graycard::gltf {

/// The values of a document's accessors, whatever their layout: interleaved, sparse or normalized.
class Accessors {
 public:
  /// Which elements to read, each in range; null for all of them.
  using Selection = const std::vector<std::uint32_t>*;

  Accessors(const Document& document, BufferViews& views, Budget& budget)
      : document_(document), views_(views), budget_(budget) {}

  std::size_t count(int accessor) const;
  /// Components in an element: 3 for VEC3, 16 for MAT4.
  int width(int accessor) const;

  /// All components in order. Throws unless an element has `expected_width` of them.
  std::vector<float> floats(int accessor, int expected_width, Selection selection = nullptr);
  /// The same for an accessor that must hold unsigned integers.
  std::vector<std::uint32_t> integers(int accessor, int expected_width,
                                      Selection selection = nullptr);

  /// Gives an accessor elements that were decompressed: packed, in its own component type.
  void provide(int accessor, Bytes elements);

 private:
  struct Elements;
  /// For each sparse value, the element that it replaces and its own position; in ascending order.
  using Replacements = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

  template <typename Value>
  std::vector<Value> read(int accessor, int expected_width, Selection selection);
  Elements locate(int view, std::size_t offset, std::size_t count, std::size_t size,
                  const std::string& place);
  const Replacements& replacements(int accessor);
  template <typename Value>
  void apply_sparse(int accessor, Selection selection, std::vector<Value>& values);

  const Document& document_;
  BufferViews& views_;
  Budget& budget_;
  std::map<int, Bytes> provided_;
  std::map<int, Replacements> replacements_;
};

/// Bytes in one element, without padding.
std::size_t element_size(const tinygltf::Accessor& accessor);

}  // namespace graycard::gltf
