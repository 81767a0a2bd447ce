#include "raster/late_tests.h"

#include <bit>
#include <span>

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/late_tests.cpp"
#include <hwy/foreach_target.h>

#include "raster/depth-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

HWY_INLINE Ints stencil_after(StencilOp op, Ints value, Ints reference) {
  switch (op) {
    case StencilOp::zero:
      return splat_int(0);
    case StencilOp::replace:
      return reference;
    case StencilOp::increment_clamp:
      return hn::Min(value + splat_int(1), splat_int(255));
    case StencilOp::decrement_clamp:
      return hn::Max(value - splat_int(1), splat_int(0));
    case StencilOp::invert:
      return splat_int(255) - value;
    case StencilOp::increment_wrap:
      return value + splat_int(1);
    case StencilOp::decrement_wrap:
      return value - splat_int(1);
    default:
      return value;
  }
}

/// Returns the covered samples that pass the stencil test.
HWY_NOINLINE Mask test_stencil(const StencilFace& face, Mask covered, Mask depth_passes,
                               std::int32_t* stored) {
  const Ints value = load(stored);
  const Ints reference = splat_int(face.reference);
  const Ints read_mask = splat_int(face.read_mask);
  const Mask passes = DepthComparison(face.test).passes(from_bits(reference & read_mask),
                                                        from_bits(value & read_mask));
  const Ints result = select(passes,
                             select(depth_passes, stencil_after(face.pass, value, reference),
                                    stencil_after(face.depth_fail, value, reference)),
                             stencil_after(face.fail, value, reference));
  const Ints written = select(covered, splat_int(face.write_mask), splat_int(0));
  store((result & written) | hn::AndNot(written, value), stored);
  return hn::And(covered, passes);
}

void test_batch(const LateTests& tests, FragmentBatch& batch, DepthTile& tile) {
  const DepthComparison test(tests.depth.test);
  const Mask writes = mask_of(tests.depth.write ? all_lanes : 0);
  const int samples = tile.samples.count;
  int span = 0;
  int first_fragment = 0;
  for (const Run& run : std::span(batch.runs).first(batch.run_count)) {
    const Primitive& primitive = *run.source.primitive;
    const PixelPoint anchor = first_block(run.source.bounds);
    const DepthPlane plane(primitive, anchor, tests.depth.bias, tile.highest_code);
    for (; span < run.spans_end; ++span) {
      const auto [block, pixels] = batch.spans[span];
      const PixelPoint corner = block_corner(tile.origin, block);
      const auto left = static_cast<float>(corner.x - anchor.x);
      const auto top = static_cast<float>(corner.y - anchor.y);
      for (int sample = 0; sample < samples; ++sample) {
        const auto& [dx, dy] = tile.samples.fractions[sample];
        PixelMask& coverage = batch.coverage[span * samples + sample];
        unsigned passed = 0;
        for (int i = 0; i < block_pixels; i += lanes) {
          Floats depth = plane.at(load(&block_columns[i]) + splat(left + dx),
                                  load(&block_rows[i]) + splat(top + dy));
          if (tests.depths != nullptr) {
            const int next = first_fragment + std::popcount(pixels & ((1U << i) - 1));
            depth = saturate(unpack_lanes(load(&(*tests.depths)[next]), pixels >> i & all_lanes));
          }
          depth = as_stored(depth, tile.highest_code);
          float* stored = &tile.depth[block * samples + sample][i];
          const Mask depth_passes = test.passes(depth, load(stored));
          Mask passes = mask_of(coverage >> i);
          if (tests.stencil != nullptr) {
            passes =
                test_stencil(primitive.back_facing ? tests.stencil->back : tests.stencil->front,
                             passes, depth_passes, &tile.stencil[block * samples + sample][i]);
          }
          passes = hn::And(passes, depth_passes);
          store(hn::IfThenElse(hn::And(passes, writes), depth, load(stored)), stored);
          passed |= bits_of(passes) << i;
        }
        coverage = passed;
      }
      first_fragment += std::popcount(pixels);
    }
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void run_late_tests(Simd simd, const LateTests& tests, FragmentBatch& batch, DepthTile& tile) {
  GRAYCARD_KERNEL(simd, test_batch)(tests, batch, tile);
}

void apply_scissor(const PixelBox& box, int samples, FragmentBatch& batch) {
  const auto first_bits = [](int count, int each) {
    return (1U << each * std::clamp(count, 0, block_size)) - 1;
  };
  for (int span = 0; span < batch.span_count; ++span) {
    const PixelPoint corner = block_corner(batch.origin, batch.spans[span].block);
    const unsigned columns =
        first_bits(box.right - corner.x, 1) & ~first_bits(box.left - corner.x, 1);
    const unsigned rows =
        first_bits(box.bottom - corner.y, block_size) & ~first_bits(box.top - corner.y, block_size);
    for (int sample = 0; sample < samples; ++sample)
      batch.coverage[span * samples + sample] &= columns * 0x1111 & rows;
  }
}

}  // namespace graycard
#endif
