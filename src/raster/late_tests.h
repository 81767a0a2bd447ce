// The tests that are made on a batch of fragments, after rasterizing: for a fragment that may be
// discarded or that has its own depth, and for those that few draws use.
#pragma once

#include "raster/fragments.h"

namespace graycard {

struct LateTests {
  const DepthState& depth;
  const Stencil* stencil = nullptr;
  const BatchFloats* depths = nullptr;  ///< In place of the primitives' own.
};

/// Tests and writes stencil and depth, and removes the samples that fail from the coverage.
void run_late_tests(Simd simd, const LateTests& tests, FragmentBatch& batch, DepthTile& tile);

/// Removes the pixels outside `box` from the coverage.
void apply_scissor(const PixelBox& box, int samples, FragmentBatch& batch);

}  // namespace graycard
