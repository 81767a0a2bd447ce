// How an ensemble lays out a batch: 16 invocations, each in 16 variants that err in different ways.
// Variant v of invocation i is in lane 16 v + i.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/batch.h"

namespace graycard {

inline constexpr int ensemble_size = 16;
inline constexpr int variant_count = batch_size / ensemble_size;

/// All but the first have rounding errors, with signs of their own.
namespace variant {
inline constexpr int exact = 0;
/// Four take their inputs from a little way along each diagonal.
inline constexpr int first_shifted = 1;
/// Where a value may be on either side of a threshold, these are put below it, above it, and by
/// lot.
inline constexpr int below = 5;
inline constexpr int above = 6;
inline constexpr int either = 7;
/// From here on, each image read gives an end of its range, in three pairs of opposites: the least
/// and the greatest, and then ends by lot.
inline constexpr int least_read = 8;
inline constexpr int first_drawn_read = 10;
/// Each gives the end that is farther from the exact value. At an edge in a G-buffer, that is the
/// other surface. A thorough look has had that in its first run, and takes any value between the
/// ends.
inline constexpr int farthest_read = 14;
/// Each gives the middle of its range, which shows how the result curves between the pairs.
inline constexpr int middle_read = 15;
}  // namespace variant

/// One value an invocation.
struct alignas(64) EnsembleFloats : std::array<float, ensemble_size> {};

/// What the variants say of a value.
struct Reach {
  /// From the center to the farther end.
  float radius(int i) const { return std::max(high[i] - center[i], center[i] - low[i]); }

  /// The value of the first variant that is running.
  EnsembleFloats center;
  EnsembleFloats low, high;
};

/// The directions of one step's errors.
struct Lots {
  /// A bit for each lane of a quad.
  unsigned of(int variant) const {
    const unsigned four = bits >> 4 * variant & 15;
    return by_lane ? four : (four & 1) * 15;
  }

  std::uint64_t bits;
  /// Only in a quad does a lane stand for a place on the screen. Otherwise it must not matter.
  bool by_lane;
};

}  // namespace graycard
