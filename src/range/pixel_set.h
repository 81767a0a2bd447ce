// Some of an image's pixels, kept by tile: a bit each, so that a tile's row is one word.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "raster/bins.h"

namespace graycard {

static_assert(tile_size == 64);
using TileBits = std::array<std::uint64_t, tile_size>;
inline constexpr int tile_pixels = tile_size * tile_size;

/// Calls `visit(x)` for each bit that is set, from the lowest.
template <typename Visit>
void for_each_bit(std::uint64_t bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
}

/// Calls `visit(y * tile_size + x)`.
template <typename Visit>
void for_each_pixel(const TileBits& rows, Visit visit) {
  for (int y = 0; y < tile_size; ++y) {
    for_each_bit(rows[y], [&](int x) { visit(y * tile_size + x); });
  }
}

/// Calls `visit(pixel, place)` for those of `all` that are in `some`. Places count `all`, from 0.
template <typename Visit>
void for_each_place(const TileBits& all, const TileBits& some, Visit visit) {
  for (int y = 0, before = 0; y < tile_size; before += std::popcount(all[y++])) {
    for_each_bit(all[y] & some[y], [&](int x) {
      visit(y * tile_size + x, before + std::popcount(all[y] & ((std::uint64_t{1} << x) - 1)));
    });
  }
}

/// The bits from `begin` up to `end`, which is greater.
inline std::uint64_t bit_range(int begin, int end) {
  return ~std::uint64_t{0} >> (tile_size - (end - begin)) << begin;
}

int count_pixels(const TileBits& rows);
inline bool is_empty(const TileBits& rows) { return rows == TileBits{}; }

/// Those of a tile's pixels that lie in `box`.
TileBits within(TileBits rows, PixelPoint origin, const PixelBox& box);

class PixelSet {
 public:
  /// Empty.
  PixelSet(int width, int height)
      : image_{0, 0, width, height}, grid_(image_), tiles_(grid_.count()) {}

  const PixelBox& image() const { return image_; }
  const TileGrid& grid() const { return grid_; }
  TileBits& tile(int number) { return tiles_[number]; }
  const TileBits& tile(int number) const { return tiles_[number]; }

  bool has(int x, int y) const {
    return (tile(grid_.number_at({x, y}))[y % tile_size] >> x % tile_size & 1) != 0;
  }
  void add(int x, int y) {
    tile(grid_.number_at({x, y}))[y % tile_size] |= std::uint64_t{1} << x % tile_size;
  }
  void add(const PixelBox& box);
  /// Those of another image's pixels that lie `within` both.
  void add(const PixelSet& other, const PixelBox& within);
  void add(const PixelSet& other) { add(other, image_); }

  /// Calls `visit(x, y)`, tile by tile.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (int number = 0; number < grid_.count(); ++number) {
      const PixelPoint origin = grid_.origin(number);
      for_each_pixel(tile(number), [&](int pixel) {
        visit(origin.x + pixel % tile_size, origin.y + pixel / tile_size);
      });
    }
  }

  std::uint64_t count() const;
  /// The tiles that hold any pixel.
  std::vector<int> used_tiles() const;
  bool empty() const { return used_tiles().empty(); }
  /// Around every pixel.
  PixelBox bounds() const;

  /// The part in the tile that holds most.
  PixelSet fullest_tile() const;
  /// At most `most` pixels, spread evenly.
  PixelSet thinned(std::uint64_t most) const;
  /// About `wanted` pixels, one from each stretch at a place that follows no pattern of an image.
  PixelSet sampled(std::uint64_t wanted) const;
  PixelSet upside_down() const;
  /// With at least every pixel that is within `reach` of one.
  PixelSet grown(int reach) const;
  /// Those that are within `reach` of where a pixel of `other` lies, when its image is stretched
  /// over `plane`.
  PixelSet near(const PixelSet& other, const PixelBox& plane, int reach) const;

 private:
  PixelBox bounds_of(int number) const;

  PixelBox image_;
  TileGrid grid_;
  std::vector<TileBits> tiles_;
};

/// `box` with a margin, as far as `limit` has room.
inline PixelBox grown(const PixelBox& box, int by, const PixelBox& limit) {
  return intersection({box.left - by, box.top - by, box.right + by, box.bottom + by}, limit);
}

}  // namespace graycard
