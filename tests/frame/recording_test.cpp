// Recordings as files: where they are taken, what they may read, and what is refused.
#include <fmt/core.h>

#include "frame/with_shaders.h"

namespace graycard::test {
namespace {

using testing::HasSubstr;

class Recordings : public WithShaders {};

TEST_F(Recordings, AreTakenWhereverASceneIs) {
  const Image image = light_of("frame");
  EXPECT_THAT(pixel_at(image, 3, 1), is_color(3, 7, 0, 2));
  EXPECT_TRUE(light_of("frame/frame.json") == image);
  EXPECT_TRUE(written_by("render frame/", "frame.png") == render(Scene::load(folder / "frame")));

  folder.write("suite.json",
               R"({"cases": [{"name": "a", "scene": "frame", "reference": "frame.png"}]})");
  EXPECT_EQ(run("test suite.json").status, 0);
  EXPECT_THAT(run("render frame --buffer depth=d.exr").err, HasSubstr("--set /output=NAME"));
  EXPECT_THAT(run("render frame --size 8x8").err, HasSubstr("cannot be overridden"));
}

TEST_F(Recordings, GiveAnyImageEitherWayUpAndAnyRegionOfIt) {
  const Changes flipped = {R"(/output={"image": "first", "flip_y": true})"};
  EXPECT_THAT(pixel_at(light_of("frame", {"/output=first"}), 1, 0), is_color(1.5, 0.5, 0));
  EXPECT_THAT(pixel_at(light_of("frame", flipped), 1, 0), is_color(1.5, 3.5, 0));
  const Image part =
      render(Scene::load(folder / "frame", {flipped}), {PixelFormat::rgba32f, Rect{1, 1, 1, 2}});
  EXPECT_THAT(pixel_at(part, 0, 0), is_color(1.5, 2.5, 0));
  EXPECT_THAT(pixel_at(part, 0, 1), is_color(1.5, 1.5, 0));
}

TEST_F(Recordings, ShowUnormCodesAsADisplayWould) {
  const auto red = [&](const std::string& format, const std::string& output) {
    const Changes changes = {
        R"(/images/second={"size": [1, 1], "contents": [{"u8": [128, 0, 0, 255]}], "format": ")" +
            format + "\"}",
        "/passes=[]", "/output=" + output};
    return int{render(Scene::load(folder / "frame", {changes})).bytes()[0]};
  };
  const std::string linear = R"({"image": "second", "encoding": "linear"})";
  EXPECT_EQ(red("r8g8b8a8_unorm", "second"), 128);
  EXPECT_EQ(red("r8g8b8a8_srgb", "second"), 128);
  EXPECT_EQ(red("r8g8b8a8_unorm", linear), 188);
  EXPECT_EQ(red("r8g8b8a8_srgb", linear), 188);
}

TEST_F(Recordings, DoNotRunAPassThatNeverReachesTheOutput) {
  write_shader("frame/double.frag", "uniform sampler2D source; out vec4 color;",
               "color = vec4(1); while (color.r > 0.0) color.g += 1.0;");
  EXPECT_THAT(pixel_at(light_of("frame", {"/output=first"}), 0, 0), is_color(0.5, 0.5, 0));
  EXPECT_THAT(error_from([&] { light_of("frame"); }), HasSubstr("double.frag:4 does not end"));
}

TEST_F(Recordings, StartEachFrameFromTheirContents) {
  const std::string adding = R"(--set '/passes/0/draws/0/blend={"color": ["one", "add", "one"]}')";
  const Image once = written_by("render frame -o a.exr " + adding, "a.exr");
  EXPECT_THAT(pixel_at(once, 0, 0), is_color(1, 1, 0, 2));
  EXPECT_TRUE(written_by("render frame --frames 3 -o b.exr " + adding, "b.exr") == once);
}

TEST_F(Recordings, ReadDataFromFilesCompressedOrNot) {
  SKIP_WITHOUT_TOOL("gzip");
  folder.write("frame/data/texel", std::string("\x7\x0\x0\x40\x40", 5));
  ASSERT_EQ(
      run_tool({"gzip", "-k", "frame/data/texel", "frame/cover.vert"}, {folder.path()}).status, 0);
  const auto with = [](const std::string& data) {
    return Changes{
        R"(/images/second={"format": "r32g32_sfloat", "size": [1, 1], "contents": ["texel"]})",
        R"(/buffers/texel=[{"f32": [0.5]}, )" + data + "]", "/passes/1=null",
        "/shaders/cover=cover.vert.gz"};
  };
  for (const std::string name : {"texel", "texel.gz"}) {
    EXPECT_THAT(
        pixel_at(light_of("frame", with(R"({"offset": 1, "file": "data/)" + name + "\"}")), 0, 0),
        is_color(0.5, 3, 0));
  }
  std::filesystem::resize_file(folder / "frame/data/texel.gz", 25);
  EXPECT_THAT(error_of_loading("frame", with(R"({"file": "data/texel.gz"})")),
              HasSubstr("is damaged"));
  EXPECT_THAT(error_of_loading("frame", with(R"("texel")")), HasSubstr("made of itself"));
}

TEST_F(Recordings, ReadNothingOutsideTheirFolder) {
  const std::string outside = (folder / "quad.vert").string();
  std::filesystem::create_symlink(outside, folder / "frame/link.vert");
  std::filesystem::create_directory_symlink(folder.path(), folder / "frame/up");
  folder.write("frame2/near.vert", "");
  folder.write("frame/including.vert", "#version 450\n#include \"../quad.vert\"\n");
  for (const std::string name : {"../quad.vert", outside.c_str(), "link.vert", "up/quad.vert",
                                 "../frame2/near.vert", "..\\\\quad.vert"}) {
    for (const std::string key : {"/shaders/cover", "/buffers/b", "/images/i"}) {
      EXPECT_THAT(error_of_loading("frame", {fmt::format(R"({}={{"file": "{}"}})", key, name)}),
                  HasSubstr("outside the recording's folder"))
          << key << " " << name;
    }
  }
  EXPECT_THAT(error_of_loading("frame", {"/shaders/cover=including.vert"}),
              HasSubstr("outside the recording's folder"));

  std::filesystem::create_directory_symlink(folder / "frame", folder / "alias");
  EXPECT_EQ(error_of_loading("alias"), "");
}

TEST_F(Recordings, AreNotOverwrittenByTheirOwnPicture) {
  write_image(folder / "frame/unused.png", Image(1, 1, PixelFormat::rgba8, Curve::srgb()));
  EXPECT_EQ(run("render frame --set /images/i/file=unused.png -o frame/unused.png").status, 2);
  EXPECT_EQ(read_image(folder / "frame/unused.png").width(), 1);
}

TEST_F(Recordings, RefuseWhatCannotBeDrawnAndSayWhere) {
  const std::string draw = "/passes/1/draws/0/";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"/version=2", "/version"},
      {"/images/first/format=astc_4x4_srgb_block", "ETC, ASTC and 64-bit ones are not supported"},
      {"/images/first/levels=4", "/images/first/levels"},
      {R"(/images/first/contents=[{"u8": [1]}])",
       "this is 1 bytes, and level 0 of the image has 128"},
      {R"(/images/big={"format": "r8_unorm", "size": [16384, 16384], "layers": 2})",
       "limit of 500000000 texels"},
      {R"(/images/big={"format": "r32g32b32a32_sfloat", "size": [16384, 16384], "levels": 2})",
       "limit of 4096 MiB"},
      {"/images/second/samples=4", "resolve it first"},
      {"/images/first/samples=4", "must have one sample"},
      {"/images/first/format=r32g32b32a32_uint", "only one is of integers"},
      {"/images/first/format=bc7_srgb_block", "this format can only be read"},
      {"/images/first/format=d32_sfloat", "a color is needed here"},
      {R"(/passes/0/colors=["first", "first"])", "writes this plane twice"},
      {"/passes/0/colors=[]", "nothing to draw into"},
      {"/passes/0/area=[0, 0, 3, 1]", "a rectangle within 2x4"},
      {"/passes/0/type=compute", "compute shaders are not supported"},
      {R"(/passes/0={"type": "copy", "from": "first", "to": "second"})", "texels of one size"},
      {R"(/passes/0={"type": "copy", "from": "first", "to": "first"})", "overlaps its source"},
      {R"(/passes/0={"type": "resolve", "from": "first", "to": "first"})", "resolving goes from"},
      {draw + "geometry=cover", "geometry shaders are not supported"},
      {draw + "fragment=cover", "/shaders/cover"},
      {draw + "uniforms/source=third", "first"},
      {draw + R"(uniforms/source={"image": "first", "layers": [0, 2]})", "/layers/1"},
      {draw + R"(buffers/Lights={"f32": [1]})", "no block of this name"},
      {draw + R"(indices={"u16": [0, 1]})", "/pipelines/cover/count"},
      {draw + "count=2000000000", "limit of 100000000 vertices"},
      {draw + "instances=2000001", "limit of 2000000 draws"},
      {draw + R"(blend={"color": ["src1_alpha", "add", "one"]})", "needs a second source"},
      {draw + "depth_tests=less", "depth_test"}};
  for (const auto& [change, message] : cases) {
    EXPECT_THAT(error_of_loading("frame", {change}), HasSubstr(message)) << change;
  }
}

}  // namespace
}  // namespace graycard::test
