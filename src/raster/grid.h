// Subpixels, samples, blocks and tiles.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace graycard {

/// Positions are fixed-point pixels with 8 fraction bits, y down.
inline constexpr int subpixel_bits = 8;
inline constexpr int subpixels = 1 << subpixel_bits;

/// Clipping keeps |x| and |y| within this many pixels: 16 of the largest viewport. Positions then
/// fit 27 bits and a sign, their differences 28, and an edge's value 57.
inline constexpr int guard_band = 1 << 18;

/// A tile is drawn by one thread. Tiles are aligned to the image, whatever region is drawn.
inline constexpr int tile_size = 64;

/// A tile's buffers hold 4x4 blocks, each with its 16 pixels together, row by row. A set of a
/// block's pixels is a PixelMask, with the top-left pixel in the lowest bit.
inline constexpr int block_size = 4;
inline constexpr int block_pixels = block_size * block_size;
inline constexpr int tile_blocks_across = tile_size / block_size;
inline constexpr int tile_blocks = tile_blocks_across * tile_blocks_across;
using PixelMask = std::uint16_t;
inline constexpr PixelMask whole_block = 0xffff;

inline constexpr int max_samples = 16;

struct SubpixelPoint {
  std::int32_t x;
  std::int32_t y;
};

struct PixelPoint {
  int x;
  int y;
};

/// Pixels from (left, top) up to, but not including, (right, bottom).
struct PixelBox {
  int left;
  int top;
  int right;
  int bottom;

  bool empty() const { return right <= left || bottom <= top; }
  int width() const { return right - left; }
  int height() const { return bottom - top; }
};

inline PixelBox intersection(const PixelBox& a, const PixelBox& b) {
  return {std::max(a.left, b.left), std::max(a.top, b.top), std::min(a.right, b.right),
          std::min(a.bottom, b.bottom)};
}

/// The least box that holds both. An empty one counts as nothing.
inline PixelBox enclosing(const PixelBox& a, const PixelBox& b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  return {std::min(a.left, b.left), std::min(a.top, b.top), std::max(a.right, b.right),
          std::max(a.bottom, b.bottom)};
}

inline bool contains(const PixelBox& outer, const PixelBox& inner) {
  return outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right &&
         outer.bottom >= inner.bottom;
}

inline PixelPoint block_corner(PixelPoint tile_origin, int block) {
  return {tile_origin.x + block % tile_blocks_across * block_size,
          tile_origin.y + block / tile_blocks_across * block_size};
}

inline PixelBox tile_box(PixelPoint origin) {
  return {origin.x, origin.y, origin.x + tile_size, origin.y + tile_size};
}

/// Direct3D's standard sample positions, from the pixel's top-left corner.
struct SamplePattern {
  explicit SamplePattern(int samples);

  int count;
  std::array<SubpixelPoint, max_samples> positions{};
  /// The same in pixels: x, then y.
  std::array<std::array<float, 2>, max_samples> fractions{};
  /// The corners of the box around them.
  SubpixelPoint least{subpixels, subpixels};
  SubpixelPoint most{0, 0};
};

}  // namespace graycard
