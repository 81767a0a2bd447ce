#include "render/tile_renderer.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "raster/coverage.h"
#include "raster/late_tests.h"
#include "render/tile_io.h"
#include "shade/environment_light.h"

namespace graycard {

unsigned samples_for_alpha(float alpha, int samples) {
  const float share = alpha > 0 ? std::min(alpha, 1.0F) : 0;
  return (1U << static_cast<int>(std::floor(share * static_cast<float>(samples) + 0.5F))) - 1;
}

void TileRenderer::begin(const Pass& pass, PixelPoint origin) {
  pass_ = &pass;
  pixels_ = intersection(tile_box(origin), pass.viewport.scissor);
  drawn_state_ = batch_state_ = nullptr;
  batch_.clear();
  scratch_.bound = nullptr;

  const DepthAttachment depth = pass.work.depth.value_or(DepthAttachment());
  depth_.highest_code = highest_depth_code(depth.plane.format);
  clear_depth(pass.simd, origin, depth.clear_depth.value_or(1), depth_);
  if (depth.plane.format.has_stencil()) {
    BlockOf<std::int32_t> cleared;
    cleared.fill(depth.clear_stencil.value_or(0));
    depth_.stencil.assign(depth_.depth.size(), cleared);
  }
  if (pass.stored_depth)
    load_depth_and_stencil(pass.simd, depth, *pass.stored_depth, pixels_, depth_);

  for (std::size_t i = 0; i < pass.work.colors.size(); ++i) {
    if (i == colors_.size()) colors_.emplace_back(depth_.samples.count);
    if (const std::optional<ColorTarget>& target = pass.work.colors[i]) begin_color(i, *target);
  }
}

void TileRenderer::begin_color(std::size_t attachment, const ColorTarget& target) {
  const Simd simd = pass_->simd;
  ColorTile& tile = colors_[attachment];
  if (const std::optional<PlaneRows>& stored = pass_->stored_colors[attachment]) {
    load_colors(simd, *stored, pixels_, tile);
  } else if (!target.background) {
    fill_color(simd, target.storage, target.clear.value_or(std::array<float, 4>{}), tile);
  } else if (const ShadingEnvironment* environment = target.background->environment) {
    for (int row = 0; row < tile_blocks_across; ++row) {
      draw_environment(simd, *environment, {depth_.origin.x, depth_.origin.y + row * block_size},
                       shaded_);
      clear_block_row(simd, target.storage, row, shaded_, tile);
    }
  } else {
    clear_color(simd, target.storage, target.background->color, tile);
  }
}

void TileRenderer::draw(const PrimitiveList& list, std::span<const std::uint32_t> entries) {
  while (!entries.empty()) {
    const DrawState& state = state_of(list.primitives[entries[0]]);
    if (drawn_state_ != &state) drawn_ = Handling(state, pass_->work, pixels_);
    drawn_state_ = &state;
    // One that writes no color would take its samples from those that are pending.
    const bool only_tests = !drawn_.shades && !drawn_.is_ordered;
    if (drawn_.is_ordered || only_tests || !depth_.has_room()) collect_pending();
    // A waiting batch of another state may have depth still to write.
    if (batch_state_ != &state && batch_.count > 0 && batched_.tests_late) shade_batch();

    const auto offered = drawn_.is_ordered ? entries.first(1) : entries;
    entries = entries.subspan(rasterize(pass_->simd, list, offered, drawn_.early, depth_));
    if (only_tests) depth_.forget_pending();
    if (drawn_.is_ordered) collect_pending();
  }
}

void TileRenderer::finish() {
  collect_pending();
  shade_batch();
}

const DrawState& TileRenderer::state_of(const Primitive& primitive) const {
  const DrawList& list = *pass_->work.list;
  return list.states[list.state_of_draw[primitive.draw]];
}

/// Moves the pending primitives' fragments into the batch, shading it when it fills or the state
/// changes. The last of them may be left waiting in it.
void TileRenderer::collect_pending() {
  PendingCursor cursor;
  while (cursor.primitive < depth_.pending_count) {
    const DrawState& state = state_of(*depth_.pending[cursor.primitive].primitive);
    int end = pass_->work.list->states.size() == 1 ? depth_.pending_count : cursor.primitive + 1;
    while (end < depth_.pending_count && &state_of(*depth_.pending[end].primitive) == &state) ++end;
    if (batch_state_ != &state) {
      shade_batch();
      batch_state_ = &state;
      batched_ = Handling(state, pass_->work, pixels_);
    }
    while (!collect_fragments(pass_->simd, depth_, cursor, end, batch_)) shade_batch();
  }
  depth_.forget_pending();
}

void TileRenderer::shade_batch() {
  if (batch_.count == 0) return;
  if (test_before_shading() && batched_.shades) {
    if (!batch_state_->shader->effects.per_sample) {
      shade_and_write(std::nullopt);
    } else {
      const auto coverage = batch_.coverage;
      for (int sample = 0; sample < depth_.samples.count; ++sample) {
        batch_.coverage = coverage;
        keep_samples(1U << sample);
        shade_and_write(sample);
      }
    }
  }
  batch_.clear();
}

void TileRenderer::keep_samples(std::uint32_t bits) {
  const int samples = depth_.samples.count;
  for (int sample = 0; sample < samples; ++sample) {
    for (int span = 0; (bits >> sample & 1) == 0 && span < batch_.span_count; ++span) {
      batch_.coverage[span * samples + sample] = 0;
    }
  }
}

bool TileRenderer::test_before_shading() {
  if (!batched_.is_ordered) return true;
  const DrawState& state = *batch_state_;
  if (state.scissor && batched_.is_cut) apply_scissor(*state.scissor, depth_.samples.count, batch_);
  keep_samples(state.sample_mask);
  if (batched_.tests_late && !batched_.tests_after_shading) {
    run_late_tests(pass_->simd, {state.depth, state.stencil ? &*state.stencil : nullptr}, batch_,
                   depth_);
  }
  const auto coverage = std::span(batch_.coverage).first(batch_.span_count * depth_.samples.count);
  return std::any_of(coverage.begin(), coverage.end(),
                     [](PixelMask pixels) { return pixels != 0; });
}

void TileRenderer::shade_and_write(std::optional<int> sample) {
  const Simd simd = pass_->simd;
  const DrawPass& work = pass_->work;
  const DrawState& state = *batch_state_;
  const Shader::Effects& effects = state.shader->effects;
  ShaderResults& results = scratch_.results;
  state.shader->shade({simd, work.list->instances, scratch_, sample}, batch_, shaded_);

  if (effects.masks_samples) mask_samples(simd, results.kept, work.samples, batch_);
  if (state.alpha_mode == AlphaMode::mask) {
    discard_fragments(simd, shaded_[3], state.alpha_cutoff, work.samples, batch_);
  }
  if (state.alpha_to_coverage) {
    for (int i = 0; i < batch_.count; ++i) {
      results.kept[i] = std::bit_cast<float>(samples_for_alpha(shaded_[3][i], work.samples));
    }
    mask_samples(simd, results.kept, work.samples, batch_);
  }
  if (batched_.tests_after_shading) {
    run_late_tests(simd,
                   {state.depth, state.stencil ? &*state.stencil : nullptr,
                    effects.writes_depth ? &results.depth : nullptr},
                   batch_, depth_);
  }

  for (std::size_t i = 0; i < work.colors.size(); ++i) {
    const std::optional<ColorTarget>& target = work.colors[i];
    if (!target || (batched_.attachments >> i & 1) == 0) continue;
    if (state.blends.empty()) {
      blend_fragments(simd, target->storage, state.alpha_mode, batch_, shaded_, colors_[i]);
    } else {
      blend_fragments(simd, target->storage, state.blends[i], batch_,
                      i == 0 ? shaded_ : results.more_colors[i - 1], results.second_source,
                      colors_[i]);
    }
  }
}

}  // namespace graycard
