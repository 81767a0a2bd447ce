// What does not run is refused by name, and what would never end or fit meets a limit.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/execution.h"
#include "support/errors.h"
#include "support/shader_runs.h"

namespace graycard::test {
namespace {

std::string refusal_of(const std::string& statements, const std::string& declarations = "") {
  return error_from([&] { shader_of(statements, declarations); });
}

TEST(Refusals, NameOtherStages) {
  const std::vector<std::array<std::string, 3>> stages = {
      {"geom", "layout(points) in; layout(points, max_vertices = 1) out;", "geometry shaders"},
      {"tesc", "layout(vertices = 3) out;", "tessellation shaders"},
      {"tese", "layout(triangles) in;", "tessellation shaders"},
      {"comp", "", "compute shaders"},
      {"mesh",
       "#extension GL_EXT_mesh_shader : require\n"
       "layout(points, max_vertices = 1, max_primitives = 1) out;",
       "mesh shaders"},
      {"rgen", "#extension GL_EXT_ray_tracing : require\n", "ray shaders"},
      {"vert", "", "it is a vertex shader"}};
  for (const auto& [stage, declarations, name] : stages) {
    const Words words = vulkan_spirv("#version 460\n" + declarations + "void main() {}", 5, stage);
    EXPECT_THAT(error_from([&] { shader_from_spirv(words); }), testing::HasSubstr(name));
  }
}

TEST(Refusals, NameWhatAShaderUses) {
  const std::string buffer = "layout(std430, binding = 0) buffer B { int x; };";
  const std::vector<std::array<std::string, 3>> uses = {
      {"f.x = float(double(a.x) / 3);", "", "64-bit floats"},
      {"n.x = int(int64_t(i.x) >> 40);", "", "64-bit integers"},
      {"n.x = int8_t(i.x);", "", "8-bit integers"},
      {"x = 1;", buffer, "writes to buffers"},
      {"n.x = atomicAdd(x, 1);", buffer, "atomic operations"},
      {"imageStore(t, i.xy, a);", "layout(rgba8, binding = 0) uniform image2D t;",
       "writes to images"},
      {"imageAtomicAdd(t, i.xy, 1);", "layout(r32i, binding = 0) uniform iimage2D t;",
       "atomic operations"},
      {"f = subgroupAdd(a);", "#extension GL_KHR_shader_subgroup_arithmetic : require",
       "subgroup operations"},
      {"f = subpassLoad(t);",
       "layout(input_attachment_index = 0, binding = 0) uniform subpassInput t;",
       "input attachments"},
      {"f = p.v;",
       "#extension GL_EXT_buffer_reference : require\n"
       "layout(buffer_reference) buffer R { vec4 v; }; layout(push_constant) uniform P { R p; };",
       "buffer addresses"},
      {"f.x = gl_ClipDistance[0];", "", "gl_ClipDistance"},
      {"f.x = gl_CullDistance[0];", "", "gl_CullDistance"},
      {"n.x = gl_Layer;", "", "gl_Layer"}};
  for (const auto& [statements, declarations, name] : uses) {
    const std::string text =
        with_interface(fmt::format("{}\nvoid main() {{ {} }}", declarations, statements));
    EXPECT_THAT(error_from([&] { shader_from_glsl(text); }),
                testing::AllOf(testing::StartsWith("test.frag"), testing::HasSubstr(name)));
    EXPECT_THAT(error_from([&] { shader_from_spirv(vulkan_spirv(text)); }),
                testing::HasSubstr(name));
  }
  EXPECT_THAT(refusal_of("\n\nx = 1;", buffer), testing::StartsWith("test.frag:9: "));
}

TEST(Refusals, NameAnOutputOnlyIfItIsWritten) {
  const auto refusal = [](const std::string& statement) {
    return error_from([&] {
      shader_from_glsl("#version 450\nvoid main() { " + statement + " }", Stage::vertex);
    });
  };
  EXPECT_EQ(refusal("gl_Position = vec4(1);"), "");
  EXPECT_THAT(refusal("gl_ClipDistance[0] = 1;"), testing::HasSubstr("gl_ClipDistance"));
}

TEST(EndlessLoops, EndInAnErrorThatNamesTheirLine) {
  const std::vector<Inputs> inputs(3);
  const std::string function = "int spacious() { int v[4000]; v[i.x] = 1; return v[i.y]; }";
  for (const std::string loop : {"while (true) {}", "for (int r = 0; r >= 0; r &= 7) f += a;",
                                 "while (a.x == 0) for (int r = 0; r < 9; ++r) f += f * a;",
                                 "while (true) n.x = spacious();"}) {
    EXPECT_THAT(error_from([&] { execute(shader_of("\n" + loop, function), inputs); }),
                testing::StartsWith("test.frag: the loop at test.frag:8 does not end"))
        << loop;
  }
}

TEST(EndlessLoops, ThatOneInvocationEntersEndAlikeOnEveryTarget) {
  const BoundShader shader = shader_of("if (i.x == 1) while (a.x == 0) f = textureLod(t, f.xy, 0);",
                                       "uniform sampler2D t;");
  std::vector<Inputs> inputs(5);
  EXPECT_EQ(execute(shader, inputs)[3].f, Vec4(0));
  inputs[3].i.x = 1;
  const std::string expected = error_from([&] { execute(shader, inputs); });
  EXPECT_THAT(expected, testing::HasSubstr("does not end"));
  for (const Simd simd : simd_targets) {
    if (!is_supported(simd)) continue;
    EXPECT_EQ(error_from([&] { execute(shader, inputs, simd); }), expected) << name_of(simd);
  }
}

TEST(EndlessLoops, AreJudgedByEachInvocationsOwnWork) {
  // A round costs from 2048 to 2100, so 5,000 are within the limit of 2^24 and 10,000 are not.
  const BoundShader shader = shader_of(
      "for (int r = 0; r < i.x; ++r) f.x = READ(READ(READ(READ(f.x))));"
      "for (int r = 0; r < i.y; ++r) f.y = READ(READ(READ(READ(f.y))));",
      "uniform sampler2D t;\n#define READ(u) textureLod(t, vec2(u), 0).x");
  const auto error = [&](const std::vector<Inputs>& inputs, int batch) {
    return error_from([&] { execute(shader, inputs, Simd::best, batch); });
  };
  const Inputs first = {.i = {5000, 0, 0, 0}};
  const Inputs second = {.i = {0, 5000, 0, 0}};
  EXPECT_EQ(error({first, second}, 2), "");
  EXPECT_EQ(error({first, first}, 1), "");
  EXPECT_NE(error({{}, {.i = first.i + second.i}}, 2), "");
}

/// `form` with 1 to `count` as {0}, and one less as {1}.
std::string numbered_lines(const char* form, int count) {
  std::string text;
  for (int i = 1; i <= count; ++i) text += fmt::format(fmt::runtime(form), i, i - 1) + "\n";
  return text;
}

TEST(ShaderLimits, OnScalars) {
  EXPECT_EQ(refusal_of("float v[16384]; v[i.x] = 1; f.x = v[i.y];"), "");
  EXPECT_THAT(refusal_of("float v[16385]; f.x = v[i.y];"), testing::HasSubstr("16384 scalars"));
  EXPECT_THAT(refusal_of("float v[9000], w[9000]; v[i.x] = w[i.y] = 1;"),
              testing::HasSubstr("16384 scalars"));
  EXPECT_THAT(refusal_of("f = v[i.x];", "in vec4 v[129];"), testing::HasSubstr("512 scalars"));
  EXPECT_THAT(refusal_of("f = v[i.x] + w[i.x];", "in vec4 v[70], w[70];"),
              testing::HasSubstr("512 scalars"));
}

TEST(ShaderLimits, OnValuesAtOnce) {
  const std::string arrays = numbered_lines("mat4 v{0}[1000] = given[i.x + {0}];", 3);
  EXPECT_THAT(
      refusal_of(arrays + "f = a * v1[i.y] * v2[i.y] * v3[i.y];", "uniform mat4 given[2][1000];"),
      testing::HasSubstr("32768 values"));
}

TEST(ShaderLimits, OnNesting) {
  const std::string chain =
      "void f0() { n.x = 1; }" + numbered_lines("void f{0}() {{ f{1}(); }}", 64);
  EXPECT_EQ(refusal_of("f62();", chain), "");
  EXPECT_THAT(refusal_of("f63();", chain), testing::HasSubstr("more than 64 deep"));
  EXPECT_THAT(refusal_of(numbered_lines("while (n.x < i.x + {0})", 64) + "++n.x;"),
              testing::HasSubstr("more than 64 deep"));
  EXPECT_THAT(refusal_of("S65 s, t; t = s;", "struct S0 { int x; };" +
                                                 numbered_lines("struct S{0} {{ S{1} x; }};", 65)),
              testing::HasSubstr("more than 64 deep"));
}

TEST(ShaderLimits, OnOperationsOnceCallsAreInlined) {
  const std::string doubling = "mat4 f0(mat4 m) { return m * m * m * m; }" +
                               numbered_lines("mat4 f{0}(mat4 m) {{ return f{1}(f{1}(m)); }}", 40);
  EXPECT_THAT(refusal_of("f = f40(mat4(a, b, c, a))[0];", doubling),
              testing::HasSubstr("2000000 operations"));
}

TEST(ShaderLimits, OnUniforms) {
  EXPECT_THAT(refusal_of("f = v[i.x];", "uniform vec4 v[9000000];"), testing::HasSubstr("128 MiB"));
  EXPECT_THAT(refusal_of("f = v[i.x];", "uniform B { vec4 v[9000000]; };"),
              testing::HasSubstr("128 MiB"));
  EXPECT_THAT(refusal_of("f = v[i.x].x;", "uniform B { vec4 x; } v[1025];"),
              testing::HasSubstr("1024 blocks"));
}

}  // namespace
}  // namespace graycard::test
