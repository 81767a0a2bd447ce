// DDS and KTX2.
#include <zlib.h>

#include "image/bcn/blocks.h"
#include "image/file_bytes.h"
#include "image/mip_files.h"
#include "texture/mip_chain.h"

namespace graycard::test {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

struct Dds {
  std::size_t width = 1;
  std::size_t height = 1;
  std::size_t levels = 1;
  std::size_t depth = 0;
  std::size_t pitch = 0;
  std::size_t caps2 = 0;
  /// From the flags to the alpha mask. The default is 8 bits of luminance.
  std::array<std::size_t, 7> format = {0x20000, 0, 8, 0xff};
  Bytes dx10;

  Bytes with(const Bytes& texels) const {
    Bytes file = bytes_of("DDS ");
    append(file, little_endian_words({124, 0x21007, height, width, pitch, depth, levels}));
    file.resize(76);
    append_little_endian(file, 32);
    for (const std::size_t word : format) append_little_endian(file, word);
    append(file, little_endian_words({0x1000, caps2, 0, 0, 0}));
    append(file, dx10);
    append(file, texels);
    return file;
  }
};

std::array<std::size_t, 7> dds_code(const std::string& code) {
  return {4, ImageSource{bytes_of(code)}.little_endian(0, 4)};
}

Dds dds_of_dxgi(std::size_t format, std::size_t width = 1, std::size_t height = 1) {
  return {.width = width,
          .height = height,
          .format = dds_code("DX10"),
          .dx10 = little_endian_words({format, 3, 0, 1, 0})};
}

struct Ktx2 {
  std::size_t format = 9;  ///< R8_UNORM.
  std::size_t width = 1;
  std::size_t height = 1;
  std::size_t depth = 0;
  std::size_t layers = 0;
  std::size_t faces = 1;
  std::size_t scheme = 0;
  std::size_t model_to_flags = 0x010101;
  std::vector<std::string> pairs;

  /// The levels are stored from the smallest, and compressed by the scheme.
  Bytes with(const std::vector<Bytes>& levels) const {
    const Bytes descriptor = little_endian_words({28, 0, 0x180002, model_to_flags, 0, 0, 0});
    Bytes keys;
    for (const std::string& pair : pairs) {
      append_little_endian(keys, pair.size());
      append(keys, pair + std::string(-pair.size() % 4, '\0'));
    }
    const std::size_t start = 80 + 24 * levels.size();
    Bytes file = bytes_of("\xabKTX 20\xbb\r\n\x1a\n");
    append(file, little_endian_words({format, 1, width, height, depth, layers, faces, levels.size(),
                                      scheme, start, 28, start + 28, keys.size(), 0, 0, 0, 0}));
    Bytes index;
    Bytes data;
    for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
      const Bytes stored = pack(*level);
      const Bytes entry = little_endian_words(
          {start + 28 + keys.size() + data.size(), 0, stored.size(), 0, level->size(), 0});
      index.insert(index.begin(), entry.begin(), entry.end());
      append(data, stored);
    }
    for (const Bytes& part : {index, descriptor, keys, data}) append(file, part);
    return file;
  }

  Bytes pack(const Bytes& level) const {
    if (scheme == 2) {
      // A Zstandard frame with a window of 1 MiB and one raw block.
      Bytes frame = bytes_of("\x28\xb5\x2f\xfd\0\x50"s);
      append(frame,
             std::span<const std::uint8_t>(little_endian_words({level.size() * 8 + 1})).first(3));
      append(frame, level);
      return frame;
    }
    if (scheme != 3) return level;
    Bytes packed(compressBound(level.size()));
    uLongf size = packed.size();
    compress(packed.data(), &size, level.data(), level.size());
    packed.resize(size);
    return packed;
  }
};

/// The first red code of each level.
std::vector<int> first_codes(const DecodedImage& decoded) {
  std::vector<int> firsts = {decoded.image.bytes()[0]};
  for (const Image& level : decoded.mips) firsts.push_back(level.bytes()[0]);
  return firsts;
}

Bytes counting(std::size_t count, int from = 0) {
  Bytes bytes(count);
  for (std::uint8_t& byte : bytes) byte = from++;
  return bytes;
}

TEST(Dds, OurOwnChainsComeBackWhole) {
  const ScratchFolder folder;
  for (const PixelFormat format : {PixelFormat::rgba8, PixelFormat::rgba16, PixelFormat::rgba32f}) {
    const Image top = pattern_image(13, 6, format, false);
    const std::vector<Image> mips = build_mip_levels(top, top.curve());
    std::vector<Image> chain = mips;
    chain.insert(chain.begin(), top);
    write_mip_chain(folder / "a.dds", chain);
    const DecodedImage decoded = decode_bytes(read_file(folder / "a.dds"));
    EXPECT_EQ(decoded.image, top);
    EXPECT_EQ(decoded.mips, mips);
  }
}

TEST(Dds, MasksAndFormatCodes) {
  const std::tuple<Dds, std::string, Pixel> cases[] = {
      {{.format = {0x40, 0, 24, 0xff0000, 0xff00, 0xff}}, "\1\2\3", codes(3, 2, 1)},
      {{.format = {0x40, 0, 32, 0xff, 0xff00, 0xff0000, 0xff000000}}, "\1\2\3\4", codes(1, 2, 3)},
      {{.format = {0x41, 0, 16, 0xf00, 0xf0, 0xf, 0xf000}}, "\x21\x43", codes(51, 34, 17, 68)},
      {{.format = {0x40, 0, 16, 0xf800, 0x7e0, 0x1f}},
       "\x41\x18",
       {3 / 31.0F, 2 / 63.0F, 1 / 31.0F, 1}},
      {{.format = {0x20001, 0, 16, 0xff, 0, 0, 0xff00}}, "\1\2", codes(1, 1, 1, 2)},
      {{.format = {0x20001, 0, 32, 0xff0000, 0xff00, 0xff, 0xff000000}}, "\1\2", codes(1, 1, 1, 2)},
      {{.format = {0x2, 0, 8, 0, 0, 0, 0xff}}, "\7", codes(0, 0, 0, 7)},
      {{.format = {0x80000, 0, 16, 0xff, 0xff00}}, "\x80\x7f", {-1, 1, 0, 1}},
      {{.format = {4, 112}}, "\0\x3c\0\xc0"s, {1, -2, 0, 1}},
      {dds_of_dxgi(29), "\1\2\3\4", codes(1, 2, 3, 4)},
      {dds_of_dxgi(88), "\1\2\3\4", codes(3, 2, 1)},
      {dds_of_dxgi(35), "\1\1\xff\xff", codes(1, 255, 0)},
      {dds_of_dxgi(41), "\0\0\0\x3f"s, {0.5, 0, 0, 1}},
      {dds_of_dxgi(59), "\xfe\xff", {-2, 0, 0, 1}},
      {dds_of_dxgi(89), "\x80\xf9\x0d\xc0", {0, 1, -384 / 510.0F, 1}},
  };
  for (const auto& [header, texel, expected] : cases) {
    EXPECT_THAT(pixel_at(decode_bytes(header.with(bytes_of(texel))).image, 0, 0),
                testing::Pointwise(testing::FloatNear(0.51 / 65535), expected));
  }
  EXPECT_EQ(decode_bytes(dds_of_dxgi(29).with(Bytes(4))).declared_curve, Curve::srgb());
  EXPECT_EQ(decode_bytes(dds_of_dxgi(28).with(Bytes(4))).declared_curve, std::nullopt);
  const Dds padded{.width = 3, .height = 2, .pitch = 4};
  EXPECT_EQ(decode_bytes(padded.with(counting(8))).image.row(1)[0], 4);
  EXPECT_EQ(decode_bytes(padded.with(counting(6))).image.row(1)[0], 3);
}

TEST(TextureFiles, EveryNameOfABlockFormat) {
  using enum BlockFormat;
  const std::tuple<BlockFormat, std::vector<std::string>, std::vector<int>, std::vector<int>>
      cases[] = {{bc1_rgb, {}, {}, {131, 132}},
                 {bc1_rgba, {"DXT1"}, {70, 71, 72}, {133, 134}},
                 {bc2, {"DXT2", "DXT3"}, {73, 74, 75}, {135, 136}},
                 {bc3, {"DXT4", "DXT5"}, {76, 77, 78}, {137, 138}},
                 {bc4_unorm, {"ATI1", "BC4U"}, {79, 80}, {139}},
                 {bc4_snorm, {"BC4S"}, {81}, {140}},
                 {bc5_unorm, {"ATI2", "BC5U"}, {82, 83}, {141}},
                 {bc5_snorm, {"BC5S"}, {84}, {142}},
                 {bc6h_ufloat, {}, {94, 95}, {143}},
                 {bc6h_sfloat, {}, {96}, {144}},
                 {bc7, {}, {97, 98, 99}, {145, 146}}};
  for (const auto& [format, fourccs, dxgis, vulkans] : cases) {
    const Bytes blocks = random_bytes(compressed_bytes(format, 14, 9));
    std::vector<Bytes> files;
    for (const std::string& code : fourccs) {
      files.push_back(Dds{.width = 14, .height = 9, .format = dds_code(code)}.with(blocks));
    }
    for (const int dxgi : dxgis) files.push_back(dds_of_dxgi(dxgi, 14, 9).with(blocks));
    for (const std::size_t vulkan : vulkans) files.push_back(Ktx2{vulkan, 14, 9}.with({blocks}));
    const Image expected = decode_blocks(blocks, format, 14, 9, decoded_format(format));
    for (const Bytes& file : files) {
      EXPECT_EQ(values_of(decode_bytes(file).image), values_of(expected))
          << static_cast<int>(format);
    }
  }
}

TEST(TextureFiles, FacesLayersAndSlices) {
  // Each face has four texels, and then one.
  const Bytes dds_cube =
      Dds{.width = 2, .height = 2, .levels = 2, .caps2 = 0xfe00}.with(counting(30));
  EXPECT_THAT(first_codes(decode_bytes(dds_cube, "-y")), testing::ElementsAre(15, 19));
  const Bytes ktx_cube =
      Ktx2{.width = 2, .height = 2, .faces = 6}.with({counting(24), counting(6, 100)});
  EXPECT_THAT(first_codes(decode_bytes(ktx_cube, "-Y")), testing::ElementsAre(12, 103));
  for (const Bytes& cube : {dds_cube, ktx_cube}) {
    EXPECT_EQ(first_codes(decode_bytes(cube))[0], 0);
    EXPECT_THAT(decode_bytes(cube).warning, AllOf(HasSubstr("6 cube faces"), HasSubstr("--layer")));
    EXPECT_EQ(decode_bytes(cube, "3").image, decode_bytes(cube, "-Y").image);
    EXPECT_EQ(decode_bytes(cube, "0").warning, "");
    EXPECT_THAT(refusal(cube, "6"), HasSubstr("no layer \"6\""));
  }
  Dds array = dds_of_dxgi(61);
  array.dx10[12] = 3;
  for (const Bytes& file : {array.with(counting(3)), Ktx2{.layers = 3}.with({counting(3)})}) {
    EXPECT_THAT(first_codes(decode_bytes(file, "2")), testing::ElementsAre(2));
  }
  for (const Bytes& volume :
       {Dds{.width = 2, .levels = 2, .depth = 2, .caps2 = 0x200000}.with(counting(5)),
        Ktx2{.width = 2, .depth = 2}.with({counting(4), counting(1)})}) {
    EXPECT_THAT(first_codes(decode_bytes(volume, "1")), testing::ElementsAre(2));
  }
}

TEST(Ktx2, LevelsUnderEachSupercompression) {
  for (const std::size_t scheme : {0, 2, 3}) {
    const Bytes file = Ktx2{.format = 29, .width = 5, .height = 2, .scheme = scheme}.with(
        {counting(30), counting(6, 50), counting(3, 90)});
    const DecodedImage decoded = decode_bytes(file);
    EXPECT_EQ(pixel_at(decoded.image, 4, 1), codes(27, 28, 29));
    EXPECT_THAT(first_codes(decoded), testing::ElementsAre(0, 50, 90));
    EXPECT_EQ(decoded.declared_curve, Curve::srgb());
    for (std::size_t size = 0; size < file.size(); ++size) {
      EXPECT_THROW(decode_image(std::span(file).first(size), ""), Error) << size;
    }
  }
}

TEST(Ktx2, SwizzleOrientationAndTransfer) {
  const Ktx2 header{
      .format = 16, .height = 2, .pairs = {"KTXorientation\0ru\0"s, "KTXswizzle\0r1rg\0"s}};
  const DecodedImage decoded = decode_bytes(header.with({counting(4)}));
  EXPECT_EQ(pixel_at(decoded.image, 0, 0), codes(2, 255, 2, 3));
  EXPECT_EQ(decoded.declared_curve, Curve::linear());
}

TEST(TextureFiles, BadOnesAreRefusedWithTheCause) {
  Bytes damaged = Ktx2{.scheme = 3}.with({counting(1)});
  ++damaged.back();
  Bytes bomb = Ktx2{.width = 1024, .height = 1024, .layers = 1024, .scheme = 2}.with({counting(1)});
  bomb[96] = 0;
  bomb[99] = 0x40;
  const std::pair<Bytes, const char*> cases[] = {
      {Dds{.width = 16384, .height = 16384}.with(counting(9)), "truncated"},
      {Dds{.width = 2, .levels = 2}.with(counting(2)), "truncated"},
      {Dds{.format = dds_code("ETC1")}.with(counting(8)), "ETC1 is not supported"},
      {Dds{.format = {0x40, 0, 8, 0x5}}.with(counting(1)), "0x5 is no mask"},
      {dds_of_dxgi(103).with(counting(8)), "DXGI format 103"},
      {Ktx2{.format = 0, .scheme = 1}.with({counting(1)}), "ktx transcode"},
      {Ktx2{.format = 0, .model_to_flags = 166}.with({counting(16)}), "Basis Universal"},
      {Ktx2{.format = 157}.with({counting(16)}), "(ASTC) is not supported"},
      {Ktx2{}.with({counting(2)}), "level 0: the image file is corrupt: it has 2 bytes"},
      {Ktx2{}.with({counting(1), counting(1)}), "cannot have 2 levels"},
      {Ktx2{.width = 16384, .height = 16384, .scheme = 2}.with({counting(1)}), "past the limit"},
      {bomb, "past the limit"},
      {damaged, "bad compressed data"},
      {bytes_of("\xabKTX 11\xbb\r\n\x1a\n"), "KTX 1 is not supported"},
  };
  for (const auto& [file, cause] : cases) EXPECT_THAT(refusal(file), HasSubstr(cause));
}

using DdsAndTools = OtherTools;

TEST_F(DdsAndTools, ImageMagickWritesWhatWeRead) {
  SKIP_WITHOUT_TOOL("convert");
  for (const std::string compression : {"none", "dxt1", "dxt5"}) {
    shell("convert rose: -resize 32x16! -define dds:compression=" + compression +
          " a.dds; convert a.dds a.png");
    const DecodedImage decoded = open("a.dds");
    // It rounds the endpoints to 8 bits, and then rounds down.
    EXPECT_LE(largest_difference(decoded.image, open("a.png").image),
              compression == "none" ? 0 : 1.5 / 255);
    EXPECT_EQ(decoded.mips.size(), 5) << compression;
  }
}

}  // namespace
}  // namespace graycard::test
