// TIFF, WebP and AVIF, as other programs write and read them.
#include "image/file_bytes.h"

namespace graycard::test {
namespace {

using testing::HasSubstr;

class LibraryFormats : public OtherTools {
 protected:
  void SetUp() override {
    write_image(folder / "rgb.png", pattern_image(37, 21));
    write_image(folder / "rgba.png", pattern_image(37, 21, PixelFormat::rgba8, false));
    write_image(folder / "deep.png", pattern_image(37, 21, PixelFormat::rgba16, false));
  }

  void expect_truncations_refused(const std::string& name) const {
    const Bytes file = read_file(folder / name);
    for (std::size_t size = 0; size < file.size() * 9 / 10; size += 37) {
      EXPECT_THROW(decode_image(std::span(file).first(size), ""), Error) << name << " at " << size;
    }
  }
};

TEST_F(LibraryFormats, TiffEqualsImageMagick) {
  SKIP_WITHOUT_TOOL("convert");
  const std::pair<std::string, float> cases[] = {
      {"rgb.png -compress none tiff", 0},
      {"rgba.png -compress lzw -define tiff:rows-per-strip=4 tiff", 0},
      {"deep.png -compress zip -define tiff:endian=msb tiff", 0},
      {"deep.png -interlace plane -define tiff:tile-geometry=16x16 tiff64", 0},
      {"rgb.png -colors 9 -type palette tiff", 1},
      {"rgba.png -colorspace gray tiff", 0},
      {"rgb.png -monochrome -compress group4 tiff", 0},
      {"rgb.png -colorspace gray -depth 4 tiff", 0},
      {"deep.png -alpha off -depth 10 tiff", 0},
      {"rgba.png -define tiff:alpha=associated tiff", 1},
      {"rgb.png -colorspace cmyk tiff", 1},
      {"rgb.png -compress jpeg tiff", 0},
      {"rgb.png -orient bottom-left tiff", 0},
      {"rgb.png -orient right-top tiff", 0},
      {"rgb.png -orient left-bottom tiff", 0}};
  for (const auto& [variant, tolerance] : cases) {
    shell("convert " + variant + ":a; convert a -auto-orient -colorspace sRGB PNG64:a.png");
    EXPECT_LE(largest_difference(open("a").image, open("a.png").image), tolerance / 255 + 1e-6)
        << variant;
  }
  expect_truncations_refused("a");
}

TEST_F(LibraryFormats, TiffFloatsAndPages) {
  SKIP_WITHOUT_TOOL("oiiotool");
  shell(
      "oiiotool --pattern constant:color=-1,0.25,300,0.5 3x2 4 -d float -o float.tif "
      "--attrib tiff:half 1 -d half -o half.tif; oiiotool rgb.png deep.png --siappend -o "
      "pages.tif");
  for (const char* name : {"float.tif", "half.tif"}) {
    EXPECT_EQ(pixel_at(open(name).image, 2, 1), (Pixel{-1, 0.25, 300, 0.5})) << name;
  }
  EXPECT_THAT(open("pages.tif").warning, HasSubstr("2 pages"));
  EXPECT_TRUE(is_opaque(open("pages.tif").image));
  EXPECT_FALSE(is_opaque(open("pages.tif", "1").image));
}

TEST_F(LibraryFormats, WebpEqualsDwebp) {
  SKIP_WITHOUT_TOOL("cwebp");
  for (const std::string variant : {"-lossless rgba.png", "-q 50 rgba.png", "-q 90 rgb.png"}) {
    shell("cwebp " + variant + " -o a.webp; dwebp a.webp -pam -o a.pam");
    EXPECT_EQ(open("a.webp").image, open("a.pam").image) << variant;
  }
  expect_truncations_refused("a.webp");
  shell("img2webp rgba.png rgb.png -o moving.webp");
  EXPECT_EQ(open("moving.webp").image, open("rgba.png").image);
  EXPECT_THAT(open("moving.webp").warning, HasSubstr("first frame"));
}

TEST_F(LibraryFormats, ATinyWebpCannotAskForAGigabyte) {
  using namespace std::string_literals;
  // A lossless picture of 16384x16384 in one color, whose pixels take no bits.
  EXPECT_THAT(
      refusal(bytes_of("RIFF\x14\0\0\0WEBPVP8L\x08\0\0\0\x2f\xff\xff\xff\x0f\x88\x88\x08"s)),
      HasSubstr("1024 MiB, past the limit"));
}

TEST_F(LibraryFormats, AvifIsCloseToAvifdec) {
  SKIP_WITHOUT_TOOL("avifenc");
  // Deep files keep avifdec from its 8-bit shortcut, which is off by up to 6 codes.
  for (const std::string variant :
       {"--lossless", "-d 10 -y 420", "-d 12 -y 444 -r limited --cicp 1/13/1", "-d 10 -y 400"}) {
    shell("avifenc -s 10 " + variant + " rgba.png a.avif; avifdec -u bilinear a.avif a.png");
    EXPECT_LE(largest_difference(open("a.avif").image, open("a.png").image),
              variant == "--lossless" ? 0 : 0.1 / 255)
        << variant;
  }
  expect_truncations_refused("a.avif");
}

}  // namespace
}  // namespace graycard::test
