#include "range/raster/piece.h"

#include <cmath>

#include "core/mix_bits.h"
#include "range/raster/rasterizers.h"

namespace graycard {
namespace {

/// In subpixels. A draw that floats move further is beyond what a few shifts can stand for.
constexpr double most_slack = 4 * subpixels;

std::uint32_t word_of(float value) { return std::bit_cast<std::uint32_t>(value); }

/// The same for the same vertices in any order: the APIs promise that those give the same depths.
std::uint32_t plane_of(const Pending& source, const DepthBias& bias) {
  const auto& [a, b, c] = source.primitive->vertices;
  if (a.depth == b.depth && a.depth == c.depth && bias.constant == 0) return flat_plane(a.depth);
  std::uint32_t sum = mix_bits(word_of(bias.constant), word_of(bias.slope));
  const PrimitiveList& list = *source.list;
  const std::size_t number = source.primitive - list.primitives.data();
  if (number < list.planes.size() && list.planes[number] != 0)
    return (sum + list.planes[number]) | 1U << 31;
  for (const ScreenVertex& v : source.primitive->vertices)
    sum += mix_bits(mix_bits(mix_bits(1, v.x), v.y), word_of(v.depth));
  return sum | 1U << 31;
}

int extent_of(const Primitive& primitive) {
  const auto& [a, b, c] = primitive.vertices;
  return std::max(std::max({a.x, b.x, c.x}) - std::min({a.x, b.x, c.x}),
                  std::max({a.y, b.y, c.y}) - std::min({a.y, b.y, c.y}));
}

/// About its least altitude, in subpixels.
double thickness_of(const Primitive& primitive) {
  const auto& [a, b, c] = primitive.vertices;
  return std::abs(static_cast<double>(signed_area(a, b, c))) / extent_of(primitive);
}

/// Whether snapping does more to the attributes than to move them by its error: it changes their
/// slopes on a thin triangle, and perspective can magnify it on a clipped one.
bool is_sensitive(const Primitive& primitive) {
  const auto& [a, b, c] = primitive.vertices;
  const auto [near, far] = std::minmax({a.inverse_w, b.inverse_w, c.inverse_w});
  return primitive.weights != 0 || far > 2 * near || thickness_of(primitive) < 4 * subpixels;
}

/// Inside a triangle that is snapped as it is drawn, a shift bounds the attributes themselves. A
/// user's shader costs too much to run again for their slopes, unless those change by a tenth.
bool is_sensitive_program(const Primitive& primitive, const Rasterization& drawn) {
  const int pixels = drawn.viewport.samples.count > 1 ? 2 : 1;
  return (primitive.weights != 0 && drawn.viewport.rules.snaps_before_clipping) ||
         thickness_of(primitive) < pixels * subpixels;
}

std::uint32_t signature_of(const Piece& piece, const Rasterization& drawn) {
  const Primitive& primitive = *piece.source.primitive;
  const RasterRules& rules = drawn.viewport.rules;
  std::uint32_t hash = mix_bits(mix_bits(1, primitive.draw), primitive.index);
  const bool is_triangle = primitive.shape == Shape::triangle;
  const bool is_program = is_triangle && drawn.pass.list->draws[primitive.draw].stage != nullptr;
  if (!(is_program ? is_sensitive_program(primitive, drawn) : is_sensitive(primitive))) return hash;
  // A shift may round a vertex to the next subpixel, which only a sliver feels.
  const auto& [a, b, c] = primitive.vertices;
  if (!is_triangle || piece.is_sliver || rules.snap_bits < subpixel_bits ||
      rules.jitter_seed != 0) {
    for (const int side : {b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y}) hash = mix_bits(hash, side);
  }
  if (!is_triangle) return mix_bits(mix_bits(hash, a.x), a.y);
  if (primitive.weights == 0) return hash;
  return mix_bits(hash, (rules.clip_box ? 1 : 0) + (rules.snaps_before_clipping ? 2 : 0));
}

/// As Piece::depth, for any value of the vertices.
glm::dvec3 plane_through(const Primitive& primitive, float ScreenVertex::*value,
                         PixelPoint origin) {
  const auto& [a, b, c] = primitive.vertices;
  const double scale = 1 / static_cast<double>(signed_area(a, b, c));
  const double to_b = double{b.*value} - a.*value;
  const double to_c = double{c.*value} - a.*value;
  const double dx = (to_b * (c.y - a.y) - to_c * (b.y - a.y)) * scale;
  const double dy = (to_c * (b.x - a.x) - to_b * (c.x - a.x)) * scale;
  return {a.*value + dx * ((origin.x + 0.5) * subpixels - a.x) +
              dy * ((origin.y + 0.5) * subpixels - a.y),
          dx * subpixels, dy * subpixels};
}

/// The least and the most that a triangle's bias adds. `slope` is by the pixel.
std::pair<double, double> bias_range(const Rasterization& drawn, const Primitive& primitive,
                                     const DepthBias& bias, double slope) {
  const auto& [a, b, c] = primitive.vertices;
  const double float_unit =
      std::bit_cast<float>(word_of(std::max({a.depth, b.depth, c.depth})) & 0x7f800000) * 0x1p-23;
  // A scene does not say which kind of buffer it has, and a driver may keep 24 bits as floats.
  const float highest = drawn.pass.depth ? highest_depth_code(drawn.pass.depth->plane.format) : 0;
  double fixed_unit = highest > 0 ? 1 / (highest + 1) : 0;
  if (drawn.pass.lighting != nullptr) fixed_unit = drawn.profile.depth_error;
  const bool may_be_float = highest == 0 || fixed_unit <= 0x1p-24;
  double least_unit = fixed_unit > 0 ? fixed_unit : float_unit;
  if (may_be_float) least_unit = std::min(least_unit, float_unit);
  const auto added = [&](double unit) {
    const double sum = bias.constant * unit + bias.slope * slope;
    if (bias.clamp == 0) return sum;
    return bias.clamp > 0 ? std::min<double>(sum, bias.clamp) : std::max<double>(sum, bias.clamp);
  };
  // Vulkan lets a normalized buffer's unit be up to two of its steps.
  return std::minmax({added(least_unit), added(std::max(float_unit, 2 * fixed_unit))});
}

}  // namespace

bool is_sliver(const Primitive& primitive, int reach) {
  return primitive.shape == Shape::triangle && thickness_of(primitive) < 4 * reach;
}

bool is_needle(const Primitive& primitive) {
  return primitive.shape == Shape::triangle && 6 * thickness_of(primitive) < extent_of(primitive);
}

float least_depth_error(const DrawPass& pass, const Profile& profile) {
  const float highest = pass.depth ? highest_depth_code(pass.depth->plane.format) : 0;
  return std::max(depth_places * profile.depth_error,
                  highest > 0 && !profile.is_exact() ? 1 / highest : 0);
}

Piece make_piece(const Rasterization& drawn, const Pending& source, PixelPoint origin) {
  const Primitive& primitive = *source.primitive;
  const Profile& profile = drawn.profile;
  const DrawList& list = *drawn.pass.list;
  const std::uint32_t state = list.state_of_draw[primitive.draw];
  const bool is_triangle = primitive.shape == Shape::triangle;
  const DepthBias bias = is_triangle ? list.states[state].depth.bias : DepthBias{};

  const glm::dvec3 inverse_w = plane_through(primitive, &ScreenVertex::inverse_w, origin);
  const auto& [a, b, c] = primitive.vertices;
  const double nearest = std::min<double>(
      inverse_w.x + (std::max(inverse_w.y, 0.0) + std::max(inverse_w.z, 0.0)) * tile_size,
      std::max({a.inverse_w, b.inverse_w, c.inverse_w}));
  const glm::dvec2 across = drawn.slack.across[primitive.draw];
  const double unclamped = std::max(across.x, across.y) * nearest * subpixels;
  const int slack = unclamped > 0 ? static_cast<int>(std::min(unclamped, most_slack)) : 0;
  const int reach = profile.position_error + slack;
  // A line takes its attributes from up to a pixel further along.
  const bool is_loose_line =
      !is_triangle && primitive.shape != Shape::point && profile.varies_lines;
  // No grid moves a vertex that is on a pixel's corner, as those of a full-screen pass are.
  const bool stays = list.draws[primitive.draw].stage != nullptr && is_on_whole_pixels(primitive);

  Piece piece = {.source = source,
                 .state = state,
                 .reach = reach,
                 .attribute_reach = static_cast<float>(is_loose_line ? subpixels + slack
                                                       : stays       ? std::min(reach, 1) + slack
                                                                     : reach),
                 .is_sliver = is_sliver(primitive, reach),
                 .is_needle = is_needle(primitive),
                 .may_vanish = 2 * slack > profile.position_error,
                 .depth = plane_through(primitive, &ScreenVertex::depth, origin),
                 .depth_slack = inverse_w * double{drawn.slack.depth[primitive.draw]},
                 .plane = plane_of(source, bias)};
  piece.signature = signature_of(piece, drawn);
  const double rounding = least_depth_error(drawn.pass, profile);
  piece.depth_slack.x -= depth_places * profile.depth_error;

  const glm::dvec2 slope = glm::dvec2(piece.depth.y, piece.depth.z) / double{subpixels};
  const auto [least_bias, most_bias] = bias_range(
      drawn, primitive, bias, std::max(std::abs(piece.depth.y), std::abs(piece.depth.z)));
  int depth_reach = reach;
  // Each grid's rasterizer has depths of its own, though only the first one's outlast the pass.
  if (profile.rounds_vertices && !drawn.shares_depth) depth_reach = 1 + slack;
  // A line takes its depth from anywhere along the pixel that it lights.
  if (!is_triangle && profile.varies_lines) depth_reach = subpixels / 2 + slack;
  const double error = (std::abs(slope.x) + std::abs(slope.y)) * depth_reach + rounding;
  const SamplePattern& samples = drawn.viewport.samples;
  for (int sample = 0; sample < samples.count; ++sample) {
    const SubpixelPoint at = samples.positions[sample];
    const glm::dvec2 change = slope * (glm::dvec2(at.x, at.y) - subpixels / 2.0);
    const double middle = profile.varies_sample_depth ? 0 : change.x + change.y;
    const double margin =
        error + (profile.varies_sample_depth ? std::abs(change.x) + std::abs(change.y) : 0);
    piece.depth_offsets[sample] = {static_cast<float>(middle + least_bias - margin),
                                   static_cast<float>(middle + most_bias + margin)};
  }
  return piece;
}

}  // namespace graycard
