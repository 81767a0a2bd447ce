// The less common forms of EXR, HDR and JPEG.
#include "image/encode.h"
#include "image/file_bytes.h"

namespace graycard::test {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

class ExrLayers : public OtherTools {
 protected:
  void SetUp() override { SKIP_WITHOUT_TOOL("oiiotool"); }

  /// Arguments for an image whose channels hold `first`, `first` + 1 and so on.
  static std::string channels(const std::string& names, int first = 1) {
    const auto count = std::count(names.begin(), names.end(), ',') + 1;
    std::string values = std::to_string(first);
    for (int i = 1; i < count; ++i) values += "," + std::to_string(first + i);
    return " --pattern constant:color=" + values + " 2x2 " + std::to_string(count) + " --chnames " +
           names;
  }
  void make(const std::string& arguments) const { shell("oiiotool" + arguments + " -o a.exr"); }
  Pixel read(const std::string& layer = "") const {
    return pixel_at(open("a.exr", layer).image, 1, 1);
  }
  std::string refused(const std::string& layer = "") const {
    return refusal(read_file(folder / "a.exr"), layer);
  }
};

TEST_F(ExrLayers, TheFinishedPictureIsTheDefaultAndAnyOtherCanBeNamed) {
  make(
      channels("V.AO.R,V.AO.G,V.AO.B,V.Combined.R,V.Combined.G,V.Combined.B,V.Combined.A,V.Depth.Z,"
               "V.Normal.X,V.Normal.Y,V.Normal.Z,V.UV.U,V.UV.V,W.AO.red,W.AO.green"));
  EXPECT_EQ(read(), (Pixel{4, 5, 6, 7}));
  EXPECT_THAT(open("a.exr").warning,
              AllOf(HasSubstr("V.Combined is read"), HasSubstr("V.Depth (Z)")));
  EXPECT_EQ(open("a.exr", "V.Combined").warning, "");
  EXPECT_EQ(read("V.AO"), (Pixel{1, 2, 3, 1}));
  EXPECT_EQ(read("W.AO"), (Pixel{14, 15, 0, 1}));
  EXPECT_EQ(read("depth"), (Pixel{8, 8, 8, 1}));
  EXPECT_EQ(read("Normal"), (Pixel{9, 10, 11, 1}));
  EXPECT_EQ(read("UV"), (Pixel{12, 13, 0, 1}));
  EXPECT_EQ(read("Combined.A"), (Pixel{7, 7, 7, 1}));
  EXPECT_THAT(refused("AO"), HasSubstr("fits several"));
  EXPECT_THAT(refused("Mist"), AllOf(HasSubstr("no layer \"Mist\""), HasSubstr("V.Normal")));
}

TEST_F(ExrLayers, EqualsAreNotGuessedBetween) {
  make(channels("diffuse.R,diffuse.G,diffuse.B,specular.R,specular.G,specular.B"));
  EXPECT_THAT(refused(), AllOf(HasSubstr("--layer"), HasSubstr("specular (B G R)")));
}

TEST_F(ExrLayers, PlainChannelsComeFirst) {
  make(channels("R,G,B,Z,beauty.R"));
  EXPECT_EQ(read(), (Pixel{1, 2, 3, 1}));
  EXPECT_EQ(open("a.exr").warning, "");
  EXPECT_EQ(read("Z"), (Pixel{4, 4, 4, 1}));
  make(channels("X,Y,Z"));
  EXPECT_EQ(read(), (Pixel{1, 2, 3, 1}));
  make(channels("Y,Z"));  // Luminance and depth.
  EXPECT_EQ(read(), (Pixel{1, 1, 1, 1}));
}

TEST_F(ExrLayers, PartsAreLayers) {
  make(channels("Z") + " --attrib oiio:subimagename depth" + channels("R,G,B", 5) +
       " --attrib oiio:subimagename rgba" + channels("R,G,B", 8) +
       " --attrib oiio:subimagename albedo --siappendall");
  EXPECT_EQ(read(), (Pixel{5, 6, 7, 1}));
  EXPECT_EQ(read("depth"), (Pixel{1, 1, 1, 1}));
  EXPECT_EQ(read("albedo"), (Pixel{8, 9, 10, 1}));
  EXPECT_EQ(read("albedo.G"), (Pixel{9, 9, 9, 1}));
}

TEST_F(ExrLayers, ACropOfAn8KSquareIsWithinTheLimit) {
  make(channels("R,G,B") + " --fullsize 8192x8192");
  EXPECT_EQ(decoded_bytes(read_file(folder / "a.exr"), "a.exr"), std::uint64_t{16} * 8192 * 8192);
}

TEST_F(ExrLayers, ATinyFileCannotAskForGigabytesOfZeros) {
  make(channels("R,G,B") + " --fullsize 16384x16384");
  EXPECT_THAT(refused(), HasSubstr("4096 MiB, past the limit"));
}

TEST(Hdr, OldRunLengths) {
  // 1 + 2 + 256 of the first pixel and one other; then a row that goes on with that one.
  const std::string rows = "\x80\x40\0\x81\1\1\1\2\1\1\1\1\0\0\x80\x80\1\1\1\4\1\1\1\1"s;
  EXPECT_EQ(decode_bytes(bytes_of("#?RADIANCE\n\n-Y 2 +X 260\n" + rows)).image,
            make_image(260, 2, PixelFormat::rgba32f, [](int x, int y) {
              return y == 0 && x < 259 ? Pixel{1, 0.5, 0, 1} : Pixel{0, 0, 0.5, 1};
            }));
  EXPECT_THAT(refusal(bytes_of("#?RADIANCE\n\n-Y 2 +X 258\n" + rows)), HasSubstr("run lengths"));
  EXPECT_THAT(refusal(bytes_of("#?RADIANCE\n\n-Y 1 +X 1\n\1\1\1\1")), HasSubstr("run lengths"));
  EXPECT_THAT(refusal(bytes_of("#?RADIANCE\n\n-Y 16384 +X 16384\n" + rows)),
              HasSubstr("past the limit"));
}

TEST(Hdr, EachRowHasItsOwnCoding) {
  const std::string by_channel = "\2\2\0\10\x88\x80\x88\0\x88\0\x88\x81"s;
  const std::string by_pixel = "\x80\0\0\x81\1\1\1\7"s;
  EXPECT_EQ(
      decode_bytes(bytes_of("#?RGBE\n\n-Y 3 +X 8\n" + by_channel + by_pixel + by_channel)).image,
      solid_image(8, 3, {1, 0, 0, 1}, PixelFormat::rgba32f));
}

Bytes without_segments(Bytes jpeg, int marker) {
  for (std::size_t at = 2; jpeg[at + 1] != 0xda;) {
    const std::size_t length = 2 + jpeg[at + 2] * 256 + jpeg[at + 3];
    if (jpeg[at + 1] == marker) {
      jpeg.erase(jpeg.begin() + at, jpeg.begin() + at + length);
    } else {
      at += length;
    }
  }
  return jpeg;
}

TEST(Jpeg, MotionJpegFramesUseTheTypicalHuffmanTables) {
  // Noise, to reach the long codes. Our writer uses the typical tables.
  Image noise(64, 64, PixelFormat::rgba8, Curve::srgb());
  const Bytes bytes = random_bytes(noise.bytes().size());
  std::copy(bytes.begin(), bytes.end(), noise.bytes().begin());
  const Bytes whole = encode_image(noise, FileType::jpeg);
  const Bytes frame = without_segments(whole, 0xc4);
  ASSERT_EQ(frame.size() + 420, whole.size());
  EXPECT_EQ(decode_bytes(frame).image, decode_bytes(whole).image);
  EXPECT_THAT(refusal(without_segments(whole, 0xdb)), HasSubstr("no quantization table"));
}

}  // namespace
}  // namespace graycard::test
