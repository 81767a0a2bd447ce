// Draws the ranges of one pass, one rasterizer at a time and only at the pixels that are asked for.
#pragma once

#include <functional>
#include <memory>

#include "range/frame/tile_bounds.h"

namespace graycard {

/// Allocations that outlast one pass. One pass at a time may use them.
struct PassMemory {
  Bins bins;
  std::vector<std::unique_ptr<TileBounds>> workers;
  /// Of graycard's own rasterizer, and of the latest one.
  struct Signatures {
    std::array<std::uint32_t, tile_pixels> first, latest;
  };
  std::vector<std::unique_ptr<Signatures>> signatures;  ///< By tile.
};

class PassBounds {
 public:
  /// Takes the pixels of the tile at a point that a rasterizer has drawn. After the first, those
  /// are only the ones at which it differs. Called from several threads.
  using Sink = std::function<void(PixelPoint, const TileBits&, const TileBounds&)>;

  /// Passes that share a depth plane must agree on `has_lines`.
  PassBounds(BoundedPass pass, bool has_lines, PassMemory& memory);

  const BoundedPass& pass() const { return pass_; }
  std::size_t rasterizers(Effort effort) const {
    return effort == Effort::usual ? usual_count_ : viewports_.size();
  }

  /// The first rasterizer must have had these pixels before any other does.
  void draw(std::size_t rasterizer, const PixelSet& wanted, Effort effort, const Sink& sink);

 private:
  struct Request;
  bool has_only_whole_pixels(const Viewport& exact);
  void draw_part(const Request& request, const PixelBox& scissor);
  void draw_tile(const Request& request, const Visibility::Job& job, int tile, TileBounds& worker);

  BoundedPass pass_;
  std::vector<Viewport> viewports_;
  std::size_t usual_count_ = 0;
  PassMemory& memory_;
};

}  // namespace graycard
