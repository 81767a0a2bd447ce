#include "range/visibility.h"

#include <cmath>

namespace graycard {
namespace {

/// Bounds the memory of a tile with very many layers.
constexpr std::size_t most_fragments = 1 << 18;

constexpr int half_pixel = subpixels / 2;

/// A float transform leaves depth this many last places out.
constexpr double depth_places = 4;

std::uint32_t mix(std::uint32_t hash, std::uint32_t value) {
  hash = (hash ^ value) * 0x9e3779b1U;
  return hash ^ hash >> 15;
}

std::uint32_t bits(float value) { return std::bit_cast<std::uint32_t>(value); }

/// The same for the same vertices in any order: the APIs promise that those give the same depths.
std::uint32_t plane_of(const Primitive& primitive, const DepthBias& bias) {
  const auto& [a, b, c] = primitive.vertices;
  if (a.depth == b.depth && a.depth == c.depth && bias.constant == 0) return flat_plane(a.depth);
  std::uint32_t sum = mix(bits(bias.constant), bits(bias.slope));
  for (const ScreenVertex& v : primitive.vertices) sum += mix(mix(mix(1, v.x), v.y), bits(v.depth));
  return sum | 1U << 31;
}

/// Whether snapping does more to the attributes than to move them by its error: it changes their
/// slopes on a thin triangle, and perspective can magnify it on a clipped one.
bool is_sensitive(const Primitive& primitive) {
  constexpr double thin = 4 * subpixels;
  const auto& [a, b, c] = primitive.vertices;
  const int extent = std::max(std::max({a.x, b.x, c.x}) - std::min({a.x, b.x, c.x}),
                              std::max({a.y, b.y, c.y}) - std::min({a.y, b.y, c.y}));
  const auto [near, far] = std::minmax({a.inverse_w, b.inverse_w, c.inverse_w});
  return primitive.weights != 0 || far > 2 * near ||
         std::abs(static_cast<double>(signed_area(a, b, c))) < thin * extent;
}

std::uint32_t signature_of(const Primitive& primitive, const RasterRules& rules) {
  std::uint32_t hash = mix(mix(1, primitive.draw), primitive.index);
  if (!is_sensitive(primitive)) return hash;
  const auto& [a, b, c] = primitive.vertices;
  for (const int side : {b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y}) hash = mix(hash, side);
  if (primitive.shape != Shape::triangle) return mix(mix(hash, a.x), a.y);
  return mix(hash, primitive.weights != 0 && rules.snaps_before_clipping ? 1 : 0);
}

}  // namespace

void Visibility::start(const Frame& frame, PixelPoint origin, const TileBits& wanted) {
  frame_ = &frame;
  origin_ = origin;
  tile_ = TileGrid(frame.viewport.scissor).number(origin.x / tile_size, origin.y / tile_size);
  wanted_ = wanted;
  slice_ = entry_ = 0;
  has_masks_ =
      std::any_of(frame.list.states.begin(), frame.list.states.end(),
                  [](const DrawState& state) { return state.alpha_mode == AlphaMode::mask; });

  const int samples = frame.viewport.samples.count;
  const DepthRange cleared = {frame.clear_depth, frame.clear_depth, flat_plane(frame.clear_depth)};
  depths_.resize(tile_pixels * samples);
  if (has_masks_) settled_depths_.resize(depths_.size());
  for_each_pixel(wanted, [&](int pixel) {
    std::fill_n(&depths_[pixel * samples], samples, cleared);
    if (has_masks_) std::fill_n(&settled_depths_[pixel * samples], samples, cleared);
    signatures_[pixel] = 0;
  });
}

bool Visibility::advance() {
  pieces_.clear();
  fragments_.clear();
  if (slice_ == frame_->slices.size()) return false;
  first_shown_.fill(0);
  for (; slice_ < frame_->slices.size(); ++slice_, entry_ = 0) {
    const Slice& slice = frame_->slices[slice_];
    for (const auto entries = slice.bin(tile_); entry_ < entries.size(); ++entry_) {
      if (fragments_.size() > most_fragments) return true;
      const Primitive& primitive = slice.list.primitives[entries[entry_]];
      add_primitive(primitive, slice.list.weights_of(primitive));
    }
  }
  return !fragments_.empty();
}

Piece Visibility::make_piece(const Primitive& primitive, const CornerWeights* weights,
                             const PixelBox& box) const {
  const std::uint32_t state = frame_->list.state_of_draw[primitive.draw];
  const DepthBias bias =
      primitive.shape == Shape::triangle ? frame_->list.states[state].depth.bias : DepthBias{};
  const auto& [a, b, c] = primitive.vertices;
  const double scale = 1 / static_cast<double>(signed_area(a, b, c));
  const double to_b = double{b.depth} - a.depth;
  const double to_c = double{c.depth} - a.depth;
  const double dx = (to_b * (c.y - a.y) - to_c * (b.y - a.y)) * scale;
  const double dy = (to_c * (b.x - a.x) - to_b * (c.x - a.x)) * scale;
  const double unit =
      std::bit_cast<float>(bits(std::max({a.depth, b.depth, c.depth})) & 0x7f800000) * 0x1p-23;
  const double offset =
      bias.constant * unit + bias.slope * subpixels * std::max(std::abs(dx), std::abs(dy));

  const Profile& profile = frame_->profile;
  // A line takes its depth from anywhere along the pixel that it lights.
  const int reach = primitive.shape != Shape::triangle && profile.varies_lines
                        ? half_pixel
                        : profile.position_error;
  const double error = (std::abs(dx) + std::abs(dy)) * reach + profile.depth_error * depth_places;
  Piece piece = {.source = {.primitive = &primitive, .weights = weights, .bounds = box},
                 .state = state,
                 .depth = a.depth + offset + dx * (origin_.x * subpixels + half_pixel - a.x) +
                          dy * (origin_.y * subpixels + half_pixel - a.y),
                 .depth_dx = dx * subpixels,
                 .depth_dy = dy * subpixels,
                 .plane = plane_of(primitive, bias),
                 .signature = signature_of(primitive, frame_->viewport.rules)};
  const SamplePattern& samples = frame_->viewport.samples;
  for (int sample = 0; sample < samples.count; ++sample) {
    const double across = dx * (samples.positions[sample].x - half_pixel);
    const double down = dy * (samples.positions[sample].y - half_pixel);
    const double middle = profile.varies_sample_depth ? 0 : across + down;
    const double margin =
        error + (profile.varies_sample_depth ? std::abs(across) + std::abs(down) : 0);
    piece.depth_offsets[sample] = {static_cast<float>(middle - margin),
                                   static_cast<float>(middle + margin)};
  }
  return piece;
}

void Visibility::add_primitive(const Primitive& primitive, const CornerWeights* weights) {
  const PixelBox box =
      intersection(pixel_bounds(primitive, frame_->viewport.samples), tile_box(origin_));
  if (box.empty()) return;
  std::uint64_t any = 0;
  for (int y = box.top; y < box.bottom; ++y) any |= wanted_[y - origin_.y];
  if ((any & bit_range(box.left - origin_.x, box.right - origin_.x)) == 0) return;

  const Piece piece = make_piece(primitive, weights, box);
  const std::size_t before = fragments_.size();
  if (primitive.shape == Shape::triangle) {
    cover(triangle_edges(primitive), piece);
  } else {
    cover(quad_edges(primitive), piece);
  }
  if (fragments_.size() > before) pieces_.push_back(piece);
}

template <std::size_t count>
void Visibility::cover(const std::array<Edge, count>& edges, const Piece& piece) {
  const SamplePattern& samples = frame_->viewport.samples;
  const PixelBox& box = piece.source.bounds;
  const std::uint64_t columns = bit_range(box.left - origin_.x, box.right - origin_.x);
  // How far an edge's value can be from that at the pixel's center.
  std::array<std::int64_t, count> reach;
  for (std::size_t i = 0; i < count; ++i) {
    reach[i] = samples.count == 1
                   ? 0
                   : (std::int64_t{std::abs(edges[i].a)} + std::abs(edges[i].b)) * half_pixel;
  }
  const auto samples_inside = [&](int x, int y) {
    std::int64_t surely = 0;
    std::int64_t perhaps = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const std::int64_t center = edges[i].at(x + half_pixel, y + half_pixel);
      surely |= center - reach[i];
      perhaps |= center + reach[i];
    }
    if (perhaps < 0) return 0U;
    if (surely >= 0) return (1U << samples.count) - 1;
    unsigned inside = 0;
    for (int sample = 0; sample < samples.count; ++sample) {
      const SubpixelPoint at = samples.positions[sample];
      std::int64_t signs = 0;
      for (const Edge& edge : edges) signs |= edge.at(x + at.x, y + at.y);
      inside |= (signs >= 0 ? 1U : 0U) << sample;
    }
    return inside;
  };
  for (int y = box.top; y < box.bottom; ++y) {
    for_each_bit(wanted_[y - origin_.y] & columns, [&](int column) {
      const unsigned covered = samples_inside((origin_.x + column) * subpixels, y * subpixels);
      if (covered != 0) add_fragment(piece, (y - origin_.y) * tile_size + column, covered);
    });
  }
}

Fragment Visibility::test(const Piece& piece, const Fragment& covered, Outcome kept,
                          std::vector<DepthRange>& depths) const {
  const SamplePattern& samples = frame_->viewport.samples;
  const DepthState& state = frame_->list.states[piece.state].depth;
  const int row = covered.pixel / tile_size;
  const auto center = static_cast<float>(
      piece.depth + piece.depth_dx * (covered.pixel % tile_size) + piece.depth_dy * row);
  const auto depth_at = [center](float offset) {
    return std::min(1.0F, std::max(0.0F, center + offset));
  };
  DepthRange* stored = &depths[covered.pixel * samples.count];
  unsigned possible = 0;
  unsigned certain = 0;
  for_each_bit(covered.possible, [&](int sample) {
    const std::array<float, 2>& offsets = piece.depth_offsets[sample];
    const DepthRange depth = {depth_at(offsets[0]), depth_at(offsets[1]), piece.plane};
    const Outcome outcome = (covered.certain >> sample & 1) != 0
                                ? Outcome::always
                                : test_depth(state.test, depth, stored[sample]);
    if (state.write) write_depth(std::min(outcome, kept), depth, stored[sample]);
    possible |= (outcome != Outcome::never ? 1U : 0U) << sample;
    certain |= (outcome == Outcome::always ? 1U : 0U) << sample;
  });
  return {covered.piece, covered.pixel, static_cast<std::uint16_t>(possible),
          static_cast<std::uint16_t>(certain)};
}

void Visibility::add_fragment(const Piece& piece, int pixel, unsigned samples) {
  const AlphaMode mode = frame_->list.states[piece.state].alpha_mode;
  const Fragment covered = {static_cast<std::uint32_t>(pieces_.size()),
                            static_cast<std::uint16_t>(pixel), static_cast<std::uint16_t>(samples),
                            0};
  const Fragment fragment =
      test(piece, covered, mode == AlphaMode::mask ? Outcome::maybe : Outcome::always, depths_);
  if (fragment.possible == 0) return;
  if (mode == AlphaMode::opaque && fragment.certain == (1U << frame_->viewport.samples.count) - 1) {
    first_shown_[pixel] = static_cast<std::uint32_t>(fragments_.size());
    signatures_[pixel] = 0;
  }
  signatures_[pixel] = mix(signatures_[pixel] + piece.signature,
                           fragment.possible | unsigned{fragment.certain} << 16);
  fragments_.push_back(fragment);
}

Fragment Visibility::settle(const Fragment& fragment, Outcome kept) {
  if (!has_masks_) return fragment;
  Fragment result = test(piece_of(fragment), fragment, kept, settled_depths_);
  if (kept == Outcome::never) result.possible = 0;
  if (kept != Outcome::always) result.certain = 0;
  return result;
}

}  // namespace graycard
