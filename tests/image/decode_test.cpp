#include "image/decode.h"

#include <gmock/gmock.h>
#include <png.h>
#include <zlib.h>

#include <random>

#include "graycard/diff.h"
#include "image/encode.h"
#include "image/file_bytes.h"
#include "image/source.h"
#include "support/files.h"
#include "support/images.h"
#include "support/program.h"

namespace graycard::test {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using testing::HasSubstr;

constexpr std::array readable_types = {FileType::png, FileType::tga, FileType::bmp, FileType::jpeg,
                                       FileType::pfm, FileType::exr, FileType::hdr, FileType::ppm,
                                       FileType::pgm, FileType::pam};

fs::path samples(const char* folder) { return data_folder() / "public/images" / folder; }

/// RGBA rows in the machine's byte order, with no gamma applied.
Bytes decode_with_libpng(const fs::path& path) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  png_init_io(png, file);
  png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
  png_read_png(png, info,
               PNG_TRANSFORM_EXPAND | PNG_TRANSFORM_GRAY_TO_RGB | PNG_TRANSFORM_SWAP_ENDIAN,
               nullptr);
  Bytes pixels;
  for (png_uint_32 y = 0; y < png_get_image_height(png, info); ++y) {
    append(pixels, std::span(png_get_rows(png, info)[y], png_get_rowbytes(png, info)));
  }
  png_destroy_read_struct(&png, &info, nullptr);
  std::fclose(file);
  return pixels;
}

/// From each chunk's type followed by its data.
Bytes png_of(const std::vector<std::string>& chunks) {
  Bytes png = bytes_of("\x89PNG\r\n\x1a\n");
  for (const std::string& chunk : chunks) {
    append_big_endian(png, chunk.size() - 4);
    append(png, chunk);
    append_big_endian(png, crc32(0, bytes_of(chunk).data(), chunk.size()));
  }
  return png;
}

std::string idat_of(const std::string& rows) {
  Bytes packed(compressBound(rows.size()));
  uLongf size = packed.size();
  compress(packed.data(), &size, bytes_of(rows).data(), rows.size());
  return "IDAT" + std::string(packed.data(), packed.data() + size);
}

const std::string one_gray_pixel = "IHDR\0\0\0\1\0\0\0\1\10\0\0\0\0"s;

TEST(Decode, PngSuiteEqualsLibpngAndItsCorruptFilesAreRefused) {
  SKIP_WITHOUT_TEST_DATA();
  int valid = 0;
  int corrupt = 0;
  for (const fs::path& path : fs::directory_iterator(samples("pngsuite"))) {
    if (path.extension() != ".png") continue;
    if (path.filename().string().starts_with('x')) {
      EXPECT_THAT(refusal_of([&] { read_image(path); }), HasSubstr(path.string()));
      ++corrupt;
      continue;
    }
    const Image image = read_image(path);
    EXPECT_TRUE(Bytes(image.bytes().begin(), image.bytes().end()) == decode_with_libpng(path))
        << path;
    EXPECT_EQ(decoded_bytes(read_file(path), ""), image.bytes().size()) << path;
    ++valid;
  }
  EXPECT_GT(valid, 150);
  EXPECT_EQ(corrupt, 14);
}

TEST(Decode, JpegSamplesAreCloseToAnotherDecoder) {
  SKIP_WITHOUT_TEST_DATA();
  for (const std::string name :
       {"16bit-qtables", "grayscale_square", "progressive3", "restarts", "rgb", "ycck"}) {
    const Image other = read_image(samples("jpeg") / (name + ".png"));
    // T.81 leaves the rounding of the inverse DCT and of the color conversion open.
    EXPECT_LE(diff(other, read_image(samples("jpeg") / (name + ".jpg"))).max_difference, 3) << name;
  }
}

TEST(Decode, ExrSamplesEqualOpenImageIo) {
  SKIP_WITHOUT_TEST_DATA();
  SKIP_WITHOUT_TOOL("oiiotool");
  const ScratchFolder folder;
  std::vector<fs::path> files;
  std::vector<std::string> command = {"oiiotool"};
  for (const fs::path& path : fs::directory_iterator(samples("exr"))) {
    if (path.extension() != ".exr") continue;
    files.push_back(path);
    const std::string channels = path.stem() == "v1.7.test.tiled"    ? "R=0,G,B=0,A=1"
                                 : path.stem() == "WavyLinesLatLong" ? "R,G,B,A=1"
                                                                     : "R,G,B,A";
    command.insert(command.end(), {path, "--ch", channels, "-d", "float", "--scanline",
                                   "--compression", "none", "-o", path.filename()});
  }
  ASSERT_EQ(run_tool(command, {folder.path()}).status, 0);
  ASSERT_FALSE(files.empty());
  for (const fs::path& path : files) {
    const DecodedImage decoded = decode_image(read_file(path), path);
    EXPECT_TRUE(decoded.image == read_image(folder / path.filename())) << path;
    EXPECT_EQ(decoded.warning.empty(), path.stem() != "comp_dwaa_v2") << path;
  }
}

TEST(Decode, ExrWindowsGrayAndLayers) {
  SKIP_WITHOUT_TOOL("oiiotool");
  const ScratchFolder folder;
  const std::string script =
      "oiiotool --pattern constant:color=0.25 2x2+3+1 1 --fullsize 4x3+2+0 --chnames Y -o "
      "window.exr "
      "--pattern constant:color=1,2,3 2x2 3 --chnames Lit.R,Lit.G,Lit.B -o layer.exr "
      "--chnames Y,RY,BY -o chroma.exr --chnames U,V,W -o other.exr";
  ASSERT_EQ(run_tool({"sh", "-c", script}, {folder.path()}).status, 0);

  EXPECT_EQ(read_image(folder / "window.exr"),
            make_image(4, 3, PixelFormat::rgba32f, [](int x, int y) {
              return x >= 1 && x <= 2 && y >= 1 ? Pixel{0.25, 0.25, 0.25, 1} : Pixel{};
            }));
  EXPECT_EQ(pixel_at(read_image(folder / "layer.exr"), 1, 1), (Pixel{1, 2, 3, 1}));
  EXPECT_THAT(refusal(read_file(folder / "chroma.exr")), HasSubstr("chroma channels is not supp"));
  EXPECT_THAT(refusal(read_file(folder / "other.exr")), HasSubstr("no R, G, B or Y channel"));
}

TEST(Decode, VariantsThatImageMagickWrites) {
  SKIP_WITHOUT_TOOL("convert");
  const ScratchFolder folder;
  const Image colors = make_image(13, 7, PixelFormat::rgba8, [](int x, int y) {
    return codes(x < 6 ? 255 : 0, y % 3 == 0 ? 255 : 0, x % 5 == y ? 255 : 0);
  });
  write_image(folder / "in.png", colors);
  for (const std::string variant :
       {"-type truecolor bmp2", "-type palette bmp2", "-type truecolor bmp3",
        "-type palette -compress none bmp3", "-type palette -compress rle bmp3",
        "-type truecoloralpha bmp", "-type truecolor -define bmp:subtype=RGB565 bmp",
        "-orient top-left -type truecolor tga", "-orient top-left -type palette -compress rle tga",
        "-interlace png png", "-endian msb pfm", "-endian lsb pfm"}) {
    ASSERT_EQ(run_tool({"sh", "-c", "convert in.png " + variant + ":out"}, {folder.path()}).status,
              0);
    EXPECT_EQ(values_of(read_image(folder / "out")), values_of(colors)) << variant;
  }
}

TEST(Decode, TgaOrigins) {
  const auto decode = [](char origin) {
    const Bytes tga = bytes_of("\0\0\3\0\0\0\0\0\0\0\0\0\2\0\2\0\10"s + origin + "\1\2\3\4");
    return decode_image(tga, "").image.bytes()[0];
  };
  EXPECT_EQ(decode(0x20), 1);
  EXPECT_EQ(decode(0x30), 2);
  EXPECT_EQ(decode(0x00), 3);
  EXPECT_EQ(decode(0x10), 4);
}

TEST(Decode, TextHeadersAsPeopleWriteThem) {
  for (const std::string& file :
       {"Pf\n1 1\n-1.0\n\0\0\0\x3f"s, "Pf\r\n1 1\r\n-1\r\n\0\0\0\x3f"s, "Pf 1\t1 1e0 \x3f\0\0\0\n"s,
        "Pf\n# a comment\n1 1\n+1\n\x3f\0\0\0"s, "#?RGBE\n\n-Y 1 +X 1\n\x80\x80\x80\x80"s,
        "#?RADIANCE\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n-Y  1 +X  1\r\n\x80\x80\x80\x80"s}) {
    EXPECT_EQ(values_of(decode_image(bytes_of(file), "").image),
              std::vector<float>({0.5, 0.5, 0.5, 1}))
        << file;
  }
}

TEST(Decode, PngColorTags) {
  const auto decode = [](std::vector<std::string> chunks) {
    chunks.insert(chunks.begin(), one_gray_pixel);
    chunks.insert(chunks.end(), {idat_of("\0\x80"s), "IEND"});
    return decode_image(png_of(chunks), "");
  };
  const std::string gamma_45455 = "gAMA\0\0\xb1\x8f"s;
  EXPECT_EQ(decode({}).declared_curve, std::nullopt);
  EXPECT_EQ(decode({}).image.curve(), Curve::srgb());
  EXPECT_EQ(decode({gamma_45455}).declared_curve, Curve::power(2.2));
  EXPECT_EQ(decode({gamma_45455, "sRGB\0"s}).declared_curve, Curve::srgb());
  EXPECT_EQ(decode({gamma_45455, "cHRM" + std::string(32, 1)}).declared_curve, Curve::srgb());
  EXPECT_EQ(decode({"gAMA\0\1\x86\xa0"s}).image.curve(), Curve::linear());
  EXPECT_EQ(decode({"gAMA\0\0\0\0"s}).declared_curve, std::nullopt);
  EXPECT_TRUE(decode({"iCCPname"}).has_icc_profile);
  EXPECT_EQ(decode({gamma_45455}).image.bytes()[0], 128);
}

TEST(Decode, BadFilesAreRefusedByName) {
  const std::string jpeg_frame = "\0\x0b\x08\x40\0\x40\0\1\1\x11\0"s;
  const std::pair<Bytes, const char*> cases[] = {
      {{}, "empty"},
      {bytes_of("version https://git-lfs.github.com/spec/v1\n"), "git lfs pull"},
      {bytes_of("GIF89a"), "GIF is not supported"},
      {bytes_of("{\"version\": 1, \"objects\": []}"), "not an image"},
      {png_of({"IHDR\0\0\x40\1\0\0\0\1\10\0\0\0\0"s}), "16385x1, past the limit"},
      {png_of({"IHDR\0\0\x40\0\0\0\x40\0\10\6\0\0\0"s, idat_of("x"), "IEND"}), "too little data"},
      {png_of({one_gray_pixel, idat_of(std::string(1 << 20, 0)), "IEND"}), "bad compressed data"},
      {png_of({"IHDR\0\0\0\1\0\0\0\1\10\3\0\0\0"s, "PLTEabc", idat_of("\0\1"s), "IEND"}),
       "past the palette"},
      {bytes_of("\xff\xd8\xff\xc9" + jpeg_frame), "arithmetic coding"},
      {bytes_of("\xff\xd8\xff\xc0" + jpeg_frame + "\xff\xda\0\2x\xff\xd9"s), "too little data"},
      {bytes_of("\xff\xd8\xff\xc0" + jpeg_frame + "\xff\xc4\0\x13\0"s + std::string(16, 99)),
       "too many codes"},
      {bytes_of("v/1\1\2\10\0\0"s), "deep EXR"},
      {bytes_of("PF\n-1 1\n-1\n"), "its size is -1x1"},
      {bytes_of("PF\n16384 16384\n-1\n"), "truncated"},
      {bytes_of("Pf\n1 1\n-1\n  \0\0\0\x3f"s), "more than its size"},
      {bytes_of("#?RADIANCE\n\n+Y 1 +X 1\nabcd"), "orientation"},
      {bytes_of("#?RADIANCE\n\n-Y 1 +X 8\n\2\2\0\10\0\0"s), "run lengths"},
  };
  for (const auto& [file, cause] : cases) {
    EXPECT_THAT(refusal(file), testing::AllOf(testing::StartsWith("file: "), HasSubstr(cause)));
  }
}

TEST(Decode, EveryTruncationIsRefused) {
  for (const FileType type : readable_types) {
    const Bytes whole = encode_image(pattern_image(9, 4), type);
    for (std::size_t size = 0; size < whole.size(); ++size) {
      EXPECT_THROW(decode_image(std::span(whole).first(size), ""), Error)
          << "type " << static_cast<int>(type) << " at " << size << " of " << whole.size();
    }
  }
}

TEST(Decode, DamagedFilesGiveAnErrorOrTheSameImageTwice) {
  std::mt19937 random(7);
  for (const FileType type : readable_types) {
    const Bytes whole = encode_image(pattern_image(9, 4), type);
    for (int round = 0; round < 300; ++round) {
      Bytes file = whole;
      file[random() % file.size()] = random();
      try {
        if (decoded_bytes(file, "") > 1 << 20) continue;
        EXPECT_TRUE(decode_image(file, "").image == decode_image(file, "").image);
      } catch (const Error& error) {
        EXPECT_FALSE(error.cause().empty());
      }
    }
  }
}

TEST(ReadBack, PitchAndRowOrder) {
  const Bytes bytes = {1, 2, 3, 4, 0, 0, 5, 6, 7, 8, 0, 0};
  const ReadBackLayout layout{1, 2, PixelFormat::bgra8, 6, true};
  for (const std::size_t size : {12, 10}) {
    const Image image = image_from_read_back(std::span(bytes).first(size), layout);
    EXPECT_EQ(pixel_at(image, 0, 0), codes(7, 6, 5, 8));
    EXPECT_EQ(pixel_at(image, 0, 1), codes(3, 2, 1, 4));
  }
  EXPECT_THROW(image_from_read_back(std::span(bytes).first(9), layout), Error);
  EXPECT_THROW(image_from_read_back(bytes, {1, 2}), Error);
  EXPECT_THROW(image_from_read_back(bytes, {3, 1, PixelFormat::rgba8, 3}), Error);
}

TEST(Decode, TakesTheStandardSrgbProfileForATagAndNoOther) {
  SKIP_WITHOUT_TEST_DATA();
  const auto declared = [](const char* name) {
    return decode_image(read_file(test::data_folder() / "public" / name), name).declared_curve;
  };
  EXPECT_EQ(declared("obj/spot/spot_texture.png"), Curve::srgb());
  EXPECT_NE(declared("gltf/TextureEncodingTest/glTF/0_136_0_icc.png"), Curve::srgb());
}

}  // namespace
}  // namespace graycard::test
