#include "raster/clustered_mesh.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "core/execution.h"

namespace graycard {
namespace {

/// Numbers the distinct vertices of one cluster, in an open hash table at most 3/8 full.
class VertexNumbers {
 public:
  VertexNumbers() { slots_.fill(unused); }

  std::uint16_t number_of(std::uint32_t vertex) {
    std::uint32_t slot = vertex * 0x9e3779b1U >> (32 - slot_bits);
    while (slots_[slot] != unused && vertices_[slots_[slot]] != vertex)
      slot = (slot + 1) % slots_.size();
    if (slots_[slot] == unused) {
      slots_[slot] = count_;
      vertices_[count_++] = vertex;
    }
    return slots_[slot];
  }

  std::span<const std::uint32_t> vertices() const { return {vertices_.data(), count_}; }

 private:
  static constexpr int slot_bits = 12;
  static constexpr std::uint16_t unused = 0xffff;

  std::array<std::uint16_t, 1 << slot_bits> slots_;
  std::array<std::uint32_t, max_cluster_vertices> vertices_;
  std::uint16_t count_ = 0;
};

Cluster make_cluster(std::span<const glm::vec3> positions, std::span<const std::uint32_t> indices) {
  constexpr float largest = std::numeric_limits<float>::max();
  Cluster cluster{.least = glm::vec3(largest), .most = glm::vec3(-largest)};
  VertexNumbers numbers;
  cluster.indices.reserve(indices.size());
  for (const std::uint32_t index : indices) cluster.indices.push_back(numbers.number_of(index));

  const auto vertices = numbers.vertices();
  cluster.vertices.assign(vertices.begin(), vertices.end());
  for (int axis = 0; axis < 3 && !positions.empty(); ++axis) {
    cluster.coordinates[axis].resize((vertices.size() + 15) / 16 * 16);
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const float value = positions[vertices[i]][axis];
      cluster.coordinates[axis][i] = value;
      if (!std::isfinite(value)) continue;
      cluster.least[axis] = std::min(cluster.least[axis], value);
      cluster.most[axis] = std::max(cluster.most[axis], value);
    }
  }
  return cluster;
}

}  // namespace

ClusteredMesh::ClusteredMesh(Topology kind, std::span<const std::uint32_t> indices,
                             std::span<const glm::vec3> positions)
    : topology(kind),
      primitive_count(indices.size() / static_cast<int>(kind)),
      clusters((primitive_count + cluster_primitives - 1) / cluster_primitives) {
  const std::size_t indices_each = cluster_primitives * static_cast<int>(kind);
  parallel_for_ranges(indices.size(), indices_each, [&](std::size_t begin, std::size_t end) {
    clusters[begin / indices_each] = make_cluster(positions, indices.subspan(begin, end - begin));
  });
}

}  // namespace graycard
