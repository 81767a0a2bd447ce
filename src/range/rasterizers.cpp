#include "range/rasterizers.h"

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
    all.push_back(viewport);
    viewport.rules.clip_box = exact.scissor;
    all.push_back(viewport);
    if (profile.snaps_before_clipping && bits == profile.snap_bits) {
      viewport.rules.snaps_before_clipping = true;
      all.push_back(viewport);
    }
    if (bits == profile.snap_bits) break;
  }
}

/// These stand for the error of a float transform, for any other grid or rounding, and for each
/// rule on ties.
void add_shifts(const Viewport& exact, const Profile& profile,
                const std::array<SubpixelPoint, 4>& ways, std::vector<Viewport>& all) {
  const double distance = static_cast<double>(profile.position_error) / subpixels;
  for (const SubpixelPoint way : ways) {
    all.push_back(exact);
    all.back().screen_from_world =
        shifted(exact.screen_from_world, way.x * distance, way.y * distance);
  }
}

void add_line_rules(const Viewport& exact, std::vector<Viewport>& all) {
  const auto add = [&](const RasterRules& rules) {
    all.push_back(exact);
    all.back().rules = rules;
  };
  constexpr int offset = subpixels / 3;
  if (exact.samples.count > 1) add({.line_width = 1});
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
  if (exact.samples.count == 1) add({.lines_join_centers = true});
}

}  // namespace

glm::dmat4 shifted(const glm::dmat4& screen_from_world, double x, double y) {
  glm::dmat4 shift(1);
  shift[3] = {x, y, 0, 1};
  return shift * screen_from_world;
}

std::vector<Viewport> legal_viewports(const SceneData& scene, const Profile& profile) {
  const Output& output = scene.output;
  Viewport exact = {scene.view.screen_from_world,
                    SamplePattern(output.samples),
                    {0, 0, output.width, output.height}};
  if (profile.position_error == 0) return {exact};

  const bool has_lines =
      std::any_of(scene.objects.begin(), scene.objects.end(),
                  [](const Object& object) { return object.mesh->topology == Topology::lines; });
  std::vector<Viewport> all;
  const int patterns = profile.mirrors_samples && output.samples > 1 ? 2 : 1;
  for (int pattern = 0; pattern < patterns; ++pattern) {
    add_snappings(exact, profile, all);
    add_shifts(exact, profile, diagonals, all);
    if (pattern == 0) add_shifts(exact, profile, axes, all);
    if (profile.varies_lines && has_lines) add_line_rules(exact, all);
    exact.samples = mirrored(exact.samples);
  }
  return all;
}

}  // namespace graycard
