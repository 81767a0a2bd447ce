// One tile's framebuffer: clear, blend and resolve.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "color/color.h"
#include "frame/frame.h"
#include "raster/fragments.h"

namespace graycard {

struct ColorTile {
  using Block = std::array<BlockOf<float>, 4>;

  explicit ColorTile(int sample_count)
      : samples(sample_count), blocks(tile_blocks * sample_count) {}

  Block& at(int block, int sample) { return blocks[sample * tile_blocks + block]; }
  const Block& at(int block, int sample) const { return blocks[sample * tile_blocks + block]; }

  int samples;
  std::vector<Block> blocks;
  /// Until an edge splits a block, each of its pixels has one color, held in the first sample.
  std::array<bool, tile_blocks> split{};
};

/// Rows of red, green, blue and alpha.
struct PlanarRows {
  std::array<float*, 4> channels;
  std::size_t stride;
};

/// `color` has straight alpha.
void clear_color(Simd simd, const Storage& storage, LinearRgba color, ColorTile& tile);

/// To `values` as they are, rounded to the format.
void fill_color(Simd simd, const Storage& storage, const std::array<float, 4>& values,
                ColorTile& tile);

/// Clears one row of blocks to `colors`, which are opaque and run block by block.
void clear_block_row(Simd simd, const Storage& storage, int row, const BatchColors& colors,
                     ColorTile& tile);

/// Writes the batch's fragments in order. `colors` have straight alpha, and are used up.
void blend_fragments(Simd simd, const Storage& storage, AlphaMode mode, const FragmentBatch& batch,
                     BatchColors& colors, ColorTile& tile);

/// The same by any factors. `second` is for those that name a second source.
void blend_fragments(Simd simd, const Storage& storage, const Blend& blend,
                     const FragmentBatch& batch, const BatchColors& colors,
                     const BatchColors& second, ColorTile& tile);

/// Resolves one row of blocks to 4 rows of tile_size pixels.
void resolve_block_row(Simd simd, const Storage& storage, int row, ColorTile& tile,
                       const PlanarRows& out);

}  // namespace graycard
