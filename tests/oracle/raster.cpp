#include "oracle/raster.h"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace graycard::oracle {
namespace {

constexpr std::int64_t half_pixel = subpixels / 2;

Subpixel nearest_subpixel(Vec2 pixels) {
  return {std::llrint(pixels.x * subpixels), std::llrint(pixels.y * subpixels)};
}

double depth_of(const Vertex& vertex) { return vertex.screen.z / vertex.screen.w; }

/// Twice the area of a, b, c: positive when they run clockwise in the image, where y is down.
std::int64_t area(Subpixel a, Subpixel b, Subpixel c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The top-left rule, for an edge of a clockwise triangle: top edges run right, left edges up.
bool inside_edge(Subpixel from, Subpixel to, Subpixel place) {
  const bool is_top = from.y == to.y && to.x > from.x;
  const bool is_left = to.y < from.y;
  const std::int64_t side = area(from, to, place);
  return side > 0 || (side == 0 && (is_top || is_left));
}

bool inside_triangle(Subpixel a, Subpixel b, Subpixel c, Subpixel place) {
  if (area(a, b, c) < 0) std::swap(b, c);
  return inside_edge(a, b, place) && inside_edge(b, c, place) && inside_edge(c, a, place);
}

/// Of the parallelogram that reaches `side` to either side of the segment from `a` to `b`.
bool inside_band(Subpixel a, Subpixel b, Subpixel side, Subpixel place) {
  return inside_triangle(a - side, a + side, b + side, place) ||
         inside_triangle(a - side, b + side, b - side, place);
}

/// A pixel's diamond has its two lower edges and its bottom corner, and for a y-major line its
/// right corner too. `offset` is from the pixel's center.
bool inside_diamond(Subpixel offset, bool y_major) {
  const std::int64_t distance = std::abs(offset.x) + std::abs(offset.y);
  if (distance != half_pixel) return distance < half_pixel;
  return offset.y > 0 || (y_major && offset.x == half_pixel);
}

/// Whether a segment, given from a pixel's center, has any point in that pixel's diamond.
bool touches_diamond(Subpixel a, Subpixel b, bool y_major) {
  if (inside_diamond(a, y_major) || inside_diamond(b, y_major)) return true;
  const std::array corners = {Subpixel(0, half_pixel), Subpixel(half_pixel, 0),
                              Subpixel(0, -half_pixel), Subpixel(-half_pixel, 0)};
  // Both are convex, so the segment misses the interior just when its own line or a side of the
  // diamond separates them.
  bool corner_to_left = false;
  bool corner_to_right = false;
  bool beyond_a_side = false;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Subpixel corner = corners[i];
    const Subpixel next = corners[(i + 1) % corners.size()];
    const std::int64_t side = area(a, b, corner);
    const bool on_segment = side == 0 && glm::dot(Vec2(a - corner), Vec2(b - corner)) <= 0;
    if (on_segment && inside_diamond(corner, y_major)) return true;
    corner_to_left |= side < 0;
    corner_to_right |= side > 0;
    beyond_a_side |= area(corner, next, a) >= 0 && area(corner, next, b) >= 0;
  }
  return corner_to_left && corner_to_right && !beyond_a_side;
}

Shape triangle(const Vertex& v0, const Vertex& v1, const Vertex& v2) {
  const Subpixel a = snapped(v0);
  const Subpixel b = snapped(v1);
  const Subpixel c = snapped(v2);
  Shape shape{{v0, v1, v2}};
  shape.counter_clockwise = area(a, b, c) < 0;
  shape.covers = [=](Subpixel p) { return inside_triangle(a, b, c, p); };
  shape.weights = [=](Subpixel p) {
    return Vec3(area(p, b, c), area(a, p, c), area(a, b, p)) / static_cast<double>(area(a, b, c));
  };
  return shape;
}

Shape line(const Vertex& v0, const Vertex& v1, const Pen& pen) {
  const Subpixel a = snapped(v0);
  const Subpixel b = snapped(v1);
  Shape shape{{v0, v1, v1}};
  Vec2 axis = b - a;  // Attributes vary along it, and not across it.
  if (pen.diamonds) {
    const bool y_major = std::abs(axis.y) > std::abs(axis.x);
    axis = y_major ? Vec2(0, 1) : Vec2(1, 0);
    // A wide line is a thin one, moved up or left, and repeated. Every sample goes with its pixel's
    // center.
    const Subpixel across = y_major ? Subpixel(half_pixel, 0) : Subpixel(0, half_pixel);
    const std::int64_t last = std::max(std::llround(pen.line_width), 1LL) - 1;
    shape.covers = [=](Subpixel sample) {
      for (std::int64_t step = -last; step <= last; step += 2) {
        const Subpixel p = (sample & -subpixels) + half_pixel + step * across;
        if (touches_diamond(a - p, b - p, y_major) && !inside_diamond(b - p, y_major)) return true;
      }
      return false;
    };
  } else {
    const Subpixel side = nearest_subpixel(pen.line_width / 2 * unit({-axis.y, axis.x, 0}));
    axis = {side.y, -side.x};  // The rounded rectangle's ends each have one value.
    shape.covers = [=](Subpixel p) { return inside_band(a, b, side, p); };
  }
  shape.weights = [=](Subpixel p) {
    const double t = glm::dot(Vec2(p - a), axis) / glm::dot(Vec2(b - a), axis);
    return Vec3(1 - t, t, 0);
  };
  return shape;
}

Shape point(const Vertex& vertex, double size) {
  const std::int64_t half = nearest_subpixel(Vec2(size / 2)).x;
  const Subpixel center = snapped(vertex);
  Shape shape{{vertex, vertex, vertex}};
  shape.covers = [=](Subpixel p) {
    const Subpixel across(half, 0);
    return inside_band(center - across, center + across, {0, half}, p);
  };
  shape.weights = [](Subpixel) { return Vec3(1, 0, 0); };
  return shape;
}

void set_bounds(Shape& shape, const Pen& pen) {
  const int margin = 2 + static_cast<int>(std::max(pen.line_width, pen.point_size) / 2);
  const auto& [a, b, c] = shape.corners;
  for (int axis = 0; axis < 2; ++axis) {
    const auto [low, high] = std::minmax({snapped(a)[axis], snapped(b)[axis], snapped(c)[axis]});
    shape.first_pixel[axis] = static_cast<int>(low / subpixels) - margin;
    shape.last_pixel[axis] = static_cast<int>(high / subpixels) + margin;
  }
}

}  // namespace

Subpixel snapped(const Vertex& vertex) {
  return nearest_subpixel(Vec2(vertex.screen) / vertex.screen.w);
}

std::vector<Subpixel> sample_pattern(int samples) {
  std::vector<Subpixel> pattern = {{8, 8}};
  if (samples == 2) pattern = {{12, 12}, {4, 4}};
  if (samples == 4) pattern = {{6, 2}, {14, 6}, {2, 10}, {10, 14}};
  if (samples == 8)
    pattern = {{9, 5}, {7, 11}, {13, 9}, {5, 3}, {3, 13}, {1, 7}, {11, 15}, {15, 1}};
  if (samples == 16) {
    pattern = {{9, 9},  {7, 5}, {5, 10}, {12, 7}, {3, 6}, {10, 13}, {13, 11}, {11, 3},
               {6, 14}, {8, 1}, {4, 2},  {2, 12}, {0, 8}, {15, 4},  {14, 15}, {1, 0}};
  }
  for (Subpixel& sixteenths : pattern) sixteenths *= subpixels / 16;
  return pattern;
}

double Shape::depth_at(Subpixel place) const {
  // As differences, so that a shape at one depth has exactly that depth.
  const Vec3 share = weights(place);
  const double first = depth_of(corners[0]);
  return first + share[1] * (depth_of(corners[1]) - first) +
         share[2] * (depth_of(corners[2]) - first);
}

Vertex Shape::attributes_at(Subpixel place) const {
  Vec3 share = weights(place) / Vec3(corners[0].screen.w, corners[1].screen.w, corners[2].screen.w);
  share /= share[0] + share[1] + share[2];
  return corners[0] * share[0] + corners[1] * share[1] + corners[2] * share[2];
}

double Shape::depth_offset(DepthBias bias, std::optional<int> depth_bits) const {
  const Subpixel origin = snapped(corners[0]);
  const double slope =
      std::max(std::abs(depth_at(origin + Subpixel(subpixels, 0)) - depth_at(origin)),
               std::abs(depth_at(origin + Subpixel(0, subpixels)) - depth_at(origin)));
  const auto greatest = static_cast<float>(
      std::max({depth_of(corners[0]), depth_of(corners[1]), depth_of(corners[2])}));
  double step = greatest > 0 ? std::ldexp(1.0, std::ilogb(greatest) - 23) : 0;
  if (depth_bits) step = std::ldexp(1.0, -*depth_bits);
  const double offset = bias.constant * step + bias.slope * slope;
  if (bias.clamp == 0) return offset;
  return bias.clamp > 0 ? std::min<double>(offset, bias.clamp)
                        : std::max<double>(offset, bias.clamp);
}

std::vector<Shape> shapes_of(const Outline& outline, const Pen& pen) {
  std::vector<Shape> shapes;
  if (outline.size() == 1) shapes.push_back(point(outline[0], pen.point_size));
  if (outline.size() == 2) shapes.push_back(line(outline[0], outline[1], pen));
  for (std::size_t i = 2; i < outline.size(); ++i) {
    shapes.push_back(triangle(outline[0], outline[i - 1], outline[i]));
  }
  for (Shape& shape : shapes) set_bounds(shape, pen);
  return shapes;
}

}  // namespace graycard::oracle
