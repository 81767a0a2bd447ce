// Texel formats, against the Vulkan specification's layouts and formulas.
#include <gtest/gtest.h>

#include <cmath>

#include "core/execution.h"
#include "render/plane_rows.h"

namespace graycard::test {
namespace {

TexelFormat format_named(std::string_view name) {
  return texel_format_named(name).value_or(TexelFormat());
}

std::array<float, 4> unpacked(std::string_view name, std::uint64_t texel) {
  RowOfFloats row(1);
  const Channels values = row.channels();
  unpack_texels(Simd::best, format_named(name), reinterpret_cast<const std::uint8_t*>(&texel), 1,
                values);
  return {*values[0], *values[1], *values[2], *values[3]};
}

std::uint64_t packed(std::string_view name, const std::array<float, 4>& color) {
  RowOfFloats row(1);
  for (int c = 0; c < 4; ++c) *row.channels()[c] = color[c];
  std::uint64_t texel = 0;
  pack_texels(Simd::best, format_named(name), read_only(row.channels()), 1,
              reinterpret_cast<std::uint8_t*>(&texel));
  return texel;
}

TEST(TexelFormats, LieAsTheirNamesSay) {
  using Color = std::array<float, 4>;
  EXPECT_EQ(unpacked("VK_FORMAT_B8G8R8_USCALED", 0xff030201), (Color{3, 2, 1, 1}));
  EXPECT_EQ(unpacked("r5g6b5_unorm_pack16", 0xf800), (Color{1, 0, 0, 1}));
  EXPECT_EQ(unpacked("a2b10g10r10_sscaled_pack32", 0x800ffc05), (Color{5, -1, 0, -2}));
  EXPECT_EQ(unpacked("r16g16_snorm", 0x7fff8000), (Color{-1, 1, 0, 1}));
  // Exponents of 15, 16 and 14; a half in the fraction of the last.
  EXPECT_EQ(unpacked("b10g11r11_ufloat_pack32", 15 << 6 | 16 << 17 | 14 << 27 | 1 << 26),
            (Color{1, 2, 0.75, 1}));
  EXPECT_EQ(unpacked("e5b9g9r9_ufloat_pack32", 25U << 27 | 3 << 18 | 1), (Color{2, 0, 6, 1}));
  for (const char* name : {"", "r8", "r8g8_srgb_pack32", "r32_unorm", "r8g16_unorm", "r64_sfloat",
                           "g8_unorm", "bc4_srgb_block"}) {
    EXPECT_FALSE(texel_format_named(name)) << name;
  }
}

TEST(TexelFormats, ClampAndRoundToNearest) {
  EXPECT_EQ(packed("r8g8b8a8_unorm", {0.5, -1, 2, NAN}), 0x00ff0080);
  EXPECT_EQ(packed("r8g8b8a8_snorm", {0.5, -0.5, -2, NAN}), 0x0081c040);
  // A tie between 1 and the next value goes to even, and a finite value never becomes infinite.
  EXPECT_EQ(packed("b10g11r11_ufloat_pack32", {1 + 0x1p-7F, -1, 1e9}), 15 << 6 | (30U << 5 | 31)
                                                                                     << 22);
  EXPECT_EQ(packed("r16g16b16a16_sfloat", {65520, -0x1p-24F, -NAN, 1}), 0x3c007e0080017c00);
}

TEST(TexelFormats, GiveBackEveryCodeOnEveryTarget) {
  for (const char* name :
       {"r8_srgb", "r16_unorm", "r16_sint", "r16_sfloat", "x8_d24_unorm_pack32"}) {
    const TexelFormat format = format_named(name);
    // Every 24-bit code would take too long, and a prime step meets each exponent.
    const std::uint32_t step = format.bytes == 4 ? 251 : 1;
    std::vector<std::uint8_t> bytes;
    for (std::int64_t code = (1 << format.channels[0].bits) - 1; code >= 0; code -= step) {
      const bool is_nan = format.channels[0].numeric == Numeric::sfloat && (code & 0x7fff) > 0x7c00;
      for (int i = 0; i < format.bytes && !is_nan; ++i) bytes.push_back(code >> 8 * i);
    }
    const auto count = static_cast<int>(bytes.size() / format.bytes);
    RowOfFloats row(count);
    for (const Simd simd : simd_targets) {
      if (!is_supported(simd)) continue;
      std::vector<std::uint8_t> again(bytes.size());
      unpack_texels(simd, format, bytes.data(), count, row.channels());
      pack_texels(simd, format, read_only(row.channels()), count, again.data());
      EXPECT_TRUE(again == bytes) << name << " on " << name_of(simd);
    }
  }
}

}  // namespace
}  // namespace graycard::test
