// Lines and points by the rules of the Direct3D 11.3 Functional Specification, section 3.4.
#include "raster/edges.h"

#include <cstdlib>
#include <utility>

namespace graycard {
namespace {

constexpr int half_pixel = subpixels / 2;

/// The parallelogram that reaches `side` to either side of a segment.
std::array<Edge, 4> widened(SubpixelPoint from, SubpixelPoint to, SubpixelPoint side) {
  const SubpixelPoint a = {from.x - side.x, from.y - side.y};
  const SubpixelPoint b = {to.x - side.x, to.y - side.y};
  const SubpixelPoint c = {to.x + side.x, to.y + side.y};
  const SubpixelPoint d = {from.x + side.x, from.y + side.y};
  const int orientation = signed_area(a, b, c) > 0 ? 1 : -1;
  return {edge_between(a, b, orientation), edge_between(b, c, orientation),
          edge_between(c, d, orientation), edge_between(d, a, orientation)};
}

/// The first pixel along the major axis whose diamond a line has not yet left when it is at
/// `point`.
int first_diamond_ahead(SubpixelPoint point, bool x_major, int direction) {
  // A diamond owns its two lower edges and its bottom corner, and for a y-major line its right
  // corner too, so a point on a pixel's border belongs to the pixel above or to the left.
  const int column = (point.x - 1) >> subpixel_bits;
  const int row = (point.y - 1) >> subpixel_bits;
  const int dx = point.x - (column * subpixels + half_pixel);
  const int dy = point.y - (row * subpixels + half_pixel);
  const int distance = std::abs(dx) + std::abs(dy);
  const bool owns_border = dy > 0 || (dy == 0 && !x_major && dx > 0);
  const bool inside = distance < half_pixel || (distance == half_pixel && owns_border);
  const bool passed = !inside && (x_major ? dx : dy) * direction > 0;
  return (x_major ? column : row) + (passed ? direction : 0);
}

/// A line crosses a diamond exactly when it passes within half a pixel of the center along its
/// minor axis. So it covers a strip, cut off at whole pixels along its major axis.
std::array<Edge, 4> diamond_line_edges(SubpixelPoint from, SubpixelPoint to, int width) {
  const bool x_major = std::abs(to.x - from.x) >= std::abs(to.y - from.y);
  const int direction = (x_major ? to.x > from.x : to.y > from.y) ? 1 : -1;
  const auto center = [&](SubpixelPoint point) {
    // A wide line begins and ends as its top or left pixels do.
    (x_major ? point.y : point.x) -= (width - subpixels) / 2;
    return std::int64_t{first_diamond_ahead(point, x_major, direction)} * subpixels + half_pixel;
  };
  const std::int64_t first = center(from);
  const std::int64_t end = center(to);

  // Worked out for an x-major line; a y-major one is its transpose.
  if (!x_major) {
    std::swap(from.x, from.y);
    std::swap(to.x, to.y);
  }
  const std::int32_t run = (to.x - from.x) * direction;
  const std::int32_t rise = (to.y - from.y) * direction;
  const std::int64_t through = std::int64_t{rise} * from.x - std::int64_t{run} * from.y;
  const std::int64_t half_width = std::int64_t{run} * (width / 2);
  std::array<Edge, 4> edges = {{{-rise, run, through + half_width},
                                {rise, -run, half_width - through - 1},
                                {direction, 0, -direction * first},
                                {-direction, 0, direction * end - 1}}};
  for (Edge& edge : edges) {
    if (!x_major) std::swap(edge.a, edge.b);
  }
  return edges;
}

}  // namespace

unsigned covered_samples(const Primitive& primitive, const SamplePattern& samples,
                         PixelPoint pixel) {
  const auto inside = [&](const auto& edges) {
    unsigned bits = 0;
    for (int sample = 0; sample < samples.count; ++sample) {
      const SubpixelPoint offset = primitive.shape == Shape::diamond_line
                                       ? SubpixelPoint{half_pixel, half_pixel}
                                       : samples.positions[sample];
      const bool covered = std::all_of(edges.begin(), edges.end(), [&](const Edge& edge) {
        return edge.at(pixel.x * subpixels + offset.x, pixel.y * subpixels + offset.y) >= 0;
      });
      bits |= unsigned{covered} << sample;
    }
    return bits;
  };
  return primitive.shape == Shape::triangle ? inside(triangle_edges(primitive))
                                            : inside(quad_edges(primitive));
}

std::array<Edge, 4> quad_edges(const Primitive& primitive) {
  const auto& [a, b, c] = primitive.vertices;
  const int width = (c.x - a.x) + (c.y - a.y);
  if (primitive.shape == Shape::diamond_line)
    return diamond_line_edges({a.x, a.y}, {b.x, b.y}, width);
  if (primitive.shape == Shape::rectangle_line) {
    return widened({a.x, a.y}, {b.x, b.y}, {c.x - a.x, c.y - a.y});
  }
  return widened({a.x - width / 2, a.y}, {a.x + width / 2, a.y}, {0, width / 2});
}

}  // namespace graycard
