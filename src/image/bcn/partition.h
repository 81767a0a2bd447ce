// What BC6H and BC7 share: the ways to split a block into subsets, and interpolation by an index.
#pragma once

#include "image/bcn/block.h"

namespace graycard::bcn {

class Partition {
 public:
  /// 1 to 3 subsets, in pattern 0 to 63.
  Partition(int subsets, int pattern);

  int subset_of(int texel) const { return static_cast<int>(subsets_ >> 2 * texel & 3); }

  /// Reads an index of `width` bits for each texel, and gives its weight from 0 to 64. One texel of
  /// each subset, its anchor, stores a bit fewer.
  std::array<int, 16> take_weights(Bits& bits, int width) const;

 private:
  std::uint32_t subsets_ = 0;  ///< Two bits a texel.
  std::uint32_t anchors_ = 1;  ///< One bit a texel.
};

constexpr int interpolate(int first, int second, int weight) {
  return ((64 - weight) * first + weight * second + 32) >> 6;
}

}  // namespace graycard::bcn
