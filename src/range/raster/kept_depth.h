// The depth and stencil that a pass leaves for a later one to draw over. Each rasterizer's are kept
// apart: a GPU draws both passes by the same rules, which is why a depth prepass works.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "range/pixel_set.h"
#include "range/raster/sample_state.h"

namespace graycard {

class KeptDepth {
 public:
  /// Pixels that are never stored are those of `below`, which may be null.
  KeptDepth(const PixelBox& plane, int samples, const KeptDepth* below)
      : grid_(plane), samples_(samples), tiles_(grid_.count()) {
    if (below != nullptr) tiles_ = below->tiles_;
  }

  /// The states of a tile are by pixel, then sample. The first rasterizer's come first, and serve
  /// each other one that has none of its own. Threads may store different tiles at once.
  void store(std::size_t rasterizer, PixelPoint origin, const TileBits& pixels,
             std::span<const SampleState> states);
  void load(std::size_t rasterizer, PixelPoint origin, const TileBits& wanted,
            std::span<SampleState> states) const;

 private:
  struct Layer {
    std::size_t rasterizer;
    TileBits pixels;
    std::vector<SampleState> states;  ///< Of those pixels alone.
  };

  TileGrid grid_;
  int samples_;
  std::vector<std::vector<std::shared_ptr<const Layer>>> tiles_;  ///< Later layers go over earlier.
};

}  // namespace graycard
