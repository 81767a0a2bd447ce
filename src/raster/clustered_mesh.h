// Primitives in groups that fit the cache.
#pragma once

#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "scene/mesh.h"

namespace graycard {

inline constexpr int cluster_primitives = 512;
inline constexpr int max_cluster_vertices = 3 * cluster_primitives;

/// Consecutive primitives with their own copy of their positions. It is transformed or culled as a
/// whole, within the cache.
struct Cluster {
  /// x, y and z, each padded to a multiple of 16.
  std::array<std::vector<float>, 3> coordinates;
  std::vector<float> w;  ///< Only for what a vertex shader has made. Otherwise it is 1.
  std::vector<std::uint16_t> indices;
  std::vector<std::uint32_t> vertices;  ///< Their numbers in the mesh.
  /// Around the positions that are finite.
  glm::vec3 least;
  glm::vec3 most;
};

/// A mesh's positions as the geometry stage reads them. Cluster i starts at primitive
/// i * cluster_primitives.
struct ClusteredMesh {
  explicit ClusteredMesh(const Mesh& mesh)
      : ClusteredMesh(mesh.topology, mesh.indices, mesh.positions) {}
  /// A vertex shader needs no `positions`.
  ClusteredMesh(Topology kind, std::span<const std::uint32_t> indices,
                std::span<const glm::vec3> positions = {});

  Topology topology;
  std::size_t primitive_count;
  std::vector<Cluster> clusters;
};

}  // namespace graycard
