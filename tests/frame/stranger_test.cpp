// Shaders as other engines and tools write them.
#include "frame/with_shaders.h"

namespace graycard::test {
namespace {

using testing::HasSubstr;

class OthersShaders : public WithShaders {
 protected:
  /// With `place.frag` drawing the output.
  std::array<float, 4> drawn(Changes changes = {}) const {
    changes.emplace_back("/output=first");
    return pixel_at(light_of("frame", changes), 0, 0);
  }

  static std::string draw(const std::string& change) { return "/passes/0/draws/0/" + change; }

  void compile(const std::string& arguments) const {
    const Outcome outcome = run_tool({"sh", "-c", arguments}, {folder / "frame"});
    ASSERT_EQ(outcome.status, 0) << outcome;
  }
};

TEST_F(OthersShaders, HaveTheStandardLayoutsWhereTheyNameNone) {
  const std::string data =
      R"({"f32": [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19]})";
  const auto read_from = [&](const std::string& kind) {
    write_shader("frame/place.frag", kind + " B { float a[2]; mat2 m; float b; }; out vec4 color;",
                 "color = vec4(a[1], m[1].x, b, 1);");
    return drawn({draw("buffers/B=" + data)});
  };
  EXPECT_THAT(read_from("uniform"), is_color(4, 12, 16));
  EXPECT_THAT(read_from("readonly buffer"), is_color(1, 4, 6));
}

TEST_F(OthersShaders, MayShareAModuleAndAPushConstantBlockAndLoseTheirNames) {
  SKIP_WITHOUT_TOOL("glslangValidator");
  write_shader(
      "frame/a.vert",
      "layout(push_constant) uniform P { float z; } pc; layout(location = 0) out float value;",
      "value = pc.z; gl_Position = vec4(gl_VertexIndex % 2 * 4 - 1, gl_VertexIndex / 2 * 4 - 1, 0, "
      "1);");
  write_shader("frame/a.frag",
               "layout(push_constant) uniform P { float z; float tint; } pc; layout(location = 0) "
               "in float value; "
               "layout(location = 0) out vec4 color;",
               "color = vec4(value, pc.tint, 0, 1);");
  compile(
      "glslangValidator -V a.vert && glslangValidator -V a.frag && spirv-link frag.spv vert.spv -o "
      "both.spv && "
      "spirv-opt --strip-debug both.spv -o bare.spv");
  const auto from = [&](const std::string& file, const std::string& uniforms) {
    return drawn({"/shaders/cover=" + file, "/shaders/place=" + file, "/passes/1=null",
                  draw("uniforms=" + uniforms)});
  };
  EXPECT_THAT(from("both.spv", R"({"pc": {"z": 2, "tint": 3}})"), is_color(2, 3, 0));
  EXPECT_THAT(from("bare.spv", R"({"push_constants": {"_m0": 2, "_m1": 3}})"), is_color(2, 3, 0));
}

TEST_F(OthersShaders, MayUseWhatBrowsersAccept) {
  folder.write("frame/place.frag",
               "#extension GL_EXT_draw_buffers : require\nprecision highp float;\nuniform float "
               "u;\nfloat twice = 2.0 * u;\n"
               "void main() { gl_FragData[0] = vec4(twice); }\n");
  EXPECT_THAT(drawn({draw("uniforms/u=2")}), is_color(4, 4, 4, 4));
  folder.write("frame/place.frag",
               "#version 300 es\nprecision highp float;\nstruct S { float average; };\nuniform S "
               "s;\nout vec4 color;\n"
               "float average(vec2 v) { return (v.x + v.y) / 2.0; }\nvoid main() { color = "
               "vec4(average(vec2(s.average, 1))); }\n");
  EXPECT_THAT(drawn({draw("uniforms/s/average=5")}), is_color(3, 3, 3, 3));
}

TEST_F(OthersShaders, SeeTheMacrosOfBrowsersExtensions) {
  folder.write("frame/place.frag",
               "precision highp float;\nvoid main() {\n#ifdef GL_EXT_draw_buffers\n"
               "gl_FragData[0] = vec4(1);\n#else\ngl_FragData[0] = vec4(2);\n#endif\n}\n");
  EXPECT_THAT(drawn(), is_color(1, 1, 1));
}

TEST_F(OthersShaders, MayCallOldTextureFunctionsInTheCoreProfile) {
  const auto calling = [&](const std::string& call) {
    folder.write("frame/place.frag",
                 "#version 330 core\nuniform sampler2D t; out vec4 c;\n"
                 "void main() { c = " +
                     call + "; }\n");
    return Changes{
        R"(/images/t={"format": "r32_sfloat", "size": [1, 1], "contents": [{"f32": [7]}]})",
        draw("uniforms/t=t")};
  };
  EXPECT_THAT(drawn(calling("texture2D(t, vec2(0.5))")), is_color(7, 0, 0));
  folder.write("frame/cover.vert",
               "#version 330 compatibility\nvoid main() { gl_Position = ftransform(); }\n");
  EXPECT_THAT(error_of_loading("frame"),
              HasSubstr("cover.vert:2: the built-in function ftransform is not supported"));
}

TEST_F(OthersShaders, AreToldWhichFunctionHasNoBody) {
  write_shader("frame/place.frag", "out vec4 color; vec4 absent();", "color = absent();");
  EXPECT_THAT(error_of_loading("frame"), HasSubstr("found: absent"));
}

TEST_F(OthersShaders, GetANamedUniformOverItsBlocksData) {
  write_shader("frame/place.frag", "uniform B { float a, b; }; out vec4 color;",
               "color = vec4(a, b, 0, 1);");
  EXPECT_THAT(drawn({draw(R"(buffers/B={"f32": [1, 2]})"), draw("uniforms/b=5")}),
              is_color(1, 5, 0));
}

TEST_F(OthersShaders, AreNotGivenOneBindingsDataTwice) {
  write_shader("frame/place.frag",
               "uniform A { float a; }; uniform B { float b; }; out vec4 color;",
               "color = vec4(a, b, 0, 1);");
  EXPECT_THAT(error_of_loading("frame", {draw(R"(buffers/0.0={"f32": [1]})")}),
              HasSubstr("A, B all have this binding"));
}

TEST_F(OthersShaders, AreRefusedByNameForWhatIsNotSupported) {
  EXPECT_THAT(error_of_loading("frame", {draw("depth_clamp=true")}), HasSubstr("is not supported"));
  folder.write("frame/place.frag", "#version 120\nvoid main() { gl_FragColor = vec4(1); }\n");
  EXPECT_THAT(error_of_loading("frame", {R"(/images/more={"format": "r8_unorm", "size": [2, 4]})",
                                         R"(/passes/0/colors=["first", "more"])"}),
              HasSubstr("writes gl_FragColor"));
}

TEST_F(OthersShaders, KeepTheCaptureThatTheirDriverMade) {
  folder.write("frame/capture.png", "what the driver drew");
  const Outcome outcome = run("render frame -o frame/capture.png");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("the driver's capture"));
}

TEST_F(OthersShaders, AreStretchedToTheNearestOfSixteenBits) {
  const Image image = light_of(
      "frame",
      {R"(/images/pair={"format": "r16_unorm", "size": [2, 1], "contents": [{"u16": [1000, 1001]}]})",
       R"(/images/wide={"format": "r16_unorm", "size": [1000, 1]})",
       R"(/passes=[{"type": "blit", "from": "pair", "to": "wide", "filter": "linear"}])",
       R"(/output={"image": "wide", "encoding": "linear"})"});
  EXPECT_NEAR(pixel_at(image, 499, 0)[0] * 65535, 1000, 0.01);
  EXPECT_NEAR(pixel_at(image, 500, 0)[0] * 65535, 1001, 0.01);
}

TEST_F(OthersShaders, MayPackBitsIntoFloats) {
  write_shader("frame/place.frag", "uniform sampler2D bits; out vec4 color;",
               "color = 255.0 * unpackUnorm4x8(floatBitsToUint(texelFetch(bits, ivec2(0), 0).r));");
  EXPECT_THAT(
      drawn(
          {R"(/images/bits={"format": "r32_sfloat", "size": [1, 1], "contents": [{"u8": [0, 0, 255, 255]}]})",
           draw("uniforms/bits=bits")}),
      is_color(0, 0, 255, 255));
}

TEST_F(OthersShaders, GetZeroFromAnUnwrittenVariableAndNoGuessForOutputs) {
  write_shader("frame/place.frag", "out vec4 color;", "float a; color = vec4(1, 0, 0, a);");
  EXPECT_THAT(drawn(), is_color(1, 0, 0, 0));
  write_shader("frame/place.frag", "out vec4 a; out vec4 b;", "b = vec4(2); a = vec4(1);");
  EXPECT_THAT(error_of_loading("frame"), HasSubstr("each needs a layout(location)"));
}

TEST_F(OthersShaders, MayHaveLongExpressionsUpToALimit) {
  const auto sum_of = [&](int terms) {
    std::string sum = "u";
    for (int i = 1; i < terms; ++i) sum += "+u";
    write_shader("frame/place.frag", "uniform float u = 1.0; out vec4 color;",
                 "color = vec4(" + sum + ");");
  };
  sum_of(15000);
  EXPECT_EQ(drawn()[0], 15000);
  sum_of(25000);
  EXPECT_THAT(error_of_loading("frame"), HasSubstr("more than 20000 operators"));
}

TEST_F(OthersShaders, AreBlamedForTheirOwnMistakeWhenTheyAreVulkans) {
  write_shader("frame/cover.vert", "", "gl_Position = vec4(gl_VertexIndex, missing, 0, 1);");
  EXPECT_THAT(error_of_loading("frame"), HasSubstr("'missing' : undeclared identifier"));
}

}  // namespace
}  // namespace graycard::test
