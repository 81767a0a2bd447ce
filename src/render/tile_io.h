// Between a tile's buffers and the images around it. `pixels` are within the tile.
#pragma once

#include <cstdint>
#include <span>

#include "render/color_tile.h"
#include "render/output.h"
#include "render/plane_rows.h"

namespace graycard {

void load_colors(Simd simd, const PlaneRows& plane, const PixelBox& pixels, ColorTile& tile);
/// Every sample.
void store_colors(Simd simd, const ColorTile& tile, const PixelBox& pixels, const PlaneRows& plane);

/// Those of the two that the attachment has and does not clear.
void load_depth_and_stencil(Simd simd, const DepthAttachment& attachment, const PlaneRows& plane,
                            const PixelBox& pixels, DepthTile& tile);
/// As many samples as the plane has.
void store_depth_and_stencil(Simd simd, const DepthTile& tile, const PixelBox& pixels,
                             const PlaneRows& plane);

/// Copies the first sample's depth into rows that cover `area`.
void copy_tile_depth(const DepthTile& tile, const PixelBox& pixels, const PixelBox& area,
                     float* rows);

/// Resolves the tile, in the working space. That overwrites its first sample.
void store_resolved(Simd simd, const Storage& storage, ColorTile& tile, const PixelBox& pixels,
                    const PlaneRows& plane);

/// A picture that is being made of some of a plane's pixels.
struct PictureTarget {
  std::uint8_t* bytes_at(PixelPoint pixel) const {
    const int y = flip_y ? area.bottom - 1 - pixel.y : pixel.y - area.top;
    return &image.row(y)[(pixel.x - area.left) * bytes_per_pixel(image.format())];
  }

  Image& image;
  OutputStage stage;
  PixelBox area;
  bool flip_y = false;
};

/// Resolves the tile and encodes it. Returns how many pixels held a NaN.
int encode_tile(Simd simd, const Storage& storage, ColorTile& tile, const PixelBox& pixels,
                const PictureTarget& picture);

}  // namespace graycard
