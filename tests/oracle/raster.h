// Snapping, coverage and interpolation for triangles, lines and points.
#pragma once

#include <cstdint>
#include <functional>

#include "oracle/geometry.h"

namespace graycard::oracle {

/// A place in 1/256 pixel. The guard band keeps coordinates within 27 bits.
using Subpixel = glm::vec<2, std::int64_t>;
inline constexpr std::int64_t subpixels = 256;

inline Subpixel center_of(int x, int y) { return Subpixel(x, y) * subpixels + subpixels / 2; }

Subpixel snapped(const Vertex& vertex);

/// Where the samples are, from a pixel's top-left corner.
std::vector<Subpixel> sample_pattern(int samples);

/// A triangle, line or point on the screen.
struct Shape {
  /// A line or point repeats its last vertex.
  std::array<Vertex, 3> corners;
  std::function<bool(Subpixel)> covers;
  /// The corners' shares of a place, linear on the screen, and defined outside the shape too.
  std::function<Vec3(Subpixel)> weights;
  /// Nothing outside these pixels, inclusive, is covered.
  glm::ivec2 first_pixel{0};
  glm::ivec2 last_pixel{0};
  bool counter_clockwise = true;

  double depth_at(Subpixel place) const;
  /// Corrected for perspective.
  Vertex attributes_at(Subpixel place) const;
  /// `depth_bits` are those of a normalized depth buffer.
  double depth_offset(DepthBias bias, std::optional<int> depth_bits = {}) const;
};

/// How lines and points are drawn. Sizes are in pixels.
struct Pen {
  bool diamonds = true;  ///< Otherwise lines are rectangles.
  double line_width = 1;
  double point_size = 1;
};

/// A scene's.
inline Pen pen_for(int samples) { return samples == 1 ? Pen{} : Pen{false, 1.4}; }

/// What a clipped outline is drawn as: a polygon is a fan around its first vertex.
std::vector<Shape> shapes_of(const Outline& outline, const Pen& pen);

}  // namespace graycard::oracle
