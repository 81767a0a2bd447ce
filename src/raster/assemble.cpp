#include "raster/assemble.h"

#include <glm/common.hpp>

#include <cmath>

#include "raster/clip.h"
#include "raster/other_rules.h"

namespace graycard {
namespace {

ScreenVertex moved(ScreenVertex vertex, int dx, int dy) {
  vertex.x += dx;
  vertex.y += dy;
  return vertex;
}

/// The third vertex of a line: see Shape.
ScreenVertex beside_line(const ScreenVertex& from, const ScreenVertex& to, Shape shape,
                         double width) {
  const double dx = to.x - from.x;
  const double dy = to.y - from.y;
  if (shape == Shape::diamond_line) {
    const int across = std::max(static_cast<int>(std::lround(width)), 1) * subpixels;
    return std::abs(dx) >= std::abs(dy) ? moved(from, 0, across) : moved(from, across, 0);
  }
  const double to_half_width = width / 2 * subpixels / std::sqrt(dx * dx + dy * dy);
  return moved(from, static_cast<int>(std::lround(-dy * to_half_width)),
               static_cast<int>(std::lround(dx * to_half_width)));
}

}  // namespace

void Assembler::begin_draw(const Draw& draw, std::uint32_t number) {
  draw_ = draw;
  draw_number_ = number;
  if (draw.stage != nullptr) {
    screen_from_mesh_ = draw.stage->screen_from_clip;
    scissor_ = intersection(viewport_.scissor, draw.stage->scissor);
  } else {
    screen_from_mesh_ = viewport_.screen_from_world * *draw.world_from_mesh;
    scissor_ = viewport_.scissor;
  }
  clip_slack_ = glm::dvec2(0);
  if (viewport_.shift == glm::dvec2(0)) return;
  screen_from_mesh_ = shifted(screen_from_mesh_, viewport_.shift.x, viewport_.shift.y);
  const glm::dvec2 slack = glm::sign(viewport_.shift) * draw_slack();
  if (slack == glm::dvec2(0)) return;
  if (draw.stage == nullptr) {
    screen_from_mesh_[3] += glm::dvec4(slack, 0, 0);
  } else {
    clip_slack_ = slack / glm::dvec2(screen_from_mesh_[0].x, screen_from_mesh_[1].y);
  }
}

glm::dvec2 Assembler::draw_slack() const {
  return viewport_.slack.empty() ? glm::dvec2(0) : viewport_.slack[draw_number_];
}

void Assembler::add_cluster(std::size_t number) {
  const Cluster& cluster = draw_.mesh->clusters[number];
  const auto index = static_cast<std::uint32_t>(number * cluster_primitives);
  if (draw_.stage != nullptr) return add_shaded(cluster, index);
  if (!is_out_of_view(cluster)) add_primitives(cluster, index);
}

void Assembler::add_shaded(const Cluster& cluster, std::uint32_t first_index) {
  const VertexStage& stage = *draw_.stage;
  if (intersection(stage.scissor, viewport_.scissor).empty()) return;
  const std::size_t first_varying = out_.varyings.size();
  const std::size_t first = out_.primitives.size();
  out_.varyings.resize(first_varying + cluster.vertices.size() * stage.varying_count);
  stage.run(simd_, cluster, draw_.instance, shaded_, out_.varyings.data() + first_varying);
  shaded_.positions.indices = cluster.indices;
  const std::vector<std::uint32_t> names = viewport_.names_planes
                                               ? names_of_positions(shaded_.positions, stage.raster)
                                               : std::vector<std::uint32_t>();
  if (clip_slack_ != glm::dvec2(0)) move_positions(clip_slack_, shaded_.positions);
  add_primitives(shaded_.positions, first_index);
  if (out_.primitives.size() == first) return out_.varyings.resize(first_varying);

  const ViewportBox& box = stage.raster.viewport;
  const bool maps_depth = box.min_depth != 0 || box.max_depth != 1;
  const auto count = static_cast<std::size_t>(draw_.mesh->topology);
  out_.corners.resize(out_.primitives.size());
  if (!names.empty()) out_.planes.resize(out_.primitives.size());
  for (std::size_t i = first; i < out_.primitives.size(); ++i) {
    Primitive& primitive = out_.primitives[i];
    const std::uint16_t* corners = &cluster.indices[(primitive.index - first_index) * count];
    for (std::size_t k = 0; k < 3; ++k) {
      out_.corners[i][k] = first_varying + corners[std::min(k, count - 1)] * stage.varying_count;
      if (!names.empty()) out_.planes[i] += names[corners[std::min(k, count - 1)]];
      float& depth = primitive.vertices[k].depth;
      if (maps_depth)
        depth = static_cast<float>(box.min_depth + (double{box.max_depth} - box.min_depth) * depth);
    }
  }
}

void Assembler::add_primitives(const Cluster& cluster, std::uint32_t index) {
  if (draw_.mesh->topology == Topology::triangles) return add_triangles(cluster, index);
  const auto corners = static_cast<std::size_t>(draw_.mesh->topology);
  for (std::size_t i = 0; i < cluster.indices.size(); i += corners) {
    add_clipped(cluster, &cluster.indices[i], index++);
  }
}

bool Assembler::is_out_of_view(const Cluster& cluster) const {
  // Lines and points reach past their vertices by less than this, in pixels.
  constexpr double margin = 3;
  // Rounding may put a vertex inside a plane that the corners of its box are just outside.
  constexpr double depth_margin = 1e-6;
  const PixelBox& box = viewport_.scissor;
  unsigned all_outside = ~0U;
  for (int corner = 0; corner < 8 && all_outside != 0; ++corner) {
    const auto pick = [&](int axis) {
      return ((corner >> axis & 1) != 0 ? cluster.most : cluster.least)[axis];
    };
    const glm::dvec4 p = clip_position(screen_from_mesh_, {pick(0), pick(1), pick(2)});
    unsigned outside = 0;
    for (const bool beyond : {p.x<(box.left - margin) * p.w, p.x>(box.right + margin) * p.w,
                              p.y<(box.top - margin) * p.w, p.y>(box.bottom + margin) * p.w,
                              p.z<-depth_margin * p.w, p.z>(1 + depth_margin) * p.w}) {
      outside = outside << 1 | (beyond ? 1 : 0);
    }
    all_outside &= outside;
  }
  return all_outside != 0;
}

void Assembler::add_triangles(const Cluster& cluster, std::uint32_t first_index) {
  transform_cluster(simd_, cluster, screen_from_mesh_, viewport_.rules.snap_bits, vertices_);
  if (const auto& box = viewport_.rules.clip_box) mark_outside(*box, cluster, vertices_);
  if (viewport_.rules.jitter_seed != 0) jitter(viewport_.rules, draw_slack(), cluster, vertices_);
  const std::uint16_t* end = cluster.indices.data() + cluster.indices.size();
  std::uint32_t index = first_index;
  for (const std::uint16_t* corners = cluster.indices.data(); corners != end;
       corners += 3, ++index) {
    const ScreenVertex a = vertices_[corners[0]];
    const ScreenVertex b = vertices_[corners[1]];
    const ScreenVertex c = vertices_[corners[2]];
    if (std::min(std::min(a.x, b.x), c.x) == ScreenVertices::outside) {
      add_clipped(cluster, corners, index);
      continue;
    }
    const std::int64_t area = signed_area(a, b, c);
    const bool back_facing = is_back_facing(area > 0);
    if (area == 0 || !draws(back_facing)) continue;
    if (intersection(pixel_bounds(a, b, c, viewport_.samples), scissor_).empty()) continue;
    out_.primitives.push_back({{a, b, c}, draw_number_, index, 0, Shape::triangle, back_facing});
  }
}

void Assembler::add_clipped(const Cluster& cluster, const std::uint16_t* corners,
                            std::uint32_t index) {
  ClipPolygon polygon;
  polygon.count = static_cast<int>(draw_.mesh->topology);
  for (int i = 0; i < polygon.count; ++i) {
    const auto& [xs, ys, zs] = cluster.coordinates;
    const glm::dvec3 position(xs[corners[i]], ys[corners[i]], zs[corners[i]]);
    const double w = cluster.w.empty() ? 1 : cluster.w[corners[i]];
    polygon.corners[i] = {clip_position(screen_from_mesh_, position, w), {i == 1, i == 2}};
  }
  const RasterRules& rules = viewport_.rules;
  const std::array whole = {polygon.corners[0].position, polygon.corners[1].position,
                            polygon.corners[2].position};
  rules.clip_box ? clip(polygon, *rules.clip_box) : clip(polygon);
  if (polygon.count == 0) return;

  std::array<ScreenVertex, std::tuple_size_v<decltype(polygon.corners)>> snapped;
  for (int i = 0; i < polygon.count; ++i) {
    const std::optional<ScreenVertex> vertex = snap(polygon.corners[i].position, rules.snap_bits);
    if (!vertex) return;
    snapped[i] = *vertex;
  }
  const auto weights = [&](int b, int c) {
    return CornerWeights{polygon.corners[0].weights, polygon.corners[b].weights,
                         polygon.corners[c].weights};
  };
  const ScreenVertex& first = snapped[0];

  if (draw_.mesh->topology == Topology::points) {
    const bool is_sized = draw_.stage != nullptr && !shaded_.point_sizes.empty();
    const float wanted = is_sized ? shaded_.point_sizes[corners[0]] : 1;
    const float pixels = wanted > 1 ? std::min(wanted, max_point_size) : 1;
    const int size = 2 * static_cast<int>(std::lround(pixels * subpixels / 2));
    add({{first, moved(first, size, 0), moved(first, 0, size)},
         draw_number_,
         index,
         0,
         Shape::point,
         false},
        weights(0, 0));
  } else if (draw_.mesh->topology == Topology::lines) {
    add_line(snapped[0], snapped[1], index, weights(1, 0));
  } else {
    for (int i = 0; rules.jitter_seed != 0 && i < polygon.count; ++i)
      snapped[i] = jittered(rules, draw_slack(), snapped[i]);
    if (rules.snaps_before_clipping) vary_over_snapped(whole, rules.snap_bits, polygon, snapped);
    // The polygon as a whole faces one way. Snapping can turn a sliver of its fan the other way.
    std::int64_t area = 0;
    for (int i = 2; i < polygon.count; ++i) area += signed_area(first, snapped[i - 1], snapped[i]);
    const bool back_facing = is_back_facing(area > 0);
    if (area == 0 || !draws(back_facing)) return;
    for (int i = 2; i < polygon.count; ++i) {
      const std::int64_t part = signed_area(first, snapped[i - 1], snapped[i]);
      if (part == 0 || (part > 0) != (area > 0)) continue;
      add({{first, snapped[i - 1], snapped[i]},
           draw_number_,
           index,
           0,
           Shape::triangle,
           back_facing},
          weights(i - 1, i));
    }
  }
}

void Assembler::add_line(ScreenVertex from, ScreenVertex to, std::uint32_t index,
                         const CornerWeights& weights) {
  move_line_ends(viewport_.rules, from, to);
  if (from.x == to.x && from.y == to.y) return;
  const RasterRules& rules = viewport_.rules;
  bool by_diamonds = viewport_.samples.count == 1;
  double width = by_diamonds ? 1 : multisampled_line_width;
  if (draw_.stage != nullptr) {
    by_diamonds = draw_.stage->raster.diamond_lines.value_or(by_diamonds);
    width = draw_.stage->raster.line_width;
  }
  by_diamonds |= rules.aliased_lines;
  if (rules.line_width && !by_diamonds)
    width = *rules.line_width * std::max(std::round(width), 1.0);
  const Shape shape = by_diamonds ? Shape::diamond_line : Shape::rectangle_line;
  add({{from, to, beside_line(from, to, shape, width)}, draw_number_, index, 0, shape, false},
      weights);
}

void Assembler::add(const Primitive& primitive, const CornerWeights& weights) {
  if (intersection(pixel_bounds(primitive, viewport_.samples), scissor_).empty()) return;
  out_.weights.push_back(weights);
  out_.primitives.push_back(primitive);
  out_.primitives.back().weights = static_cast<std::uint32_t>(out_.weights.size());
}

}  // namespace graycard
