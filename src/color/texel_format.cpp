// Vulkan's names spell out their formats, so they are parsed and not listed.
#include "color/texel_format.h"

#include <algorithm>
#include <charconv>
#include <string>

#include "core/files.h"

namespace graycard {
namespace {

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

Numeric take_numeric(std::string_view& text) {
  constexpr std::array names = {"_unorm", "_snorm", "_uscaled", "_sscaled", "_uint",
                                "_sint",  "_srgb",  "_sfloat",  "_ufloat"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (remove_prefix(text, names[i])) return static_cast<Numeric>(i + 1);
  }
  return Numeric::absent;
}

bool can_hold(Numeric numeric, int bits, bool packed) {
  if (numeric == Numeric::srgb) return bits == 8;
  if (numeric == Numeric::ufloat) return packed && (bits == 10 || bits == 11);
  if (numeric == Numeric::sfloat) return !packed && (bits == 16 || bits == 32);
  if (packed) return bits >= (numeric == Numeric::snorm ? 2 : 1) && bits <= 10;
  return bits == 8 || bits == 16 || (bits == 32 && Channel{numeric}.is_integer());
}

std::optional<TexelFormat> color_format(std::string_view name) {
  TexelFormat format;
  int total = 0;
  while (!name.empty() && name[0] != '_') {
    const std::size_t c = std::string_view("rgba").find(name[0]);
    if (c == std::string_view::npos || format.channels[c].bits != 0) return std::nullopt;
    Channel& channel = format.channels[c];
    const char* end = std::from_chars(name.data() + 1, name.data() + name.size(), channel.bits).ptr;
    if (channel.bits == 0 || channel.bits > 32) return std::nullopt;
    channel.shift = total;
    total += channel.bits;
    name.remove_prefix(end - name.data());
  }
  const Numeric numeric = take_numeric(name);
  // A packed format names its channels from the highest bits down.
  const bool packed = total <= 32 && total % 8 == 0 && name == "_pack" + std::to_string(total);
  if (numeric == Numeric::absent || format.channels[0].bits == 0 || !(packed || name.empty())) {
    return std::nullopt;
  }
  for (Channel& channel : format.channels) {
    if (channel.bits == 0) continue;
    if (!can_hold(numeric, channel.bits, packed)) return std::nullopt;
    if (!packed && channel.bits != format.channels[0].bits) return std::nullopt;
    if (packed) channel.shift = total - channel.shift - channel.bits;
    const bool is_linear_alpha = numeric == Numeric::srgb && &channel == &format.channels[3];
    channel.numeric = is_linear_alpha ? Numeric::unorm : numeric;
  }
  format.bytes = total / 8;
  return format;
}

std::optional<TexelFormat> block_format(std::string_view name) {
  struct Family {
    std::string_view name;
    std::uint8_t bc, channels, bytes;
    Numeric one, other;
  };
  using enum Numeric;
  constexpr std::array<Family, 8> families = {{{"bc1_rgba", 1, 4, 8, unorm, srgb},
                                               {"bc1_rgb", 1, 3, 8, unorm, srgb},
                                               {"bc2", 2, 4, 16, unorm, srgb},
                                               {"bc3", 3, 4, 16, unorm, srgb},
                                               {"bc4", 4, 1, 8, unorm, snorm},
                                               {"bc5", 5, 2, 16, unorm, snorm},
                                               {"bc6h", 6, 3, 16, ufloat, sfloat},
                                               {"bc7", 7, 4, 16, unorm, srgb}}};
  for (const Family& family : families) {
    if (!remove_prefix(name, family.name)) continue;
    const Numeric numeric = take_numeric(name);
    if ((numeric != family.one && numeric != family.other) || name != "_block") break;
    TexelFormat format = {.bytes = family.bytes, .bc = family.bc};
    for (int c = 0; c < family.channels; ++c) format.channels[c].numeric = c < 3 ? numeric : unorm;
    return format;
  }
  return std::nullopt;
}

std::optional<TexelFormat> depth_format(std::string_view name) {
  using enum Numeric;
  const auto format = [](Channel depth, Channel stencil, std::uint8_t bytes) {
    return TexelFormat{{depth, stencil}, bytes, true};
  };
  if (name == "d16_unorm") return format({unorm, 16}, {}, 2);
  if (name == "x8_d24_unorm_pack32") return format({unorm, 24}, {}, 4);
  if (name == "d32_sfloat") return format({sfloat, 32}, {}, 4);
  if (name == "s8_uint") return format({}, {uint, 8}, 1);
  if (name == "d16_unorm_s8_uint") return format({unorm, 16}, {uint, 8, 16}, 4);
  if (name == "d24_unorm_s8_uint") return format({unorm, 24}, {uint, 8, 24}, 4);
  if (name == "d32_sfloat_s8_uint") return format({sfloat, 32}, {uint, 8, 32}, 8);
  return std::nullopt;
}

}  // namespace

std::uint64_t TexelFormat::size_of(int width, int height) const {
  const auto units = [&](std::uint64_t side) { return bc == 0 ? side : (side + 3) / 4; };
  return units(width) * units(height) * bytes;
}

std::optional<TexelFormat> texel_format_named(std::string_view written) {
  const std::string lower = to_lower(written);
  std::string_view name = lower;
  remove_prefix(name, "vk_format_");
  if (name == "e5b9g9r9_ufloat_pack32") {
    constexpr Numeric shared = Numeric::shared_exponent;
    return TexelFormat{{{{shared, 9, 0}, {shared, 9, 9}, {shared, 9, 18}}}, 4};
  }
  if (name.starts_with("bc")) return block_format(name);
  const std::optional<TexelFormat> depth = depth_format(name);
  return depth ? depth : color_format(name);
}

const TexelFormat& texel_format_of(FramebufferFormat format) {
  static const auto formats = [] {
    constexpr std::array names = {"r32g32b32a32_sfloat",     "r16g16b16a16_sfloat",
                                  "r8g8b8a8_srgb",           "r8g8b8a8_unorm",
                                  "b10g11r11_ufloat_pack32", "a2b10g10r10_unorm_pack32"};
    std::array<TexelFormat, names.size()> all;
    std::transform(names.begin(), names.end(), all.begin(),
                   [](const char* name) { return color_format(name).value_or(TexelFormat{}); });
    return all;
  }();
  return formats[static_cast<int>(format)];
}

}  // namespace graycard
