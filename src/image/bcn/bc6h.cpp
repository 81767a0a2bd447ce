// BC6H: fourteen modes of half-float RGB.
#include <algorithm>
#include <cstdlib>

#include "color/pixel_format.h"
#include "image/bcn/partition.h"

namespace graycard::bcn {
namespace {

/// A channel and an endpoint. Endpoints 2 and 3 belong to the second subset.
enum Field : std::uint8_t { unused, r0, g0, b0, r1, g1, b1, r2, g2, b2, r3, g3, b3 };

/// The block's next bits are bits `first` to `last` of a field, which may count down.
struct Run {
  Field field;
  std::uint8_t first;
  std::uint8_t last;
};

struct Bc6hMode {
  int number;
  int endpoint_bits;
  /// Of the endpoints after the first. With fewer than `endpoint_bits`, they are offsets from it.
  std::array<int, 3> other_bits;
  Run runs[23];
};

// clang-format off
constexpr Bc6hMode bc6h_modes[] = {
    {0, 10, {5, 5, 5}, {{g2, 4, 4}, {b2, 4, 4}, {b3, 4, 4}, {r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9},
      {r1, 0, 4}, {g3, 4, 4}, {g2, 0, 3}, {g1, 0, 4}, {b3, 0, 0}, {g3, 0, 3}, {b1, 0, 4},
      {b3, 1, 1}, {b2, 0, 3}, {r2, 0, 4}, {b3, 2, 2}, {r3, 0, 4}, {b3, 3, 3}}},
    {1, 7, {6, 6, 6}, {{g2, 5, 5}, {g3, 4, 4}, {g3, 5, 5}, {r0, 0, 6}, {b3, 0, 0}, {b3, 1, 1},
      {b2, 4, 4}, {g0, 0, 6}, {b2, 5, 5}, {b3, 2, 2}, {g2, 4, 4}, {b0, 0, 6}, {b3, 3, 3},
      {b3, 5, 5}, {b3, 4, 4}, {r1, 0, 5}, {g2, 0, 3}, {g1, 0, 5}, {g3, 0, 3}, {b1, 0, 5},
      {b2, 0, 3}, {r2, 0, 5}, {r3, 0, 5}}},
    {2, 11, {5, 4, 4}, {{r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9}, {r1, 0, 4}, {r0, 10, 10}, {g2, 0, 3},
      {g1, 0, 3}, {g0, 10, 10}, {b3, 0, 0}, {g3, 0, 3}, {b1, 0, 3}, {b0, 10, 10}, {b3, 1, 1},
      {b2, 0, 3}, {r2, 0, 4}, {b3, 2, 2}, {r3, 0, 4}, {b3, 3, 3}}},
    {6, 11, {4, 5, 4}, {{r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9}, {r1, 0, 3}, {r0, 10, 10}, {g3, 4, 4},
      {g2, 0, 3}, {g1, 0, 4}, {g0, 10, 10}, {g3, 0, 3}, {b1, 0, 3}, {b0, 10, 10}, {b3, 1, 1},
      {b2, 0, 3}, {r2, 0, 3}, {b3, 0, 0}, {b3, 2, 2}, {r3, 0, 3}, {g2, 4, 4}, {b3, 3, 3}}},
    {10, 11, {4, 4, 5}, {{r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9}, {r1, 0, 3}, {r0, 10, 10}, {b2, 4, 4},
      {g2, 0, 3}, {g1, 0, 3}, {g0, 10, 10}, {b3, 0, 0}, {g3, 0, 3}, {b1, 0, 4}, {b0, 10, 10},
      {b2, 0, 3}, {r2, 0, 3}, {b3, 1, 1}, {b3, 2, 2}, {r3, 0, 3}, {b3, 4, 4}, {b3, 3, 3}}},
    {14, 9, {5, 5, 5}, {{r0, 0, 8}, {b2, 4, 4}, {g0, 0, 8}, {g2, 4, 4}, {b0, 0, 8}, {b3, 4, 4},
      {r1, 0, 4}, {g3, 4, 4}, {g2, 0, 3}, {g1, 0, 4}, {b3, 0, 0}, {g3, 0, 3}, {b1, 0, 4},
      {b3, 1, 1}, {b2, 0, 3}, {r2, 0, 4}, {b3, 2, 2}, {r3, 0, 4}, {b3, 3, 3}}},
    {18, 8, {6, 5, 5}, {{r0, 0, 7}, {g3, 4, 4}, {b2, 4, 4}, {g0, 0, 7}, {b3, 2, 2}, {g2, 4, 4},
      {b0, 0, 7}, {b3, 3, 3}, {b3, 4, 4}, {r1, 0, 5}, {g2, 0, 3}, {g1, 0, 4}, {b3, 0, 0},
      {g3, 0, 3}, {b1, 0, 4}, {b3, 1, 1}, {b2, 0, 3}, {r2, 0, 5}, {r3, 0, 5}}},
    {22, 8, {5, 6, 5}, {{r0, 0, 7}, {b3, 0, 0}, {b2, 4, 4}, {g0, 0, 7}, {g2, 5, 5}, {g2, 4, 4},
      {b0, 0, 7}, {g3, 5, 5}, {b3, 4, 4}, {r1, 0, 4}, {g3, 4, 4}, {g2, 0, 3}, {g1, 0, 5},
      {g3, 0, 3}, {b1, 0, 4}, {b3, 1, 1}, {b2, 0, 3}, {r2, 0, 4}, {b3, 2, 2}, {r3, 0, 4},
      {b3, 3, 3}}},
    {26, 8, {5, 5, 6}, {{r0, 0, 7}, {b3, 1, 1}, {b2, 4, 4}, {g0, 0, 7}, {b2, 5, 5}, {g2, 4, 4},
      {b0, 0, 7}, {b3, 5, 5}, {b3, 4, 4}, {r1, 0, 4}, {g3, 4, 4}, {g2, 0, 3}, {g1, 0, 4},
      {b3, 0, 0}, {g3, 0, 3}, {b1, 0, 5}, {b2, 0, 3}, {r2, 0, 4}, {b3, 2, 2}, {r3, 0, 4},
      {b3, 3, 3}}},
    {30, 6, {6, 6, 6}, {{r0, 0, 5}, {g3, 4, 4}, {b3, 0, 0}, {b3, 1, 1}, {b2, 4, 4}, {g0, 0, 5},
      {g2, 5, 5}, {b2, 5, 5}, {b3, 2, 2}, {g2, 4, 4}, {b0, 0, 5}, {g3, 5, 5}, {b3, 3, 3},
      {b3, 5, 5}, {b3, 4, 4}, {r1, 0, 5}, {g2, 0, 3}, {g1, 0, 5}, {g3, 0, 3}, {b1, 0, 5},
      {b2, 0, 3}, {r2, 0, 5}, {r3, 0, 5}}},
    {3, 10, {10, 10, 10}, {{r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9}, {r1, 0, 9}, {g1, 0, 9}, {b1, 0, 9}}},
    {7, 11, {9, 9, 9}, {{r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9}, {r1, 0, 8}, {r0, 10, 10}, {g1, 0, 8},
      {g0, 10, 10}, {b1, 0, 8}, {b0, 10, 10}}},
    {11, 12, {8, 8, 8}, {{r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9}, {r1, 0, 7}, {r0, 11, 10}, {g1, 0, 7},
      {g0, 11, 10}, {b1, 0, 7}, {b0, 11, 10}}},
    {15, 16, {4, 4, 4}, {{r0, 0, 9}, {g0, 0, 9}, {b0, 0, 9}, {r1, 0, 3}, {r0, 15, 10}, {g1, 0, 3},
      {g0, 15, 10}, {b1, 0, 3}, {b0, 15, 10}}},
};
// clang-format on

/// From `bits` bits to 16, so that the ends of one range become the ends of the other.
int unquantize(int value, int bits, bool is_signed) {
  if (bits == 16 || value == 0) return value;
  const int magnitude = std::abs(value);
  const bool is_highest = magnitude >= (1 << (is_signed ? bits - 1 : bits)) - 1;
  const int wide = !is_highest ? ((magnitude << 15) + 0x4000) >> (bits - 1)
                   : is_signed ? 0x7fff
                               : 0xffff;
  return value < 0 ? -wide : wide;
}

std::array<std::array<int, 3>, 4> take_bc6h_endpoints(Bits& bits, const Bc6hMode& mode,
                                                      bool is_signed) {
  std::array<std::array<int, 3>, 4> stored{};
  for (const Run& run : mode.runs) {
    if (run.field == unused) break;
    int& field = stored[(run.field - r0) / 3][(run.field - r0) % 3];
    if (run.first <= run.last) {
      field |= bits.take(run.last - run.first + 1) << run.first;
    } else {
      for (int bit = run.first; bit >= run.last; --bit) field |= bits.take(1) << bit;
    }
  }
  const int width = mode.endpoint_bits;
  std::array<std::array<int, 3>, 4> endpoints{};
  for (int e = 0; e < 4; ++e) {
    for (int c = 0; c < 3; ++c) {
      int value = stored[e][c];
      if (e > 0 && mode.other_bits[c] < width) {
        value = (stored[0][c] + sign_extended(value, mode.other_bits[c])) & ((1 << width) - 1);
      }
      endpoints[e][c] =
          unquantize(is_signed ? sign_extended(value, width) : value, width, is_signed);
    }
  }
  return endpoints;
}

/// Scales an interpolated value to the bits of the finite half floats.
std::uint16_t half_of(int value, bool is_signed) {
  if (!is_signed) return value * 31 >> 6;
  return std::abs(value) * 31 >> 5 | (value < 0 ? 0x8000 : 0);
}

}  // namespace

void decode_bc6h(Bits& bits, bool is_signed, Texels& texels) {
  int number = bits.take(2);
  if (number >= 2) number |= bits.take(3) << 2;
  const Bc6hMode* mode = std::find_if(std::begin(bc6h_modes), std::end(bc6h_modes),
                                      [&](const Bc6hMode& each) { return each.number == number; });
  texels.fill({0, 0, 0, 1});
  if (mode == std::end(bc6h_modes)) return;  // Reserved.

  const auto endpoints = take_bc6h_endpoints(bits, *mode, is_signed);
  const bool is_whole = number % 4 == 3;
  const Partition partition(is_whole ? 1 : 2, is_whole ? 0 : bits.take(5));
  const std::array<int, 16> weights = partition.take_weights(bits, is_whole ? 4 : 3);
  for (int i = 0; i < 16; ++i) {
    const int first = 2 * partition.subset_of(i);
    for (int c = 0; c < 3; ++c) {
      const int value = interpolate(endpoints[first][c], endpoints[first + 1][c], weights[i]);
      texels[i][c] = half_to_float(half_of(value, is_signed));
    }
  }
}

}  // namespace graycard::bcn
