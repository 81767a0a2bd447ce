// The dialects of GLSL, its includes and its errors, and SPIR-V that no GLSL compiles to.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/errors.h"
#include "support/shader_runs.h"

namespace graycard::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

Vec4 color_from(const std::string& glsl) { return execute(shader_from_glsl(glsl), {{}})[0].f; }

TEST(Glsl, OfEveryDialectRuns) {
  const Vec4 expected(1, 2, 3, 4);
  const std::string main = "void main() { color = vec4(1, 2, 3, 4); }";
  EXPECT_EQ(color_from("#define color gl_FragColor\n" + main), expected);
  EXPECT_EQ(color_from("#version 100\n#define color gl_FragData[0]\n" + main), expected);
  for (const std::string version : {"300 es", "310 es", "320 es", "330", "410 core", "460"}) {
    EXPECT_EQ(color_from(fmt::format("#version {}\nout highp vec4 color; {}", version, main)),
              expected);
  }
  EXPECT_EQ(color_from("#version 450\nlayout(location = 0) out vec4 color;"
                       "layout(set = 1, binding = 0) uniform texture2D only_in_vulkan;" +
                       main),
            expected);
}

TEST(Glsl, UniformsStartWithTheirInitializers) {
  EXPECT_EQ(color_from("#version 330\nstruct L { vec3 a; float b[2]; }; out vec4 color;"
                       "uniform L l = L(vec3(4), float[](5, 6)); uniform bool on = true;"
                       "uniform mat2 m = mat2(1, 2, 3, 7); uniform int k = -2;"
                       "void main() { color = vec4(l.b[1], on, m[1].x, k); }"),
            Vec4(6, 1, 3, -2));
}

TEST(Glsl, AFunctionMayHaveTheNameOfAnExtensionsOwn) {
  EXPECT_EQ(color_from("#version 300 es\nprecision highp float; out vec4 color;\n"
                       "float average(vec2 v) { return (v.x + v.y) / 2.0; }\n"
                       "void main() { color = vec4(average(vec2(1, 2))); }"),
            Vec4(1.5));
}

TEST(Glsl, MediumPrecisionRunsAs32Bits) {
  const BoundShader shader = shader_from_glsl(
      "#version 310 es\nprecision mediump float; layout(location = 0) in vec4 a; out lowp vec4 f;"
      "void main() { f = a + 1.0; }");
  EXPECT_EQ(execute(shader, {{Vec4(1e6)}})[0].f, Vec4(1000001));
}

std::string compile_error(const std::string& text,
                          const std::map<std::string, std::string>& files = {}) {
  const auto include = [&](const std::string& name, const std::string& /*from*/) {
    if (!files.contains(name)) throw Error(name, "no such file");
    return SourceText{name, files.at(name)};
  };
  return error_from([&] {
    compile_glsl({"lit.frag", text}, Stage::fragment, {{{"LIGHTS", "4"}}, include});
  });
}

TEST(Glsl, IncludesAndDefinesReachEveryFile) {
  EXPECT_EQ(compile_error("#version 330\n#include \"a\"\nvoid main() { lamps[3] = 1.0; }",
                          {{"a", "#include <b>\n"}, {"b", "float lamps[LIGHTS];"}}),
            "");
}

TEST(Glsl, AnErrorHasItsFileLineAndText) {
  EXPECT_EQ(compile_error("#version 330\nvoid main() {\n  float x = nope;\n}"),
            "lit.frag:3: 'nope' : undeclared identifier\n    float x = nope;");
  EXPECT_THAT(compile_error("void main() {\r\n  int x = 1.0;\r\n}"),
              AllOf(StartsWith("lit.frag:2: "), testing::EndsWith("int x = 1.0;")));
  EXPECT_THAT(compile_error("#version 330\n#include \"a\"\n", {{"a", "\n\nint f( {"}}),
              AllOf(StartsWith("a:3: "), HasSubstr("int f( {")));
  EXPECT_THAT(compile_error("#version 330\n#include \"a\"\nint x = y;", {{"a", "\n\n\n"}}),
              AllOf(StartsWith("lit.frag:3: "), HasSubstr("int x = y;")));
  EXPECT_THAT(compile_error("#version 450\nlayout(push_constant) uniform P { float p; };\n"
                            "void main() {\n float x = q; }"),
              AllOf(StartsWith("lit.frag:4: "), HasSubstr("'q'")));
  EXPECT_THAT(compile_error("#version 330\n\n#include \"gone\"\n"),
              AllOf(StartsWith("lit.frag:3: "), HasSubstr("no such file")));
  EXPECT_THAT(compile_error("#version 330\n"), AllOf(StartsWith("lit.frag"), HasSubstr("entry")));
  EXPECT_THAT(compile_error("#version 330\nint f() { return f(); } void main() { f(); }"),
              AllOf(StartsWith("lit.frag"), HasSubstr("ecursion")));
}

TEST(Glsl, IncludesAndSizesHaveLimits) {
  EXPECT_THAT(compile_error("#version 330\n#include \"a\"\n", {{"a", "#include \"a\"\n"}}),
              HasSubstr("more than 32 deep"));
  EXPECT_THAT(compile_error(std::string((16 << 20) + 1, ' ')), HasSubstr("at most 16 MiB"));
}

/// With the inputs `%i` and the output `%n`, and two entry points.
std::string assembly_with(const std::string& body) {
  return R"(OpCapability Shader
    OpMemoryModel Logical GLSL450
    OpEntryPoint Fragment %other "other" %n
    OpEntryPoint Fragment %main "main" %i %n
    OpExecutionMode %main OriginUpperLeft
    OpExecutionMode %other OriginUpperLeft
    OpDecorate %i Location 3
    OpDecorate %i Flat
    OpDecorate %n Location 1
    %void = OpTypeVoid  %action = OpTypeFunction %void  %bool = OpTypeBool  %int = OpTypeInt 32 1
    %int4 = OpTypeVector %int 4
    %in = OpTypePointer Input %int4  %out = OpTypePointer Output %int4
    %i = OpVariable %in Input  %n = OpVariable %out Output
    %c0 = OpConstant %int 0  %c1 = OpConstant %int 1  %c2 = OpConstant %int 2
    %twos = OpConstantComposite %int4 %c2 %c2 %c2 %c2
    %other = OpFunction %void None %action  %only = OpLabel
    OpStore %n %twos  OpReturn  OpFunctionEnd
    %main = OpFunction %void None %action  %entry = OpLabel
    %given = OpLoad %int4 %i  %x = OpCompositeExtract %int %given 0
    )" + body +
         "\nOpReturn OpFunctionEnd";
}

void expect_from_assembly(const std::string& body, const std::vector<Vec4>& expected) {
  const BoundShader shader = shader_from_spirv(assembled(assembly_with(body)), {"main"});
  std::vector<Inputs> inputs;
  std::vector<Outputs> outputs;
  for (const Vec4& each : expected) {
    inputs.push_back({.i = {inputs.size(), 11, 12, 13}});
    outputs.push_back({.n = each});
  }
  EXPECT_EQ(first_difference(outputs, execute(shader, inputs), inputs), "");
  EXPECT_EQ(first_difference(outputs, evaluate(shader, inputs), inputs), "");
}

TEST(Spirv, PhisOfOneBlockTakeTheirValuesAtOnce) {
  expect_from_assembly(R"(OpBranch %loop
    %loop = OpLabel
    %p = OpPhi %int %c1 %entry %q %loop
    %q = OpPhi %int %c2 %entry %p %loop
    %round = OpPhi %int %c0 %entry %next %loop
    %next = OpIAdd %int %round %c1  %again = OpSLessThan %bool %round %x
    OpLoopMerge %after %loop None  OpBranchConditional %again %loop %after
    %after = OpLabel  %all = OpCompositeConstruct %int4 %p %q %round %next  OpStore %n %all)",
                       {{1, 2, 0, 1}, {2, 1, 1, 2}, {1, 2, 2, 3}, {2, 1, 3, 4}});
}

TEST(Spirv, AnInnerLoopsResultIsEachInvocationsOwnInTheOuterLoopsNextRound) {
  expect_from_assembly(R"(OpBranch %outer
    %outer = OpLabel
    %last = OpPhi %int %c0 %entry %next %round
    %more = OpIEqual %bool %last %c0
    OpLoopMerge %after %round None  OpBranchConditional %more %inner %after
    %inner = OpLabel
    %count = OpPhi %int %c0 %outer %next %inner
    %next = OpIAdd %int %count %c1  %again = OpSLessThan %bool %count %x
    OpLoopMerge %between %inner None  OpBranchConditional %again %inner %between
    %between = OpLabel  OpBranch %round
    %round = OpLabel  OpBranch %outer
    %after = OpLabel  %all = OpCompositeConstruct %int4 %last %c0 %c0 %c0  OpStore %n %all)",
                       {{1, 0, 0, 0}, {2, 0, 0, 0}, {3, 0, 0, 0}});
}

TEST(Spirv, VectorsAreShuffledAndChangedAtComputedPlaces) {
  expect_from_assembly(R"(%mixed = OpVectorShuffle %int4 %given %twos 3 0xffffffff 5 1
    %far = OpIMul %int %x %c2
    %changed = OpVectorInsertDynamic %int4 %mixed %c1 %far  OpStore %n %changed)",
                       {{1, 0, 2, 11}, {13, 0, 1, 11}, {13, 0, 2, 1}});
  expect_from_assembly("OpCopyMemory %n %i", {{0, 11, 12, 13}});
}

TEST(Spirv, EntryPointsGoByNameAndEitherByteOrderIsRead) {
  Words words = assembled(assembly_with(""));
  EXPECT_THAT(error_from([&] { shader_from_spirv(words, {"third"}); }), HasSubstr("third"));
  for (std::uint32_t& word : words) word = __builtin_bswap32(word);
  EXPECT_EQ(execute(shader_from_spirv(words), {{}})[0].n, Vec4(2));
  EXPECT_EQ(execute(shader_from_spirv(words, {"main"}), {{}})[0].n, Vec4(0));
}

TEST(Spirv, ThatIsInvalidIsRefused) {
  const auto expect_invalid = [](const Words& words) {
    EXPECT_THAT(error_from([&] { shader_from_spirv(words); }),
                StartsWith("test.spv: it is not valid SPIR-V"));
  };
  for (const char* body : {"OpStore %n %x", "OpStore %n %nowhere", "OpBranch %entry  %l = OpLabel",
                           "%y = OpCompositeExtract %int %given 4", "%y = OpFAdd %int %x %x"}) {
    expect_invalid(assembled(assembly_with(body)));
  }
  Words words = assembled(assembly_with(""));
  for (const std::size_t kept :
       {std::size_t{1}, std::size_t{5}, words.size() / 2, words.size() - 1}) {
    expect_invalid({words.begin(), words.begin() + kept});
  }
  words[1] = 0x10700;
  expect_invalid(words);
}

}  // namespace
}  // namespace graycard::test
