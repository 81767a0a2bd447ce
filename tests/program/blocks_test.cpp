// Uniform, storage and push blocks, arrays of blocks and samplers, and specialization constants.
#include <gtest/gtest.h>

#include <numeric>

#include "support/errors.h"
#include "support/shader_runs.h"

namespace graycard::test {
namespace {

/// Each float is the number of its own first byte, plus `first`.
BufferRange numbered_floats(int count, float first = 0) {
  std::vector<float> values(count);
  for (int i = 0; i < count; ++i) values[i] = first + 4.0F * i;
  return buffer_of(values);
}

/// What both the executor and the evaluator give.
Outputs agreed(const BoundShader& shader, const Inputs& first = {}, const Inputs& second = {}) {
  const std::vector<Inputs> inputs = {first, second};
  const std::vector<Outputs> outputs = execute(shader, inputs);
  EXPECT_EQ(first_difference(evaluate(shader, inputs), outputs, inputs), "");
  EXPECT_EQ(difference_between_targets(shader, inputs), "");
  return outputs[0];
}

/// The bytes at which a block holds `members`, as GLSL for OpenGL and as Vulkan's SPIR-V.
void expect_offsets(const std::string& block, const std::string& members, Vec4 expected) {
  SCOPED_TRACE(block + ": " + members);
  const std::string text = with_interface(
      "struct Pair { float x; vec2 y; };" + block +
      " Block { float s; vec3 v; float t; vec2 list[3]; mat2x3 m; Pair pairs[2]; float last; };"
      "void main() { f = vec4(" +
      members + "); }");
  for (BoundShader shader : {shader_from_glsl(text), shader_from_spirv(vulkan_spirv(text, 0)),
                             shader_from_spirv(vulkan_spirv(text, 6))}) {
    shader.buffers.at(2) = numbered_floats(64);
    EXPECT_EQ(agreed(shader, {.i = {1, 2, 0, 0}}).f, expected);
  }
}

// The offsets follow section 7.6.2.2 of OpenGL 4.6, "Standard Uniform Block Layout".
TEST(Blocks, AreLaidOutAsStd140ByDefault) {
  for (const char* block : {"layout(binding = 0) uniform", "layout(std140, binding = 0) uniform",
                            "layout(std140, binding = 0) readonly buffer"}) {
    expect_offsets(block, "v.z, t, list[1].y, list[i.y].x", {24, 28, 52, 64});
    expect_offsets(block, "m[i.x][i.y], pairs[0].x, pairs[i.x].y.y, last", {104, 112, 140, 144});
  }
}

TEST(Blocks, AreLaidOutAsStd430) {
  for (const char* block :
       {"layout(std430, binding = 0) readonly buffer", "layout(push_constant) uniform"}) {
    expect_offsets(block, "v.z, t, list[1].y, list[i.y].x", {24, 28, 44, 48});
    expect_offsets(block, "m[i.x][i.y], pairs[0].x, pairs[i.x].y.y, last", {88, 96, 124, 128});
  }
}

TEST(Blocks, HoldMatricesByRows) {
  for (const char* block : {"layout(row_major, binding = 0) uniform",
                            "layout(std140, row_major, binding = 0) uniform"}) {
    expect_offsets(block, "m[i.x], last", {84, 100, 116, 160});
    expect_offsets(block, "m * vec2(1, 0), m[0][i.y]", {80, 96, 112, 112});
  }
  expect_offsets("layout(std430, row_major, binding = 0) readonly buffer", "m[i.x], last",
                 {60, 68, 76, 112});
}

TEST(Blocks, HoldBooleansAnd16BitValues) {
  BoundShader shader =
      shader_of("f.xyz = vec3(h, hv[i.x], yes); n.xyz = ivec3(s, u, no);",
                "layout(std430) readonly buffer B {"
                "float16_t h; int16_t s; f16vec2 hv; uint16_t u; bool yes, no; };");
  shader.buffers.at(2) =
      buffer_of<std::uint16_t>({0x3e00, 0xfffe, 0, 0xc000, 0xfffe, 0, 0, 0x8000, 0, 0});
  const Outputs outputs = agreed(shader, {.i = Vec4(1)});
  EXPECT_EQ(outputs.f, Vec4(1.5, -2, 1, 0));
  EXPECT_EQ(outputs.n, Vec4(-2, 65534, 0, 0));
}

TEST(Blocks, EndInAnArrayAsLongAsTheBuffer) {
  BoundShader shader = shader_of(
      "n.x = list.length(); f = vec4(list[i.x].y, list[i.y].x, list[i.z].x, list[i.w].x);",
      "layout(std430) readonly buffer B { float head; vec2 list[]; };");
  const Inputs indices = {.i = {2, -5, 4, INT32_MAX}};
  shader.buffers.at(2) = numbered_floats(9);
  EXPECT_EQ(agreed(shader, indices).f, Vec4(28, 8, 0, 0));
  EXPECT_EQ(agreed(shader, indices).n.x, 3);
  shader.buffers.at(2) = numbered_floats(1);
  EXPECT_EQ(agreed(shader, indices).f, Vec4(0));
  EXPECT_EQ(agreed(shader, indices).n.x, 0);
}

TEST(Blocks, ReadZerosPastTheEndOfAShortBuffer) {
  BoundShader shader = shader_of("f = v[i.x];", "uniform B { vec4 v[2]; };");
  shader.buffers.at(2) = numbered_floats(6);
  EXPECT_EQ(agreed(shader, {.i = Vec4(1)}).f, Vec4(16, 20, 0, 0));
}

TEST(Blocks, InAnArrayAreChosenByEachInvocation) {
  BoundShader shader = shader_of("f = vec4(all_of[i.x].v[i.y], all_of[i.z].v.x, all_of[1].v.y, w);",
                                 "uniform B { vec4 v; } all_of[3]; uniform C { float w; };");
  ASSERT_EQ(shader.buffers.size(), 6U);
  for (int i = 0; i < 4; ++i) shader.buffers[2 + i] = numbered_floats(4, 100.0F * (i + 1));
  EXPECT_EQ(agreed(shader, {.i = {1, 3, 99, 0}}, {.i = {2, 0, -1, 0}}).f, Vec4(212, 300, 204, 400));
}

TEST(Samplers, InAnArrayAreChosenByEachInvocation) {
  BoundShader shader = shader_from_spirv(vulkan_spirv(with_interface(
      "layout(binding = 0) uniform texture2D images[3]; layout(binding = 1) uniform sampler how[2];"
      "layout(binding = 2) uniform sampler2D both[2];"
      "vec2 read(sampler2D t) { return textureLod(t, a.xy, 0).xy; }"
      "void main() { f.xy = textureLod(sampler2D(images[i.x], how[i.y]), a.xy, 0).xy;"
      "f.zw = read(both[i.z]); }")));
  std::vector<std::uint32_t> handles(shader.buffers[loose_buffer].bytes.size() / 4);
  for (const Uniform& uniform : shader.code->program.uniforms) {
    for (std::uint32_t i = 0; i < uniform.layout.count; ++i) {
      handles.at((uniform.layout.offset + i * uniform.layout.stride) / 4) =
          10 * (uniform.binding.value_or(9) + 1) + i;
    }
  }
  shader.buffers[loose_buffer] = buffer_of(handles);
  EXPECT_EQ(agreed(shader, {.i = {7, 1, 1, 0}}, {.i = {1, 0, -3, 0}}).f, Vec4(12, 21, 31, 31));
}

TEST(SpecializationConstants, GoByNameOrNumberAndSizeArrays) {
  const Words words = vulkan_spirv(with_interface(
      "layout(constant_id = 0) const int count = 2; layout(constant_id = 1) const float gain = 0.5;"
      "layout(constant_id = 7) const bool on = false; layout(constant_id = 8) const uint big = 1u;"
      "const int length = on ? count * 3 + 1 : count; const ivec2 pair = ivec2(count, -length).yx;"
      "void main() { int v[length]; v[i.x] = 9; f.x = gain;"
      "n = ivec4(v.length(), v[length - 1], pair.x, big >> 1); }"));
  const Inputs far = {.i = Vec4(100)};
  EXPECT_EQ(agreed(shader_from_spirv(words), far).n, Vec4(2, 9, -2, 0));
  const Outputs given = agreed(
      shader_from_spirv(words, {.constants = {{"count", 10}, {"1", 0.25}, {"7", 1}, {"big", 4e9}}}),
      far);
  EXPECT_EQ(given.n, Vec4(31, 9, -31, 2e9));
  EXPECT_EQ(given.f.x, 0.25);
  EXPECT_NE(error_from([&] { shader_from_spirv(words, {.constants = {{"count", 1.5}}}); }), "");
  EXPECT_NE(error_from([&] { shader_from_spirv(words, {.constants = {{"count", -1}}}); }), "");
}

}  // namespace
}  // namespace graycard::test
