// Counts the pixels on which graycard and the oracle differ, over several scenes.
#pragma once

#include <string>

#include "support/rendering.h"

namespace graycard::test {

/// `tolerance` is a share of white, or of a brighter pixel.
inline void add_disagreement(Mismatch& total, int seed, oracle::Result expected,
                             const Rendering& actual, double tolerance) {
  const Mismatch light = compare(expected.light, actual.light, tolerance, tolerance);
  // A code may be either neighbor of a value that is within tolerance of a tie, and the sRGB curve
  // magnifies an error by up to 12.92.
  const Mismatch codes = compare(unrounded_codes(std::move(expected.encoded)), actual.codes,
                                 0.5 + 255 * 12.92 * tolerance);
  const Mismatch& worse = codes.pixels > light.pixels ? codes : light;
  if (worse.pixels == 0) return;
  total.pixels += worse.pixels;
  total.worst_error = std::max(total.worst_error, light.worst_error);
  total.worst += "seed " + std::to_string(seed) + ", " + std::to_string(worse.pixels) +
                 " pixels: " + worse.worst + "\n";
}

}  // namespace graycard::test
