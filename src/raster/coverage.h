// Exact coverage and the depth test, in one tile.
#pragma once

#include <cstdint>
#include <span>

#include "raster/assemble.h"
#include "raster/depth_tile.h"

namespace graycard {

void clear_depth(Simd simd, PixelPoint origin, float depth, DepthTile& tile);

/// Rasterizes the first of `entries` and those of the same draw after it for as
/// long as the tile has room. Each that passes anywhere becomes pending. Returns how many it took.
std::size_t rasterize(Simd simd, const PrimitiveList& list, std::span<const std::uint32_t> entries,
                      const DepthState& state, DepthTile& tile);

}  // namespace graycard
