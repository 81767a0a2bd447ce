// What ordinary engines and drivers do must pass, and a pass must say what it could not check.

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "core/files.h"
#include "graycard/render.h"
#include "support/in_folder.h"
#include "validate/helpers.h"

namespace graycard::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

TEST(Verdicts, AreThoseOfTheirManifest) {
  SKIP_WITHOUT_TEST_DATA();
  const std::filesystem::path folder = data_folder() / "verdicts";
  const auto manifest = nlohmann::json::parse(read_file(folder / "manifest.json"));
  ASSERT_FALSE(manifest.empty());
  for (const auto& entry : manifest) {
    const std::string name = entry["name"];
    const std::string expected = entry["expect"];
    std::string profile = "portable";
    for (const char* each : {"typical", "mobile", "d3d11"}) {
      if (expected.find(each) != std::string::npos) profile = each;
    }
    LoadOptions options;
    if (expected.find("declared") != std::string::npos)
      options.overrides = {"/color_pipeline/framebuffer=" + name};
    const Scene scene = Scene::load(folder / name / "scene.json", options);
    const Image capture = read_image(folder / name / "capture.png");
    const ValidateResult result = validate(scene, capture, {.profile = profile, .diagnose = false});
    EXPECT_EQ(result.passed, expected.starts_with("pass")) << name << ": " << describe(result);
    if (expected.find("loose") == std::string::npos) continue;
    const ValidateResult loose = validate(scene, capture);
    EXPECT_NEAR(static_cast<double>(loose.loose_pixels), 3372, 340);
    EXPECT_THAT(loose.warnings, Contains(HasSubstr("may or may not pass the depth test")));
  }
}

class OrdinaryPractice : public InFolder {
 protected:
  OrdinaryPractice() {
    folder.write("scene.json", R"({
      "output": {"width": 16, "height": 16},
      "camera": {"type": "pixels"},
      "textures": {"t": {"file": "gray.png"}},
      "materials": {"m": {"model": "unlit", "color_texture": "t", "cull": "none"}},
      "meshes": {"m": {"positions": [[0, 0, 0.5], [16, 0, 0.5], [16, 16, 0.5], [0, 16, 0.5]],
                       "uvs": [[0, 0], [1, 0], [1, 1], [0, 1]], "indices": [0, 1, 2, 0, 2, 3]}},
      "objects": [{"mesh": "m", "material": "m"}]})");
    write_image(folder / "gray.png", flat_gray(16, 128));
  }

  bool passes(const Image& capture, const std::vector<std::string>& changes = {}) const {
    return validate(Scene::load(folder / "scene.json", {changes}), capture, {.diagnose = false})
        .passed;
  }
};

TEST_F(OrdinaryPractice, AllowsAnotherDecoderOnlyForAJpeg) {
  write_image(folder / "gray.jpg", flat_gray(16, 128));
  EXPECT_FALSE(passes(flat_gray(16, 131)));
  EXPECT_TRUE(passes(flat_gray(16, 131), {"/textures/t/file=gray.jpg"}));
  EXPECT_FALSE(passes(flat_gray(16, 135), {"/textures/t/file=gray.jpg"}));
}

TEST_F(OrdinaryPractice, LetsOnlyGeneratedMipsDrift) {
  const std::string bias = "/textures/t/lod_bias=4";
  EXPECT_TRUE(passes(flat_gray(16, 132), {bias}));
  EXPECT_FALSE(passes(flat_gray(16, 132)));
  for (const int side : {8, 4, 2, 1})
    write_image(folder / (std::to_string(side) + ".png"), flat_gray(side, 128));
  EXPECT_FALSE(passes(flat_gray(16, 132),
                      {bias, R"(/textures/t/mips=["8.png", "4.png", "2.png", "1.png"])"}));
}

TEST_F(OrdinaryPractice, TakesAnApiForItsProfileUnlessAFileHasThatName) {
  write_image(folder / "capture.png", flat_gray(16, 132));
  EXPECT_EQ(run("validate scene.json capture.png --no-diagnose --profile vulkan").status, 1);
  folder.write("vulkan", R"({"decode_error": 4})");
  EXPECT_EQ(run("validate scene.json capture.png --profile vulkan").status, 0);
}

TEST_F(OrdinaryPractice, ShowsLoosePixelsInTheHeatMapAndCountsThem) {
  // Another quad at nearly the same depth may be in front of the left half, or behind.
  const std::string fight =
      R"( --set '/materials/dark={"model": "unlit", "color": [0, 0, 0], "cull": "none"}')"
      R"( --set '/objects/1={"mesh": "m", "material": "dark", "translation": [-8, 0, 1e-7]}')";
  const Outcome outcome = run("validate scene.json gray.png --json --heatmap map.png" + fight);
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["loose_pixels"], 128) << outcome;
  EXPECT_THAT(outcome.err, HasSubstr("the material \"dark\" may or may not pass the depth test"));
  const Image map = read_image(folder / "map.png");
  const auto is_gray = [&](int x) { return map.row(5)[4 * x] == map.row(5)[4 * x + 1]; };
  EXPECT_FALSE(is_gray(7));
  EXPECT_TRUE(is_gray(8));
}

}  // namespace
}  // namespace graycard::test
