// No channel crosses from one 32-bit word of a texel into the next, so texels are taken apart a
// word at a time.
#include "texture/texel_rows.h"

#include <algorithm>
#include <cstring>

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "texture/texel_rows.cpp"
#include <hwy/foreach_target.h>

#include "color/channel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

constexpr int group_texels = 64;
using Words = std::array<std::int32_t, group_texels>;

template <std::size_t size>
void copy_each(const void* from, std::size_t from_step, void* to, std::size_t to_step, int count) {
  for (int i = 0; i < count; ++i) {
    std::memcpy(static_cast<char*>(to) + i * to_step,
                static_cast<const char*>(from) + i * from_step, size);
  }
}

/// Copies the first bytes of a word, or all of it, for `count` texels.
void copy_words(int size, const void* from, std::size_t from_step, void* to, std::size_t to_step,
                int count) {
  if (from_step == 4 && to_step == 4) {
    std::memcpy(to, from, std::size_t{4} * count);
    return;
  }
  constexpr std::array copiers = {copy_each<1>, copy_each<2>, copy_each<3>, copy_each<4>};
  copiers[std::min(size, 4) - 1](from, from_step, to, to_step, count);
}

HWY_INLINE Ints field_of(Ints words, Channel channel) {
  const Ints on_top = hn::ShiftLeftSame(words, 32 - channel.shift % 32 - channel.bits);
  const Ints with_sign = hn::ShiftRightSame(on_top, 32 - channel.bits);
  const std::int32_t highest = highest_code(channel);
  if (channel.bits == 32 || highest >> (channel.bits - 1) == 0) return with_sign;
  const Ints field = with_sign & splat_int(highest);
  if (channel.numeric != Numeric::shared_exponent) return field;
  return field | (hn::ShiftRight<27 - 9>(words) & splat_int(31 << 9));
}

void unpack(const TexelFormat& format, const std::uint8_t* bytes, int count,
            const Channels& values) {
  Words words{};
  for (int first = 0; first < count; first += group_texels) {
    const int some = std::min(group_texels, count - first);
    int loaded = -1;
    for (int c = 0; c < 4; ++c) {
      const Channel channel = format.channels[c];
      if (values[c] == nullptr) continue;
      if (const int at = channel.shift / 32 * 4; channel && at != loaded) {
        copy_words(format.bytes - at, bytes + std::size_t{format.bytes} * first + at, format.bytes,
                   words.data(), 4, some);
        loaded = at;
      }
      for (int i = 0; i < some; i += lanes) {
        store(channel ? value_of(channel, field_of(load(&words[i]), channel))
                      : absent_value(format, c),
              values[c] + first + i);
      }
    }
  }
}

void pack(const TexelFormat& format, const ConstChannels& values, int count, std::uint8_t* bytes) {
  for (int first = 0; first < count; first += group_texels) {
    const int some = std::min(group_texels, count - first);
    for (int at = 0; at < format.bytes; at += 4) {
      Words words{};
      for (int c = 0; c < 4; ++c) {
        const Channel channel = format.channels[c];
        if (!channel || channel.shift / 32 * 4 != at) continue;
        const Ints mask = splat_int(static_cast<std::int32_t>(~0U >> (32 - channel.bits)));
        for (int i = 0; i < some; i += lanes) {
          Floats value = load(values[c] + first + i);
          // A later pass may see these bytes as integers, and processors differ in their NaNs.
          if (channel.numeric == Numeric::sfloat)
            value = hn::IfThenElse(hn::IsNaN(value), from_bits(splat_int(0x7fc00000)), value);
          const Ints field = hn::ShiftLeftSame(code_of(channel, value) & mask, channel.shift % 32);
          store(load(&words[i]) | field, &words[i]);
        }
      }
      copy_words(format.bytes - at, words.data(), 4, bytes + std::size_t{format.bytes} * first + at,
                 format.bytes, some);
    }
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void unpack_texels(Simd simd, const TexelFormat& format, const std::uint8_t* bytes, int count,
                   const Channels& values) {
  GRAYCARD_KERNEL(simd, unpack)(format, bytes, count, values);
}

void pack_texels(Simd simd, const TexelFormat& format, const ConstChannels& values, int count,
                 std::uint8_t* bytes) {
  GRAYCARD_KERNEL(simd, pack)(format, values, count, bytes);
}

}  // namespace graycard
#endif
