// From a mesh's positions to snapped vertices, in double precision: a vertex snaps to the subpixel
// that exact arithmetic would choose, not to one that float rounding happens to reach.
#pragma once

#include <glm/mat4x4.hpp>

#include <array>
#include <limits>
#include <optional>

#include "graycard/execution.h"
#include "raster/clustered_mesh.h"
#include "raster/primitive.h"

namespace graycard {

/// Adding this and taking it away again rounds a double to the nearest integer, with ties to even.
inline constexpr double rounding_addend = 0x1.8p52;

/// The same for subpixels, to keep `bits` of a pixel's fraction.
inline double snapping_addend(int bits) { return rounding_addend * (subpixels >> bits); }

/// w must lie between this and its inverse, so that 1 / w is a normal float.
inline constexpr double least_w = 1e-37;

struct ScreenVertices {
  /// The x of a vertex that is outside the clip volume or not finite.
  static constexpr std::int32_t outside = std::numeric_limits<std::int32_t>::min();

  alignas(64) std::array<std::int32_t, max_cluster_vertices> x, y;
  alignas(64) std::array<float, max_cluster_vertices> depth, inverse_w;

  ScreenVertex operator[](int i) const { return {x[i], y[i], depth[i], inverse_w[i]}; }
};

void transform_cluster(Simd simd, const Cluster& cluster, const glm::dmat4& screen_from_mesh,
                       int snap_bits, ScreenVertices& vertices);

/// The same arithmetic in two steps for one vertex, so that a clipped primitive meets its
/// neighbors.
inline glm::dvec4 clip_position(const glm::dmat4& m, const glm::dvec3& p, double w = 1) {
  return (m[0] * p.x + m[1] * p.y) + (m[2] * p.z + m[3] * w);
}

/// `position` is finite and inside the clip volume, give or take the clipper's rounding. Empty when
/// its w is out of range.
std::optional<ScreenVertex> snap(const glm::dvec4& position, int bits);

}  // namespace graycard
