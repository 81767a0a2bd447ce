// A primitive's outline as exact integer half-planes (Pineda, "A Parallel Algorithm for Polygon
// Rasterization", 1988).
#pragma once

#include <array>
#include <cstdint>

#include "raster/primitive.h"

namespace graycard {

/// A point in subpixels is inside when a x + b y + c >= 0. The rule for ties is already in c.
struct Edge {
  std::int32_t a;
  std::int32_t b;
  std::int64_t c;

  std::int64_t at(std::int64_t x, std::int64_t y) const { return a * x + b * y + c; }

  /// Whether all of the box's area is outside.
  bool excludes(const PixelBox& box) const {
    return at((a > 0 ? box.right : box.left) * subpixels,
              (b > 0 ? box.bottom : box.top) * subpixels) < 0;
  }
};

/// A side of a polygon whose signed area has the sign `orientation`. It holds the points on it
/// only if it is a top or a left edge.
template <typename Point>
Edge edge_between(const Point& from, const Point& to, int orientation) {
  const std::int32_t a = (from.y - to.y) * orientation;
  const std::int32_t b = (to.x - from.x) * orientation;
  const bool top_or_left = (a != 0 ? a : b) > 0;
  return {a, b, -(std::int64_t{a} * from.x + std::int64_t{b} * from.y) - (top_or_left ? 0 : 1)};
}

inline std::array<Edge, 3> triangle_edges(const Primitive& triangle) {
  const auto& [a, b, c] = triangle.vertices;
  const int orientation = signed_area(a, b, c) > 0 ? 1 : -1;
  return {edge_between(a, b, orientation), edge_between(b, c, orientation),
          edge_between(c, a, orientation)};
}

/// For a line or a point.
std::array<Edge, 4> quad_edges(const Primitive& primitive);

/// A bit for each sample of one pixel. It is slow, and gives what the coverage kernel does.
unsigned covered_samples(const Primitive& primitive, const SamplePattern& samples,
                         PixelPoint pixel);

}  // namespace graycard
