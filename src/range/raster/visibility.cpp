#include "range/raster/visibility.h"

#include <bit>
#include <cmath>

#include "core/mix_bits.h"

namespace graycard {
namespace {

/// Bounds the memory of a tile with very many layers.
constexpr std::size_t most_fragments = 1 << 18;

constexpr int half_pixel = subpixels / 2;

/// The most that the edge's value changes over one subpixel in x and one in y.
std::int64_t steepness_of(const Edge& edge) {
  return std::int64_t{std::abs(edge.a)} + std::abs(edge.b);
}

/// The samples of the pixel whose corner is (x, y) that are within `margin` of every edge's inside.
template <std::size_t count>
std::uint16_t samples_inside(const std::array<Edge, count>& edges, const SamplePattern& samples,
                             bool by_center, int x, int y, int margin) {
  std::array<std::int64_t, count> margins;
  std::int64_t surely = 0;
  std::int64_t perhaps = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::int64_t steepness = steepness_of(edges[i]);
    margins[i] = steepness * margin;
    const std::int64_t center = edges[i].at(x + half_pixel, y + half_pixel) + margins[i];
    const std::int64_t reach = by_center ? 0 : steepness * half_pixel;
    surely |= center - reach;
    perhaps |= center + reach;
  }
  if (perhaps < 0) return 0;
  if (surely >= 0) return (1U << samples.count) - 1;
  unsigned inside = 0;
  for (int sample = 0; sample < samples.count; ++sample) {
    const SubpixelPoint at = samples.positions[sample];
    std::int64_t signs = 0;
    for (std::size_t i = 0; i < count; ++i) signs |= edges[i].at(x + at.x, y + at.y) + margins[i];
    inside |= (signs >= 0 ? 1U : 0U) << sample;
  }
  return inside;
}

/// The samples that are not further than `margin` inside more than one edge.
template <std::size_t count>
std::uint16_t samples_at_tips(const std::array<Edge, count>& edges, const SamplePattern& samples,
                              int x, int y, int margin) {
  unsigned near = 0;
  for (int sample = 0; sample < samples.count; ++sample) {
    const SubpixelPoint at = samples.positions[sample];
    const auto is_near = [&](const Edge& edge) {
      return edge.at(x + at.x, y + at.y) <= steepness_of(edge) * margin;
    };
    near |= (std::count_if(edges.begin(), edges.end(), is_near) > 1 ? 1U : 0U) << sample;
  }
  return near;
}

}  // namespace

PixelBox part_near(std::span<const Edge> edges, PixelBox row, int margin) {
  std::int64_t first = 0;
  std::int64_t last = row.width() - 1;
  for (const Edge& edge : edges) {
    const std::int64_t start =
        edge.at(row.left * subpixels + half_pixel, row.top * subpixels + half_pixel) +
        steepness_of(edge) * (margin + half_pixel);
    const std::int64_t step = std::int64_t{edge.a} * subpixels;
    if (start < 0 && step <= 0) return {};
    if (start < 0) first = std::max(first, (step - 1 - start) / step);
    if (step < 0) last = std::min(last, start / -step);
  }
  if (first > last) return {};
  return {row.left + static_cast<int>(first), row.top, row.left + static_cast<int>(last) + 1,
          row.bottom};
}

void Visibility::start(const Job& job, PixelPoint origin, const TileBits& wanted) {
  job_ = &job;
  origin_ = origin;
  tile_ = TileGrid(job.viewport.scissor).number_at(origin);
  wanted_ = wanted;
  slice_ = entry_ = 0;

  const int samples = job.viewport.samples.count;
  states_.resize(tile_pixels * samples);
  if (job.has_late_verdicts) settled_states_.resize(states_.size());
  if (job.loaded != nullptr) job.loaded->load(job.rasterizer, origin, wanted, states_);
  const DepthAttachment attachment = job.pass.depth.value_or(DepthAttachment());
  const float depth = attachment.clear_depth.value_or(1);
  const std::uint8_t stencil = attachment.clear_stencil.value_or(0);
  for_each_pixel(wanted, [&](int pixel) {
    for (int i = pixel * samples; i < (pixel + 1) * samples; ++i) {
      if (job.loaded == nullptr || attachment.clear_depth)
        states_[i].depth = {depth, depth, flat_plane(depth)};
      if (job.loaded == nullptr || attachment.clear_stencil)
        states_[i].stencil = {stencil, stencil};
      if (job.has_late_verdicts) settled_states_[i] = states_[i];
    }
    signatures_[pixel] = 0;
  });
}

bool Visibility::advance() {
  pieces_.clear();
  fragments_.clear();
  if (slice_ == job_->slices.size()) return false;
  for_each_pixel(wanted_, [&](int pixel) { first_shown_[pixel] = 0; });
  for (; slice_ < job_->slices.size(); ++slice_, entry_ = 0) {
    const Slice& slice = job_->slices[slice_];
    for (const auto entries = slice.bin(tile_); entry_ < entries.size(); ++entry_) {
      if (fragments_.size() > most_fragments) return true;
      add_primitive(slice.list.primitives[entries[entry_]], slice.list);
    }
  }
  return !fragments_.empty();
}

void Visibility::add_primitive(const Primitive& primitive, const PrimitiveList& list) {
  PixelBox box = intersection(pixel_bounds(primitive, job_->viewport.samples), tile_box(origin_));
  if (box.empty()) return;
  std::uint64_t any = 0;
  for (int y = box.top; y < box.bottom; ++y) any |= wanted_[y - origin_.y];
  if ((any & bit_range(box.left - origin_.x, box.right - origin_.x)) == 0) return;

  const Piece piece = make_piece(*job_,
                                 {.primitive = &primitive,
                                  .weights = list.weights_of(primitive),
                                  .bounds = box,
                                  .list = &list},
                                 origin_);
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
  const DrawState& state = job_->pass.list->states[piece.state];
  const PixelBox box =
      state.scissor ? intersection(piece.source.bounds, *state.scissor) : piece.source.bounds;
  if (box.empty()) return;
  const SamplePattern& samples = job_->viewport.samples;
  const bool by_center = samples.count == 1 || piece.source.primitive->shape == Shape::diamond_line;
  const int margin =
      (piece.is_sliver || piece.is_needle) && job_->rasterizer == 0 ? piece.reach : 0;
  const std::uint64_t columns = bit_range(box.left - origin_.x, box.right - origin_.x);
  // Without late verdicts, no shader of the pass drops samples or gives depths.
  const bool is_plain = margin == 0 && !state.stencil && !job_->has_late_verdicts;
  for (int y = box.top; y < box.bottom; ++y) {
    std::uint64_t asked = wanted_[y - origin_.y] & columns;
    std::uint64_t whole = 0;
    if (std::popcount(asked) > 8) {
      // Only the pixels between these two parts of the row need the edges.
      const auto columns_within = [&](int by) {
        const PixelBox row = part_near(edges, {box.left, y, box.right, y + 1}, by);
        return row.empty() ? 0 : bit_range(row.left - origin_.x, row.right - origin_.x);
      };
      asked &= columns_within(margin);
      if (is_plain && asked != 0) whole = columns_within(-subpixels);
    }
    if (is_plain) {
      for_each_bit(asked, [&](int column) {
        const unsigned covered =
            state.sample_mask &
            ((whole >> column & 1) != 0
                 ? (1U << samples.count) - 1
                 : samples_inside(edges, samples, by_center, (origin_.x + column) * subpixels,
                                  y * subpixels, 0));
        if (covered != 0)
          add_plain_fragment(piece, state.depth, (y - origin_.y) * tile_size + column, covered);
      });
      continue;
    }
    for_each_bit(asked, [&](int column) {
      const auto inside = [&](int within) -> std::uint16_t {
        return state.sample_mask & samples_inside(edges, samples, by_center,
                                                  (origin_.x + column) * subpixels, y * subpixels,
                                                  within);
      };
      SampleOutcomes covered = {inside(margin)};
      if (covered.possible == 0) return;
      covered.certain = margin == 0 ? covered.possible
                                    : inside(piece.is_sliver && piece.may_vanish ? -margin : 0);
      if (!piece.is_sliver && covered.possible != covered.certain) {
        covered.possible &=
            covered.certain | samples_at_tips(edges, samples, (origin_.x + column) * subpixels,
                                              y * subpixels, margin);
      }
      if (covered.possible != 0) add_fragment(piece, (y - origin_.y) * tile_size + column, covered);
    });
  }
}

SampleOutcomes Visibility::test(const Piece& piece, const Fragment& fragment, unsigned samples,
                                const ShaderVerdict* verdict,
                                std::vector<SampleState>& states) const {
  const DrawState& state = job_->pass.list->states[piece.state];
  const Shader::Effects effects = state.shader ? state.shader->effects : Shader::Effects{};
  ShaderVerdict worst;
  if (verdict == nullptr) {
    if (job_->handlings[piece.state].drops) worst.kept.certain = 0;
    if (effects.writes_depth) worst.depth = {0, 1, 0};
    verdict = &worst;
  }
  const Piece::PixelDepth at_pixel = piece.depth_at(fragment.pixel);
  unsigned possible = 0;
  unsigned certain = 0;
  for_each_bit(fragment.covered.possible & samples, [&](int sample) {
    SampleState& stored = states[fragment.pixel * job_->viewport.samples.count + sample];
    const Outcome shaded = std::min(fragment.covered.at(sample), verdict->kept.at(sample));
    const Outcome tested = effects.tests_first ? fragment.covered.at(sample) : shaded;
    const DepthRange depth = verdict->depth ? *verdict->depth : piece.depth_at(at_pixel, sample);
    Outcome passes = test_depth(state.depth.test, depth, stored.depth);
    if (state.stencil) {
      const StencilFace& face =
          piece.source.primitive->back_facing ? state.stencil->back : state.stencil->front;
      passes = std::min(passes, run_stencil(face, tested, passes, stored.stencil));
    }
    if (state.depth.write) write_depth(std::min(tested, passes), depth, stored.depth);
    possible |= (std::min(shaded, passes) != Outcome::never ? 1U : 0U) << sample;
    certain |= (std::min(shaded, passes) == Outcome::always ? 1U : 0U) << sample;
  });
  return {static_cast<std::uint16_t>(possible), static_cast<std::uint16_t>(certain)};
}

inline void Visibility::add_plain_fragment(const Piece& piece, const DepthState& depth, int pixel,
                                           unsigned covered) {
  const Piece::PixelDepth at_pixel = piece.depth_at(pixel);
  SampleState* stored = &states_[pixel * job_->viewport.samples.count];
  unsigned possible = 0;
  unsigned certain = 0;
  for_each_bit(covered, [&](int sample) {
    const DepthRange range = piece.depth_at(at_pixel, sample);
    const Outcome passes = test_depth(depth.test, range, stored[sample].depth);
    if (passes == Outcome::never) return;
    if (depth.write) write_depth(passes, range, stored[sample].depth);
    possible |= 1U << sample;
    certain |= (passes == Outcome::always ? 1U : 0U) << sample;
  });
  if (possible == 0 || !job_->handlings[piece.state].shades) return;
  const auto bits = [](unsigned samples) { return static_cast<std::uint16_t>(samples); };
  keep(piece, {static_cast<std::uint32_t>(pieces_.size()),
               bits(pixel),
               {bits(covered), bits(covered)},
               {bits(possible), bits(certain)}});
}

void Visibility::add_fragment(const Piece& piece, int pixel, SampleOutcomes covered) {
  Fragment fragment = {static_cast<std::uint32_t>(pieces_.size()),
                       static_cast<std::uint16_t>(pixel), covered};
  fragment.written = test(piece, fragment, ~0U, nullptr, states_);
  const bool passes = fragment.written.possible != 0;
  // One that fails may still change the stencil.
  const bool has_stencil = job_->pass.list->states[piece.state].stencil.has_value();
  if (job_->has_late_verdicts ? passes || has_stencil
                              : passes && job_->handlings[piece.state].shades)
    keep(piece, fragment);
}

inline void Visibility::keep(const Piece& piece, const Fragment& fragment) {
  const int pixel = fragment.pixel;
  const auto [possible, certain] = fragment.written;
  const Handling& handling = job_->handlings[piece.state];
  if (handling.attachments != 0 && !handling.is_ordered &&
      certain == (1U << job_->viewport.samples.count) - 1) {
    first_shown_[pixel] = static_cast<std::uint32_t>(fragments_.size());
    signatures_[pixel] = 0;
  }
  signatures_[pixel] =
      mix_bits(signatures_[pixel] + piece.signature, possible | unsigned{certain} << 16);
  fragments_.push_back(fragment);
}

bool Visibility::needs_shading(std::size_t index) const {
  const Fragment& fragment = fragments_[index];
  const Handling& handling = job_->handlings[piece_of(fragment).state];
  if (handling.tests_after_shading && job_->keeps_depth) return true;
  return handling.shades && index >= first_shown_[fragment.pixel];
}

SampleOutcomes Visibility::settle(const Fragment& fragment, unsigned samples,
                                  const ShaderVerdict* verdict) {
  if (job_->has_late_verdicts)
    return test(piece_of(fragment), fragment, samples, verdict, settled_states_);
  return {static_cast<std::uint16_t>(fragment.written.possible & samples),
          static_cast<std::uint16_t>(fragment.written.certain & samples)};
}

std::uint32_t Visibility::signature(int pixel) const {
  std::uint32_t hash = signatures_[pixel];
  const int samples = job_->viewport.samples.count;
  for (int i = pixel * samples; job_->keeps_depth && i < (pixel + 1) * samples; ++i) {
    const SampleState& state = states_[i];
    hash = mix_bits(hash + state.depth.plane, state.stencil.least + 256U * state.stencil.most);
  }
  return hash;
}

}  // namespace graycard
