// The twin's named drivers, and the shortcuts of engines that it can take.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "graycard/diff.h"
#include "graycard/render.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/program.h"
#include "twin/twin.h"

namespace graycard::twin {
namespace {

using testing::HasSubstr;

/// How many pixels are more than `codes` apart.
std::int64_t differing(const Image& a, const Image& b, double codes) {
  return static_cast<std::int64_t>(diff(a, b, {.tolerance = codes}).differing_pixels);
}

class TwinPractice : public testing::Test {
 protected:
  void SetUp() override {
    if (!driver()) GTEST_SKIP() << "no OpenGL ES driver";
  }

  Scene scene_of(std::string_view json, const std::vector<std::string>& changes = {}) const {
    return Scene::load(folder_.write("scene.json", json), {.overrides = changes});
  }

  test::ScratchFolder folder_;
};

// Drivers halve three texels by one bilinear read, which sees the middle one alone.
TEST_F(TwinPractice, DriverMakesTheMipsThatAreNotListed) {
  constexpr std::string_view json = R"({
    "output": {"width": 4, "height": 4}, "camera": {"type": "matrix"},
    "textures": {"t": {"pixels": [[[0, 0, 0], [255, 255, 255], [0, 0, 0]]], "lod_bias": 10}},
    "materials": {"m": {"model": "unlit", "color_texture": "t"}},
    "meshes": {"q": {"shape": "quad"}}, "objects": [{"mesh": "q", "material": "m"}]})";
  const Options by_driver{.practice = {.driver_mips = true}};
  const Scene scene = scene_of(json);
  EXPECT_NEAR(twin::render(scene).bytes()[0], 156, 1);  // A third of white.
  EXPECT_GT(twin::render(scene, by_driver).bytes()[0], 180);

  folder_.write("level1.ppm", "P3 1 1 255 40 40 40\n");
  const Scene listed = scene_of(json, {R"(/textures/t/mips=["level1.ppm"])"});
  EXPECT_NEAR(twin::render(listed, by_driver).bytes()[0], 40, 1);
}

// Floats tell these two depths apart, and 24 bits do not.
TEST_F(TwinPractice, Depth24LosesATinyStep) {
  const Scene scene = scene_of(R"({
    "output": {"width": 4, "height": 4}, "camera": {"type": "matrix", "clip_space": "d3d"},
    "materials": {"far": {"model": "unlit", "color": [0, 0, 0]}, "near": {"model": "unlit"}},
    "meshes": {"q": {"shape": "quad"}},
    "objects": [{"mesh": "q", "material": "far", "translation": [0, 0, 0.000976563]},
                {"mesh": "q", "material": "near", "translation": [0, 0, 0.000976562]}]})");
  EXPECT_EQ(twin::render(scene).bytes()[0], 255);
  EXPECT_EQ(twin::render(scene, {.practice = {.depth24 = true}}).bytes()[0], 0);
}

TEST_F(TwinPractice, FloatMatricesShakeOnlyFarFromTheOrigin) {
  constexpr std::string_view json = R"({
    "output": {"width": 64, "height": 64}, "camera": {"position": [0, 0, 4], "target": [0, 0, 0]},
    "materials": {"m": {"model": "unlit"}}, "meshes": {"ball": {"shape": "sphere"}},
    "objects": [{"mesh": "ball", "material": "m"}]})";
  const Options in_floats{.practice = {.float_matrices = true}};
  const Scene near = scene_of(json);
  EXPECT_LE(differing(twin::render(near), twin::render(near, in_floats), 0), 2);

  const Scene far = scene_of(json, {"/camera/position=[1e6, 0, 4]", "/camera/target=[1e6, 0, 0]",
                                    "/objects/0/translation=[1e6, 0, 0]"});
  EXPECT_LE(differing(twin::render(near), twin::render(far), 0), 2);
  EXPECT_GE(differing(twin::render(near), twin::render(far, in_floats), 0), 10);
}

TEST_F(TwinPractice, MediumpRoundsAndNoMore) {
  for (const char* name : {"lights", "pbr", "shadows", "normal_maps"}) {
    const Scene scene =
        Scene::load(test::source_folder() / "scenes/features" / (std::string(name) + ".json"),
                    {.overrides = {"/output/width=96", "/output/height=64"}});
    const Image full = twin::render(scene);
    const Image half = twin::render(scene, {.practice = {.mediump = true}});
    EXPECT_LT(differing(full, half, 8), 96 * 64 / 100) << name;
    // A driver is free to ignore mediump, as llvmpipe does on a CPU without halves.
    if (differing(full, half, 0) == 0) GTEST_SKIP() << "the driver runs mediump in floats";
  }
}

TEST_F(TwinPractice, IsRefusedForARecording) {
  const Scene frame = Scene::load(test::source_folder() / "scenes/deferred");
  EXPECT_THAT(test::error_from([&] { twin::render(frame, {.practice = {.depth24 = true}}); }),
              HasSubstr("a recording says itself"));
}

/// A driver is chosen once for a process, so these run the program.
class TwinDrivers : public testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(TwinDrivers, DrawBuiltInAndShaderMaterials) {
  const auto& [name, renderer] = GetParam();
  if (!driver()) GTEST_SKIP() << "no OpenGL ES driver";
  const test::ScratchFolder folder;
  for (const char* file : {"alpha_modes.json", "shader_materials.json"}) {
    const auto path = test::source_folder() / "scenes/features" / file;
    const test::Outcome outcome =
        test::run_tool({GRAYCARD_TWIN_PROGRAM, path, "-o", folder / "capture.png", "--driver", name,
                        "--size", "160x120", "--samples", "1"});
    if (outcome.err.find("; install ") != std::string::npos) GTEST_SKIP() << outcome.err;
    ASSERT_EQ(outcome.status, 0) << outcome;
    EXPECT_THAT(outcome.err, HasSubstr("drawn by " + renderer));

    const Scene scene = Scene::load(
        path, {.overrides = {"/output/width=160", "/output/height=120", "/output/samples=1"}});
    EXPECT_LT(differing(graycard::render(scene), read_image(folder / "capture.png"), 8),
              160 * 120 / 50)
        << file;
  }
}

INSTANTIATE_TEST_SUITE_P(Named, TwinDrivers,
                         testing::Values(std::pair("llvmpipe", "llvmpipe"),
                                         std::pair("softpipe", "softpipe"),
                                         std::pair("swiftshader", "zink (SwiftShader")),
                         [](const auto& each) { return each.param.first; });

TEST(TwinProgram, NamesTheDriversWhenOneIsUnknown) {
  const test::Outcome outcome = test::run_tool(
      {GRAYCARD_TWIN_PROGRAM, "scene.json", "-o", "capture.png", "--driver", "warp"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("use llvmpipe, softpipe, swiftshader"));
}

}  // namespace
}  // namespace graycard::twin
