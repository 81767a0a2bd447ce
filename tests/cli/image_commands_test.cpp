// convert, mips and diff, through the real program.
#include <gmock/gmock.h>

#include "core/files.h"
#include "support/images.h"
#include "support/in_folder.h"
#include "texture/mip_chain.h"

namespace graycard::test {
namespace {

using enum PixelFormat;
using testing::AllOf;
using testing::HasSubstr;

using ImageCommands = InFolder;

TEST_F(ImageCommands, ConvertGoesThroughLinearLight) {
  write_image(folder / "half.exr", solid_image(2, 2, {0.5, 0, 4, 1}, rgba32f));
  write_image(folder / "code.png", solid_image(2, 2, codes(128, 0, 255)));
  const std::pair<const char*, int> cases[] = {
      {"half.exr out.png", 188},
      {"half.exr out.png --to 2.2", 186},
      {"half.exr out.png --to linear", 128},
      {"half.exr out.png --from srgb", 128},
      {"code.png out.png --size 5x1", 128},
      {"code.png out.png --to LINEAR", 55},
      {"code.png out.png --from linear", 188},
      {"code.png out.png --from 2.2 --to 2.2", 128},
  };
  for (const auto& [line, red] : cases) {
    EXPECT_EQ(pixel_at(written_by("convert " + std::string(line), "out.png"), 0, 0),
              codes(red, 0, 255))
        << line;
  }
  EXPECT_NEAR(pixel_at(written_by("convert half.exr out.pfm --to srgb", "out.pfm"), 0, 0)[0],
              0.735357, 1e-6);
}

TEST_F(ImageCommands, ConvertKeepsDepthAndTagsWhereTheFileCan) {
  Image deep = solid_image(2, 2, {0.5, 0, 1, 1}, rgba16);
  deep.set_curve(Curve::linear());
  write_image(folder / "deep.png", deep);
  EXPECT_EQ(written_by("convert deep.png out.png", "out.png"), deep);
  EXPECT_EQ(written_by("convert deep.png out.png --bits 8", "out.png").format(), rgba8);
  EXPECT_EQ(pixel_at(written_by("convert deep.png out.tga", "out.tga"), 0, 0), codes(188, 0, 255));
}

TEST_F(ImageCommands, RawLayouts) {
  write_image(folder / "in.png", solid_image(1, 1, codes(255, 0, 0)));
  const std::pair<std::string, Bytes> cases[] = {
      {"rgba8", {255, 0, 0, 255}},
      {"bgra8", {0, 0, 255, 255}},
      {"rgb10a2", {0xff, 0x03, 0x00, 0xc0}},
      {"xr_bias", {0x7e, 0x03, 0x06, 0xd8}},  // 894, 384, 384, 3
      {"rgba16f", {0, 0x3c, 0, 0, 0, 0, 0, 0x3c}},
      {"rgba32f", {0, 0, 0x80, 0x3f, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x80, 0x3f}},
  };
  for (const auto& [format, bytes] : cases) {
    ASSERT_EQ(run("convert in.png out.raw --format " + format).status, 0);
    EXPECT_EQ(read_file(folder / "out.raw"), bytes) << format;
    EXPECT_EQ(run("diff in.png out.raw --raw 1x1:" + format).status, 0) << format;
  }
}

TEST_F(ImageCommands, MipsWritesEveryLevel) {
  write_image(folder / "checker.png", make_image(2, 2, rgba8, [](int x, int y) {
                return x == y ? codes(255, 255, 255) : codes(0, 0, 0);
              }));
  for (const auto& [space, code] : {std::pair{"srgb", 188}, {"2.2", 186}, {"linear", 128}}) {
    const std::string line = std::string("mips checker.png -o levels --color-space ") + space;
    EXPECT_EQ(pixel_at(written_by(line, "levels/level_01.png"), 0, 0), codes(code, code, code));
  }
  ASSERT_EQ(run("mips checker.png -o checker.DDS").status, 0);
  const Bytes dds = read_file(folder / "checker.DDS");
  EXPECT_EQ(Bytes(dds.begin() + 128 + 16, dds.end()), Bytes({188, 188, 188, 255}));

  for (const auto& [format, extension] : {std::pair{rgba16, ".png"}, {rgba32f, ".exr"}}) {
    const Image top = pattern_image(11, 5, format, false);
    write_image(folder / (std::string("top") + extension), top);
    EXPECT_EQ(written_by(std::string("mips -o deep top") + extension,
                         std::string("deep/level_02") + extension),
              build_mip_levels(top, top.curve()).at(1));
  }
}

TEST_F(ImageCommands, DiffFlags) {
  Image image = solid_image(10, 10, codes(100, 100, 100));
  write_image(folder / "a.png", image);
  set_pixel(image, 2, 1, codes(103, 100, 100));
  set_pixel(image, 7, 8, codes(100, 100, 100, 250));
  write_image(folder / "b.tga", image);
  write_image(folder / "mask.png",
              make_image(10, 10, rgba8, [](int, int y) { return codes(y < 9 ? 255 : 0, 0, 0); }));
  const std::pair<std::string, int> cases[] = {
      {"", 1},
      {"--tolerance 4.5", 1},
      {"--tolerance 5", 0},
      {"--max-pixels 1", 1},
      {"--max-pixels 2%", 0},
      {"--ignore 2,1,1,1", 1},
      {"--ignore 2,1,1,1 --ignore 7,8,1,1", 0},
      {"--ignore-alpha --tolerance 3", 0},
      {"--mask mask.png", 0},
      {"--max-flip 0.1 --ppd 30", 0},
  };
  for (const auto& [flags, status] : cases)
    EXPECT_EQ(run("diff a.png b.tga " + flags).status, status) << flags;

  const Outcome outcome = run("diff a.png b.tga --json --flip --heatmap heat.png");
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("\"passed\": false"), HasSubstr("\"differing_pixels\": 2"),
                    HasSubstr("\"max_difference\": 5"), HasSubstr("\"weighted_median\""),
                    HasSubstr("\"diagnosis\": []")));
  EXPECT_EQ(read_image(folder / "heat.png").width(), 10);
}

TEST_F(ImageCommands, DiffNamesAMisreadReadBack) {
  const Image image = pattern_image(20, 20);
  write_image(folder / "a.png", image);
  std::string rows;
  for (int y = 19; y >= 0; --y)
    rows.append(image.row(y).begin(), image.row(y).end()).append(48, '?');
  folder.write("b.bin", rows);

  EXPECT_EQ(run("diff a.png b.bin --raw 20x20:rgba8 --row-pitch 128 --bottom-up").status, 0);
  const Outcome outcome = run("diff a.png b.bin --raw 20x20:bgra8 --row-pitch 128");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("flip_y + swap_red_blue"), HasSubstr("glReadPixels")));
}

TEST_F(ImageCommands, ConvertWritesNetpbm) {
  const Image deep = pattern_image(5, 4, rgba16);
  write_image(folder / "deep.png", deep);
  EXPECT_EQ(written_by("convert deep.png out.PPM", "out.PPM"), deep);
  EXPECT_EQ(written_by("convert deep.png out.pam --bits 8", "out.pam").format(), rgba8);
  EXPECT_EQ(written_by("convert deep.png out.ppm --plain", "out.ppm"), deep);
  EXPECT_EQ(read_file(folder / "out.ppm")[1], '3');
  EXPECT_THAT(run("convert deep.png out.pam --plain").err, HasSubstr("no text form"));
}

TEST_F(ImageCommands, BottomUpWorksOnAnyCapture) {
  folder.write("scene.json", R"({"output": {"width": 8, "height": 8}, "camera": {"type": "pixels"},
    "meshes": {"m": {"positions": [[0, 0, 0.5], [8, 0, 0.5], [0, 5, 0.5]]}},
    "materials": {"red": {"model": "unlit", "color": "#ff0000", "cull": "none"}},
    "objects": [{"mesh": "m", "material": "red"}]})");
  const Image upright = written_by("render scene.json -o upright.png", "upright.png");
  const Image flipped = written_by("convert upright.png flipped.ppm --bottom-up", "flipped.ppm");
  EXPECT_EQ(flipped,
            make_image(8, 8, rgba8, [&](int x, int y) { return pixel_at(upright, x, 7 - y); }));
  for (const std::string command : {"diff upright.png", "validate scene.json"}) {
    EXPECT_EQ(run(command + " flipped.ppm").status, 1) << command;
    EXPECT_EQ(run(command + " flipped.ppm --bottom-up").status, 0) << command;
  }

  // A default is for raw captures alone.
  folder.write("files.json", R"({"defaults": {"bottom_up": true}, "cases": [
    {"name": "a", "scene": "scene.json", "capture": "flipped.ppm", "bottom_up": true},
    {"name": "b", "reference": "upright.png", "capture": "upright.png"}]})");
  const auto files = run("test files.json");
  EXPECT_EQ(files.status, 0);
  EXPECT_THAT(files.out + files.err, testing::HasSubstr("is for raw captures"));
  write_image(folder / "flipped.raw", flipped);
  folder.write("mixed.json",
               R"({"defaults": {"bottom_up": true, "reference": "upright.png"}, "cases": [
    {"name": "a", "capture": "flipped.raw", "raw": "8x8:rgba8"},
    {"name": "b", "capture": "upright.png"},
    {"name": "c", "capture": "flipped.ppm", "bottom_up": true}]})");
  EXPECT_EQ(run("test mixed.json").status, 0);
}

}  // namespace
}  // namespace graycard::test
