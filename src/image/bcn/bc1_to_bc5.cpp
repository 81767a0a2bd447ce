// The halves that BC1 to BC5 blocks are made of. Each value is one division of two integers: the
// endpoints are not widened to 8 bits first, as many decoders and some GPUs do.
#include <algorithm>

#include "image/bcn/block.h"

namespace graycard::bcn {
namespace {

/// `step` of `steps` from `first` to `second`, where the code `highest` is 1.
double between(int first, int second, int step, int steps, int highest) {
  return static_cast<double>((steps - step) * first + step * second) / (steps * highest);
}

}  // namespace

void decode_colors(Bits& bits, ThreeColors three_colors, Texels& texels) {
  const int first = bits.take(16);
  const int second = bits.take(16);
  const int steps = first > second || three_colors == ThreeColors::never ? 3 : 2;
  std::array<std::array<double, 3>, 4> palette{};
  for (int c = 0; c < 3; ++c) {
    const int shift = std::array{11, 5, 0}[c];
    const int highest = c == 1 ? 63 : 31;
    for (int code = 0; code <= steps; ++code) {
      const int step = code == 0 ? 0 : code == 1 ? steps : code - 1;
      palette[code][c] =
          between(first >> shift & highest, second >> shift & highest, step, steps, highest);
    }
  }
  for (auto& texel : texels) {
    const int code = bits.take(2);
    std::copy_n(palette[code].begin(), 3, texel.begin());
    if (code > steps && three_colors == ThreeColors::with_transparent) texel[3] = 0;
  }
}

void decode_explicit_alpha(Bits& bits, Texels& texels) {
  for (auto& texel : texels) texel[3] = bits.take(4) / 15.0;
}

void decode_channel(Bits& bits, bool is_signed, int channel, Texels& texels) {
  const auto endpoint = [&] { return is_signed ? sign_extended(bits.take(8), 8) : bits.take(8); };
  const int first = endpoint();
  const int second = endpoint();
  const int steps = first > second ? 7 : 5;
  std::array<double, 8> palette = {0, 0, 0, 0, 0, 0, is_signed ? -1.0 : 0.0, 1};
  for (int code = 0; code <= steps; ++code) {
    const int step = code == 0 ? 0 : code == 1 ? steps : code - 1;
    // -128 and -127 both stand for -1.
    palette[code] =
        between(std::max(first, -127), std::max(second, -127), step, steps, is_signed ? 127 : 255);
  }
  for (auto& texel : texels) texel[channel] = palette[bits.take(3)];
}

}  // namespace graycard::bcn
