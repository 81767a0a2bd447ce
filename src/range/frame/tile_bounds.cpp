#include "range/frame/tile_bounds.h"

#include "core/mix_bits.h"
#include "render/tile_renderer.h"

namespace graycard {
namespace {

/// Which samples a share of them is, and how it is rounded, is left to the GPU.
SampleOutcomes covered_by_alpha(float least, float most, int samples, const Profile& profile) {
  const auto exactly = static_cast<std::uint16_t>(samples_for_alpha(least, samples));
  if (profile.is_exact()) return {exactly, exactly};
  // It may also dither. Two masks stand for all, since only the number of samples shows.
  const float step = 1 / static_cast<float>(samples);
  return {static_cast<std::uint16_t>(most <= 0 ? 0 : samples_for_alpha(most + step, samples)),
          static_cast<std::uint16_t>(samples_for_alpha(least >= 1 ? 1 : least - step, samples))};
}

}  // namespace

void TileBounds::sign(const Visibility::Job& job, PixelPoint origin, const TileBits& wanted) {
  visibility_.start(job, origin, wanted);
  while (visibility_.advance()) {
  }
}

void TileBounds::draw(const BoundedPass& pass, const Visibility::Job& job, PixelPoint origin,
                      const TileBits& wanted, Effort effort) {
  pass_ = &pass;
  samples_ = job.viewport.samples.count;
  batch_.origin = origin;
  batch_.is_of_first_rasterizer = job.rasterizer == 0;
  batch_.effort = effort;
  programs_.reset();
  for (std::size_t i = 0; i < pass.attachments.size(); ++i) begin_color(i, wanted);
  for_each_pixel(wanted, [&](int pixel) { doubts_[pixel] = {}; });
  visibility_.start(job, origin, wanted);
  while (visibility_.advance()) {
    for (std::size_t begin = 0; begin < visibility_.fragments().size();) {
      const std::size_t end = fill_batch(begin);
      const bool by_sample =
          batch_.count > 0 && job.pass.list->states[batch_state_].shader->effects.per_sample;
      for (int i = 0; i < (by_sample ? samples_ : 1); ++i) {
        const std::optional<int> sample = by_sample ? std::optional(i) : std::nullopt;
        if (batch_.count > 0) shade(sample);
        write(begin, end, sample);
      }
      begin = end;
    }
  }
}

void TileBounds::to_target_curve(int count) {
  const ShadingSetup& setup = pass_->shading;
  const std::optional<BoundedAttachment>& first = pass_->attachments[0];
  for (BatchColors* colors : {&shaded_.colors[0].low, &shaded_.colors[0].high}) {
    apply_curves(setup.simd, setup.quirks.fragment_encode, setup.quirks.fragment_decode, count,
                 *colors);
    if (first) apply_curves(setup.simd, first->target.held(), {}, count, *colors);
  }
}

void TileBounds::begin_color(std::size_t attachment, const TileBits& wanted) {
  const std::optional<BoundedAttachment>& bounded = pass_->attachments[attachment];
  if (!bounded) return;
  const std::optional<ColorTarget>& given = pass_->shading.pass.colors[attachment];
  if (!given) return;
  std::vector<Bounds>& colors = colors_[attachment];
  colors.resize(tile_pixels * samples_);
  if (given->background) return draw_background(*given->background, wanted);
  if (!bounded->loaded) {
    const Bounds color = bounded->target.filled(given->clear.value_or(std::array<float, 4>{}));
    return for_each_pixel(
        wanted, [&](int pixel) { std::fill_n(&colors[pixel * samples_], samples_, color); });
  }
  for (int y = 0; y < tile_size; ++y) {
    for (int sample = 0; sample < samples_; ++sample) {
      bounded->loaded->read(pass_->shading.simd, sample, {batch_.origin.x, batch_.origin.y + y},
                            wanted[y], &colors[y * tile_size * samples_ + sample], samples_);
    }
  }
}

void TileBounds::draw_background(const Background& background, const TileBits& wanted) {
  const std::optional<BoundedAttachment>& first = pass_->attachments[0];
  if (!first) return;
  BatchBounds& bounds = shaded_.colors[0];
  const auto fill = [&](int pixel, const Bounds& color) {
    std::fill_n(&colors_[0][pixel * samples_], samples_, color);
  };
  if (background.environment == nullptr) {
    const LinearRgba& plain = background.color;
    const std::array channels = {plain.r, plain.g, plain.b, plain.a};
    for (int c = 0; c < 4; ++c) bounds.low[c][0] = bounds.high[c][0] = channels[c];
    to_target_curve(1);
    const Bounds color = first->target.cleared(bounds_at(bounds, 0));
    return for_each_pixel(wanted, [&](int pixel) { fill(pixel, color); });
  }

  for (int top = 0; top < tile_size; top += block_size) {
    if ((wanted[top] | wanted[top + 1] | wanted[top + 2] | wanted[top + 3]) == 0) continue;
    materials_.shade_environment(pass_->shading, *background.environment,
                                 {batch_.origin.x, batch_.origin.y + top}, bounds);
    to_target_curve(tile_size * block_size);
    for (int y = 0; y < block_size; ++y) {
      for_each_bit(wanted[top + y], [&](int x) {
        const int index = x / block_size * block_pixels + y * block_size + x % block_size;
        fill((top + y) * tile_size + x, first->target.cleared(bounds_at(bounds, index)));
      });
    }
  }
}

/// Takes the fragments from `begin` that can be shaded together, and returns where they end.
std::size_t TileBounds::fill_batch(std::size_t begin) {
  const std::span<const Fragment> fragments = visibility_.fragments();
  batch_.clear();
  const Piece* last = nullptr;
  std::size_t end = begin;
  for (; end < fragments.size() && batch_.count < batch_size; ++end) {
    if (!visibility_.needs_shading(end)) continue;
    const Fragment& fragment = fragments[end];
    const Piece& piece = visibility_.piece_of(fragment);
    if (&piece != last) {
      if (last != nullptr && piece.state != batch_state_) break;
      batch_state_ = piece.state;
      batch_.runs[batch_.run_count++].source = piece.source;
      last = &piece;
    }
    batch_.reach[batch_.count] = piece.attribute_reach / subpixels;
    batch_.pixels[batch_.count++] = fragment.pixel % tile_size + 256 * (fragment.pixel / tile_size);
    batch_.runs[batch_.run_count - 1].fragments_end = batch_.count;
  }
  return end;
}

void TileBounds::shade(std::optional<int> sample) {
  const auto& shader = pass_->shaders[batch_state_];
  if (const auto* material = std::get_if<ProbedMaterial>(&shader)) {
    materials_.shade(pass_->shading, *material, batch_, shaded_.colors[0]);
  } else {
    programs_.shade(pass_->shading, pass_->errors, std::get<ProbedProgram>(shader), batch_, sample,
                    shaded_);
  }
  to_target_curve(batch_.count);
}

ShaderVerdict TileBounds::verdict_at(int index, const Piece& piece) const {
  const ShadingSetup& setup = pass_->shading;
  const DrawState& state = setup.pass.list->states[piece.state];
  ShaderVerdict verdict;
  const auto keep_only = [&](SampleOutcomes kept) {
    verdict.kept.possible &= kept.possible;
    verdict.kept.certain &= kept.certain;
  };
  const float least = shaded_.colors[0].low[3][index];
  const float most = shaded_.colors[0].high[3][index];
  if (state.shader->effects.masks_samples) keep_only(shaded_.kept[index]);
  if (state.alpha_mode == AlphaMode::mask && !(least >= state.alpha_cutoff))
    keep_only({most >= state.alpha_cutoff ? SampleOutcomes().possible : std::uint16_t{0}, 0});
  if (state.alpha_to_coverage) keep_only(covered_by_alpha(least, most, samples_, setup.profile));
  if (state.shader->effects.writes_depth) {
    const float rounding = least_depth_error(setup.pass, setup.profile);
    const auto limited = [](float depth) { return std::clamp(depth, 0.0F, 1.0F); };
    const float low = limited(shaded_.least_depth[index]);
    const float high = limited(shaded_.most_depth[index]);
    // The same vertices with the same exact depth are taken to come from the same code.
    const std::uint32_t plane = mix_bits(piece.plane, flat_plane(shaded_.exact_depth[index]));
    verdict.depth = {limited(low - rounding), limited(high + rounding),
                     low == high ? flat_plane(low) : plane | 1U << 31};
  }
  return verdict;
}

void TileBounds::write(std::size_t begin, std::size_t end, std::optional<int> sample) {
  const unsigned samples = sample ? 1U << *sample : ~0U;
  int index = 0;
  for (std::size_t i = begin; i < end; ++i) {
    const Fragment& fragment = visibility_.fragments()[i];
    if (!visibility_.needs_shading(i)) {
      visibility_.settle(fragment, samples, nullptr);
      continue;
    }
    const Piece& piece = visibility_.piece_of(fragment);
    const ShaderVerdict verdict = verdict_at(index, piece);
    const SampleOutcomes written = visibility_.settle(fragment, samples, &verdict);
    const Handling& handling = pass_->handlings[piece.state];
    blend(pass_->shading.pass.list->states[piece.state], handling.attachments, index++,
          fragment.pixel, written);
    if (written.possible == 0 || handling.attachments == 0) continue;

    Doubt& doubt = doubts_[fragment.pixel];
    if (written.possible != written.certain) {
      const bool is_covered = fragment.covered.possible == fragment.covered.certain;
      const bool is_kept = verdict.kept.possible == verdict.kept.certain;
      doubt = {!is_covered ? Doubt::edge : is_kept ? Doubt::depth : Doubt::cutoff, piece.state};
    } else if (doubt.kind == Doubt::earlier_passes || doubt.kind == Doubt::shading ||
               (!handling.is_ordered && written.certain == (1U << samples_) - 1)) {
      doubt = {Doubt::shading, piece.state};
    }
  }
}

void TileBounds::blend(const DrawState& state, unsigned attachments, int index, int pixel,
                       SampleOutcomes written) {
  for_each_bit(attachments, [&](int attachment) {
    const std::optional<BoundedAttachment>& bounded = pass_->attachments[attachment];
    if (!bounded) return;
    const Target& target = bounded->target;
    const Bounds source = bounds_at(shaded_.colors[attachment], index);
    for_each_bit(written.possible, [&](int sample) {
      Bounds& stored = colors_[attachment][pixel * samples_ + sample];
      const Bounds result = state.blends.empty()
                                ? target.blended(state.alpha_mode, source, stored)
                                : target.blended(state.blends[attachment], source,
                                                 bounds_at(shaded_.second_source, index), stored);
      stored = (written.certain >> sample & 1) != 0 ? result : target.joined(result, stored);
    });
  });
}

}  // namespace graycard
