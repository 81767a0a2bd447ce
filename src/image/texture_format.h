// The formats in which GPUs store texels, as DDS and KTX2 files hold them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "image/bcn/blocks.h"

namespace graycard {

/// What a channel's bits stand for.
enum class ChannelKind {
  unorm,
  srgb,  ///< unorm, with a tag.
  snorm,
  uint,
  sint,
  real,             ///< A float of 32 or 16 bits, or an unsigned one of 11 or 10.
  shared_exponent,  ///< Three mantissas, under the 5 highest of 32 bits.
  xr_bias,
};

struct TextureFormat {
  /// Where a channel is in a little-endian texel. One of 0 bits is absent.
  struct Channel {
    int offset = 0;
    int bits = 0;
  };

  ChannelKind kind = ChannelKind::unorm;
  std::optional<BlockFormat> blocks;  ///< If set, the members below are unused.
  int texel_bytes = 0;
  std::array<Channel, 4> channels{};
  int row_alignment = 1;

  /// From channels and their widths, the lowest bits first: "b5g6r5". x is padding.
  static TextureFormat texels(std::string_view layout, ChannelKind kind);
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
