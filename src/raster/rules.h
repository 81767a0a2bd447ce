// The choices that the APIs leave to a rasterizer. The defaults are graycard's own.
#pragma once

#include <optional>

#include "raster/grid.h"

namespace graycard {

/// In pixels, as Direct3D has it.
inline constexpr double multisampled_line_width = 1.4;

struct RasterRules {
  /// Vertices snap to this many fraction bits, up to subpixel_bits.
  int snap_bits = subpixel_bits;
  /// Primitives are clipped to this rather than to the guard band.
  std::optional<PixelBox> clip_box;
  /// A clipped triangle's depth and attributes vary over its own three vertices, snapped, rather
  /// than over the corners that clipping leaves.
  bool snaps_before_clipping = false;
  /// Unless it is 0, picks how each snapped vertex of a triangle is moved, by up to `jitter`
  /// subpixels and the viewport's slack.
  std::uint32_t jitter_seed = 0;
  int jitter = 0;

  /// Of a multisampled line, as a multiple of its width in whole pixels.
  std::optional<double> line_width;
  /// Multisampled lines follow the diamond rule too, and cover all samples of a pixel.
  bool aliased_lines = false;
  /// In pixels: added to both ends of each line.
  double line_extension = 0;
  /// Moves each line.
  SubpixelPoint line_offset{0, 0};
  /// A line runs between the centers of the pixels that hold its ends, as Bresenham's does.
  bool lines_join_centers = false;
};

}  // namespace graycard
