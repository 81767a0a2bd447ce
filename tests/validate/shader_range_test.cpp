// The legal range of a user's shader: tight where its arithmetic is tame, and loose, and said to be
// so, where the APIs leave its result undefined.

#include <fmt/core.h>

#include "frame/with_shaders.h"
#include "validate/helpers.h"

namespace graycard::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

class ShaderRange : public WithShaders {
 protected:
  Scene scene(Changes changes = {}) const {
    changes.insert(changes.begin(), {"/output/width=32", "/output/height=8"});
    return Scene::load(folder / "scene.json", {changes});
  }

  ValidateResult judged(const Changes& changes = {},
                        const std::string& profile = "portable") const {
    const Scene drawn = scene(changes);
    return validate(drawn, render(drawn), {.profile = profile, .pictures = true});
  }

  static std::pair<int, int> red_at(const ValidateResult& result, int x) {
    return {result.pictures->low.row(3)[4 * x], result.pictures->high.row(3)[4 * x]};
  }

  /// Of a gray that `body` leaves in `value`.
  ValidateResult range_of(const std::string& body, const std::string& declarations = "") const {
    write_fragment(declarations, "float value;\n" + body + "\ncolor = vec4(vec3(value), 1);");
    return judged();
  }
};

TEST_F(ShaderRange, IsOneCodeWideWhereErrorsCancel) {
  // Each step of an interval would double its width. Light 0.5 is code 187.5.
  const ValidateResult result =
      range_of("value = st.x / 3.0; for (int i = 0; i < 40; ++i) value += (0.5 - value) * 0.7;");
  EXPECT_GE(red_at(result, 9).first, 186);
  EXPECT_LE(red_at(result, 9).second, 189);
  EXPECT_EQ(result.loose_pixels, 0U);
  EXPECT_THAT(result.warnings, IsEmpty());
}

TEST_F(ShaderRange, KeepsWholeNumbersWhole) {
  const ValidateResult result =
      range_of("value = mod(floor(gl_FragCoord.x * 2.0 + 3.0), 4.0) / 2.0;");
  EXPECT_THAT(red_at(result, 0), Pair(0, 1));
  EXPECT_THAT(red_at(result, 1), Pair(254, 255));
}

TEST_F(ShaderRange, HoldsBothSidesOfAThresholdOnlyAtIt) {
  // Division may be 2.5 ULP off, so 7.5 / 3 may be under 2.5.
  for (const char* test : {"x / 3.0 >= 2.5", "floor(x / 7.5) > 0.0", "int(x / 2.5) >= 3"}) {
    const ValidateResult result = range_of(
        fmt::format("float x = gl_FragCoord.x; if ({}) value = 1.0; else value = 0.0;", test));
    EXPECT_THAT(red_at(result, 6), Pair(0, 1)) << test;
    EXPECT_THAT(red_at(result, 7), Pair(0, 255)) << test;
    EXPECT_THAT(red_at(result, 8), Pair(254, 255)) << test;
  }
}

TEST_F(ShaderRange, LetsADiscardGoEitherWayOnlyAtItsThreshold) {
  const ValidateResult result = range_of("if (gl_FragCoord.x / 3.0 < 2.5) discard; value = 1.0;");
  EXPECT_THAT(red_at(result, 6), Pair(0, 1));
  EXPECT_THAT(red_at(result, 7), Pair(0, 255));
  EXPECT_THAT(red_at(result, 8), Pair(254, 255));
}

TEST_F(ShaderRange, KeepsWhatIsDiscardedOutOfALoop) {
  const ValidateResult result = range_of(
      "float s = floor(gl_FragCoord.x / 8.0); if (s <= 0.0) discard;"
      "for (value = 0.0; value < 1.0; value += s) {}");
  EXPECT_THAT(red_at(result, 3), Pair(0, 1));
  EXPECT_THAT(red_at(result, 12), Pair(254, 255));
}

TEST_F(ShaderRange, HasAllOfAHashOfTheSineAndSaysSo) {
  const std::string hash = "fract(sin(dot(gl_FragCoord.xy, vec2(12.9898, 78.233))) * 43758.5453)";
  // One pixel in a hundred is a star, which a few random runs would not meet.
  const ValidateResult stars = range_of("value = step(0.99, " + hash + ");");
  EXPECT_EQ(stars.loose_pixels, 256U);
  EXPECT_THAT(stars.warnings, ElementsAre(AllOf(HasSubstr("256 pixels (100%) are loose"),
                                                HasSubstr("the material \"m\""))));
  const ValidateResult dithered = range_of("value = 0.5 + (" + hash + " - 0.5) / 255.0;");
  EXPECT_EQ(dithered.loose_pixels, 0U);
  EXPECT_LE(red_at(dithered, 9).second - red_at(dithered, 9).first, 6);
}

TEST_F(ShaderRange, HasNoBoundWhereTheResultIsUndefined) {
  EXPECT_THAT(red_at(range_of("value = pow(st.x - 0.5, 2.0);"), 3), Pair(0, 255));
}

TEST_F(ShaderRange, AllowsHalvesOnlyWhereTheShaderDoes) {
  const auto width_in = [&](const char* precision) {
    folder.write("quad.vert",
                 "#version 300 es\nin vec3 position; in vec2 uv; out vec2 st;\n"
                 "void main() { st = uv; gl_Position = vec4(position.xy, 0, 1); }\n");
    folder.write("a.frag",
                 fmt::format("#version 300 es\nprecision {} float; in vec2 st; out vec4 c;\n"
                             "void main() {{ c = vec4(vec3((st.x + 100.0) - 100.0), 1); }}\n",
                             precision));
    const auto [low, high] = red_at(judged(), 16);
    return high - low;
  };
  EXPECT_LE(width_in("highp"), 3);
  // Halves are 1/16 apart at 100, which is 11 codes here.
  EXPECT_GE(width_in("mediump"), 11);
}

TEST_F(ShaderRange, TakesADerivativeAlongEitherRow) {
  // It is 2 in one row of the quad and 3 in the other. Light 0.2 is code 124, and 0.3 is 149.
  const auto [low, high] = red_at(
      range_of("value = 0.1 * dFdx(gl_FragCoord.x * (2.0 + mod(floor(gl_FragCoord.y), 2.0)));"), 9);
  EXPECT_LE(low, 124);
  EXPECT_GE(high, 149);
}

TEST_F(ShaderRange, FailsASmallGain) {
  write_fragment("uniform float gain = 1.0;",
                 "color = vec4(gain * (0.4 + 0.3 * sin(5.0 * st)), 0, 1);");
  const Image brighter = render(scene({"/materials/m/uniforms/gain=1.05"}));
  EXPECT_EQ(validate(scene(), brighter, {.diagnose = false}).outside_pixels, 256U);
}

TEST_F(ShaderRange, FollowsTheErrorsOfAVertexShader) {
  // A sine may be 2^-11 off, which this makes 0.05.
  write_shader("quad.vert", "in vec3 position; out vec2 st;",
               "st = vec2(0.5 + 100.0 * (sin(position.x) - sin(position.x + position.z)));"
               "gl_Position = vec4(position.xy, 0, 1);");
  const auto [low, high] = red_at(range_of("value = st.x;"), 9);
  EXPECT_LE(low, 179);
  EXPECT_GE(high, 196);
}

}  // namespace
}  // namespace graycard::test
