// The formats of a frame's images and vertices, under Vulkan's names.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "color/pipeline.h"

namespace graycard {

/// How one channel's bits stand for a value. A uint or sint value is itself a word of bits, held in
/// a float that no arithmetic touches.
enum class Numeric : std::uint8_t {
  absent,
  unorm,
  snorm,
  uscaled,
  sscaled,
  uint,
  sint,
  srgb,
  sfloat,
  ufloat,           ///< 5 bits of exponent, and no sign.
  shared_exponent,  ///< 9 bits, times the power of two in the texel's highest 5.
};

struct Channel {
  Numeric numeric = Numeric::absent;
  std::uint8_t bits = 0;
  std::uint8_t shift = 0;  ///< Of its lowest bit, in the texel as one little-endian number.

  bool is_integer() const { return numeric == Numeric::uint || numeric == Numeric::sint; }
  bool is_normalized() const {
    return numeric == Numeric::unorm || numeric == Numeric::snorm || numeric == Numeric::srgb;
  }
  explicit operator bool() const { return numeric != Numeric::absent; }
  bool operator==(const Channel&) const = default;
};

struct TexelFormat {
  /// Red, green, blue and alpha; or depth and stencil. One that is absent reads as 0, alpha as 1.
  std::array<Channel, 4> channels;
  std::uint8_t bytes = 0;  ///< Of a texel, or of a compressed block of 4x4.
  bool is_depth_stencil = false;
  /// 1 to 7 for BC1 to BC7, whose channels say only what the decoded values are.
  std::uint8_t bc = 0;

  bool is_integer() const { return channels[0].is_integer(); }
  bool is_srgb() const { return channels[0].numeric == Numeric::srgb; }
  /// Four 32-bit floats: nothing is rounded.
  bool is_exact() const { return channels[3].numeric == Numeric::sfloat && channels[3].bits == 32; }
  bool has_depth() const { return is_depth_stencil && channels[0]; }
  bool has_stencil() const { return is_depth_stencil && channels[1]; }
  /// Whether a pass or a blit can write it.
  bool is_writable() const { return bc == 0 && channels[0].numeric != Numeric::shared_exponent; }
  /// Of `width` x `height` texels.
  std::uint64_t size_of(int width, int height) const;

  bool operator==(const TexelFormat&) const = default;
};

/// For a name such as "r8g8b8a8_srgb", in any letter case, and with or without "VK_FORMAT_".
std::optional<TexelFormat> texel_format_named(std::string_view name);

const TexelFormat& texel_format_of(FramebufferFormat format);

}  // namespace graycard
