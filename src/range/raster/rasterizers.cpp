#include "range/raster/rasterizers.h"

namespace graycard {
namespace {

constexpr std::array<SubpixelPoint, 4> axes = {{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

/// As an API whose window has +Y up shows the pattern.
SamplePattern mirrored(SamplePattern pattern) {
  const auto mirror = [](int y) { return std::min(subpixels - y, subpixels - 1); };
  for (int i = 0; i < pattern.count; ++i) {
    pattern.positions[i].y = mirror(pattern.positions[i].y);
    pattern.fractions[i][1] = static_cast<float>(pattern.positions[i].y) / subpixels;
  }
  const int least = mirror(pattern.most.y);
  pattern.most.y = mirror(pattern.least.y);
  pattern.least.y = least;
  return pattern;
}

/// Each grid, with a guard band and without.
void add_snappings(const Viewport& exact, const Profile& profile, std::vector<Viewport>& all) {
  for (const int bits : {subpixel_bits, profile.snap_bits}) {
    Viewport viewport = exact;
    viewport.rules.snap_bits = bits;
    if (bits != subpixel_bits) all.push_back(viewport);
    viewport.rules.clip_box = exact.scissor;
    all.push_back(viewport);
    if (profile.snaps_before_clipping && bits == profile.snap_bits) {
      viewport.rules.snaps_before_clipping = true;
      all.push_back(viewport);
    }
    if (bits == profile.snap_bits) break;
  }
  // A float transform can tip a vertex to the next point of the grid.
  for (int i = 0; profile.rounds_vertices && i < 2; ++i) {
    all.push_back(exact);
    all.back().rules.snap_bits = profile.snap_bits;
    all.back().shift = glm::dvec2(diagonals[i].x, diagonals[i].y) / double{subpixels};
  }
}

/// These stand for the error of a float transform, for any other grid or rounding, and for each
/// rule on ties.
void add_shifts(const Viewport& exact, const Profile& profile,
                const std::array<SubpixelPoint, 4>& ways, std::vector<Viewport>& all) {
  const double distance = static_cast<double>(profile.position_error) / subpixels;
  for (const SubpixelPoint way : ways) {
    all.push_back(exact);
    all.back().shift = glm::dvec2(way.x, way.y) * distance;
  }
}

RasterRules with_snapping_of(const Viewport& viewport, RasterRules rules) {
  rules.snap_bits = viewport.rules.snap_bits;
  rules.clip_box = viewport.rules.clip_box;
  rules.snaps_before_clipping = viewport.rules.snaps_before_clipping;
  return rules;
}

/// Direct3D has aliased lines on any target, and its drivers draw the others 1 pixel wide.
void add_other_multisampled_lines(const Viewport& exact, const Profile& profile,
                                  std::vector<Viewport>& all) {
  for (const RasterRules& rules : {RasterRules{.line_width = 1}, {.aliased_lines = true}}) {
    Viewport viewport = exact;
    viewport.rules = with_snapping_of(exact, rules);
    all.push_back(viewport);
    add_shifts(viewport, profile, diagonals, all);
  }
}

void add_line_rules(const Viewport& exact, std::vector<Viewport>& all) {
  const auto add = [&](const RasterRules& rules) {
    all.push_back(exact);
    all.back().rules = with_snapping_of(exact, rules);
  };
  constexpr int offset = subpixels / 3;
  for (const double extension : {1.0, -1.0}) {
    // A parallelogram is this narrow when it runs diagonally.
    const double width = extension > 0 ? 1.4 : 0.7;
    add({.line_width = width, .line_extension = extension});
    for (const SubpixelPoint way : axes) {
      add({.line_width = width,
           .line_extension = extension,
           .line_offset = {way.x * offset, way.y * offset}});
    }
  }
  if (exact.samples.count > 1) return;
  // Such a line often runs right between two pixels, and may take either.
  for (const SubpixelPoint way : diagonals) {
    add({.line_offset = way, .lines_join_centers = true});
    if (exact.rules.clip_box) continue;
    // Clipping gives it other ends, and so other pixels all along.
    add({.line_offset = way, .lines_join_centers = true});
    all.back().rules.clip_box = exact.scissor;
  }
}

/// `all` has the other snappings. What shows beside a line depends on those, and by far the most on
/// snapping before clipping, so that one gets each kind of line too.
void add_lines(const Viewport& exact, const Profile& profile, std::vector<Viewport>& all) {
  std::vector<Viewport> bases = {exact};
  std::ranges::copy_if(all, std::back_inserter(bases), [](const Viewport& viewport) {
    return viewport.rules.snaps_before_clipping;
  });
  for (const Viewport& base : bases) {
    if (exact.samples.count > 1) add_other_multisampled_lines(base, profile, all);
    if (profile.varies_lines) add_line_rules(base, all);
  }
}

}  // namespace

std::vector<Viewport> legal_viewports(const Viewport& exact, bool has_lines,
                                      const Profile& profile) {
  if (profile.is_exact()) return {exact};
  std::vector<Viewport> all = {exact};
  add_shifts(exact, profile, diagonals, all);
  const std::size_t shifts_end = all.size();
  const bool is_multisampled = exact.samples.count > 1;
  const bool mirrors = profile.mirrors_samples && is_multisampled;
  const auto add_mirrored = [&](Viewport viewport) {
    viewport.samples = mirrored(viewport.samples);
    if (mirrors) all.push_back(viewport);
  };

  // One of these may shade whole surfaces anew. Right after it, its mirror image need not.
  std::vector<Viewport> others;
  add_snappings(exact, profile, others);
  if (has_lines) add_lines(exact, profile, others);
  for (const Viewport& viewport : others) {
    all.push_back(viewport);
    add_mirrored(viewport);
  }
  add_shifts(exact, profile, axes, all);
  for (std::size_t i = 0; i < shifts_end; ++i) add_mirrored(all[i]);
  return all;
}

std::vector<Viewport> jittered_viewports(const Viewport& exact, const Profile& profile) {
  std::vector<Viewport> all(32, exact);
  for (std::uint32_t i = 0; i < all.size(); ++i) {
    all[i].rules.jitter_seed = i + 1;
    all[i].rules.jitter = profile.position_error;
  }
  return all;
}

std::vector<Viewport> tie_viewports(const Viewport& exact) {
  std::vector<Viewport> all(3, exact);
  all[1].shift.x = 1.0 / subpixels;
  all[2].shift.x = -1.0 / subpixels;
  return all;
}

SamplePattern with_near_misses(SamplePattern samples) {
  constexpr int margin = subpixels / 8;
  samples.least = {samples.least.x - margin, samples.least.y - margin};
  samples.most = {samples.most.x + margin, samples.most.y + margin};
  return samples;
}

bool draws_lines(const DrawPass& pass) {
  return std::ranges::any_of(
      pass.list->draws, [](const Draw& draw) { return draw.mesh->topology == Topology::lines; });
}

bool is_on_whole_pixels(const Primitive& primitive) {
  return primitive.shape == Shape::triangle && primitive.weights == 0 &&
         std::all_of(primitive.vertices.begin(), primitive.vertices.end(),
                     [](const ScreenVertex& v) { return (v.x | v.y) % subpixels == 0; });
}

}  // namespace graycard
