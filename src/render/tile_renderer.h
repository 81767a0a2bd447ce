// Draws one tile from clear to last blend, in buffers that stay in one core's cache.
#pragma once

#include <span>

#include "raster/bins.h"
#include "render/color_tile.h"
#include "render/handling.h"
#include "render/plane_rows.h"

namespace graycard {

/// One running of a DrawPass, over some of its pixels.
struct Pass {
  Pass(Simd target, const DrawPass& drawn, const PixelBox& pixels)
      : simd(target),
        work(drawn),
        viewport{drawn.screen_from_world, SamplePattern(drawn.samples), pixels} {}

  Simd simd;
  const DrawPass& work;
  Viewport viewport;
  /// What it draws over. An attachment with neither this nor a clear starts as zeros.
  std::array<std::optional<PlaneRows>, max_color_attachments> stored_colors;
  std::optional<PlaneRows> stored_depth;
};

/// Alpha-to-coverage: a bit for each of the first round(alpha x samples).
unsigned samples_for_alpha(float alpha, int samples);

/// Opaque primitives only mark where they are nearest, and stay pending; each is shaded later,
/// where it still is. Any other primitive first has those shaded, and is then shaded itself. So
/// the result is that of drawing one by one, and both kinds share all of the code.
class TileRenderer {
 public:
  explicit TileRenderer(const SamplePattern& samples) : depth_(samples) {}

  /// Clears or loads the tile. `pass` must last until the tile is finished.
  void begin(const Pass& pass, PixelPoint origin);
  void draw(const PrimitiveList& list, std::span<const std::uint32_t> entries);
  /// Shades and writes all that is still waiting.
  void finish();

  /// Those of the tile that the pass wants.
  const PixelBox& pixels() const { return pixels_; }
  const DepthTile& depth() const { return depth_; }
  ColorTile& color(std::size_t attachment) { return colors_[attachment]; }

 private:
  void begin_color(std::size_t attachment, const ColorTarget& target);
  const DrawState& state_of(const Primitive& primitive) const;
  void collect_pending();
  void shade_batch();
  /// Returns whether any sample is left.
  bool test_before_shading();
  void shade_and_write(std::optional<int> sample);
  void keep_samples(std::uint32_t bits);

  const Pass* pass_ = nullptr;
  PixelBox pixels_{};
  DepthTile depth_;
  std::vector<ColorTile> colors_;
  const DrawState* drawn_state_ = nullptr;
  Handling drawn_;
  FragmentBatch batch_;
  const DrawState* batch_state_ = nullptr;
  Handling batched_;
  BatchColors shaded_{};
  ShadingScratch scratch_{};
};

}  // namespace graycard
