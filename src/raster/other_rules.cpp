#include "raster/other_rules.h"

#include <glm/matrix.hpp>

#include <bit>
#include <cmath>

#include "core/mix_bits.h"

namespace graycard {

glm::dmat4 shifted(const glm::dmat4& screen_from_world, double x, double y) {
  glm::dmat4 shift(1);
  shift[3] = {x, y, 0, 1};
  return shift * screen_from_world;
}

void move_positions(glm::dvec2 by, Cluster& cluster) {
  for (int axis = 0; axis < 2; ++axis) {
    for (float& value : cluster.coordinates[axis]) value += static_cast<float>(by[axis]);
  }
}

std::vector<std::uint32_t> names_of_positions(const Cluster& cluster, const RasterState& state) {
  const ViewportBox& box = state.viewport;
  std::uint32_t mapping = state.depth_from_minus_one ? 2 : 1;
  for (const double value :
       {box.left, box.top, box.width, box.height, double{box.min_depth}, double{box.max_depth}})
    mapping = mix_bits(mapping, std::bit_cast<std::uint32_t>(static_cast<float>(value)));
  std::vector<std::uint32_t> names(cluster.w.size(), mapping);
  const auto& [x, y, z] = cluster.coordinates;
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (const float value : {x[i], y[i], z[i], cluster.w[i]})
      names[i] = mix_bits(names[i] + 1, std::bit_cast<std::uint32_t>(value + 0.0F));
  }
  return names;
}

void mark_outside(const PixelBox& box, const Cluster& cluster, ScreenVertices& vertices) {
  for (std::size_t i = 0; i < cluster.coordinates[0].size(); ++i) {
    if (vertices.x[i] < box.left * subpixels || vertices.x[i] > box.right * subpixels ||
        vertices.y[i] < box.top * subpixels || vertices.y[i] > box.bottom * subpixels) {
      vertices.x[i] = ScreenVertices::outside;
    }
  }
}

ScreenVertex jittered(const RasterRules& rules, glm::dvec2 slack, ScreenVertex vertex) {
  const auto move = [&](int axis, std::int32_t& coordinate) {
    const std::uint32_t lot = mix_bits(mix_bits(rules.jitter_seed, axis), coordinate);
    const double more = slack[axis] * vertex.inverse_w;
    const double reach = rules.jitter + (more > 0 ? std::min(more, 1.0) * subpixels : 0);
    coordinate += static_cast<std::int32_t>(std::lround(reach * (lot % 256 / 127.5 - 1)));
  };
  move(0, vertex.x);
  move(1, vertex.y);
  return vertex;
}

void jitter(const RasterRules& rules, glm::dvec2 slack, const Cluster& cluster,
            ScreenVertices& vertices) {
  for (std::size_t i = 0; i < cluster.coordinates[0].size(); ++i) {
    if (vertices.x[i] == ScreenVertices::outside) continue;
    const ScreenVertex moved = jittered(rules, slack, vertices[static_cast<int>(i)]);
    vertices.x[i] = moved.x;
    vertices.y[i] = moved.y;
  }
}

void move_line_ends(const RasterRules& rules, ScreenVertex& from, ScreenVertex& to) {
  const glm::dvec2 along(to.x - from.x, to.y - from.y);
  const double length = std::max(std::abs(along.x), std::abs(along.y));
  if (length == 0) return;
  const glm::dvec2 extension = along * std::max(rules.line_extension * subpixels / length, -0.5);
  const auto move = [&](std::int32_t& coordinate, double by, std::int32_t offset) {
    coordinate += static_cast<std::int32_t>(by);
    if (rules.lines_join_centers) coordinate = (coordinate & -subpixels) + subpixels / 2;
    coordinate += offset;
  };
  move(from.x, -extension.x, rules.line_offset.x);
  move(from.y, -extension.y, rules.line_offset.y);
  move(to.x, extension.x, rules.line_offset.x);
  move(to.y, extension.y, rules.line_offset.y);
}

void vary_over_snapped(const std::array<glm::dvec4, 3>& whole, int bits, ClipPolygon& polygon,
                       std::span<ScreenVertex> snapped) {
  // A vertex behind the viewer is projected and snapped like any other.
  glm::dmat3 screen_from_weights;
  for (int i = 0; i < 3; ++i) {
    const double w = whole[i].w;
    const auto on_grid = [&](double value) {
      if (!(std::abs(value) < std::abs(w) * guard_band)) return value;
      return ((value / w * subpixels + snapping_addend(bits)) - snapping_addend(bits)) / subpixels *
             w;
    };
    screen_from_weights[i] = {on_grid(whole[i].x), on_grid(whole[i].y), w};
  }

  const glm::dmat3 weights_from_screen = glm::inverse(screen_from_weights);
  const auto weights_over_w = [&](int corner) {
    return weights_from_screen * glm::dvec3(static_cast<double>(snapped[corner].x) / subpixels,
                                            static_cast<double>(snapped[corner].y) / subpixels, 1);
  };
  const auto sum = [](const glm::dvec3& v) { return v.x + v.y + v.z; };
  for (int i = 0; i < polygon.count; ++i) {
    // Snapping has flattened the triangle, or moved its horizon past this corner.
    const double inverse_w = sum(weights_over_w(i));
    if (!(inverse_w > least_w && inverse_w < 1 / least_w)) return;
  }
  for (int i = 0; i < polygon.count; ++i) {
    const glm::dvec3 weights = weights_over_w(i);
    polygon.corners[i].weights = glm::dvec2(weights.y, weights.z) / sum(weights);
    snapped[i].inverse_w = static_cast<float>(sum(weights));
    snapped[i].depth =
        static_cast<float>(sum(weights * glm::dvec3(whole[0].z, whole[1].z, whole[2].z)));
  }
}

}  // namespace graycard
