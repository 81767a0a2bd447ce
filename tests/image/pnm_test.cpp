// PBM, PGM, PPM and PAM.
#include "image/encode.h"
#include "image/file_bytes.h"

namespace graycard::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

TEST(Pnm, EverySpellingGivesTheSamePixels) {
  const std::string raster = "\n\r #\0\xff"s;
  const std::string plain = "P3\n2 1\n255\n10 13 32\n35 0 255\n";
  std::string utf16 = "\xff\xfe";
  for (const char c : plain) utf16 += {c, '\0'};
  for (const std::string& file :
       {"P6\n2 1\n255\n" + raster, "P6 2\t1 255 " + raster, "P6\n2 1\n255\n" + raster + "\n",
        "P6#a\n# b 7\n2#c\n1\n255#d\n" + raster, "P6\r\n2 1\r\n255\r\n" + raster,
        "P6\r2 1\r255\r" + raster, "P6\n2 1\n255\r\n" + raster, "P6\n2 1 \n255 \n" + raster,
        "P6\n2 1\n255\n\n" + raster, plain, "\xef\xbb\xbf" + plain, utf16, "\n" + plain + "\x1a",
        "P3 2 1 255 010 13 32 # red 1\r\n35 0 255"s,
        "P7\n# a\nHEIGHT 1\nWIDTH 2\nMAXVAL 255\nDEPTH 3\nENDHDR\n" + raster}) {
    const DecodedImage decoded = decode_bytes(bytes_of(file));
    EXPECT_EQ(pixel_at(decoded.image, 0, 0), codes(10, 13, 32)) << file;
    EXPECT_EQ(pixel_at(decoded.image, 1, 0), codes(35, 0, 255)) << file;
    EXPECT_EQ(decoded.warning, "") << file;
  }
}

TEST(Pnm, WindowsTextModeIsUndone) {
  const DecodedImage decoded = decode_bytes(bytes_of("P5\r\n4 1\r\n255\r\n\r\n\r\r\na"));
  EXPECT_THAT(decoded.warning, HasSubstr("text mode"));
  EXPECT_EQ(decoded.image, decode_bytes(bytes_of("P2 4 1 255 10 13 10 97")).image);
}

TEST(Pnm, AStreamOfFramesGivesTheFirst) {
  for (const char* file : {"P5 1 1 255 aP5 1 1 255 b", "P2 1 1 255 97\nP2 1 1 255 98\n"}) {
    const DecodedImage decoded = decode_bytes(bytes_of(file));
    EXPECT_EQ(pixel_at(decoded.image, 0, 0), codes(97, 97, 97));
    EXPECT_THAT(decoded.warning, HasSubstr("more images follow"));
  }
}

TEST(Pnm, AnyHighestValueIsScaledToTheNearestCode) {
  for (const int highest : {1, 2, 15, 100, 255, 256, 1023, 65535}) {
    const int value = highest * 2 / 3;
    const Image image =
        decode_bytes(bytes_of("P2 1 1 " + std::to_string(highest) + " " + std::to_string(value)))
            .image;
    EXPECT_EQ(image.format(), 255 % highest == 0 ? PixelFormat::rgba8 : PixelFormat::rgba16);
    EXPECT_NEAR(pixel_at(image, 0, 0)[1], value / (highest + 0.0), 0.51 / 65535) << highest;
  }
}

TEST(Pnm, BadFilesAreRefusedWithTheCause) {
  const std::pair<std::string, const char*> cases[] = {
      {"P6 16384 16384 255 abc", "truncated"},
      {"P3 16384 16384 255 1 2 3", "truncated"},
      {"P6\r\n1 1\r\n255\r\nab", "truncated"},
      {"P6 1 1 255 abcd", "calls for 3 bytes, and there are 4"},
      {"P2 1 1 255\n1\n2", "line 3: the image file is corrupt: there are more values"},
      {"P2\n2 1\n255\n7 256", "line 4: the image file is corrupt: the value 256 is above"},
      {"P5 1 1 15 a", "row 0: the image file is corrupt: the value 97"},
      {"P2 1 1 255 0.5", "\"0.5\", not a whole number"},
      {"P2 1 1 255 -3", "\"-3\", not a whole number"},
      {"P2 1 1 0 0", "highest value is 0"},
      {"P2 1 1 65536 0", "highest value is 65536"},
      {"P2 0 1 1 0", "its size is 0x1"},
      {"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\nabcd", "CMYK"},
      {"\xff\xfeP\0005\0 \0001\0 \0001\0 \0009\0 \0a\0"s, "text encoding"},
  };
  for (const auto& [file, cause] : cases) EXPECT_THAT(refusal(bytes_of(file)), HasSubstr(cause));
}

TEST(Pnm, GrayKeepsTheLuminance) {
  // sRGB's code for the light 0.7152.
  EXPECT_EQ(encode_image(solid_image(1, 1, codes(0, 255, 0)), FileType::plain_pgm),
            bytes_of("P2\n1 1\n255\n220\n"));
}

using PnmAndTools = OtherTools;

TEST_F(PnmAndTools, ImageMagickReadsWhatWeWriteAndWritesWhatWeRead) {
  SKIP_WITHOUT_TOOL("convert");
  for (const PixelFormat format : {PixelFormat::rgba8, PixelFormat::rgba16}) {
    const Image gray = make_image(13, 7, format, [](int x, int y) {
      return Pixel{x * y / 75.0F, x * y / 75.0F, x * y / 75.0F, 1};
    });
    const Image color = pattern_image(13, 7, format);
    const std::tuple<FileType, Image, std::string> cases[] = {
        {FileType::ppm, color, "ppm"},
        {FileType::plain_ppm, color, "-compress none ppm"},
        {FileType::pgm, gray, "pgm"},
        {FileType::plain_pgm, gray, "-compress none pgm"},
        {FileType::pam, pattern_image(13, 7, format, false), "pam"}};
    for (const auto& [type, image, theirs] : cases) {
      write_file(folder / "ours", encode_image(image, type));
      shell("convert ours -write PNG64:read.png " + theirs + ":theirs");
      EXPECT_LT(largest_difference(open("read.png").image, image), 1e-6) << theirs;
      EXPECT_LT(largest_difference(open("theirs").image, image), 1e-6) << theirs;
    }
  }
  shell(
      "convert rose: -monochrome -write a.png -write raw.pbm -write a.pam -compress none "
      "plain.pbm");
  for (const char* name : {"raw.pbm", "plain.pbm", "a.pam"}) {
    EXPECT_EQ(largest_difference(open(name).image, open("a.png").image), 0) << name;
  }
}

}  // namespace
}  // namespace graycard::test
