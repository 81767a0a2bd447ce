// The visible fragments of a tile's pending primitives, packed into full vectors for shading.
#pragma once

#include <array>
#include <cstdint>

#include "core/batch.h"
#include "graycard/execution.h"
#include "raster/depth_tile.h"

namespace graycard {

/// One primitive's fragments in one block.
struct Span {
  std::uint16_t block;
  PixelMask pixels;  ///< Those that were shaded, in this order.
};

/// One primitive's fragments and spans. Each starts where the run before ends.
struct Run {
  Pending source;
  int fragments_end;
  int spans_end;
};

struct FragmentBatch {
  PixelPoint origin{};  ///< The tile's.
  int count = 0;
  /// x + 256 y, from the tile's origin.
  BatchOf<std::int32_t> pixels{};

  int span_count = 0;
  std::array<Span, batch_size + 1> spans;
  /// The pixels to write for each sample: by span, then sample.
  std::array<PixelMask, (batch_size + 1) * max_samples> coverage;

  int run_count = 0;
  std::array<Run, batch_size + 1> runs;

  void clear() { count = span_count = run_count = 0; }
};

/// A place in a tile's pending primitives.
struct PendingCursor {
  int primitive = 0;
  std::uint32_t block = 0;
};

/// Adds to `batch` from `cursor` up to the primitive `end`. Returns false if it stopped early
/// because the batch is full.
bool collect_fragments(Simd simd, const DepthTile& tile, PendingCursor& cursor, int end,
                       FragmentBatch& batch);

/// Removes from the coverage the fragments whose alpha is less than `cutoff`.
void discard_fragments(Simd simd, const BatchFloats& alpha, float cutoff, int samples,
                       FragmentBatch& batch);

/// Removes from the coverage the samples whose bit is clear in their fragment's word of `kept`.
void mask_samples(Simd simd, const BatchFloats& kept, int samples, FragmentBatch& batch);

}  // namespace graycard
