#include "image/bcn/blocks.h"

#include <fmt/core.h>

#include "core/execution.h"
#include "graycard/error.h"
#include "image/bcn/block.h"
#include "image/convert.h"
#include "image/samples.h"

namespace graycard {
namespace {

std::size_t bytes_per_block(BlockFormat format) {
  using enum BlockFormat;
  return format == bc1_rgb || format == bc1_rgba || format == bc4_unorm || format == bc4_snorm ? 8
                                                                                               : 16;
}

bool is_signed(BlockFormat format) {
  using enum BlockFormat;
  return format == bc4_snorm || format == bc5_snorm || format == bc6h_sfloat;
}

bcn::Texels decode_block(const std::uint8_t* block, BlockFormat format) {
  bcn::Bits bits(block, bytes_per_block(format));
  bcn::Texels texels;
  texels.fill({0, 0, 0, 1});
  switch (format) {
    case BlockFormat::bc1_rgb:
      decode_colors(bits, bcn::ThreeColors::with_black, texels);
      break;
    case BlockFormat::bc1_rgba:
      decode_colors(bits, bcn::ThreeColors::with_transparent, texels);
      break;
    case BlockFormat::bc2:
      decode_explicit_alpha(bits, texels);
      decode_colors(bits, bcn::ThreeColors::never, texels);
      break;
    case BlockFormat::bc3:
      decode_channel(bits, false, 3, texels);
      decode_colors(bits, bcn::ThreeColors::never, texels);
      break;
    case BlockFormat::bc4_unorm:
    case BlockFormat::bc4_snorm:
      decode_channel(bits, is_signed(format), 0, texels);
      break;
    case BlockFormat::bc5_unorm:
    case BlockFormat::bc5_snorm:
      decode_channel(bits, is_signed(format), 0, texels);
      decode_channel(bits, is_signed(format), 1, texels);
      break;
    case BlockFormat::bc6h_ufloat:
    case BlockFormat::bc6h_sfloat:
      decode_bc6h(bits, is_signed(format), texels);
      break;
    case BlockFormat::bc7:
      decode_bc7(bits, texels);
      break;
  }
  return texels;
}

}  // namespace

BlockFormat block_format_of(const TexelFormat& format) {
  using enum BlockFormat;
  const Numeric numeric = format.channels[0].numeric;
  const bool is_signed = numeric == Numeric::snorm || numeric == Numeric::sfloat;
  const std::array formats = {format.channels[3] ? bc1_rgba : bc1_rgb,
                              bc2,
                              bc3,
                              is_signed ? bc4_snorm : bc4_unorm,
                              is_signed ? bc5_snorm : bc5_unorm,
                              is_signed ? bc6h_sfloat : bc6h_ufloat,
                              bc7};
  return formats[format.bc - 1];
}

std::uint64_t compressed_bytes(BlockFormat format, int width, int height) {
  return std::uint64_t{bytes_per_block(format)} * ((width + 3) / 4) * ((height + 3) / 4);
}

PixelFormat decoded_format(BlockFormat format) {
  if (is_signed(format) || format == BlockFormat::bc6h_ufloat) return PixelFormat::rgba32f;
  return format == BlockFormat::bc7 ? PixelFormat::rgba8 : PixelFormat::rgba16;
}

Image decode_blocks(std::span<const std::uint8_t> bytes, BlockFormat format, int width, int height,
                    PixelFormat result) {
  if (const std::uint64_t needed = compressed_bytes(format, width, height); bytes.size() < needed) {
    throw Error(fmt::format("{}x{} compressed texels need {} bytes, and there are {}", width,
                            height, needed, bytes.size()));
  }
  Image image(width, height, result, usual_curve(result));
  parallel_for_ranges(height, 64, [&](int begin, int end) {
    const std::uint8_t* block = &bytes[compressed_bytes(format, width, begin)];
    for (int top = begin; top < end; top += 4) {
      for (int left = 0; left < width; left += 4, block += bytes_per_block(format)) {
        const bcn::Texels texels = decode_block(block, format);
        for (int y = 0; y < std::min(4, height - top); ++y) {
          store_pixels(image, left, top + y,
                       std::span(texels).subspan(4 * y, std::min(4, width - left)));
        }
      }
    }
  });
  return image;
}

}  // namespace graycard
