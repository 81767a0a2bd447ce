#include "image/texture_format.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "color/pixel_format.h"
#include "core/execution.h"
#include "image/convert.h"
#include "image/samples.h"

namespace graycard {
namespace {

using Channel = TextureFormat::Channel;

std::uint32_t code_in(const std::uint8_t* texel, Channel channel) {
  std::uint64_t word = 0;
  for (int i = (channel.offset + channel.bits - 1) / 8; i >= channel.offset / 8; --i) {
    word = word << 8 | texel[i];
  }
  return word >> channel.offset % 8 & ((std::uint64_t{1} << channel.bits) - 1);
}

double channel_value(const TextureFormat& format, const std::uint8_t* texel, int c) {
  const int bits = format.channels[c].bits;
  if (bits == 0) return c == 3 ? 1 : 0;
  const std::uint32_t code = code_in(texel, format.channels[c]);
  const auto range = static_cast<double>(std::uint64_t{1} << bits);
  const double as_signed = code < range / 2 ? code : code - range;
  switch (format.kind) {
    case ChannelKind::snorm:
      return std::max(as_signed / std::max(range / 2 - 1, 1.0), -1.0);
    case ChannelKind::uint:
      return code;
    case ChannelKind::sint:
      return as_signed;
    case ChannelKind::real:
      if (bits == 32) return std::bit_cast<float>(code);
      // The small floats are half floats without the sign and the lowest bits.
      return half_to_float(bits == 16 ? code : code << (15 - bits));
    case ChannelKind::shared_exponent:
      return code * static_cast<double>(1U << code_in(texel, {27, 5})) / (1 << 24);
    case ChannelKind::xr_bias:
      return c < 3 ? (code - 384.0) / 510 : code / (range - 1);
    default:
      return code / (range - 1);
  }
}

/// Whether every channel is stored just as `result` has it.
bool needs_no_arithmetic(const TextureFormat& format, PixelFormat result) {
  if (is_float(result) && format.kind != ChannelKind::real) return false;
  const auto width = static_cast<int>(2 * bytes_per_pixel(result));
  return std::all_of(format.channels.begin(), format.channels.end(), [&](Channel channel) {
    return channel.bits == 0 || (channel.bits == width && channel.offset % 8 == 0);
  });
}

template <typename Word>
void copy_channels(const TextureFormat& format, const std::uint8_t* from, Word one,
                   std::span<std::uint8_t> row) {
  std::array<Word, 4> pixel = {0, 0, 0, one};
  for (std::size_t at = 0; at < row.size(); at += sizeof pixel, from += format.texel_bytes) {
    for (int c = 0; c < 4; ++c) {
      const Channel channel = format.channels[c];
      if (channel.bits != 0) std::memcpy(&pixel[c], from + channel.offset / 8, sizeof(Word));
    }
    std::memcpy(&row[at], pixel.data(), sizeof pixel);
  }
}

}  // namespace

TextureFormat TextureFormat::texels(std::string_view layout, ChannelKind kind) {
  TextureFormat format{kind};
  int offset = 0;
  for (const char *at = layout.data(), *end = at + layout.size(); at != end;) {
    const std::size_t c = std::string_view("rgba").find(*at);
    int bits = 0;
    at = std::from_chars(at + 1, end, bits).ptr;
    if (c != std::string_view::npos) format.channels[c] = {offset, bits};
    offset += bits;
  }
  format.texel_bytes = offset / 8;
  return format;
}

std::uint64_t TextureFormat::stored_bytes(int width, int height) const {
  if (blocks) return compressed_bytes(*blocks, width, height);
  const std::uint64_t row = (width * texel_bytes + row_alignment - 1) / row_alignment;
  return row * row_alignment * height;
}

PixelFormat TextureFormat::pixel_format() const {
  if (blocks) return decoded_format(*blocks);
  if (kind != ChannelKind::unorm && kind != ChannelKind::srgb) return PixelFormat::rgba32f;
  PixelFormat format = PixelFormat::rgba8;
  for (const Channel channel : channels) {
    if (channel.bits > 16) return PixelFormat::rgba32f;
    if (channel.bits > 0 && 8 % channel.bits != 0) format = PixelFormat::rgba16;
  }
  return format;
}

Image TextureFormat::decode(std::span<const std::uint8_t> bytes, int width, int height) const {
  const PixelFormat result = pixel_format();
  if (blocks) return decode_blocks(bytes, *blocks, width, height, result);
  Image image(width, height, result, usual_curve(result));
  const bool copies = needs_no_arithmetic(*this, result);
  parallel_for_ranges(height, 64, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      const std::uint8_t* from = &bytes[stored_bytes(width, y)];
      if (!copies) {
        for (int x = 0; x < width; ++x, from += texel_bytes) {
          std::array<double, 4> rgba{};
          for (int c = 0; c < 4; ++c) rgba[c] = channel_value(*this, from, c);
          store_pixel(image, x, y, rgba);
        }
      } else if (result == PixelFormat::rgba8) {
        copy_channels<std::uint8_t>(*this, from, 255, image.row(y));
      } else if (result == PixelFormat::rgba16) {
        copy_channels<std::uint16_t>(*this, from, 65535, image.row(y));
      } else {
        copy_channels<float>(*this, from, 1, image.row(y));
      }
    }
  });
  return image;
}

}  // namespace graycard
