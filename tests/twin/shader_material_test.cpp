// graycard and a real driver draw the same shader materials.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "graycard/diff.h"
#include "graycard/render.h"
#include "support/errors.h"
#include "support/files.h"
#include "twin/twin.h"

namespace graycard::twin {
namespace {

using Changes = std::vector<std::string>;

class TwinShaderMaterials : public testing::Test {
 protected:
  void SetUp() override {
    if (!runs_shaders()) GTEST_SKIP() << "no OpenGL 4.5 driver";
  }
};

/// llvmpipe's sRGB conversion is off by a code, and pixels on edges may flip.
const DiffOptions a_code = {.tolerance = 1, .max_percent = 0.1};
/// Its filter weights have 8 bits, and its level of detail is approximate.
const DiffOptions filtered = {.tolerance = 4, .max_percent = 0.6};

/// The `control` is a further change that must break the agreement.
void expect_match(const std::filesystem::path& file, Changes changes, const std::string& control,
                  const DiffOptions& limit = a_code) {
  SCOPED_TRACE(file.stem().string() + " " + testing::PrintToString(changes));
  const Scene scene = Scene::load(file, {.overrides = changes});
  const Image capture = twin::render(scene);
  const DiffResult result = diff(graycard::render(scene), capture, limit);
  EXPECT_TRUE(result.passed) << result.differing_pixels << " of " << result.pixels << " differ";
  changes.push_back(control);
  EXPECT_FALSE(
      diff(graycard::render(Scene::load(file, {.overrides = changes})), capture, limit).passed)
      << control;
}

TEST_F(TwinShaderMaterials, AgreeOnTheSixWorkloads) {
  const auto folder = test::data_folder() / "shaders";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "no test data; set GRAYCARD_TEST_DATA";
  for (const auto& [name, limit] : {std::pair("blur", a_code),
                                    {"cutout", filtered},
                                    {"march", a_code},
                                    {"noise", a_code},
                                    {"pbr", filtered},
                                    {"skin", a_code}}) {
    expect_match(folder / (std::string(name) + ".json"),
                 {"/output/width=480", "/output/height=270"}, "/materials/m/uniforms/gain=1.15",
                 limit);
  }
}

TEST_F(TwinShaderMaterials, AgreeOnTheFeatureScenes) {
  const auto folder = test::source_folder() / "scenes/features";
  expect_match(folder / "shader_materials.json", {}, "/materials/glossy/uniforms/roughness=0.45");
  expect_match(folder / "shader_march.json", {}, "/materials/march/uniforms/gain=1.03");
  expect_match(folder / "shader_noise.json", {}, "/materials/noise/uniforms/gain=1.03");
}

/// Two triangles that face different ways, and three points, in a material of the test's.
class OwnShaders {
 public:
  OwnShaders() {
    folder_.write("scene.json", R"({
      "version": 1,
      "output": {"width": 64, "height": 48, "background": [0.1, 0.3, 0.2, 1]},
      "camera": {"type": "matrix", "view": [0.8, 0.6, 0, 0, -0.6, 0.8, 0, 0, 0, 0, 1, 0, 0.1, 0.05, -2, 1],
                 "projection": [1.5, 0, 0, 0, 0, 1.5, 0, 0, 0, 0, -1.25, -1, 0, 0, -1, 0]},
      "materials": {"m": {"model": "shader", "vertex": "own.vert", "fragment": "own.frag", "cull": "none",
                          "uniforms": {"gain": 1}}},
      "meshes": {
        "pair": {"positions": [[-1, -0.9, 0], [0, -0.7, 0.4], [-0.6, 0.8, -0.3], [0.1, -0.5, 0], [0.3, 0.9, 0], [1, 0, 0.2]],
                 "normals": [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 1], [0, 1, 0], [1, 0, 0]],
                 "uvs": [[0, 0], [1, 0], [0, 1], [0, 0], [1, 0], [0, 1]]},
        "dots": {"positions": [[-0.4, 1, 0.1], [0.63, -0.7, 0.1], [0.9, -0.3, 0.1]], "topology": "points"}},
      "objects": [{"mesh": "pair", "material": "m", "scale": [1, 0.8, 0.5]}, {"mesh": "dots", "material": "m"}]})");
    folder_.write("own.vert", R"(#version 450
      in vec3 position, normal;
      in vec2 uv, uv2;
      in vec4 color;
      layout(std140) uniform Object { mat3 normal_matrix; mat4 model_view_projection; };
      noperspective out vec2 st;
      out vec3 turned;
      flat out vec2 corner;
      void main() {
        st = uv * color.rg;
        corner = uv2;
        turned = normal_matrix * normal;
        gl_Position = model_view_projection * vec4(position, 1);
        gl_PointSize = 6.0;
      })");
  }

  /// Returns the scene.
  std::filesystem::path with(const std::string& value, const std::string& output = "vec4",
                             const std::string& declarations = "") const {
    folder_.write("own.frag", "#version 450\n" + declarations + R"(
      noperspective in vec2 st;
      in vec3 turned;
      flat in vec2 corner;
      uniform float gain;
      uniform vec2 resolution;
      uniform vec3 camera_position;
      layout(location = 0) out )" +
                                  output + " result;\nvoid main() { result = " + output + "(" +
                                  value + "); result.r *= gain; }");
    return folder_ / "scene.json";
  }

 private:
  test::ScratchFolder folder_;
};

const std::string less_gain = "/materials/m/uniforms/gain=0.8";

TEST_F(TwinShaderMaterials, AgreeOnEachClipSpace) {
  const OwnShaders shaders;
  for (const std::string space : {"opengl", "d3d", "vulkan"}) {
    const std::string camera = "/camera/clip_space=" + space;
    expect_match(shaders.with("gl_FragCoord.xy / resolution, gl_FragCoord.z, 1"), {camera},
                 less_gain);
    expect_match(shaders.with("0.5 + 8.0 * dFdy(st.y), corner.y, gl_FrontFacing, 1"), {camera},
                 less_gain);
    expect_match(shaders.with("gl_PointCoord, 0, 1"),
                 {camera, R"(/objects=[{"mesh": "dots", "material": "m"}])"}, less_gain);
    expect_match(
        shaders.with("gl_SamplePosition.y, gl_SampleID * gl_SamplePosition.y / 3.0, 0.5, 1"),
        {camera, "/output/samples=4"}, less_gain);
    // With 4 samples, llvmpipe's result for this changes from run to run.
    expect_match(shaders.with("0.5 + 8.0 * (interpolateAtOffset(st, vec2(0.25)) - st), 0.5, 1"),
                 {camera}, less_gain);
  }
  expect_match(
      shaders.with("gl_FragCoord.xy / 16.0, 0, 1", "vec4",
                   "layout(origin_upper_left, pixel_center_integer) in vec4 gl_FragCoord;"),
      {}, less_gain);
  expect_match(shaders.with("0.4 * turned + 0.3 + 0.1 * camera_position, 1"), {}, less_gain);
}

TEST_F(TwinShaderMaterials, AgreeOnWhatHappensToTheOutput) {
  const OwnShaders shaders;
  const auto scene = shaders.with("0.2 + 0.7 * st, 0.5, 1.4 * st.x + 0.2");
  for (const std::string mode :
       {"opaque", "mask", "blend", "premultiplied", "additive", "multiply"}) {
    expect_match(scene, {"/materials/m/alpha_mode=" + mode}, less_gain);
  }
  const std::string blend = "/materials/m/alpha_mode=blend";
  expect_match(scene, {blend, "/color_pipeline/blending=encoded"},
               "/color_pipeline/blending=linear");
  expect_match(scene, {R"(/post=[{"type": "blur", "sigma": 1}, {"type": "tonemap"}])"}, less_gain);
  expect_match(scene, {"/materials/m/cull=back", "/objects/0/scale/0=-1"},
               "/materials/m/cull=front");
  expect_match(shaders.with("st, 0.5", "vec3"), {blend}, less_gain);
}

TEST_F(TwinShaderMaterials, RefuseToChangeHowAShaderSamples) {
  const Scene scene = Scene::load(test::source_folder() / "scenes/features/shader_materials.json");
  EXPECT_THAT(test::error_from([&] { twin::render(scene, {{Fault::flip_v}}); }),
              testing::HasSubstr("how a shader material samples"));
}

}  // namespace
}  // namespace graycard::twin
