// The rows of "What the specifications leave open" in docs/shaders.md that concern a program alone.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>

#include "support/shader_runs.h"

namespace graycard::test {
namespace {

/// A value worked out by hand is a test of the executor and of the evaluator.
void expect_outputs(const std::string& statements, const Inputs& inputs, const Outputs& expected,
                    const std::string& declarations = "") {
  SCOPED_TRACE(statements);
  const BoundShader shader = shader_of(statements, declarations);
  EXPECT_EQ(first_difference({expected}, execute(shader, {inputs}), {inputs}, 0), "");
  EXPECT_EQ(first_difference({expected}, evaluate(shader, {inputs}), {inputs}, 0), "");
}

TEST(OpenCases, WhatWasNotWrittenIsZero) {
  expect_outputs(
      "float x; int many[40]; many[i.x] = 5; if (i.x > 9) x = 2; f.xy = vec2(x, g) + 1;"
      "n = ivec4(many[i.y], many[i.x], fresh(i.x), fresh(i.y));",
      {.i = {3, 4, 0, 0}}, {{1, 1, 0, 0}, {0, 5, 1, 1}},
      "float g; int fresh(int at) { int v[30]; ++v[at]; return v[3] + v[4]; }");
}

TEST(OpenCases, AnIndexOutOfRangeIsTheNearestElement) {
  const Inputs far = {.a = {1, 2, 3, 4}, .i = {-1, 100, INT32_MIN, INT32_MAX}};
  expect_outputs("f = vec4(a[i.x], a[i.y], a[i.z], a[i.w]);", far, {{1, 4, 1, 4}});
  expect_outputs("f.xy = vec2((a * 2)[i.x], (a * 2)[i.y]); f.zw = mat2(a)[i.w];", far,
                 {{2, 8, 3, 4}});
  for (const std::string last : {"2", "49"}) {
    expect_outputs(fmt::format("int before = 1, v[{0} + 1], after = 2; v[i.z] = 7; v[i.w] = 8;"
                               "n = ivec4(before, v[0], v[{0}], after);",
                               last),
                   far, {.n = {1, 7, 8, 2}});
  }
  expect_outputs("int v[9][9]; v[i.x][i.y] = 3; n.xy = ivec2(v[0][8], v[i.y][i.x]);", far,
                 {.n = {3, 0, 0, 0}});
  expect_outputs("f.xy = vec2(given[i.x], given[i.y]);", far, {{5, 7, 0, 0}},
                 "uniform float given[3] = float[](5, 6, 7);");
}

TEST(OpenCases, IntegerDivision) {
  expect_outputs("n = ivec4(i.x / i.y, i.x % i.y, uint(i.x) / uint(i.y), uint(i.x) % uint(i.y));",
                 {.i = {-7, 0, 0, 0}}, {.n = {-1, -7, -1, -7}});
  expect_outputs("n.xy = ivec2(i.x / i.y, i.x % i.y);", {.i = {INT32_MIN, -1, 0, 0}},
                 {.n = {INT32_MIN, 0, 0, 0}});
}

TEST(OpenCases, ShiftsCountModulo32) {
  expect_outputs("n = ivec4(i.x << i.y, i.x >> i.y, uint(i.x) >> i.z, 1 << i.w);",
                 {.i = {-8, 33, -1, 32}}, {.n = {-16, -4, 1, 1}});
}

TEST(OpenCases, AFloatThatDoesNotFitAnInteger) {
  const Inputs inputs = {{3e9, -1e20, NAN, 1e20}};
  expect_outputs("n = ivec4(a);", inputs, {.n = {INT32_MAX, INT32_MIN, 0, INT32_MAX}});
  expect_outputs("n = ivec4(uvec4(a));", inputs, {.n = {3e9 - 0x1p32, 0, 0, -1}});
  expect_outputs("n = i16vec4(a);", {{65537, -1e20, NAN, 1e20}}, {.n = {1, 0, 0, -1}});
}

TEST(OpenCases, MinMaxAndClampDropANan) {
  const Inputs inputs = {{NAN, 2, 3, 0}};
  expect_outputs("f = vec4(min(a.x, a.y), min(a.y, a.x), max(a.x, a.y), max(a.y, a.x));", inputs,
                 {Vec4(2)});
  expect_outputs("f.xy = vec2(clamp(a.x, a.y, a.z), clamp(a.z, a.x, a.x));", inputs,
                 {{2, 3, 0, 0}});
}

TEST(OpenCases, AHalfRoundsToEven) {
  expect_outputs("f = round(a);", {{0.5, 1.5, 2.5, -2.5}}, {{0, 2, 2, -2}});
}

TEST(OpenCases, OutsideADomain) {
  const Inputs inputs = {{-1, 1.5, 0, 2}};
  expect_outputs("f = vec4(sqrt(a.x), log(a.x), pow(a.x, a.w), asin(a.y));", inputs, {Vec4(NAN)});
  expect_outputs("f = vec4(acos(a.y), acosh(a.z), atanh(a.y), pow(a.z, a.z));", inputs,
                 {Vec4(NAN)});
  expect_outputs("f = normalize(b);", inputs, {Vec4(NAN)});
  expect_outputs("f.xy = vec2(atan(a.z, a.z), atan(a.z, -a.z));", inputs, {});
  expect_outputs("f.x = smoothstep(a.w, a.z, a.y);", inputs, {{0.15625, 0, 0, 0}});
}

TEST(OpenCases, AComputedNanHasOneSetOfBits) {
  expect_outputs("n = floatBitsToInt(vec4(a.x / a.x, sqrt(a.y), -(a.z - a.z), a.w + 1));",
                 {{0, -1, INFINITY, -NAN}}, {.n = Vec4(0x7fc00000)});
}

TEST(OpenCases, BitsThatAreNoNumberPassThroughAFloat) {
  const std::vector<Inputs> inputs = {{.i = {-1, 0x7f800001, 0, 0}}};
  EXPECT_EQ(execute(shader_of("n = floatBitsToInt(intBitsToFloat(i));"), inputs)[0].n, inputs[0].i);
}

/// f.x of each invocation of a quad, whose a.x are 1, 2, 4 and 8 and whose i.x are 0 to 3.
Vec4 across_a_quad(const std::string& statements, const std::string& declarations = "") {
  std::vector<Inputs> inputs(4);
  for (int i = 0; i < 4; ++i) inputs[i] = {.a = Vec4(1 << i), .i = Vec4(i)};
  const BoundShader shader = shader_of(statements, declarations);
  EXPECT_EQ(difference_between_targets(shader, inputs), "");
  const std::vector<Outputs> outputs = execute(shader, inputs);
  return {outputs[0].f.x, outputs[1].f.x, outputs[2].f.x, outputs[3].f.x};
}

TEST(OpenCases, DerivativesAreFineAndLevelsOfDetailCoarse) {
  EXPECT_EQ(across_a_quad("f.x = dFdx(a.x);"), Vec4(1, 1, 4, 4));
  EXPECT_EQ(across_a_quad("f.x = dFdy(a.x);"), Vec4(3, 6, 3, 6));
  EXPECT_EQ(across_a_quad("f.x = fwidth(-a.x);"), Vec4(4, 7, 7, 10));
  EXPECT_EQ(across_a_quad("f.x = dFdxCoarse(a.x) + 10 * dFdyCoarse(a.x);"), Vec4(31));
  EXPECT_EQ(across_a_quad("f.x = dot(texture(t, a.xy).zw, vec2(1, 10));", "uniform sampler2D t;"),
            Vec4(31));
}

TEST(OpenCases, ADerivativeInABranchIsAsIfAllHadComeThisWay) {
  EXPECT_EQ(across_a_quad("if (i.x == 2) f.x = dFdx(a.x * a.x);"), Vec4(0, 0, 48, 0));
  EXPECT_EQ(across_a_quad("if (i.x == 3) discard; f.x = dFdx(3 * a.x);"), Vec4(3, 3, 12, 0));
  EXPECT_EQ(across_a_quad("if (i.x != 1) return; f.x = slope(a.x);",
                          "float slope(float x) { return dFdy(2 * x); }"),
            Vec4(0, 12, 0, 0));
  // The merge is one that all have reached.
  EXPECT_EQ(across_a_quad("float x = a.x; if (i.x == 3) x = 20; if (i.x == 2) f.x = dFdx(x);"),
            Vec4(0, 0, 16, 0));
}

TEST(OpenCases, ADerivativeOfWhatTheOtherPixelNeverReachedIsZero) {
  EXPECT_EQ(across_a_quad("if (i.x < 3) { float x = a.x; if (i.x == 1) x = 7; f.x = dFdx(x); }"),
            Vec4(6, 6, 0, 0));
  // A pixel reaches the round whose condition sends it away.
  EXPECT_EQ(across_a_quad("float x = a.x; for (int r = 0; r <= 2 * i.x; ++r) f.x += dFdx(x *= 2);"),
            Vec4(2, 2 + 4, 8 * 31, 8 * 63));
}

TEST(OpenCases, AVertexShaderSamplesWithoutDerivatives) {
  const BoundShader shader = shader_from_glsl(
      "#version 450\nlayout(location = 0) in vec4 a; out vec4 f; uniform sampler2D t;"
      "void main() { f = texture(t, a.xy); }",
      Stage::vertex);
  EXPECT_FALSE(shader.code->program.needs_quads);
  EXPECT_EQ(execute(shader, {{Vec4(1)}, {Vec4(2)}, {Vec4(4)}})[0].f, Vec4(0));
}

TEST(OpenCases, DepthIsZeroOnAPathThatDoesNotWriteIt) {
  EXPECT_EQ(across_a_quad("if (i.x > 1) gl_FragDepth = a.x;"), Vec4(0, 0, 4, 8));
}

TEST(OpenCases, ADemotedInvocationKnowsIt) {
  EXPECT_EQ(across_a_quad("if (i.x == 1) demote; f.x = dFdx(float(helperInvocationEXT()));"),
            Vec4(1, 0, 0, 0));
}

}  // namespace
}  // namespace graycard::test
