// The formats of DDS and KTX2 files, and their texels as an Image. That keeps a file's codes, sRGB
// ones too, and gives an integer as its number; texture/texel_rows.h gives what a shader reads.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "color/texel_format.h"
#include "graycard/image.h"

namespace graycard {

struct TextureFormat {
  /// Its channels may lie anywhere in a texel, even on each other, and leave bits unused.
  TexelFormat texel;
  /// DXGI's: the codes 384 and 894 of a color stand for 0 and 1.
  bool has_xr_bias = false;
  int row_alignment = 1;  ///< Of an uncompressed format.

  /// By the number of a VkFormat. Absent for one that cannot be decoded.
  static std::optional<TextureFormat> of_vulkan(std::uint32_t format);
  static std::optional<TextureFormat> of_dxgi(std::uint32_t format);

  std::uint64_t stored_bytes(int width, int height) const;
  /// rgba8 where that is exact, rgba16 for other unsigned fractions, and otherwise rgba32f.
  PixelFormat pixel_format() const;
  /// As a GPU reads them: absent colors are 0, and absent alpha is 1. Takes stored_bytes().
  Image decode(std::span<const std::uint8_t> bytes, int width, int height) const;
};

}  // namespace graycard
