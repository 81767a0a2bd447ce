// Packing and discarding fragments.
#include "raster/fragments.h"

#include <bit>

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/fragments.cpp"
#include <hwy/foreach_target.h>

#include "core/lane_bits-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

/// A block's pixels as FragmentBatch numbers them.
constexpr BlockOf<std::int32_t> pixels_in_block = {
    {0, 1, 2, 3, 256, 257, 258, 259, 512, 513, 514, 515, 768, 769, 770, 771}};

HWY_INLINE unsigned owned_pixels(const BlockOf<std::int32_t>& owners, Ints owner) {
  unsigned pixels = 0;
  for (int i = 0; i < block_pixels; i += lanes)
    pixels |= bits_of(as_mask(load(&owners[i]) == owner)) << i;
  return pixels;
}

template <bool multisampled>
HWY_INLINE bool collect_samples(const DepthTile& tile, PendingCursor& cursor, int end,
                                FragmentBatch& batch) {
  const int samples = multisampled ? tile.samples.count : 1;
  const BlockOf<std::int32_t>* owners = tile.owner.data();
  int primitive = cursor.primitive;
  std::uint32_t next = cursor.block;
  int count = batch.count;
  int spans = batch.span_count;
  int runs = batch.run_count;

  // Empty spans and runs are written and then overwritten, which costs less than a branch.
  for (; primitive < end; ++primitive) {
    const Pending& source = tile.pending[primitive];
    const Ints owner = splat_int(tile.first_owner + primitive);
    const int count_before = count;
    for (; next < source.blocks_end && count <= batch_size - block_pixels; ++next) {
      const int block = tile.touched[next];
      unsigned pixels = 0;
      for (int sample = 0; sample < samples; ++sample) {
        const unsigned owned = owned_pixels(owners[block * samples + sample], owner);
        batch.coverage[spans * samples + sample] = owned;
        pixels |= owned;
      }
      batch.spans[spans] = {static_cast<std::uint16_t>(block), static_cast<PixelMask>(pixels)};
      spans += pixels != 0 ? 1 : 0;

      const Ints corner =
          splat_int(block_size * (block % tile_blocks_across + 256 * (block / tile_blocks_across)));
      for (int i = 0; i < block_pixels; i += lanes) {
        const unsigned bits = pixels >> i & all_lanes;
        store(pack_lanes(corner + load(&pixels_in_block[i]), bits), &batch.pixels[count]);
        count += std::popcount(bits);
      }
    }
    batch.runs[runs] = {source, count, spans};
    runs += count > count_before ? 1 : 0;
    if (next < source.blocks_end) break;
  }

  cursor = {primitive, next};
  batch.count = count;
  batch.span_count = spans;
  batch.run_count = runs;
  return primitive == end;
}

bool collect(const DepthTile& tile, PendingCursor& cursor, int end, FragmentBatch& batch) {
  return tile.samples.count == 1 ? collect_samples<false>(tile, cursor, end, batch)
                                 : collect_samples<true>(tile, cursor, end, batch);
}

void discard(const BatchFloats& alpha, float cutoff, int samples, FragmentBatch& batch) {
  int next = 0;
  for (int span = 0; span < batch.span_count; ++span) {
    unsigned dropped = 0;
    for (int i = 0; i < block_pixels; i += lanes) {
      const unsigned bits = batch.spans[span].pixels >> i & all_lanes;
      dropped |= bits_of(unpack_lanes(load(&alpha[next]), bits) < splat(cutoff)) << i;
      next += std::popcount(bits);
    }
    for (int sample = 0; sample < samples; ++sample)
      batch.coverage[span * samples + sample] &= ~dropped;
  }
}

void mask(const BatchFloats& kept, int samples, FragmentBatch& batch) {
  int next = 0;
  for (int span = 0; span < batch.span_count; ++span) {
    for (int i = 0; i < block_pixels; i += lanes) {
      const unsigned bits = batch.spans[span].pixels >> i & all_lanes;
      const Ints words = bits_of(unpack_lanes(load(&kept[next]), bits));
      next += std::popcount(bits);
      for (int sample = 0; sample < samples; ++sample) {
        const unsigned dropped = bits_of(as_mask((words & splat_int(1 << sample)) == splat_int(0)));
        batch.coverage[span * samples + sample] &= ~(dropped << i);
      }
    }
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

bool collect_fragments(Simd simd, const DepthTile& tile, PendingCursor& cursor, int end,
                       FragmentBatch& batch) {
  batch.origin = tile.origin;
  return GRAYCARD_KERNEL(simd, collect)(tile, cursor, end, batch);
}

void discard_fragments(Simd simd, const BatchFloats& alpha, float cutoff, int samples,
                       FragmentBatch& batch) {
  GRAYCARD_KERNEL(simd, discard)(alpha, cutoff, samples, batch);
}

void mask_samples(Simd simd, const BatchFloats& kept, int samples, FragmentBatch& batch) {
  GRAYCARD_KERNEL(simd, mask)(kept, samples, batch);
}

}  // namespace graycard
#endif
