// Sorts a frame's primitives into tiles, in parallel, keeping the order in which they are drawn.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "raster/assemble.h"

namespace graycard {

/// The tiles that a box of pixels touches, numbered row by row.
class TileGrid {
 public:
  explicit TileGrid(const PixelBox& pixels)
      : left_(pixels.left / tile_size),
        top_(pixels.top / tile_size),
        columns_((pixels.right - 1) / tile_size + 1 - left_),
        rows_((pixels.bottom - 1) / tile_size + 1 - top_) {}

  int count() const { return columns_ * rows_; }
  int number(int column, int row) const { return (row - top_) * columns_ + column - left_; }
  int number_at(PixelPoint pixel) const { return number(pixel.x / tile_size, pixel.y / tile_size); }
  PixelPoint origin(int number) const {
    return {(left_ + number % columns_) * tile_size, (top_ + number / columns_) * tile_size};
  }

 private:
  int left_;
  int top_;
  int columns_;
  int rows_;
};

/// A consecutive share of the frame's primitives, binned by one task. A tile reads its bin in
/// each slice in turn, so no task waits for another and nothing is merged.
struct Slice {
  PrimitiveList list;
  /// Indices into the list, by tile. Tile t's run from starts[t] to starts[t + 1].
  std::vector<std::uint32_t> entries;
  std::vector<std::uint32_t> starts;

  std::span<const std::uint32_t> bin(int tile) const {
    return std::span(entries).subspan(starts[tile], starts[tile + 1] - starts[tile]);
  }
};

class Bins {
 public:
  /// Replaces the contents. Gives up and returns false once they take more than `budget` bytes.
  bool fill(Simd simd, std::span<const Draw> draws, const Viewport& viewport, std::uint64_t budget);

  std::span<const Slice> slices() const { return slices_; }

 private:
  std::vector<Slice> slices_;
  /// How many primitives come before each draw, and after them the total.
  std::vector<std::uint64_t> primitives_before_;
};

}  // namespace graycard
