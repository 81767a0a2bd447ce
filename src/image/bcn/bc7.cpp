// BC7: eight modes of 8-bit RGBA.
#include <utility>

#include "image/bcn/partition.h"

namespace graycard::bcn {
namespace {

/// But for `subsets`, these are the widths of fields in bits.
struct Bc7Mode {
  int subsets;
  int pattern;
  int rotation;
  int index_selection;
  int color;
  int alpha;
  int endpoint_low_bit;  ///< The "P-bit", below all channels of one endpoint,
  int subset_low_bit;    ///< or of both endpoints of a subset.
  int index;
  int second_index;
};

constexpr Bc7Mode bc7_modes[8] = {{3, 4, 0, 0, 4, 0, 1, 0, 3, 0}, {2, 6, 0, 0, 6, 0, 0, 1, 3, 0},
                                  {3, 6, 0, 0, 5, 0, 0, 0, 2, 0}, {2, 6, 0, 0, 7, 0, 1, 0, 2, 0},
                                  {1, 0, 2, 1, 5, 6, 0, 0, 2, 3}, {1, 0, 2, 0, 7, 8, 0, 0, 2, 2},
                                  {1, 0, 0, 0, 7, 7, 1, 0, 4, 0}, {2, 6, 0, 0, 5, 5, 1, 0, 2, 0}};

constexpr auto fraction_of = [] {
  std::array<double, 256> fractions{};
  for (int code = 0; code < 256; ++code) fractions[code] = code / 255.0;
  return fractions;
}();

/// Two for each subset, widened to 8 bits.
std::array<std::array<int, 4>, 6> take_bc7_endpoints(Bits& bits, const Bc7Mode& mode) {
  std::array<std::array<int, 4>, 6> endpoints{};
  const std::array<int, 4> widths = {mode.color, mode.color, mode.color, mode.alpha};
  for (int c = 0; c < 4; ++c) {
    for (int e = 0; e < 2 * mode.subsets; ++e) endpoints[e][c] = bits.take(widths[c]);
  }
  const int extra = mode.endpoint_low_bit + mode.subset_low_bit;
  int low_bit = 0;
  for (int e = 0; e < 2 * mode.subsets; ++e) {
    if (mode.subset_low_bit == 0 || e % 2 == 0) low_bit = bits.take(extra);
    for (int c = 0; c < 4; ++c) {
      const int width = widths[c] + extra;
      const int high = (endpoints[e][c] << extra | low_bit) << (8 - width);
      endpoints[e][c] = widths[c] == 0 ? 255 : high | high >> width;
    }
  }
  return endpoints;
}

}  // namespace

void decode_bc7(Bits& bits, Texels& texels) {
  int number = 0;
  while (number < 8 && bits.take(1) == 0) ++number;
  if (number == 8) {
    texels.fill({0, 0, 0, 0});  // Reserved.
    return;
  }
  const Bc7Mode& mode = bc7_modes[number];
  const Partition partition(mode.subsets, bits.take(mode.pattern));
  const int rotation = bits.take(mode.rotation);
  const bool indices_swapped = bits.take(mode.index_selection) != 0;
  const auto endpoints = take_bc7_endpoints(bits, mode);
  std::array<int, 16> color_weights = partition.take_weights(bits, mode.index);
  std::array<int, 16> alpha_weights =
      mode.second_index == 0 ? color_weights : partition.take_weights(bits, mode.second_index);
  if (indices_swapped) std::swap(color_weights, alpha_weights);

  for (int i = 0; i < 16; ++i) {
    const int first = 2 * partition.subset_of(i);
    for (int c = 0; c < 4; ++c) {
      const int weight = c < 3 ? color_weights[i] : alpha_weights[i];
      texels[i][c] = fraction_of[interpolate(endpoints[first][c], endpoints[first + 1][c], weight)];
    }
    if (rotation != 0) std::swap(texels[i][rotation - 1], texels[i][3]);
  }
}

}  // namespace graycard::bcn
