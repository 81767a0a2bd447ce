// A triangle, line or point after clipping and snapping.
#pragma once

#include <glm/vec2.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "raster/grid.h"

namespace graycard {

struct ScreenVertex {
  std::int32_t x;  ///< Subpixels.
  std::int32_t y;
  float depth;
  float inverse_w;
};

/// Where each vertex of a primitive lies in the mesh's own: the weights of its second and third
/// corner. Only clipped triangles, lines and points have them.
using CornerWeights = std::array<glm::dvec2, 3>;

/// Depth and attributes always vary over the plane of three vertices. A line's third vertex lies
/// beside its first, in the direction in which nothing changes; so do a point's second and third.
enum class Shape : std::uint8_t {
  triangle,
  diamond_line,    ///< By the diamond-exit rule. The third vertex is its width away.
  rectangle_line,  ///< The third vertex is on the rectangle's side.
  point,           ///< The other two are its size away.
};

struct alignas(64) Primitive {
  std::array<ScreenVertex, 3> vertices;
  std::uint32_t draw;
  std::uint32_t index;    ///< In its mesh.
  std::uint32_t weights;  ///< One more than the index of its CornerWeights, or 0.
  Shape shape;
  bool back_facing;
};
static_assert(sizeof(Primitive) == 64);

/// Twice the area in square subpixels; positive when the corners run clockwise in the image.
template <typename Point>
std::int64_t signed_area(const Point& a, const Point& b, const Point& c) {
  return std::int64_t{b.x - a.x} * (c.y - a.y) - std::int64_t{c.x - a.x} * (b.y - a.y);
}

/// The pixels that have a sample within `margin` subpixels of the box around three vertices.
inline PixelBox pixel_bounds(const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c,
                             const SamplePattern& samples, int margin = 0) {
  const auto first = [=](int x) { return (x - margin + subpixels - 1) >> subpixel_bits; };
  const auto end = [=](int x) { return ((x + margin) >> subpixel_bits) + 1; };
  return {first(std::min(std::min(a.x, b.x), c.x) - samples.most.x),
          first(std::min(std::min(a.y, b.y), c.y) - samples.most.y),
          end(std::max(std::max(a.x, b.x), c.x) - samples.least.x),
          end(std::max(std::max(a.y, b.y), c.y) - samples.least.y)};
}

inline PixelBox pixel_bounds(const Primitive& primitive, const SamplePattern& samples) {
  const auto& [a, b, c] = primitive.vertices;
  if (primitive.shape == Shape::triangle) return pixel_bounds(a, b, c, samples);
  return pixel_bounds(a, b, c, samples,
                      std::max({subpixels, std::abs(c.x - a.x), std::abs(c.y - a.y)}));
}

}  // namespace graycard
