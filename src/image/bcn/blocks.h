// BC1 to BC7: compressed blocks of 4x4 texels in, an image out, as the Khronos Data Format
// Specification defines them. It knows no file format.
#pragma once

#include <cstdint>
#include <span>

#include "color/texel_format.h"
#include "graycard/image.h"

namespace graycard {

/// An sRGB variant decodes to the same values as its UNORM one, so it has no name of its own.
enum class BlockFormat {
  bc1_rgb,
  bc1_rgba,
  bc2,
  bc3,
  bc4_unorm,
  bc4_snorm,
  bc5_unorm,
  bc5_snorm,
  bc6h_ufloat,
  bc6h_sfloat,
  bc7,
};

/// `format` is a compressed one.
BlockFormat block_format_of(const TexelFormat& format);

/// Of an image with rows of whole blocks, from the top, and no padding.
std::uint64_t compressed_bytes(BlockFormat format, int width, int height);

/// rgba8 for BC7 and rgba32f for BC6H, which are exact. BC1 to BC5 have values between any integer
/// format's codes: rgba16 for those, or rgba32f if they are signed.
PixelFormat decoded_format(BlockFormat format);

/// Each value is the specification's real number, rounded once to `result`: rgba8, rgba16 or
/// rgba32f. Absent colors are 0, and absent alpha is 1. Throws Error if there are too few bytes.
Image decode_blocks(std::span<const std::uint8_t> bytes, BlockFormat format, int width, int height,
                    PixelFormat result);

}  // namespace graycard
