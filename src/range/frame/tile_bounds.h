// The range of colors at some of one tile's pixels, for one rasterizer.
#pragma once

#include "range/frame/bounded_pass.h"

namespace graycard {

/// What last made a pixel's range wide, if it is.
struct Doubt {
  enum Kind : std::uint8_t { earlier_passes, edge, depth, cutoff, shading };

  Kind kind = earlier_passes;
  std::uint32_t state = 0;  ///< Into DrawList::states.
};

/// One thread's working memory.
class TileBounds {
 public:
  /// Finds the signatures of the `wanted` pixels, and nothing else.
  void sign(const Visibility::Job& job, PixelPoint origin, const TileBits& wanted);
  /// Finds their colors too.
  void draw(const BoundedPass& pass, const Visibility::Job& job, PixelPoint origin,
            const TileBits& wanted, Effort effort);

  std::uint32_t signature(int pixel) const { return visibility_.signature(pixel); }
  /// A scene's are premultiplied, and on the target's curve.
  std::span<const Bounds> samples(std::size_t attachment, int pixel) const {
    return std::span(colors_[attachment]).subspan(pixel * samples_, samples_);
  }
  /// By pixel, then sample.
  std::span<const SampleState> states() const { return visibility_.states(); }
  Doubt doubt(int pixel) const { return doubts_[pixel]; }
  /// Otherwise it has only what it was cleared to, or loaded.
  bool was_drawn(int pixel) const { return doubts_[pixel].kind != Doubt::earlier_passes; }

 private:
  void to_target_curve(int count);
  void begin_color(std::size_t attachment, const TileBits& wanted);
  void draw_background(const Background& background, const TileBits& wanted);
  std::size_t fill_batch(std::size_t begin);
  void shade(std::optional<int> sample);
  ShaderVerdict verdict_at(int index, const Piece& piece) const;
  void write(std::size_t begin, std::size_t end, std::optional<int> sample);
  void blend(const DrawState& state, unsigned attachments, int index, int pixel,
             SampleOutcomes written);

  const BoundedPass* pass_ = nullptr;
  int samples_ = 1;
  Visibility visibility_;
  MaterialBounds materials_;
  ProgramBounds programs_;
  UncertainBatch batch_;
  std::uint32_t batch_state_ = 0;
  ShadedBounds shaded_{};
  std::array<std::vector<Bounds>, max_color_attachments> colors_;  ///< By pixel, then sample.
  std::array<Doubt, tile_pixels> doubts_{};
};

}  // namespace graycard
