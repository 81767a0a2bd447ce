// The numbers that Vulkan and DXGI give to texture formats.
#include <charconv>
#include <string>

#include "image/texture_format.h"

namespace graycard {
namespace {

/// Consecutive numbers with one layout: channels and their widths, the lowest bits first, with x
/// for padding. `kinds` has a letter for each number: Unorm, sRGB (G), Snorm, unsigned (N) and
/// signed (I) integer, Float, Positive float, shared Exponent, XR bias.
struct Family {
  std::uint32_t first;
  const char* kinds;
  const char* layout;
};

constexpr Family vulkan_families[] = {
    {1, "U", "g4r4"},
    {2, "U", "a4b4g4r4"},
    {3, "U", "a4r4g4b4"},
    {4, "U", "b5g6r5"},
    {5, "U", "r5g6b5"},
    {6, "U", "a1b5g5r5"},
    {7, "U", "a1r5g5b5"},
    {8, "U", "b5g5r5a1"},
    {9, "USNINIG", "r8"},
    {16, "USNINIG", "r8g8"},
    {23, "USNINIG", "r8g8b8"},
    {30, "USNINIG", "b8g8r8"},
    {37, "USNINIG", "r8g8b8a8"},
    {44, "USNINIG", "b8g8r8a8"},
    {51, "USNINIG", "r8g8b8a8"},
    {58, "USNINI", "b10g10r10a2"},
    {64, "USNINI", "r10g10b10a2"},
    {70, "USNINIF", "r16"},
    {77, "USNINIF", "r16g16"},
    {84, "USNINIF", "r16g16b16"},
    {91, "USNINIF", "r16g16b16a16"},
    {98, "NIF", "r32"},
    {101, "NIF", "r32g32"},
    {104, "NIF", "r32g32b32"},
    {107, "NIF", "r32g32b32a32"},
    {122, "P", "r11g11b10"},
    {123, "E", "r9g9b9x5"},
    {124, "U", "r16"},
    {125, "U", "r24x8"},
    {126, "F", "r32"},
    {1000340000, "U", "b4g4r4a4"},
    {1000340001, "U", "r4g4b4a4"},
    {1000470000, "U", "r5g5b5a1"},
    {1000470001, "U", "a8"},
};

/// A typeless format comes first in its family, and is read as the most common typed one.
constexpr Family dxgi_families[] = {
    {1, "FFNI", "r32g32b32a32"},   {5, "FFNI", "r32g32b32"},
    {9, "FFUNSI", "r16g16b16a16"}, {15, "FFNI", "r32g32"},
    {23, "UUN", "r10g10b10a2"},    {26, "P", "r11g11b10"},
    {27, "UUGNSI", "r8g8b8a8"},    {33, "FFUNSI", "r16g16"},
    {39, "FFFNI", "r32"},          {44, "UUU", "r24x8"},
    {48, "UUNSI", "r8g8"},         {53, "UFUUNSI", "r16"},
    {60, "UUNSI", "r8"},           {65, "U", "a8"},
    {67, "E", "r9g9b9x5"},         {85, "U", "b5g6r5"},
    {86, "U", "b5g5r5a1"},         {87, "U", "b8g8r8a8"},
    {88, "U", "b8g8r8x8"},         {89, "X", "r10g10b10a2"},
    {90, "UG", "b8g8r8a8"},        {92, "UG", "b8g8r8x8"},
    {115, "U", "b4g4r4a4"},        {191, "U", "a4b4g4r4"},
};

TextureFormat format_with(std::string_view layout, char kind) {
  using enum Numeric;
  constexpr Numeric numerics[] = {unorm,  srgb,   snorm,           uint, sint,
                                  sfloat, ufloat, shared_exponent, unorm};
  const Numeric numeric = numerics[std::string_view("UGSNIFPEX").find(kind)];
  TextureFormat format{.has_xr_bias = kind == 'X'};
  std::uint8_t shift = 0;
  for (const char *at = layout.data(), *end = at + layout.size(); at != end;) {
    const std::size_t c = std::string_view("rgba").find(*at);
    std::uint8_t bits = 0;
    at = std::from_chars(at + 1, end, bits).ptr;
    if (c != std::string_view::npos) {
      format.texel.channels[c] = {c == 3 && numeric == srgb ? unorm : numeric, bits, shift};
    }
    shift += bits;
  }
  format.texel.bytes = shift / 8;
  return format;
}

std::optional<TextureFormat> find_in(std::span<const Family> families, std::uint32_t format) {
  for (const Family& family : families) {
    const std::string_view kinds = family.kinds;
    if (format < family.first || format - family.first >= kinds.size()) continue;
    return format_with(family.layout, kinds[format - family.first]);
  }
  return std::nullopt;
}

}  // namespace

std::optional<TextureFormat> TextureFormat::of_vulkan(std::uint32_t format) {
  constexpr std::uint32_t first_compressed = 131;
  constexpr const char* compressed[] = {
      "bc1_rgb_unorm", "bc1_rgb_srgb", "bc1_rgba_unorm", "bc1_rgba_srgb", "bc2_unorm", "bc2_srgb",
      "bc3_unorm",     "bc3_srgb",     "bc4_unorm",      "bc4_snorm",     "bc5_unorm", "bc5_snorm",
      "bc6h_ufloat",   "bc6h_sfloat",  "bc7_unorm",      "bc7_srgb"};
  const std::uint32_t i = format - first_compressed;
  if (i >= std::size(compressed)) return find_in(vulkan_families, format);
  return TextureFormat{texel_format_named(std::string(compressed[i]) + "_block").value()};
}

std::optional<TextureFormat> TextureFormat::of_dxgi(std::uint32_t format) {
  // BC1 to BC5, and BC6H and BC7, are Vulkan's pairs with a typeless format before each.
  const auto pair = [](std::uint32_t vulkan, std::uint32_t i) {
    return of_vulkan(vulkan + i / 3 * 2 + (i % 3 == 2 ? 1 : 0));
  };
  if (format >= 70 && format <= 84) return pair(133, format - 70);
  if (format >= 94 && format <= 99) return pair(143, format - 94);
  return find_in(dxgi_families, format);
}

}  // namespace graycard
