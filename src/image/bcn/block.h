// One block's bits and texels, and the decoders of single blocks.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>

namespace graycard::bcn {

/// RGBA, in rows from the top.
using Texels = std::array<std::array<double, 4>, 16>;

/// Reads a block's fields in turn, from its lowest bit.
class Bits {
 public:
  Bits(const std::uint8_t* block, std::size_t bytes) { std::memcpy(words_.data(), block, bytes); }

  /// 0 to 16 bits.
  int take(int count) {
    if (count == 0) return 0;
    const auto field = static_cast<int>(words_[0] & ((1U << count) - 1));
    words_ = {words_[0] >> count | words_[1] << (64 - count), words_[1] >> count};
    return field;
  }

 private:
  std::array<std::uint64_t, 2> words_{};
};

constexpr int sign_extended(int value, int bits) {
  return value >> (bits - 1) == 0 ? value : value - (1 << bits);
}

/// What a color block means when its first endpoint is not the greater.
enum class ThreeColors { never, with_black, with_transparent };

/// Each of these takes 64 bits. The first leaves alpha alone, except in transparent texels.
void decode_colors(Bits& bits, ThreeColors three_colors, Texels& texels);
void decode_explicit_alpha(Bits& bits, Texels& texels);
void decode_channel(Bits& bits, bool is_signed, int channel, Texels& texels);

/// These take 128.
void decode_bc6h(Bits& bits, bool is_signed, Texels& texels);
void decode_bc7(Bits& bits, Texels& texels);

}  // namespace graycard::bcn
