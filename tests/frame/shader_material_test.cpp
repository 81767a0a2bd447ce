// Shader materials in scenes, against values worked out by hand.
#include "frame/with_shaders.h"

namespace graycard::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class ShaderMaterials : public WithShaders {
 protected:
  std::array<float, 4> first_pixel(const Changes& changes = {}) const {
    return pixel_at(light_of("scene.json", changes), 0, 0);
  }

  std::string error_with(const std::string& uniforms) const {
    return error_of_loading("scene.json", {"/materials/m/uniforms=" + uniforms});
  }
};

TEST_F(ShaderMaterials, FollowTheConventionsOfTheCamerasApi) {
  write_fragment("", "color = vec4(gl_FragCoord.yz, dFdy(st.y), 1);");
  const auto with = [&](const std::string& api) {
    return first_pixel(
        {R"(/camera={"type": "matrix", "clip_space": ")" + api + "\"}", "/materials/m/cull=none"});
  };
  // The quad's v runs from 0 at y = 1 to 1 at y = -1.
  EXPECT_THAT(first_pixel(), is_color(1.5, 0.5, -0.5));
  EXPECT_THAT(with("opengl"), is_color(1.5, 0.5, -0.5));
  EXPECT_THAT(with("d3d"), is_color(0.5, 0, 0.5));
  EXPECT_THAT(with("vulkan"), is_color(0.5, 0, -0.5));
}

TEST_F(ShaderMaterials, AreSuppliedWithTheCameraAndTheObject) {
  const Changes placed = {"/objects/0/translation=[7, 8, 9]", "/objects/0/scale=[2, 4, 8]"};
  const auto shown = [&](const std::string& declaration, const std::string& value) {
    write_fragment("uniform " + declaration + ";", "color = vec4(" + value + ", 1);");
    return first_pixel(placed);
  };
  EXPECT_THAT(shown("mat4 model", "model[3].xyz"), is_color(7, 8, 9));
  EXPECT_THAT(shown("mat4 view", "view[3].xyz"), is_color(-1, -2, -5));
  // gluPerspective: cot(45 degrees) over the aspect, (f + n) / (n - f) and 2 f n / (n - f).
  EXPECT_THAT(shown("mat4 projection", "projection[0].x, projection[2].z, projection[3].z"),
              is_color(0.5, -2, -3));
  EXPECT_THAT(shown("mat4 view_projection", "view_projection[3].xzw"), is_color(-0.5, 7, 5));
  EXPECT_THAT(shown("mat4 model_view_projection", "model_view_projection[3].xzw"),
              is_color(3, -11, -4));
  EXPECT_THAT(shown("mat3 normal_matrix", "normal_matrix * vec3(1)"), is_color(0.5, 0.25, 0.125));
  EXPECT_THAT(shown("Camera { float unread; vec3 camera_position; }", "camera_position"),
              is_color(1, 2, 5));
  EXPECT_THAT(shown("vec2 resolution", "resolution, 0"), is_color(4, 2, 0));
  EXPECT_THAT(first_pixel({"/materials/m/uniforms/resolution=[5, 6]"}), is_color(5, 6, 0));
}

TEST_F(ShaderMaterials, GiveEachObjectItsOwnMatrices) {
  write_fragment("uniform mat4 model;",
                 "if (gl_FragCoord.x < model[3].x) discard; color = model[3];");
  const Image image = light_of("scene.json", {R"(/objects=[
    {"mesh": "quad", "material": "m", "translation": [2, 0, 0]},
    {"mesh": "quad", "material": "m", "translation": [1, 0, 0]}])"});
  EXPECT_THAT(pixel_at(image, 0, 0), is_color(0, 0, 1));
  EXPECT_THAT(pixel_at(image, 1, 0), is_color(1, 0, 0));
  EXPECT_THAT(pixel_at(image, 2, 0), is_color(2, 0, 0));
}

TEST_F(ShaderMaterials, TakeUniformsOfEveryShape) {
  write_fragment(
      "struct Lamp { vec3 tint; float unread; bool on; }; uniform Lamp lamps[2]; uniform mat2 "
      "turn; "
      "uniform Block { int steps[2]; } block; uniform float preset = 0.25; uniform vec2 pairs[2];",
      "int i = int(st.x < 2.0); color = vec4(lamps[i].on ? lamps[i].tint.y : 0.0, turn[1].x + "
      "pairs[1].x, "
      "float(block.steps[1]) * preset * SCALE, 1);");
  const std::string common =
      R"("lamps": [{"tint": [0, 0, 0], "on": false}, {"tint": [1, 2, 3], "on": true}], )";
  for (const char* rest :
       {R"("turn": [1, 2, 3, 4], "steps": [5, -6], "pairs": [[0, 0], [10, 0]])",
        R"("turn": [[1, 2], [3, 4]], "block": {"steps": [5, -6]}, "pairs": [0, 0, 10, 0])"}) {
    EXPECT_THAT(first_pixel({"/materials/m/uniforms={" + common + rest + "}",
                             "/materials/m/defines/SCALE=2.0"}),
                is_color(2, 13, -3));
  }
}

TEST_F(ShaderMaterials, RefuseUniformsThatAreMissingUndeclaredOrMisshapen) {
  write_fragment("struct Lamp { vec3 tint; int count; }; uniform Lamp lamp; uniform float unread;",
                 "color = vec4(lamp.tint, lamp.count);");
  EXPECT_EQ(error_with(R"({"lamp": {"tint": [1, 2, 3], "count": 1}})"), "");
  EXPECT_THAT(error_with("{}"),
              AllOf(HasSubstr("/materials/m: "), HasSubstr("a.frag reads the uniform lamp")));
  EXPECT_THAT(error_with(R"({"lamp": {"count": 1}})"),
              HasSubstr("the uniform lamp.tint (vec3), which has no value"));
  EXPECT_THAT(error_with(R"({"lump": 1})"),
              HasSubstr("lump is not declared; the shaders have lamp, unread"));
  EXPECT_THAT(error_with(R"({"lamp": {"tint": [1, 2], "count": 1}})"),
              AllOf(HasSubstr("/uniforms/lamp/tint: "), HasSubstr("a list of 3 numbers")));
  EXPECT_THAT(error_with(R"({"lamp": {"tint": [1, 2, 3], "count": 1.5}})"),
              HasSubstr("an integer"));
  EXPECT_THAT(error_with(R"({"lamp": 1})"), HasSubstr("an object"));
}

TEST_F(ShaderMaterials, ReadTexturesFromTheTopLeftAndInLinearLight) {
  write_fragment("uniform sampler2D image;", "color = texture(image, st);");
  const Changes bound = {"/materials/m/uniforms/image=pair"};
  const auto gray = static_cast<float>(std::pow((188 / 255.0 + 0.055) / 1.055, 2.4));
  EXPECT_THAT(first_pixel(bound), is_color(0, 0, 0));
  EXPECT_THAT(pixel_at(light_of("scene.json", bound), 0, 1), is_color(gray, gray, gray));
  const Image data = light_of("scene.json", {bound[0], "/textures/pair/color_space=linear"});
  EXPECT_FLOAT_EQ(pixel_at(data, 0, 1)[0], 188 / 255.0F);

  write_fragment("uniform samplerCube image;", "color = texture(image, st.xyy);");
  EXPECT_THAT(error_of_loading("scene.json", bound), HasSubstr("this is a samplerCube"));
}

TEST_F(ShaderMaterials, MapInputsByNameOrLocation) {
  write_shader("quad.vert", "layout(location = 3) in vec4 corner; in vec4 tint; out vec2 st;",
               "st = vec2(corner.w, tint.g); gl_Position = corner;");
  write_fragment("", "color = vec4(st, 0, 1);");
  EXPECT_THAT(error_of_loading("scene.json"), HasSubstr(R"("attributes": {"corner": "position"})"));
  EXPECT_THAT(first_pixel({R"(/materials/m/attributes={"3": "position", "tint": "color"})"}),
              is_color(1, 1, 0));
  EXPECT_THAT(error_of_loading("scene.json", {"/materials/m/attributes/corners=position"}),
              HasSubstr("has no such input"));

  write_fragment("in float other;", "color = vec4(other);");
  EXPECT_THAT(error_of_loading("scene.json"), HasSubstr("it reads the input other"));
}

TEST_F(ShaderMaterials, BlendMaskAndGoThroughPost) {
  write_fragment("", "color = vec4(1, 0, 0, 0.25);");
  EXPECT_THAT(first_pixel(), is_color(1, 0, 0));
  EXPECT_THAT(first_pixel({"/materials/m/alpha_mode=blend"}), is_color(0.25, 0, 0.75));
  EXPECT_THAT(first_pixel({"/materials/m/alpha_mode=mask"}), is_color(0, 0, 1));
  EXPECT_THAT(first_pixel({"/materials/m/cull=front"}), is_color(0, 0, 1));
  EXPECT_THAT(first_pixel({R"(/post=[{"type": "exposure", "stops": 1}])"}), is_color(2, 0, 0));
}

TEST_F(ShaderMaterials, NameTheFileAndLineOfAnError) {
  folder.write("parts/light.glsl", "float light() {\n  return brightness;\n}\n");
  write_fragment("\n#include \"parts/light.glsl\"", "color = vec4(light());");
  const Outcome outcome = run("render scene.json -o out.png");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("/materials/m/fragment"),
                                 HasSubstr("parts/light.glsl:2"), HasSubstr("return brightness;")));
  folder.write("a.geom", "");
  EXPECT_THAT(error_of_loading("scene.json", {"/materials/m/vertex=a.geom"}),
              HasSubstr("geometry shaders are not supported"));
}

TEST_F(ShaderMaterials, EndAnEndlessLoopAlikeWithAnyThreads) {
  write_fragment(
      "", "while (gl_FragCoord.x > 70.0) {}\nwhile (gl_FragCoord.x > 3.0) {}\ncolor = vec4(1);");
  const Outcome one = run("render scene.json --size 200x64 --threads 1 -o out.png");
  EXPECT_EQ(one.status, 2);
  EXPECT_THAT(one.err, HasSubstr("a.frag:5 does not end"));
  EXPECT_EQ(run("render scene.json --size 200x64 --threads 4 -o out.png").err, one.err);
}

TEST_F(ShaderMaterials, GiveTheirBuffersAndAreValidated) {
  write_fragment("", "if (st.x < 0.5) discard; gl_FragDepth = 0.25; color = vec4(1);");
  const Image depth = written_by(
      "render scene.json -o out.png --buffer depth=d.exr --buffer triangle=t.exr", "d.exr");
  EXPECT_THAT(pixel_at(depth, 0, 0), is_color(1, 1, 1));
  EXPECT_THAT(pixel_at(depth, 3, 0), is_color(0.25, 0.25, 0.25));
  EXPECT_EQ(pixel_at(read_image(folder / "t.exr"), 0, 0)[3], 0);
  EXPECT_EQ(run("validate scene.json out.png").status, 0);
}

}  // namespace
}  // namespace graycard::test
