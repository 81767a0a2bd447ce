#include "oracle/texels.h"

#include <glm/common.hpp>

#include <bit>
#include <stdexcept>

#include "oracle/color.h"
#include "oracle/small_float.h"

namespace graycard::oracle {
namespace {

std::int64_t field_of(const std::uint8_t* bytes, int first, int count, bool is_signed = false) {
  std::int64_t field = 0;
  for (int bit = first + count - 1; bit >= first; --bit) {
    field = 2 * field + (bytes[bit / 8] >> bit % 8 & 1);
  }
  return is_signed ? field - (field >> (count - 1) << count) : field;
}

bool has_sign(Channel channel) {
  return channel.numeric == Numeric::snorm || channel.numeric == Numeric::sscaled ||
         channel.numeric == Numeric::sint;
}

double highest_code(Channel channel) {
  return std::ldexp(1.0, channel.bits - int{has_sign(channel)}) - 1;
}

SmallFloat small_float_of(Channel channel) {
  return channel.numeric == Numeric::sfloat ? half_format : SmallFloat{channel.bits - 5, false};
}

double channel_value(Channel channel, const std::uint8_t* bytes) {
  const std::int64_t code = field_of(bytes, channel.shift, channel.bits, has_sign(channel));
  const auto number = static_cast<double>(code);
  if (channel.is_normalized()) return std::max(number / highest_code(channel), -1.0);
  if (channel.numeric == Numeric::shared_exponent) {
    return std::ldexp(number, static_cast<int>(field_of(bytes, 27, 5)) - 24);
  }
  if (channel.numeric != Numeric::sfloat && channel.numeric != Numeric::ufloat) return number;
  return channel.bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(code))
                            : small_float_of(channel).value_of(code);
}

std::int64_t channel_code(Channel channel, double value) {
  if (channel.numeric == Numeric::sfloat || channel.numeric == Numeric::ufloat) {
    return channel.bits == 32 ? std::bit_cast<std::uint32_t>(static_cast<float>(value))
                              : small_float_of(channel).bits_of(value);
  }
  const double highest = highest_code(channel);
  if (std::isnan(value)) return 0;
  if (!channel.is_normalized()) {
    return std::llround(std::clamp(value, has_sign(channel) ? -highest - 1 : 0, highest));
  }
  // A mean of codes that is exactly a tie may come out a few roundings below it.
  const double scaled = std::clamp(value, has_sign(channel) ? -1.0 : 0.0, 1.0) * highest;
  return std::llround(scaled + std::copysign(1e-8, scaled));
}

/// BC1, and the color of BC2 and BC3, which has no transparent entry.
Vec4 block_color(const std::uint8_t* block, int index, bool is_bc1) {
  const auto end = [&](int first) {
    return Vec4(field_of(block, first + 11, 5), field_of(block, first + 5, 6),
                field_of(block, first, 5), 1) /
           Vec4(31, 63, 31, 1);
  };
  const std::int64_t code = field_of(block, 32 + 2 * index, 2);
  if (code < 2) return end(code == 0 ? 0 : 16);
  if (!is_bc1 || field_of(block, 0, 16) > field_of(block, 16, 16)) {
    return glm::mix(end(0), end(16), static_cast<double>(code - 1) / 3);
  }
  return code == 2 ? (end(0) + end(16)) / 2.0 : Vec4(0);
}

/// BC4, each half of BC5, and the alpha of BC3.
double block_channel(const std::uint8_t* block, int index, bool is_signed) {
  const Numeric numeric = is_signed ? Numeric::snorm : Numeric::unorm;
  const double first = channel_value({numeric, 8, 0}, block);
  const double second = channel_value({numeric, 8, 8}, block);
  const auto code = static_cast<double>(field_of(block, 16 + 3 * index, 3));
  if (code < 2) return code == 0 ? first : second;
  if (field_of(block, 0, 8, is_signed) > field_of(block, 8, 8, is_signed)) {
    return glm::mix(first, second, (code - 1) / 7);
  }
  if (code < 6) return glm::mix(first, second, (code - 1) / 5);
  return code == 7 ? 1 : -int{is_signed};
}

Vec4 block_texel(const TexelFormat& format, const std::uint8_t* block, int index) {
  const bool is_signed = has_sign(format.channels[0]);
  switch (format.bc) {
    case 1:
      return block_color(block, index, true);
    case 2:
      return {Vec3(block_color(block + 8, index, false)),
              static_cast<double>(field_of(block, 4 * index, 4)) / 15};
    case 3:
      return {Vec3(block_color(block + 8, index, false)), block_channel(block, index, false)};
    case 4:
      return Vec4(block_channel(block, index, is_signed));
    case 5:
      return {block_channel(block, index, is_signed), block_channel(block + 8, index, is_signed), 0,
              1};
    default:
      throw std::logic_error("the oracle does not decode BC6H or BC7");
  }
}

}  // namespace

Vec4 decode_texel(const TexelFormat& format, const std::uint8_t* bytes, int index) {
  Vec4 value(0, 0, 0, 1);
  for (int c = 0; c < 4; ++c) {
    if (!format.channels[c]) continue;
    value[c] = format.bc == 0 ? channel_value(format.channels[c], bytes)
                              : block_texel(format, bytes, index)[c];
  }
  return format.is_srgb() ? to_light(Curve::srgb(), value) : value;
}

void encode_texel(const TexelFormat& format, Vec4 value, std::uint8_t* bytes, unsigned mask) {
  if (format.is_srgb()) value = from_light(Curve::srgb(), value);
  for (int c = 0; c < 4; ++c) {
    const Channel channel = format.channels[c];
    if (!channel || (mask >> c & 1) == 0) continue;
    const std::int64_t code = channel_code(channel, value[c]);
    for (int bit = 0; bit < channel.bits; ++bit) {
      const int at = channel.shift + bit;
      bytes[at / 8] = (bytes[at / 8] & ~(1 << at % 8)) | (code >> bit & 1) << at % 8;
    }
  }
}

}  // namespace graycard::oracle
