#include "render/tile_io.h"

#include <algorithm>
#include <cstring>

namespace graycard {
namespace {

constexpr int prefetch_rows = 8;
constexpr std::size_t cache_line = 64;

/// A row of a tile for each channel, with a vector more for kernels to run into.
struct TileRow {
  /// From the pixel in column `x` of the image on.
  Channels from(int x) {
    x %= tile_size;
    return {&values[0][x], &values[1][x], &values[2][x], &values[3][x]};
  }

  std::array<std::array<float, tile_size + 16>, 4> values{};
};

/// Calls `visit(block, first lane, first column)` for the pieces of row `y` of the image.
template <typename Visit>
void for_each_piece(int y, Visit visit) {
  const int row = y % tile_size;
  for (int column = 0; column < tile_blocks_across; ++column) {
    visit(row / block_size * tile_blocks_across + column, row % block_size * block_size,
          column * block_size);
  }
}

void copy_piece(const void* from, void* to) { std::memcpy(to, from, block_size * sizeof(float)); }

/// Resolves the tile a row of blocks at a time, and calls `take(y, channels)` for each row of
/// `pixels`.
template <typename Take>
void for_each_resolved_row(Simd simd, const Storage& storage, ColorTile& tile,
                           const PixelBox& pixels, Curve to_decode, Take take) {
  constexpr int plane_size = block_size * tile_size;
  // One vector more, which readers may run into.
  alignas(64) std::array<float, 4 * plane_size + 16> values;
  std::fill(values.end() - 16, values.end(), 0.0F);
  const PlanarRows rows = {
      {&values[0], &values[plane_size], &values[2 * plane_size], &values[3 * plane_size]},
      tile_size};

  for (int top = pixels.top & -block_size; top < pixels.bottom; top += block_size) {
    resolve_block_row(simd, storage, top % tile_size / block_size, tile, rows);
    if (to_decode != Curve::linear())
      decode_values(simd, to_decode, std::span(values).first(3 * plane_size));
    for (int y = std::max(top, pixels.top); y < std::min(top + block_size, pixels.bottom); ++y) {
      const float* red = &values[(y - top) * tile_size + pixels.left % tile_size];
      take(y, ConstChannels{red, red + plane_size, red + 2 * plane_size, red + 3 * plane_size});
    }
  }
}

}  // namespace

void load_colors(Simd simd, const PlaneRows& plane, const PixelBox& pixels, ColorTile& tile) {
  TileRow row;
  for (int sample = 0; sample < tile.samples; ++sample) {
    for (int y = pixels.top; y < pixels.bottom; ++y) {
      plane.read(simd, sample, {pixels.left, y}, pixels.width(), row.from(pixels.left));
      for_each_piece(y, [&](int block, int lane, int x) {
        for (int c = 0; c < 4; ++c) copy_piece(&row.values[c][x], &tile.at(block, sample)[c][lane]);
      });
    }
  }
  tile.split.fill(tile.samples > 1);
}

void store_colors(Simd simd, const ColorTile& tile, const PixelBox& pixels,
                  const PlaneRows& plane) {
  TileRow row;
  for (int sample = 0; sample < tile.samples; ++sample) {
    for (int y = pixels.top; y < pixels.bottom; ++y) {
      for_each_piece(y, [&](int block, int lane, int x) {
        const ColorTile::Block& held = tile.at(block, tile.split[block] ? sample : 0);
        for (int c = 0; c < 4; ++c) copy_piece(&held[c][lane], &row.values[c][x]);
      });
      plane.write(simd, sample, {pixels.left, y}, pixels.width(), read_only(row.from(pixels.left)));
    }
  }
}

void load_depth_and_stencil(Simd simd, const DepthAttachment& attachment, const PlaneRows& plane,
                            const PixelBox& pixels, DepthTile& tile) {
  const bool loads_depth = plane.format.has_depth() && !attachment.clear_depth;
  const bool loads_stencil = plane.format.has_stencil() && !attachment.clear_stencil;
  TileRow row;
  for (int sample = 0; sample < tile.samples.count; ++sample) {
    for (int y = pixels.top; y < pixels.bottom; ++y) {
      plane.read(simd, sample, {pixels.left, y}, pixels.width(), row.from(pixels.left));
      // The depth test compares bits, which are ordered only from +0 to 1.
      for (float& depth : row.values[0]) depth = depth > 0 ? std::min(depth, 1.0F) : 0;
      for_each_piece(y, [&](int block, int lane, int x) {
        const int slot = block * tile.samples.count + sample;
        if (loads_depth) copy_piece(&row.values[0][x], &tile.depth[slot][lane]);
        if (loads_stencil) copy_piece(&row.values[1][x], &tile.stencil[slot][lane]);
      });
    }
  }
}

void store_depth_and_stencil(Simd simd, const DepthTile& tile, const PixelBox& pixels,
                             const PlaneRows& plane) {
  const bool is_plain = plane.format.bytes == 4 && plane.format.channels[0].bits == 32;
  TileRow row;
  for (int sample = 0; sample < plane.samples; ++sample) {
    for (int y = pixels.top; y < pixels.bottom; ++y) {
      for_each_piece(y, [&](int block, int lane, int x) {
        const int slot = block * tile.samples.count + sample;
        copy_piece(&tile.depth[slot][lane], &row.values[0][x]);
        if (plane.format.has_stencil()) copy_piece(&tile.stencil[slot][lane], &row.values[1][x]);
      });
      const ConstChannels values = read_only(row.from(pixels.left));
      if (is_plain) {
        std::memcpy(plane.bytes_to_write_at(sample, {pixels.left, y}), values[0],
                    pixels.width() * sizeof(float));
      } else {
        plane.write(simd, sample, {pixels.left, y}, pixels.width(), values);
      }
    }
  }
}

void copy_tile_depth(const DepthTile& tile, const PixelBox& pixels, const PixelBox& area,
                     float* rows) {
  TileRow row;
  for (int y = pixels.top; y < pixels.bottom; ++y) {
    for_each_piece(y, [&](int block, int lane, int x) {
      copy_piece(&tile.depth[block * tile.samples.count][lane], &row.values[0][x]);
    });
    std::copy_n(row.from(pixels.left)[0], pixels.width(),
                &rows[std::size_t{1} * (y - area.top) * area.width() + pixels.left - area.left]);
  }
}

void store_resolved(Simd simd, const Storage& storage, ColorTile& tile, const PixelBox& pixels,
                    const PlaneRows& plane) {
  for_each_resolved_row(simd, storage, tile, pixels, storage.held,
                        [&](int y, const ConstChannels& values) {
                          plane.write(simd, 0, {pixels.left, y}, pixels.width(), values);
                        });
}

int encode_tile(Simd simd, const Storage& storage, ColorTile& tile, const PixelBox& pixels,
                const PictureTarget& picture) {
  const std::size_t pixel_bytes = bytes_per_pixel(picture.image.format());
  const auto row_step =
      static_cast<std::ptrdiff_t>(pixel_bytes) * picture.image.width() * (picture.flip_y ? -1 : 1);
  std::uint8_t* first_row = picture.bytes_at({pixels.left, pixels.top});
  int nans = 0;
  for_each_resolved_row(
      simd, storage, tile, pixels, Curve::linear(), [&](int y, const ConstChannels& values) {
        std::uint8_t* row = first_row + (y - pixels.top) * row_step;
        // A tile's rows are too short for the processor to see what comes next.
        for (std::size_t at = 0;
             y + prefetch_rows < pixels.bottom && at < pixels.width() * pixel_bytes;
             at += cache_line) {
          __builtin_prefetch(row + prefetch_rows * row_step + at, 1);
        }
        nans += write_pixels(simd, picture.stage, values, pixels.width(), row);
      });
  return nans;
}

}  // namespace graycard
