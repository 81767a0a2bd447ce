#include "range/tile_bounds.h"

namespace graycard {
namespace {

Outcome is_kept(const DrawState& state, const Bounds& color) {
  if (state.alpha_mode != AlphaMode::mask || color.low[3] >= state.alpha_cutoff)
    return Outcome::always;
  return color.high[3] >= state.alpha_cutoff ? Outcome::maybe : Outcome::never;
}

}  // namespace

BoundedScene::BoundedScene(const Subject& subject, const ShadingSetup& setup, PixelFormat capture)
    : shading(setup),
      target(subject, setup.profile, capture),
      background(subject.scene.output.background.in(subject.scene.pipeline)) {
  for (const auto& shader : setup.scene.shaders) shaders.emplace_back(*shader, setup);
}

void TileBounds::sign(const Visibility::Frame& frame, PixelPoint origin, const TileBits& wanted) {
  visibility_.start(frame, origin, wanted);
  while (visibility_.advance()) {
  }
}

void TileBounds::draw(const BoundedScene& scene, const Visibility::Frame& frame, PixelPoint origin,
                      const TileBits& wanted) {
  scene_ = &scene;
  samples_ = frame.viewport.samples.count;
  batch_.origin = origin;
  clear(wanted);
  visibility_.start(frame, origin, wanted);
  while (visibility_.advance()) {
    for (std::size_t begin = 0; begin < visibility_.fragments().size();) {
      const std::size_t end = fill_batch(begin);
      if (batch_.count > 0) {
        shader_.shade(scene.shading, scene.shaders[batch_state_], batch_, bounds_);
        to_target_curve(batch_.count);
      }
      write(begin, end);
      begin = end;
    }
  }
}

void TileBounds::to_target_curve(int count) {
  const ShadingSetup& setup = scene_->shading;
  for (BatchColors* colors : {&bounds_.low, &bounds_.high}) {
    apply_curves(setup.simd, setup.quirks.fragment_encode, setup.quirks.fragment_decode, count,
                 *colors);
    apply_curves(setup.simd, scene_->target.held(), {}, count, *colors);
  }
}

Bounds TileBounds::bounds_at(int i) const {
  const auto gather = [i](const BatchColors& c) {
    return Float4{c[0][i], c[1][i], c[2][i], c[3][i]};
  };
  return {gather(bounds_.low), gather(bounds_.high)};
}

void TileBounds::clear(const TileBits& wanted) {
  colors_.resize(tile_pixels * samples_);
  const auto fill = [&](int pixel, const Bounds& color) {
    std::fill_n(&colors_[pixel * samples_], samples_, color);
  };
  const std::optional<ShadingEnvironment>& environment = scene_->shading.scene.lighting.environment;
  if (!environment || !environment->background) {
    const LinearRgba& plain = scene_->background;
    const std::array channels = {plain.r, plain.g, plain.b, plain.a};
    for (int c = 0; c < 4; ++c) bounds_.low[c][0] = bounds_.high[c][0] = channels[c];
    to_target_curve(1);
    const Bounds color = scene_->target.cleared(bounds_at(0));
    return for_each_pixel(wanted, [&](int pixel) { fill(pixel, color); });
  }

  for (int top = 0; top < tile_size; top += block_size) {
    if ((wanted[top] | wanted[top + 1] | wanted[top + 2] | wanted[top + 3]) == 0) continue;
    shader_.shade_environment(scene_->shading, {batch_.origin.x, batch_.origin.y + top}, bounds_);
    to_target_curve(tile_size * block_size);
    for (int y = 0; y < block_size; ++y) {
      for_each_bit(wanted[top + y], [&](int x) {
        const int index = x / block_size * block_pixels + y * block_size + x % block_size;
        fill((top + y) * tile_size + x, scene_->target.cleared(bounds_at(index)));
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
    if (visibility_.is_hidden(end)) continue;
    const Piece& piece = visibility_.piece_of(fragments[end]);
    if (&piece != last) {
      if (last != nullptr && piece.state != batch_state_) break;
      batch_state_ = piece.state;
      batch_.runs[batch_.run_count++].source = piece.source;
      last = &piece;
    }
    const int pixel = fragments[end].pixel;
    batch_.pixels[batch_.count++] = pixel % tile_size + 256 * (pixel / tile_size);
    batch_.runs[batch_.run_count - 1].fragments_end = batch_.count;
  }
  return end;
}

void TileBounds::write(std::size_t begin, std::size_t end) {
  const std::vector<DrawState>& states = scene_->shading.scene.objects.states;
  int shaded = 0;
  for (std::size_t i = begin; i < end; ++i) {
    const Fragment& unsettled = visibility_.fragments()[i];
    const DrawState& state = states[visibility_.piece_of(unsettled).state];
    if (visibility_.is_hidden(i)) {
      visibility_.settle(unsettled,
                         state.alpha_mode == AlphaMode::mask ? Outcome::maybe : Outcome::always);
      continue;
    }
    const Bounds source = bounds_at(shaded++);
    const Fragment fragment = visibility_.settle(unsettled, is_kept(state, source));
    for_each_bit(fragment.possible, [&](int sample) {
      Bounds& stored = colors_[fragment.pixel * samples_ + sample];
      const Bounds result = scene_->target.blended(state.alpha_mode, source, stored);
      stored = (fragment.certain >> sample & 1) != 0 ? result : hull(result, stored);
    });
  }
}

}  // namespace graycard
