// One tile's depth and stencil buffers, and which primitive last passed at each sample.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "raster/primitive.h"
#include "scene/pipeline_state.h"

namespace graycard {

struct DepthState {
  DepthTest test = DepthTest::less;
  bool write = true;
  DepthBias bias;
};

template <typename T>
struct alignas(64) BlockOf : std::array<T, block_pixels> {};

struct PrimitiveList;

/// A primitive that has been rasterized, and waits to be shaded wherever it is still the owner.
struct Pending {
  const Primitive* primitive;
  const CornerWeights* weights;
  PixelBox bounds;           ///< Its pixels in this tile, in image coordinates.
  std::uint32_t blocks_end;  ///< Its blocks in `DepthTile::touched` end here.
  const PrimitiveList* list;
};

struct DepthTile {
  static constexpr int max_pending = 4096;
  static constexpr int max_touched = 16384;

  explicit DepthTile(const SamplePattern& pattern)
      : samples(pattern), depth(tile_blocks * pattern.count), owner(depth.size()) {}

  SamplePattern samples;
  PixelPoint origin{};
  /// Of a normalized depth buffer, to whose values each depth is rounded; 0 for floats.
  float highest_code = 0;
  /// By block, then sample. The second is empty until a pass has a stencil buffer.
  std::vector<BlockOf<float>> depth;
  std::vector<BlockOf<std::int32_t>> stencil;
  /// Pending primitive i is first_owner + i. Numbers are not used twice, so this needs no clearing.
  std::vector<BlockOf<std::int32_t>> owner;
  std::int32_t first_owner = 1;

  std::array<Pending, max_pending> pending;
  int pending_count = 0;
  /// The blocks in which each pending primitive passed, one primitive after another.
  std::array<std::uint8_t, max_touched + 1> touched;
  int touched_count = 0;

  bool has_room() const {
    return pending_count < max_pending && touched_count + tile_blocks <= max_touched;
  }

  void forget_pending() {
    first_owner += pending_count;
    pending_count = 0;
    touched_count = 0;
    if (first_owner > 1 << 30) {
      owner.assign(owner.size(), {});
      first_owner = 1;
    }
  }
};

}  // namespace graycard
