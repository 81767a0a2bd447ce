// Ear clipping: Meisters, "Polygons Have Ears" (1975).
#include "load/obj/triangulate.h"

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include <algorithm>
#include <optional>

namespace graycard::obj {
namespace {

/// Positive when a, b, c turn left.
double turn(glm::dvec2 a, glm::dvec2 b, glm::dvec2 c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The polygon seen along the axis that shows most of it, counter-clockwise.
std::vector<glm::dvec2> flatten(std::span<const glm::dvec3> polygon) {
  const glm::dvec3 normal = area_vector(polygon);
  const glm::dvec3 size = glm::abs(normal);
  const int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
  const double flip = normal[axis] < 0 ? -1 : 1;
  std::vector<glm::dvec2> points;
  points.reserve(polygon.size());
  for (const glm::dvec3& p : polygon)
    points.emplace_back(p[(axis + 1) % 3], flip * p[(axis + 2) % 3]);
  return points;
}

/// What is left of a polygon as its ears are cut off.
class Outline {
 public:
  explicit Outline(std::vector<glm::dvec2> points) : points_(std::move(points)) {
    const auto count = static_cast<std::uint32_t>(points_.size());
    for (std::uint32_t i = 0; i < count; ++i) {
      links_.push_back({(i + count - 1) % count, (i + 1) % count});
    }
    for (std::uint32_t i = 0; i < count; ++i) {
      if (!is_convex(i)) dents_.push_back(i);
    }
  }

  std::uint32_t next(std::uint32_t corner) const { return links_[corner].next; }

  /// The ear nearest to `start`. New ears appear only beside a cut, so it is seldom far.
  std::optional<std::uint32_t> find_ear(std::uint32_t start, std::size_t corners_left) const {
    std::uint32_t ahead = start;
    std::uint32_t behind = links_[start].previous;
    for (std::size_t tried = 0; tried < corners_left; tried += 2) {
      if (is_ear(ahead)) return ahead;
      if (is_ear(behind)) return behind;
      ahead = links_[ahead].next;
      behind = links_[behind].previous;
    }
    return std::nullopt;
  }

  bool is_ear(std::uint32_t corner) const {
    if (!is_convex(corner)) return false;
    const glm::dvec2 a = points_[links_[corner].previous];
    const glm::dvec2 b = points_[corner];
    const glm::dvec2 c = points_[links_[corner].next];
    return std::none_of(dents_.begin(), dents_.end(), [&](std::uint32_t dent) {
      // A bridge to a hole visits its two ends twice; the second visit is no obstacle.
      const glm::dvec2 p = points_[dent];
      return p != a && p != b && p != c && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 &&
             turn(c, a, p) >= 0;
    });
  }

  void cut(std::uint32_t corner, std::vector<std::uint32_t>& triangles) {
    const Link link = links_[corner];
    triangles.insert(triangles.end(), {link.previous, corner, link.next});
    links_[link.previous].next = link.next;
    links_[link.next].previous = link.previous;
    std::erase_if(dents_, [&](std::uint32_t dent) { return dent == corner || is_convex(dent); });
  }

 private:
  struct Link {
    std::uint32_t previous;
    std::uint32_t next;
  };

  bool is_convex(std::uint32_t corner) const {
    const Link link = links_[corner];
    return turn(points_[link.previous], points_[corner], points_[link.next]) > 0;
  }

  std::vector<glm::dvec2> points_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> dents_;  ///< The corners that are not convex: only they can block.
};

}  // namespace

glm::dvec3 area_vector(std::span<const glm::dvec3> polygon) {
  glm::dvec3 sum(0);
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    sum += glm::cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
  }
  return sum;
}

std::vector<std::uint32_t> triangulate(std::span<const glm::dvec3> polygon) {
  if (polygon.size() == 3) return {0, 1, 2};
  Outline outline(flatten(polygon));
  std::vector<std::uint32_t> triangles;
  std::uint32_t corner = 1;
  bool has_ears = true;  // An outline that crosses itself may have none; the rest is then a fan.
  for (std::size_t left = polygon.size(); left >= 3; --left) {
    if (has_ears && left > 3) {
      const std::optional<std::uint32_t> ear = outline.find_ear(corner, left);
      has_ears = ear.has_value();
      corner = ear.value_or(corner);
    }
    outline.cut(corner, triangles);
    corner = outline.next(corner);
  }
  return triangles;
}

}  // namespace graycard::obj
