// pixel, for the user's shaders.
#include <nlohmann/json.hpp>

#include "frame/with_shaders.h"

namespace graycard::test {
namespace {

class PixelOfShaders : public WithShaders {
 protected:
  using Json = nlohmann::json;

  Json history(const std::string& arguments) const {
    return Json::parse(run("pixel --json " + arguments).out);
  }

  Json fragment(const std::string& arguments = "") const {
    return history("scene.json 0 0 " + arguments)["fragments"][0];
  }
};

TEST_F(PixelOfShaders, ShowsInputsReadsAndOutputs) {
  write_fragment("uniform sampler2D image;",
                 "color = vec4(st.x, texture(image, st).a, 0, 1);\n"
                 "if (st.x > 0.25) color += texture(image, st.yx);");
  const Json shown = fragment("--set /materials/m/uniforms/image=pair");
  EXPECT_EQ(shown["inputs"], Json::parse(R"({"st": [0.125, 0.25]})"));
  EXPECT_EQ(shown["outputs"], Json::parse(R"({"color": [0.125, 1, 0, 1]})"));
  // Its neighbor in the quad takes the branch, and this pixel does not.
  EXPECT_EQ(shown["reads"], Json::parse(R"([{
    "line": "a.frag:4", "operation": "sample", "coordinates": [0.125, 0.25], "lod": 0, "result": [0, 0, 0, 1],
    "texels": [{"level": 0, "layer": 0, "x": 0, "y": 0, "weight": 1, "decoded": [0, 0, 0, 1]}]}])"));
}

TEST_F(PixelOfShaders, TracesANanToTheLineThatMadeIt) {
  // The first NaN is never chosen, and the second goes through a loop, an array and a function.
  write_fragment("float twice(float x) { return x + x; }",
                 "float unchosen = sqrt(-st.x);\n"
                 "float made = log(st.x - 1.0);\n"
                 "float kept[20];\n"
                 "for (int i = 0; i < 20; ++i) kept[i] = i == 7 ? made : 0.0;\n"
                 "color = vec4(st.x < 0.0 ? unchosen : 0.0, twice(kept[int(st.y * 28.0)]), 0, 1);");
  EXPECT_EQ(fragment()["nan"], Json::parse(R"({
    "output": "color", "line": "a.frag:5", "cause": "the logarithm or a power of a negative number"})"));
  EXPECT_EQ(fragment()["outputs"]["color"][1], "nan");
  EXPECT_THAT(run("pixel scene.json 0 0").out,
              testing::HasSubstr("color is NaN, first at a.frag:5"));

  write_shader("quad.vert", "in vec3 position; out vec2 st;",
               "gl_Position = vec4(position, 1);\nst = position.zz / position.z;");
  write_fragment("", "color = st.xyxy;");
  EXPECT_EQ(fragment()["nan"]["line"], "quad.vert:5");
}

TEST_F(PixelOfShaders, FollowsAPixelBackThroughPasses) {
  write_shader("frame/place.frag", "out vec4 color;", "color = vec4(sqrt(3.0 - gl_FragCoord.y));");
  const std::string copied =
      R"(--set '/images/last={"format": "r16g16b16a16_sfloat", "size": [4, 2]}' --set /output=last )"
      R"(--set '/passes/2={"type": "blit", "from": "second", "to": "last", "target": [4, 0, 0, 2]}')";
  const Json passes = history("frame 0 1 " + copied)["passes"];
  ASSERT_EQ(passes.size(), 3);
  const auto place = [&](int i) {
    return Json{passes[i]["pass"], passes[i]["image"], passes[i]["x"], passes[i]["y"]};
  };
  EXPECT_EQ(place(0), (Json{2, "last", 0, 1}));
  EXPECT_EQ(place(1), (Json{1, "second", 3, 1}));
  EXPECT_EQ(place(2), (Json{0, "first", 1, 3}));
  EXPECT_EQ(passes[2]["used_by"], 1);
  EXPECT_EQ(passes[1]["fragments"][0]["nan"]["cause"], "a texture holds NaN");
  EXPECT_EQ(passes[2]["fragments"][0]["nan"]["line"], "frame/place.frag:4");
  EXPECT_THAT(
      run("pixel frame 0 1 " + copied).out,
      testing::HasSubstr(R"(Pass 0 "places", a draw: (1, 3) of "first", which pass 1 uses)"));
}

TEST_F(PixelOfShaders, ShowsTheStencilTest) {
  const Json sample = history(
      R"(frame 0 0 --set '/images/s={"format": "s8_uint", "size": [4, 2]}' )"
      R"(--set '/passes/1/depth={"image": "s", "clear_stencil": 5}' )"
      R"(--set '/passes/1/draws/0/stencil={"test": "equal", "reference": 4, "fail": "invert"}')")
      ["passes"][0]["fragments"][0]["samples"][0];
  EXPECT_EQ(sample["stencil"], Json::parse(R"({"before": 5, "after": 250, "passed": false})"));
  EXPECT_EQ(sample["after"], sample["before"]);
}

}  // namespace
}  // namespace graycard::test
