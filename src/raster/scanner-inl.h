// Tests one primitive's edges and depth at the samples of a tile, and marks where it passes.
#if defined(GRAYCARD_RASTER_SCANNER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_RASTER_SCANNER_INL_H
#undef GRAYCARD_RASTER_SCANNER_INL_H
#else
#define GRAYCARD_RASTER_SCANNER_INL_H
#endif

#include <algorithm>
#include <bit>

#include "raster/depth-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

/// A group is 4x4 blocks, which are tested side by side as a block's pixels are. In pixels.
constexpr int group_size = block_size * block_size;

/// What is the same for all primitives of a draw.
struct ScanTarget {
  HWY_INLINE ScanTarget(const DepthState& state, DepthTile& depth_tile)
      : test(state.test),
        write(mask_of(state.write ? all_lanes : 0)),
        rounds(depth_tile.highest_code != 0),
        tile(depth_tile),
        depths(tile.depth.data()),
        owners(tile.owner.data()) {}

  DepthComparison test;
  Mask write;
  bool rounds;  ///< To a normalized buffer.
  DepthTile& tile;
  BlockOf<float>* depths;
  BlockOf<std::int32_t>* owners;
};

/// An edge's value is the sum of three: at a sample of a starting pixel, from there to a block, and
/// from there to a pixel.
template <bool multisampled, std::size_t edge_count>
class Scanner {
 public:
  using PerEdge = std::array<std::int32_t, edge_count>;

  /// `a` and `b` are what each edge's value gains from one column and one row to the next.
  HWY_INLINE Scanner(const ScanTarget& target, const PerEdge& a, const PerEdge& b,
                     PixelPoint anchor, const DepthPlane& plane)
      : target_(target),
        a_(a),
        b_(b),
        anchor_(anchor),
        plane_(plane),
        owner_(splat_int(target.tile.first_owner + target.tile.pending_count)) {
    GRAYCARD_UNROLL
    for (int part = 0; part < parts; ++part) {
      const Ints column = truncate(load(&block_columns[part * lanes]));
      const Ints row = truncate(load(&block_rows[part * lanes]));
      GRAYCARD_UNROLL
      for (std::size_t e = 0; e < edge_count; ++e)
        in_block_[part][e] = splat_int(a[e]) * column + splat_int(b[e]) * row;
    }
  }

  /// Takes `value(sample, edge)` in the starting pixel, which is a block's first.
  template <typename Value>
  HWY_INLINE void start_at(const Value& value) {
    for (int sample = 0; sample < samples(); ++sample) {
      GRAYCARD_UNROLL
      for (std::size_t e = 0; e < edge_count; ++e) {
        at_start_[sample][e] = value(sample, e);
        greatest_[e] = sample == 0 ? at_start_[0][e] : std::max(greatest_[e], at_start_[sample][e]);
      }
    }
  }

  /// Scans the group at the corner of `area`, as far as it is inside that.
  HWY_INLINE void scan_group(const PixelBox& area, PixelPoint from_start) {
    GRAYCARD_UNROLL
    for (std::size_t e = 0; e < edge_count; ++e) {
      const Ints to_group = splat_int(a_[e] * from_start.x + b_[e] * from_start.y);
      GRAYCARD_UNROLL
      for (int part = 0; part < parts; ++part) {
        store(to_group + hn::ShiftLeft<2>(in_block_[part][e]), &to_block_[e][part * lanes]);
      }
    }
    const int columns = std::min((area.width() + block_size - 1) >> 2, block_size);
    const int rows = std::min((area.height() + block_size - 1) >> 2, block_size);
    unsigned blocks = ((1U << columns) - 1) * 0x1111 & ((1U << (block_size * rows)) - 1);
    if (multisampled || columns * rows > 4) blocks &= blocks_not_outside();
    if (HWY_LIKELY(!target_.rounds)) {
      scan_blocks<false>({area.left, area.top}, blocks);
    } else {
      scan_blocks<true>({area.left, area.top}, blocks);
    }
  }

 private:
  static constexpr int parts = block_pixels / lanes;

  HWY_INLINE int samples() const { return multisampled ? target_.tile.samples.count : 1; }

  HWY_INLINE unsigned blocks_not_outside() const {
    unsigned blocks = 0;
    for (int i = 0; i < block_pixels; i += lanes) {
      Ints signs = hn::Zero(ints);
      GRAYCARD_UNROLL
      for (std::size_t e = 0; e < edge_count; ++e) {
        const std::int32_t rise = (block_size - 1) * (std::max(a_[e], 0) + std::max(b_[e], 0));
        signs = signs | (load(&to_block_[e][i]) + splat_int(greatest_[e] + rise));
      }
      blocks |= bits_of(as_mask(signs > splat_int(-1))) << i;
    }
    return blocks;
  }

  /// Nothing here branches on coverage, which for small triangles cannot be predicted.
  template <bool rounds>
  HWY_INLINE void scan_blocks(PixelPoint corner, unsigned blocks) {
    DepthTile& tile = target_.tile;
    const int first =
        ((corner.y - tile.origin.y) * tile_blocks_across + corner.x - tile.origin.x) >> 2;
    const Floats left = splat(static_cast<float>(corner.x - anchor_.x));
    const Floats top = splat(static_cast<float>(corner.y - anchor_.y));
    int touched = tile.touched_count;
    for (; blocks != 0; blocks &= blocks - 1) {
      const int i = std::countr_zero(blocks);
      const int block = first + (i >> 2) * tile_blocks_across + (i & 3);
      const bool passed =
          scan_block<rounds>(block, i, left + splat(block_columns[i]) * splat(block_size),
                             top + splat(block_rows[i]) * splat(block_size));
      tile.touched[touched] = static_cast<std::uint8_t>(block);
      touched += passed ? 1 : 0;
    }
    tile.touched_count = touched;
  }

  /// `left` and `top` are from the anchor. Returns whether any sample passed.
  template <bool rounds>
  HWY_INLINE bool scan_block(int block, int in_group, Floats left, Floats top) {
    Mask passed = mask_of(0);
    for (int part = 0, i = 0; part < parts; ++part, i += lanes) {
      std::array<Ints, edge_count> from_start;
      GRAYCARD_UNROLL
      for (std::size_t e = 0; e < edge_count; ++e)
        from_start[e] = splat_int(to_block_[e][in_group]) + in_block_[part][e];
      const Floats x = left + load(&block_columns[i]);
      const Floats y = top + load(&block_rows[i]);

      for (int sample = 0, count = samples(); sample < count; ++sample) {
        Ints signs = hn::Zero(ints);
        GRAYCARD_UNROLL
        for (std::size_t e = 0; e < edge_count; ++e)
          signs = signs | (from_start[e] + splat_int(at_start_[sample][e]));
        const Mask covered = as_mask(signs > splat_int(-1));
        if (lanes == 1 && !any(covered)) continue;

        const auto [dx, dy] =
            multisampled ? target_.tile.samples.fractions[sample] : std::array{0.5F, 0.5F};
        const Floats depth = as_stored(plane_.at(x + splat(dx), y + splat(dy)),
                                       rounds ? target_.tile.highest_code : 0);
        float* depths = &target_.depths[block * count + sample][i];
        std::int32_t* owners = &target_.owners[block * count + sample][i];
        const Floats stored = load(depths);
        const Mask passes = hn::And(covered, target_.test.passes(depth, stored));
        store(hn::IfThenElse(hn::And(passes, target_.write), depth, stored), depths);
        store(select(passes, owner_, load(owners)), owners);
        passed = hn::Or(passed, passes);
      }
    }
    return any(passed);
  }

  const ScanTarget& target_;
  const PerEdge a_, b_;
  const PixelPoint anchor_;
  const DepthPlane plane_;
  const Ints owner_;
  std::array<std::array<Ints, edge_count>, parts> in_block_;
  std::array<BlockOf<std::int32_t>, edge_count> to_block_;
  std::array<PerEdge, multisampled ? max_samples : 1> at_start_;
  PerEdge greatest_{};  ///< Of `at_start_`, over the samples.
};

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
