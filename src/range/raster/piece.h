// One primitive in one tile, with all that is uncertain about its place and its depth.
#pragma once

#include <glm/geometric.hpp>

#include <vector>

#include "frame/frame.h"
#include "range/profile.h"
#include "range/raster/sample_state.h"

namespace graycard {

/// A float transform leaves depth this many last places out.
inline constexpr float depth_places = 4;

/// How far float arithmetic may leave each draw's vertices from their places, before the division
/// by w. x and y are in pixels.
struct VertexSlack {
  std::vector<glm::dvec2> across;
  std::vector<float> depth;
};

/// What is drawn, and by which rasterizer.
struct Rasterization {
  const DrawPass& pass;
  const Viewport& viewport;
  const VertexSlack& slack;
  const Profile& profile;
  bool shares_depth;  ///< With an earlier pass or a later step.
};

struct Piece {
  struct PixelDepth {
    float center, slack;
  };

  /// Of the pixel y * tile_size + x.
  PixelDepth depth_at(unsigned pixel) const {
    const unsigned row = pixel / tile_size;
    const glm::dvec3 place(1, pixel % tile_size, row);
    return {static_cast<float>(glm::dot(depth, place)),
            std::max(static_cast<float>(glm::dot(depth_slack, place)), 0.0F)};
  }

  DepthRange depth_at(PixelDepth pixel, int sample) const {
    return {std::clamp(pixel.center + (depth_offsets[sample][0] - pixel.slack), 0.0F, 1.0F),
            std::clamp(pixel.center + (depth_offsets[sample][1] + pixel.slack), 0.0F, 1.0F), plane};
  }

  Pending source;
  std::uint32_t state;  ///< Into DrawList::states.
  /// In subpixels: how far a GPU may have it from here, and how far its attributes.
  int reach;
  float attribute_reach;
  bool is_sliver;
  bool is_needle;
  /// Floats move its vertices so far apart or together that, as a sliver, it may cover nothing.
  bool may_vanish;
  /// At the center of the tile's first pixel, and the change a pixel in x and in y.
  glm::dvec3 depth;
  glm::dvec3 depth_slack;  ///< Likewise. Where it is positive, it widens the offsets.
  /// By sample: the ends of its depth's range, from the depth at the pixel's center.
  std::array<std::array<float, 2>, max_samples> depth_offsets;
  std::uint32_t plane;
  /// Equal for two rasterizers when its attributes differ by no more than a shift of the image.
  std::uint32_t signature;
};

/// So thin that a shift by `reach` subpixels may step over a sample.
bool is_sliver(const Primitive& primitive, int reach);
/// It is that thin near its tips, whatever the reach.
bool is_needle(const Primitive& primitive);

/// `source` has its bounds in the tile at `origin`.
Piece make_piece(const Rasterization& drawn, const Pending& source, PixelPoint origin);

/// How far a depth may be off whatever computed it, rounding to the buffer included.
float least_depth_error(const DrawPass& pass, const Profile& profile);

}  // namespace graycard
