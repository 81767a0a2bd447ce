#include "image/texture_format.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "color/pixel_format.h"
#include "core/execution.h"
#include "image/bcn/blocks.h"
#include "image/convert.h"
#include "image/samples.h"

namespace graycard {
namespace {

std::uint32_t code_in(const std::uint8_t* texel, Channel channel) {
  std::uint64_t word = 0;
  for (int i = (channel.shift + channel.bits - 1) / 8; i >= channel.shift / 8; --i) {
    word = word << 8 | texel[i];
  }
  return word >> channel.shift % 8 & ((std::uint64_t{1} << channel.bits) - 1);
}

double channel_value(const TextureFormat& format, const std::uint8_t* texel, int c) {
  const Channel channel = format.texel.channels[c];
  if (!channel) return c == 3 ? 1 : 0;
  const int bits = channel.bits;
  const std::uint32_t code = code_in(texel, channel);
  if (format.has_xr_bias && c < 3) return (code - 384.0) / 510;
  const auto range = static_cast<double>(std::uint64_t{1} << bits);
  const double as_signed = code < range / 2 ? code : code - range;
  switch (channel.numeric) {
    case Numeric::snorm:
      return std::max(as_signed / std::max(range / 2 - 1, 1.0), -1.0);
    case Numeric::uint:
      return code;
    case Numeric::sint:
      return as_signed;
    case Numeric::sfloat:
      return bits == 32 ? std::bit_cast<float>(code) : half_to_float(code);
    case Numeric::ufloat:
      // A half float without the sign and the lowest bits.
      return half_to_float(code << (15 - bits));
    case Numeric::shared_exponent:
      return code * static_cast<double>(1U << code_in(texel, {.bits = 5, .shift = 27})) / (1 << 24);
    default:
      return code / (range - 1);
  }
}

/// Whether every channel is stored just as `result` has it.
bool needs_no_arithmetic(const TexelFormat& format, PixelFormat result) {
  if (is_float(result) && format.channels[0].numeric != Numeric::sfloat) return false;
  const auto width = static_cast<int>(2 * bytes_per_pixel(result));
  return std::all_of(format.channels.begin(), format.channels.end(), [&](Channel channel) {
    return !channel || (channel.bits == width && channel.shift % 8 == 0);
  });
}

template <typename Word>
void copy_channels(const TexelFormat& format, const std::uint8_t* from, Word one,
                   std::span<std::uint8_t> row) {
  std::array<Word, 4> pixel = {0, 0, 0, one};
  for (std::size_t at = 0; at < row.size(); at += sizeof pixel, from += format.bytes) {
    for (int c = 0; c < 4; ++c) {
      const Channel channel = format.channels[c];
      if (channel) std::memcpy(&pixel[c], from + channel.shift / 8, sizeof(Word));
    }
    std::memcpy(&row[at], pixel.data(), sizeof pixel);
  }
}

}  // namespace

std::uint64_t TextureFormat::stored_bytes(int width, int height) const {
  if (texel.bc != 0) return texel.size_of(width, height);
  const std::uint64_t row = (width * texel.bytes + row_alignment - 1) / row_alignment;
  return row * row_alignment * height;
}

PixelFormat TextureFormat::pixel_format() const {
  if (texel.bc != 0) return decoded_format(block_format_of(texel));
  if (has_xr_bias) return PixelFormat::rgba32f;
  PixelFormat format = PixelFormat::rgba8;
  for (const Channel channel : texel.channels) {
    if (!channel) continue;
    const bool is_fraction = channel.numeric == Numeric::unorm || channel.numeric == Numeric::srgb;
    if (!is_fraction || channel.bits > 16) return PixelFormat::rgba32f;
    if (8 % channel.bits != 0) format = PixelFormat::rgba16;
  }
  return format;
}

Image TextureFormat::decode(std::span<const std::uint8_t> bytes, int width, int height) const {
  const PixelFormat result = pixel_format();
  if (texel.bc != 0) return decode_blocks(bytes, block_format_of(texel), width, height, result);
  Image image(width, height, result, usual_curve(result));
  const bool copies = needs_no_arithmetic(texel, result);
  parallel_for_ranges(height, 64, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      const std::uint8_t* from = &bytes[stored_bytes(width, y)];
      if (!copies) {
        for (int x = 0; x < width; ++x, from += texel.bytes) {
          std::array<double, 4> rgba{};
          for (int c = 0; c < 4; ++c) rgba[c] = channel_value(*this, from, c);
          store_pixel(image, x, y, rgba);
        }
      } else if (result == PixelFormat::rgba8) {
        copy_channels<std::uint8_t>(texel, from, 255, image.row(y));
      } else if (result == PixelFormat::rgba16) {
        copy_channels<std::uint16_t>(texel, from, 65535, image.row(y));
      } else {
        copy_channels<float>(texel, from, 1, image.row(y));
      }
    }
  });
  return image;
}

}  // namespace graycard
