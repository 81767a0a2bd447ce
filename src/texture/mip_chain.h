// Mip chains, as graycard makes them and as drivers may.
#pragma once

#include <array>
#include <vector>

#include "graycard/image.h"

namespace graycard {

/// How an odd number of texels is halved. All agree on an even one.
enum class Halving {
  area,      ///< graycard's own.
  bilinear,  ///< One sample at the new texel's center, as a blit takes.
  pairs,     ///< The last texel is dropped.
};

/// Of the texels 2i, 2i + 1, ... that make texel i of a halved row or column.
struct MipWeights {
  int count;
  std::array<double, 3> weights;
};

MipWeights mip_weights(int size, int i, Halving halving);

/// Levels 1, 2, ... down to 1x1 of an rgba8, rgba16 or rgba32f image, in its format; each side is
/// halved and rounded down. A level is the area average of the unrounded level above, in the light
/// that `curve` decodes to, encoded again and rounded with exact ties up. Alpha is averaged alone.
std::vector<Image> build_mip_levels(const Image& top, Curve curve, Halving halving = Halving::area);

}  // namespace graycard
