// Draws the legal range, one rasterizer at a time and only at the pixels that are asked for. Each
// rasterizer can only widen it, so a pixel that is inside after a few needs none of the others.
#pragma once

#include <memory>

#include "range/output_bounds.h"
#include "range/tile_bounds.h"

namespace graycard {

/// Allocations that outlast one subject.
struct RangeMemory {
  Bins bins;
  std::vector<std::unique_ptr<TileBounds>> workers;
  /// Of graycard's own rasterizer, and of the latest one.
  struct Signatures {
    std::array<std::uint32_t, tile_pixels> first, latest;
  };
  std::vector<std::unique_ptr<Signatures>> signatures;  ///< By tile.
  /// The whole image before the post passes, if there are any.
  std::vector<Bounds> frame;
};

class RangeRenderer {
 public:
  /// All of the arguments must outlive it. `shadows` are drawn if they are null, and else trusted
  /// to be this subject's.
  RangeRenderer(const Subject& subject, const Profile& profile, PixelFormat format, Simd simd,
                PreparedAssets& assets, std::shared_ptr<const ShadowBounds>& shadows,
                RangeMemory& memory);

  /// By graycard's own rasterizer. With `replaces`, what `range` held there is forgotten.
  void draw_first(const PixelSet& wanted, bool replaces, LegalRange& range);

  /// By the others, at pixels that draw_first() has had. Given a capture, each pixel leaves
  /// `wanted` as soon as the range holds it.
  void draw_others(PixelSet& wanted, const Capture* capture, LegalRange& range);

 private:
  struct Job;
  void draw(std::size_t rasterizer, const PixelSet& wanted, bool replaces, LegalRange& range);
  void draw_part(const Job& job, const PixelBox& scissor);
  void draw_tile(const Job& job, const Visibility::Frame& frame, int tile, TileBounds& worker);
  void finish_post(const PixelSet& wanted, bool replaces, LegalRange& range);

  const SceneData& scene_;
  PreparedScene prepared_;
  std::shared_ptr<const ShadowBounds> shadows_;
  BoundedScene bounded_;
  OutputBounds output_;
  std::vector<Viewport> viewports_;
  RangeMemory& memory_;
};

}  // namespace graycard
