#include "load/gltf/vertex_selection.h"

#include <algorithm>

#include "load/gltf/accessors.h"

namespace graycard::gltf {

std::vector<bool> find_common_positions(const tinygltf::Model& model) {
  std::vector<std::size_t> users(model.accessors.size());
  std::vector<std::uint64_t> bytes_claimed(model.bufferViews.size());
  for (const tinygltf::Mesh& mesh : model.meshes) {
    for (const tinygltf::Primitive& primitive : mesh.primitives) {
      const auto positions = primitive.attributes.find("POSITION");
      if (positions == primitive.attributes.end() || users[positions->second]++ > 0) continue;
      const tinygltf::Accessor& accessor = model.accessors[positions->second];
      if (accessor.bufferView < 0) continue;
      bytes_claimed[accessor.bufferView] += accessor.count * element_size(accessor);
    }
  }
  std::vector<bool> common(users.size());
  for (std::size_t i = 0; i < users.size(); ++i) {
    const int view = model.accessors[i].bufferView;
    common[i] =
        users[i] > 1 || view < 0 || bytes_claimed[view] > model.bufferViews[view].byteLength;
  }
  return common;
}

std::vector<std::uint32_t> select_vertices(std::vector<std::uint32_t>& indices) {
  std::vector<std::uint32_t> used;
  if (indices.empty()) return used;
  const std::uint32_t lowest = *std::min_element(indices.begin(), indices.end());
  const std::size_t range = *std::max_element(indices.begin(), indices.end()) - lowest;
  if (range / 8 > indices.size()) {
    // A table over so wide a range would cost more than the primitive.
    used = indices;
    std::sort(used.begin(), used.end());
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (std::uint32_t& index : indices) {
      index = std::lower_bound(used.begin(), used.end(), index) - used.begin();
    }
    return used;
  }
  std::vector<std::uint32_t> table(range + 1);
  for (const std::uint32_t index : indices) table[index - lowest] = 1;
  for (std::uint32_t i = 0; i < table.size(); ++i) {
    if (table[i] == 0) continue;
    table[i] = used.size();
    used.push_back(lowest + i);
  }
  for (std::uint32_t& index : indices) index = table[index - lowest];
  return used;
}

}  // namespace graycard::gltf
