// BC1 to BC7, against values worked out from the specification's formulas.
#include "image/bcn/blocks.h"

#include "image/file_bytes.h"

namespace graycard::test {
namespace {

/// Fields of (value, bits), from the lowest bit.
Image decode_fields(BlockFormat format, std::initializer_list<std::pair<unsigned, int>> fields) {
  Bytes block(16);
  int at = 0;
  for (const auto& [value, bits] : fields) {
    for (int i = 0; i < bits; ++i, ++at) block[at / 8] |= (value >> i & 1) << at % 8;
  }
  return decode_blocks(block, format, 4, 4, PixelFormat::rgba32f);
}

TEST(Blocks, ColorsAreExactFractions) {
  const unsigned high = 29 << 11 | 60 << 5 | 1;
  const unsigned low = 20 << 11 | 2 << 5 | 30;
  const unsigned indices = 0b11'10'01'00;
  const Image four = decode_fields(BlockFormat::bc1_rgba, {{high, 16}, {low, 16}, {indices, 8}});
  EXPECT_EQ(pixel_at(four, 1, 0), (Pixel{20 / 31.0F, 2 / 63.0F, 30 / 31.0F, 1}));
  EXPECT_EQ(pixel_at(four, 2, 0), (Pixel{78 / 93.0F, 122 / 189.0F, 32 / 93.0F, 1}));
  EXPECT_EQ(pixel_at(four, 3, 0), (Pixel{69 / 93.0F, 64 / 189.0F, 61 / 93.0F, 1}));

  for (const BlockFormat format : {BlockFormat::bc1_rgb, BlockFormat::bc1_rgba}) {
    const Image three = decode_fields(format, {{low, 16}, {high, 16}, {indices, 8}});
    EXPECT_EQ(pixel_at(three, 2, 0), (Pixel{49 / 62.0F, 62 / 126.0F, 0.5, 1}));
    EXPECT_EQ(pixel_at(three, 3, 0), (Pixel{0, 0, 0, format == BlockFormat::bc1_rgb ? 1.0F : 0}));
  }
  // With separate alpha there are always four colors.
  const Image bc2 =
      decode_fields(BlockFormat::bc2, {{0x7000, 32}, {0, 32}, {low, 16}, {high, 16}, {indices, 8}});
  EXPECT_EQ(pixel_at(bc2, 3, 0), (Pixel{78 / 93.0F, 122 / 189.0F, 32 / 93.0F, 7 / 15.0F}));
}

TEST(Blocks, SingleChannelsAreExactFractions) {
  const auto row = [](BlockFormat format, int first, int second) {
    const Image image = decode_fields(format, {{first, 8}, {second, 8}, {07620, 12}});
    Pixel values;
    for (int x = 0; x < 4; ++x)
      values[x] = pixel_at(image, x, 0)[format == BlockFormat::bc3 ? 3 : 0];
    return values;
  };
  for (const BlockFormat format :
       {BlockFormat::bc3, BlockFormat::bc4_unorm, BlockFormat::bc5_unorm}) {
    EXPECT_EQ(row(format, 200, 10),
              (Pixel{200 / 255.0F, 1210 / 1785.0F, 450 / 1785.0F, 260 / 1785.0F}));
    EXPECT_EQ(row(format, 10, 201), (Pixel{10 / 255.0F, 241 / 1275.0F, 0, 1}));
  }
  for (const BlockFormat format : {BlockFormat::bc4_snorm, BlockFormat::bc5_snorm}) {
    EXPECT_EQ(row(format, 5, -128),
              (Pixel{5 / 127.0F, -97 / 889.0F, -625 / 889.0F, -757 / 889.0F}));
    EXPECT_EQ(row(format, -128, 5), (Pixel{-1, -503 / 635.0F, -1, 1}));
  }
}

TEST(Blocks, Bc6hReachesTheEndsOfHalfFloatsAndReservedModesAreBlack) {
  // Mode 3 has two plain endpoints of 10 bits.
  const auto first_texel = [](BlockFormat format, int mode) {
    return pixel_at(decode_fields(format, {{mode, 5}, {1023, 10}, {511, 10}, {513, 10}}), 0, 0);
  };
  // 511 widens to 32736, and 31/64 of that is the half float 0x3df0.
  EXPECT_EQ(first_texel(BlockFormat::bc6h_ufloat, 3),
            (Pixel{65504, half_to_float(0x3df0), half_to_float(0x3e2e), 1}));
  EXPECT_EQ(first_texel(BlockFormat::bc6h_sfloat, 3),
            (Pixel{half_to_float(0x805d), 65504, -65504, 1}));
  EXPECT_EQ(first_texel(BlockFormat::bc6h_ufloat, 19), (Pixel{0, 0, 0, 1}));
}

TEST(Blocks, Bc7InterpolatesInIntegersAndItsReservedModeIsZero) {
  // Mode 6, from (21, 1, 1, 255) to (200, 0, 254, 0). The first index is 5, whose weight is 21.
  const Image image = decode_fields(
      BlockFormat::bc7,
      {{64, 7}, {10, 7}, {100, 7}, {0, 14}, {0, 7}, {127, 7}, {127, 7}, {0, 7}, {1, 2}, {5, 3}});
  EXPECT_EQ(pixel_at(image, 0, 0), codes(80, 1, 84, 171));
  EXPECT_EQ(pixel_at(decode_fields(BlockFormat::bc7, {{0, 8}, {~0U, 32}}), 0, 0), Pixel{});
}

TEST(Blocks, EdgesCutBlocksShort) {
  const Bytes bytes = random_bytes(compressed_bytes(BlockFormat::bc3, 8, 72));
  const Image whole = decode_blocks(bytes, BlockFormat::bc3, 8, 72, PixelFormat::rgba16);
  EXPECT_EQ(
      decode_blocks(bytes, BlockFormat::bc3, 5, 70, PixelFormat::rgba16),
      make_image(5, 70, PixelFormat::rgba16, [&](int x, int y) { return pixel_at(whole, x, y); }));
  EXPECT_THROW(decode_blocks(bytes, BlockFormat::bc3, 9, 72, PixelFormat::rgba16), Error);
}

}  // namespace
}  // namespace graycard::test
