// The legal range of recordings: each part of the pipeline, and what one pass hands to the next.

#include "core/execution.h"
#include "frame/with_shaders.h"
#include "range/range_renderer.h"
#include "support/random_recording.h"
#include "validate/helpers.h"

namespace graycard::test {
namespace {

using testing::ElementsAre;

/// Unlike a validation's, it does not start from the exact rendering.
LegalRange range_alone(const SceneData& scene, const Profile& profile, Simd simd = Simd::best) {
  const Subject subject = {scene};
  PreparedAssets assets;
  RangeMemory memory;
  std::shared_ptr<const ShadowBounds> shadows;
  LegalRange range(scene.output.width, scene.output.height, PixelFormat::rgba8);
  PixelSet all(scene.output.width, scene.output.height);
  all.add(all.image());
  RangeRenderer renderer(subject, profile, PixelFormat::rgba8, resolve(simd), assets, shadows,
                         memory);
  renderer.draw_first(all, true, range);
  renderer.draw_others(all, nullptr, range);
  return range;
}

/// How many pixels are outside by more than `codes`.
int count_outside(const LegalRange& range, const Image& image, double codes) {
  int count = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) count += range.excess({image, 4}, x, y) > codes ? 1 : 0;
  }
  return count;
}

class RandomFrameRange : public testing::TestWithParam<FrameKind> {};

/// The range has a pipeline of its own, which must be the renderer's.
TEST_P(RandomFrameRange, HoldsTheExactRendering) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const SceneData scene = random_frame(seed, GetParam());
    EXPECT_EQ(count_outside(range_alone(scene, load_profile("d3d11")),
                            render(SceneAccess::wrap(scene)), 0),
              0)
        << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(Kinds, RandomFrameRange,
                         testing::Values(FrameKind::primitives, FrameKind::inputs, FrameKind::tests,
                                         FrameKind::blending, FrameKind::all_state,
                                         FrameKind::sampling, FrameKind::transfers,
                                         FrameKind::materials));

TEST(FrameRange, IsTheSameOnEveryTargetAndWhetherOrNotItIsDrawnLazily) {
  for (const FrameKind kind : {FrameKind::all_state, FrameKind::sampling, FrameKind::materials}) {
    const Scene scene = SceneAccess::wrap(random_frame(1, kind));
    Image capture = render(scene);
    for (std::size_t i = 0; i < capture.bytes().size(); i += 28)
      capture.bytes()[i] ^= 1U << i % 5 << 2;
    const ValidateResult whole = validate(scene, capture, {.diagnose = false, .pictures = true});
    EXPECT_GT(whole.outside_pixels, 0U);
    EXPECT_EQ(validate(scene, capture, {.diagnose = false}).outside_pixels, whole.outside_pixels);
    for (const Simd simd : {Simd::portable, Simd::sse4}) {
      if (!is_supported(simd)) continue;
      const ValidateResult other =
          validate(scene, capture, {.diagnose = false, .pictures = true, .execution = {1, simd}});
      EXPECT_TRUE(other.pictures->low == whole.pictures->low);
      EXPECT_TRUE(other.pictures->high == whole.pictures->high);
    }
  }
}

/// Two passes over 16x8 pixels. Each draw is a slanted quad from `left` to the right edge.
class PassRange : public WithShaders {
 protected:
  PassRange() {
    write_shader(
        "passes/quad.vert", "uniform float left = 0.0;",
        "vec2 at = vec2(gl_VertexID % 2 == 0 ? left / 8.0 - 1.0 : 1.0, gl_VertexID / 2 * 2 - 1);"
        "gl_Position = vec4(at, 0.5 + 0.3 * at.y, 1);");
    write_shader("passes/paint.frag", "uniform vec4 tint; out vec4 color;", "color = tint;");
    write_shader("passes/light.frag", "uniform sampler2D source; out vec4 color;",
                 "vec4 v = texelFetch(source, ivec2(gl_FragCoord.xy), 0);"
                 "color = vec4(vec3(exp(-400.0 * dot(v.rgb - vec3(0.2, 0.8, 0.4), v.rgb - "
                 "vec3(0.2, 0.8, 0.4)))), 1);");
    folder.write("passes/frame.json", R"({
      "images": {"first": {"format": "r16g16b16a16_sfloat", "size": [16, 8]},
                 "depth": {"format": "d24_unorm_s8_uint", "size": [16, 8]},
                 "screen": {"format": "r8g8b8a8_srgb", "size": [16, 8]}},
      "shaders": {"quad": "quad.vert", "paint": "paint.frag", "light": "light.frag"},
      "pipelines": {"quad": {"vertex": "quad", "count": 4, "topology": "triangle_strip"}},
      "passes": [
        {"colors": [{"image": "first", "clear": [0.9, 0.1, 0.9, 1]}],
         "depth": {"image": "depth", "clear": 1, "clear_stencil": 0},
         "draws": [{"pipeline": "quad", "fragment": "paint", "depth_write": true,
                    "stencil": {"pass": "increment_clamp"},
                    "uniforms": {"left": 4.52, "tint": [0.2, 0.8, 0.4, 1]}}]},
        {"colors": [{"image": "screen", "clear": [0, 0, 0, 1]}], "depth": "depth",
         "draws": [{"pipeline": "quad", "fragment": "paint", "uniforms": {"tint": [1, 1, 1, 1]}}]}],
      "output": "screen"
    })");
  }

  Scene frame(const Changes& changes) const { return Scene::load(folder / "passes", {changes}); }

  /// The first quad's edge is so near the center of column 4 that it may cover it or not.
  void expect_only_the_edge_loose(const Changes& changes) const {
    const LegalRange range =
        range_alone(SceneAccess::data(frame(changes)), load_profile("portable"));
    for (int x = 0; x < 16; ++x) {
      EXPECT_NEAR(range.low().row(2)[4 * x], x > 4 ? 255 : 0, 2) << x;
      EXPECT_NEAR(range.high().row(2)[4 * x], x < 4 ? 0 : 255, 2) << x;
    }
  }

  static std::string second(const std::string& change) { return "/passes/1/draws/0/" + change; }
};

TEST_F(PassRange, KeepsTheTiesOfADepthPrepass) {
  expect_only_the_edge_loose({second("depth_test=equal"), second("uniforms/left=4.52")});
}

TEST_F(PassRange, TakesNoOtherDepthRangeForATie) {
  expect_only_the_edge_loose(
      {second("depth_test=less"), second("uniforms/left=4.52"), second("depth_range=[0, 0.9]")});
}

TEST_F(PassRange, HandsOnAnExactFloatAsItIs) {
  write_shader("passes/light.frag", "uniform sampler2D source; out vec4 color;",
               "vec4 v = texture(source, gl_FragCoord.xy / vec2(16, 8));"
               "color = vec4(vec3(int(texelFetch(source, ivec2(gl_FragCoord.xy), 0).r) == 2 && v.g "
               "== 0.0), 1);");
  expect_only_the_edge_loose({"/passes/0/colors/0/clear=[0, 0, 0, 1]",
                              "/passes/0/draws/0/uniforms/tint=[2, 0, 0, 1]",
                              second("fragment=light"), second(R"(uniforms={"source": "first"})")});
}

TEST_F(PassRange, CarriesTheStencil) {
  expect_only_the_edge_loose({second(R"(stencil={"test": "equal", "reference": 1})")});
}

TEST_F(PassRange, LightsTheOtherSurfaceAtAnEdgeOfAGBuffer) {
  // Only that surface's own three values together are bright.
  expect_only_the_edge_loose({second("fragment=light"), second(R"(uniforms={"source": "first"})")});
}

TEST_F(PassRange, GoesThroughACopyAndABlit) {
  expect_only_the_edge_loose(
      {"/passes/0/colors/0/clear=[0, 0, 0, 1]", "/passes/0/draws/0/uniforms/tint=[1, 1, 1, 1]",
       R"(/images/third={"format": "r16g16b16a16_sfloat", "size": [16, 8]})",
       R"(/passes/1={"type": "copy", "from": "first", "to": "third"})",
       R"(/passes/2={"type": "blit", "from": "third", "to": "screen", "target": [0, 8, 16, 0]})"});
}

TEST_F(PassRange, IsUprightAndNamesAnUpsideDownCapture) {
  const Changes top = {second("scissor=[0, 0, 16, 3]")};
  const Scene flipped = frame({top[0], R"(/output={"image": "screen", "flip_y": true})"});
  EXPECT_TRUE(validate(flipped, render(flipped)).passed);
  const ValidateResult result = validate(flipped, render(frame(top)));
  EXPECT_EQ(result.outside_pixels, 6U * 16);
  EXPECT_THAT(fault_lists(result.diagnosis), ElementsAre("flip_y"));
}

TEST_F(PassRange, FailsAnotherBlend) {
  const auto blended = [&](const std::string& factor) {
    return frame(
        {"/passes/1/colors/0/clear=[0.5, 0.5, 0.5, 1]",
         second("uniforms/tint=[0.3, 0.3, 0.3, 0.9]"),
         second(R"(blend={"color": [")" + factor + R"(", "add", "one_minus_src_alpha"]})")});
  };
  EXPECT_EQ(validate(blended("one"), render(blended("src_alpha"))).outside_pixels, 128U);
}

}  // namespace
}  // namespace graycard::test
