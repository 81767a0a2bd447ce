// Edges are evaluated in 32-bit lanes and stay exact. A sample's edge value changes by a multiple
// of 256 from pixel to pixel, so dropping its low 8 bits keeps its sign at every pixel; and a value
// too large to change sign within the area being scanned can be clamped.
#include "raster/coverage.h"

#include <algorithm>

#include <cstdlib>

#include "core/simd.h"
#include "raster/edges.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/coverage.cpp"
#include <hwy/foreach_target.h>

#include "raster/scanner-inl.h"
#include "raster/small_triangles-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

constexpr std::int64_t largest_edge_value = 1 << 30;
/// An edge whose a and b are less than this changes by under 2^29 across a tile. Any edge changes
/// by under 2^30 across a block.
constexpr std::int32_t tile_safe_step = 1 << 22;

/// Any primitive, of any size.
template <bool multisampled, std::size_t edge_count>
HWY_NOINLINE void scan_edges(const std::array<Edge, edge_count>& edges, const Primitive& primitive,
                             const PixelBox& bounds, const DepthState& state, DepthTile& tile) {
  std::array<std::int32_t, edge_count> a, b;
  std::int32_t steps = 0;
  GRAYCARD_UNROLL
  for (std::size_t e = 0; e < edge_count; ++e) {
    a[e] = edges[e].a;
    b[e] = edges[e].b;
    steps |= std::abs(a[e]) | std::abs(b[e]);
  }
  const PixelPoint anchor = first_block(bounds);
  const ScanTarget target(state, tile);
  Scanner<multisampled, edge_count> scanner(
      target, a, b, anchor, DepthPlane(primitive, anchor, state.bias, tile.highest_code));

  const int reach = steps < tile_safe_step ? tile_size : block_size;
  for (int top = anchor.y; top < bounds.bottom; top += reach) {
    for (int left = anchor.x; left < bounds.right; left += reach) {
      scanner.start_at([&](int sample, std::size_t e) {
        // A diamond line covers all of a pixel's samples or none.
        const SubpixelPoint offset =
            multisampled && edge_count == 4 && primitive.shape == Shape::diamond_line
                ? SubpixelPoint{subpixels / 2, subpixels / 2}
                : tile.samples.positions[sample];
        const std::int64_t value =
            edges[e].at(left * subpixels + offset.x, top * subpixels + offset.y);
        return static_cast<std::int32_t>(
            std::clamp(value >> subpixel_bits, -largest_edge_value, largest_edge_value));
      });
      const PixelBox area = intersection({left, top, left + reach, top + reach}, bounds);
      for (int y = top; y < area.bottom; y += group_size) {
        for (int x = left; x < area.right; x += group_size) {
          scanner.scan_group({x, y, area.right, area.bottom}, {x - left, y - top});
        }
      }
    }
  }
}

template <bool multisampled>
HWY_INLINE void scan_small(const SmallTriangles& set, int i, const PixelBox& bounds,
                           const ScanTarget& target) {
  const PixelPoint anchor = first_block(bounds);
  Scanner<multisampled, 3> scanner(target, {set.a[0][i], set.a[1][i], set.a[2][i]},
                                   {set.b[0][i], set.b[1][i], set.b[2][i]}, anchor,
                                   DepthPlane({set.depth[0][i], set.depth[1][i], set.depth[2][i]}));
  scanner.start_at([&](int sample, std::size_t e) { return set.at_anchor[sample][e][i]; });
  scanner.scan_group({anchor.x, anchor.y, bounds.right, bounds.bottom}, {0, 0});
}

template <bool multisampled>
std::size_t rasterize_samples(const PrimitiveList& list, std::span<const std::uint32_t> entries,
                              const DepthState& state, DepthTile& tile) {
  const ScanTarget target(state, tile);
  const Primitive* primitives = list.primitives.data();
  const std::uint32_t draw = primitives[entries[0]].draw;
  SmallTriangles set;
  std::size_t taken = 0;
  while (taken < entries.size() && primitives[entries[taken]].draw == draw) {
    const int count = set.load_from(primitives, entries.subspan(taken));
    const unsigned small = set.set_up(count, tile) & (is_biased(state.bias) ? 0 : ~0U);
    for (int i = 0; i < count; ++i, ++taken) {
      if (!tile.has_room()) return taken;
      __builtin_prefetch(
          &primitives[entries[std::min(taken + SmallTriangles::capacity, entries.size() - 1)]]);
      const Primitive& primitive = primitives[entries[taken]];
      const int touched_before = tile.touched_count;
      Pending& pending = tile.pending[tile.pending_count];
      if ((small >> i & 1) != 0) {
        const PixelBox bounds = {set.bounds[0][i], set.bounds[1][i], set.bounds[2][i],
                                 set.bounds[3][i]};
        pending.bounds = bounds;
        scan_small<multisampled>(set, i, bounds, target);
      } else {
        pending.bounds = intersection(pixel_bounds(primitive, tile.samples), tile_box(tile.origin));
        if (primitive.shape == Shape::triangle) {
          scan_edges<multisampled>(triangle_edges(primitive), primitive, pending.bounds, state,
                                   tile);
        } else {
          scan_edges<multisampled>(quad_edges(primitive), primitive, pending.bounds, state, tile);
        }
      }
      pending.primitive = &primitive;
      pending.weights = list.weights_of(primitive);
      pending.list = &list;
      pending.blocks_end = tile.touched_count;
      tile.pending_count += tile.touched_count > touched_before ? 1 : 0;
    }
  }
  return taken;
}

std::size_t rasterize_draw(const PrimitiveList& list, std::span<const std::uint32_t> entries,
                           const DepthState& state, DepthTile& tile) {
  return tile.samples.count == 1 ? rasterize_samples<false>(list, entries, state, tile)
                                 : rasterize_samples<true>(list, entries, state, tile);
}

void fill_depth(float depth, DepthTile& tile) {
  // Clamping also makes -0 into +0, as the comparison of bits needs.
  const Floats value = as_stored(saturate(splat(depth)), tile.highest_code);
  for (BlockOf<float>& block : tile.depth) {
    for (int i = 0; i < block_pixels; i += lanes) store(value, &block[i]);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void clear_depth(Simd simd, PixelPoint origin, float depth, DepthTile& tile) {
  tile.origin = origin;
  tile.forget_pending();
  GRAYCARD_KERNEL(simd, fill_depth)(depth, tile);
}

std::size_t rasterize(Simd simd, const PrimitiveList& list, std::span<const std::uint32_t> entries,
                      const DepthState& state, DepthTile& tile) {
  return GRAYCARD_KERNEL(simd, rasterize_draw)(list, entries, state, tile);
}

}  // namespace graycard
#endif
