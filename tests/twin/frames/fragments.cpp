// From covered samples to stored values.

#include "twin/frames/frame.h"

namespace graycard::test::frames {
namespace {

const Texts comparisons = {"less",  "less_equal", "greater", "greater_equal",
                           "equal", "not_equal",  "always",  "never"};

/// Draws into stencil that holds 0 to 255 in each cell, and shows what is left in it. Depth is 0.5.
Frame stencil(const std::string& name, const std::string& draws, const std::string& control) {
  std::string values;
  for (int i = 0; i < 128 * 64; ++i) {
    values += filled("$0$1", i > 0 ? "," : "", 0x800000U + ((i % 16U + i / 128U % 16U * 16) << 24));
  }
  return {name, same, control,
          filled(R"("images": {$0,
            "stencil": {"format": "d24_unorm_s8_uint", "size": [128, 64], "contents": [{"u32": [$1]}]}},
            "passes": [
              {"depth": "stencil", "draws": [$2]},
              {"colors": ["out"], "draws": [{"vertex": "cover.vert", "fragment": "show_uint.frag",
                "count": 3, "uniforms": {"image": {"image": "stencil", "aspect": "stencil"}}}]}])",
                 out_image(), values, draws)};
}

Frame stencil_operations() {
  // In each cell, some samples fail the stencil test, some the depth test, and some pass both.
  Texts draws;
  for (const char* outcome : {"fail", "depth_fail", "pass"}) {
    for (const char* operation : {"keep", "zero", "replace", "invert", "increment_clamp",
                                  "decrement_clamp", "increment_wrap", "decrement_wrap"}) {
      const std::string_view kind = outcome;
      // 0 and 255 both meet the outcome under test.
      draws.push_back(filled(R"({"vertex": "cover.vert", "count": 3, "viewport": $0,
          "depth_test": "$1", "uniforms": {"depth": [1, -1, 0.5001]},
          "stencil": {"test": "$2", "reference": 77, "read_mask": 12, "$3": "$4"}})",
                             cell(draws.size()), kind == "pass" ? "greater" : "less",
                             kind == "fail" ? "equal" : "greater_equal", outcome, operation));
      if (kind == "fail") draws.back().replace(draws.back().find("77"), 2, "73");
    }
  }
  return stencil("stencil_operations", joined(draws),
                 "/passes/0/draws/21/stencil/pass=decrement_wrap");
}

Frame stencil_tests() {
  Texts states;
  for (const std::string& test : comparisons) {
    states.push_back(
        filled(R"("stencil": {"test": "$0", "reference": 100, "pass": "invert"})", test));
  }
  const std::string sides = R"("stencil": {"test": "less", "reference": 90, "pass": "replace",
      "write_mask": 60, "back": {"test": "greater", "read_mask": 127, "pass": "increment_wrap"}})";
  states.push_back(sides);
  states.push_back(sides + R"(, "front_face": "clockwise")");
  return stencil("stencil_tests",
                 each(states, R"({"vertex": "cover.vert", "count": 3, "viewport": $2, $0})"),
                 "/passes/0/draws/8/stencil/back/read_mask=255");
}

Frame depth_tests(const std::string& format) {
  const std::string draws = each(comparisons, R"(
    {"vertex": "cover.vert", "count": 3, "viewport": $2, "depth_write": true},
    {"vertex": "cover.vert", "fragment": "steps.frag", "count": 3, "viewport": $2, "depth_test": "$0"})");
  return {"depth_tests_and_output_" + format,
          same,
          "/passes/0/draws/1/depth_test=less_equal",
          filled(R"("images": {$0, "depth": {"format": "$1", "size": [128, 64]}},
                  "passes": [{"colors": ["out"], "depth": "depth", "draws": [$2]}])",
                 out_image(), format, draws),
          {{"steps.frag", R"(
             in vec2 uv;
             out vec4 color;
             void main() { gl_FragDepth = floor(uv.x * 8.0) / 4.0 - 0.25; color = vec4(1); })"}}};
}

/// Late tests take a written depth and heed a discard. Early ones do neither.
Frame depth_output() {
  const std::string shader = R"(
    in vec2 uv;
    out vec4 color;
    void main() {
      if (uv.y > 0.75) discard;
      gl_FragDepth = 1.5 * uv.x - 0.25;
      color = vec4(1);
    })";
  return {
      "depth_output",
      float_rounding,
      "/passes/0/draws/1/fragment=late.frag",
      filled(R"("images": {$0, "depth": {"format": "d32_sfloat", "size": [128, 64]}}, "passes": [
            {"depth": {"image": "depth", "clear": 0.875}, "draws": [$1]},
            {"colors": ["out"], "draws": [{"vertex": "cover.vert", "fragment": "show.frag", "count": 3,
                                           "uniforms": {"image": "depth"}}]}])",
             out_image(), each({"late.frag", "early.frag"}, R"(
                 {"vertex": "cover.vert", "fragment": "$0", "count": 3, "viewport": $2,
                  "depth_test": "less", "depth_write": true})")),
      {{"late.frag", shader}, {"early.frag", "layout(early_fragment_tests) in;" + shader}}};
}

/// Each blend in a cell, from a ramp that leaves 0 to 1 onto one that runs the other way.
Frame blends(const std::string& name, const std::string& format, Limit limit, const Texts& list) {
  return {
      name + "_" + format,
      limit,
      R"(/passes/0/draws/3/blend={"color": ["one", "add", "constant_color"]})",
      one_pass(R"({"vertex": "cover.vert", "fragment": "under.frag", "count": 3},)" + each(list, R"(
            {"vertex": "cover.vert", "fragment": "over.frag", "count": 3, "viewport": $2,
             "blend_constant": [0.2, 0.4, 0.8, 0.6], "blend": {$0}})"),
               format),
      {{"under.frag", R"(
             out vec4 color;
             void main() {
               vec2 at = mod(floor(gl_FragCoord.xy), 16.0) / 15.0;
               color = vec4(1.0 - at.y, at.x, 0.4, 1.0 - at.x);
             })"},
       {"over.frag", R"(
             in vec2 uv;
             layout(location = 0, index = 0) out vec4 color;
             layout(location = 0, index = 1) out vec4 second;
             void main() {
               color = vec4(1.3 * uv.x - 0.15, 0.35, uv.y, 1.2 * uv.y - 0.1);
               second = vec4(uv.yx, 0.7, 0.9 - 0.6 * uv.x);
             })"}}};
}

/// Each factor stands once in each of the four places.
Texts every_factor() {
  Texts factors = {"zero", "one", "src_alpha_saturate"};
  for (const std::string name : {"src_color", "src_alpha", "dst_color", "dst_alpha",
                                 "constant_color", "constant_alpha", "src1_color", "src1_alpha"}) {
    factors.insert(factors.end(), {name, "one_minus_" + name});
  }
  Texts list;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const auto factor = [&](std::size_t step) { return factors[(i + step) % factors.size()]; };
    list.push_back(filled(R"("color": ["$0", "add", "$1"], "alpha": ["$2", "add", "$3"])",
                          factor(0), factor(5), factor(11), factor(14)));
  }
  return list;
}

const Texts operations_and_masks = {
    R"("color": ["src_alpha", "subtract", "dst_alpha"], "alpha": ["one", "min", "one"])",
    R"("color": ["src_alpha", "reverse_subtract", "one"], "alpha": ["zero", "max", "zero"])",
    R"("color": ["zero", "min", "src_color"], "alpha": ["one", "subtract", "dst_alpha"])",
    R"("color": ["dst_color", "max", "one"], "alpha": ["src_alpha", "reverse_subtract", "one"])",
    R"("write_mask": "rb")",
    R"("color": ["one", "add", "one_minus_dst_alpha"], "write_mask": "ga")",
    R"("write_mask": "")"};

/// Four attachments and a gap. The shader has no output for the last.
Frame several_targets() {
  const Texts images = {"a", "b", "c", "d"};
  return {
      "several_targets",
      fixed_point,
      "/passes/0/draws/0/blend/3/write_mask=rgb",
      filled(R"("images": {$0, $1}, "passes": [
            {"colors": [{"image": "a", "clear": [0.1, 0.2, 0.3, 0.4]}, null,
                        {"image": "b", "clear": [0.4, 0.3, 0.2, 0.1], "format": "r8g8b8a8_srgb"}, "c",
                        {"image": "d", "clear": [0, 1, 0, 1]}],
             "draws": [{"vertex": "slant.vert", "fragment": "several.frag", "count": 3, "blend": [
               {"color": ["one", "add", "one"]}, {}, {}, {"write_mask": "ga"}, {}]}]},
            {"colors": ["out"], "draws": [$2]}])",
             out_image(), each(images, R"("$0": {"format": "r8g8b8a8_unorm", "size": [16, 16]})"),
             each(images, R"({"vertex": "cover.vert", "fragment": "show.frag", "count": 3,
                                "viewport": $2, "uniforms": {"image": "$0"}})")),
      {{"several.frag", R"(
             in vec2 uv;
             layout(location = 0) out vec4 first;
             layout(location = 1) out vec4 lost;
             layout(location = 2) out vec4 others[2];
             void main() { first = uv.xyxy; lost = vec4(1); others[0] = uv.yyxx; others[1] = 1.0 - uv.xxyy; })"}}};
}

/// Draws into an image of each format, and shows what it holds.
Frame targets(const std::string& name, const Texts& formats, Limit limit, const std::string& kind,
              const std::string& shader, const std::string& clear) {
  return {
      name,
      limit,
      "/passes/1/colors/0/clear/0=0",
      filled(R"("images": {$0, $1}, "passes": [$2, {"colors": ["out"], "draws": [$3]}])",
             out_image(), each(formats, R"("$0": {"format": "$0", "size": [16, 16]})"),
             each(formats, R"({"colors": [{"image": "$0", "clear": )" + clear + R"(}], "draws": [
                 {"vertex": "cover.vert", "fragment": "write.frag", "count": 3, "viewport": [0, 0, 16, 14]}]})"),
             each(formats,
                  R"({"vertex": "cover.vert", "fragment": "show)" + kind + R"(.frag", "count": 3,
                                 "viewport": $2, "uniforms": {"image": "$0"}})")),
      {{"write.frag", shader}}};
}

/// From below 0 to above 1.
const std::string wide_ramp = R"(
  out vec4 color;
  void main() {
    vec2 at = floor(gl_FragCoord.xy);
    color = (at.x + 16.0 * at.y) * vec4(0.00531, 0.00417, -0.00613, 0.00471) + vec4(-0.1, 0.013, 1.1, -0.02);
  })";

/// Draws into 4 samples a pixel, and shows each of them.
Frame samples(const std::string& name, Limit limit, const Texts& draws, const std::string& control,
              const std::map<std::string, std::string>& shaders) {
  Texts placed;
  for (const std::string& draw : draws) {
    const std::size_t i = placed.size();
    placed.push_back(
        filled(R"({"count": 3, "viewport": [$0, $1, 16, 16], $2})", i % 4 * 16, i / 4 * 16, draw));
  }
  return {
      name, limit, control,
      filled(
          R"("images": {$0, "samples": {"format": "$1", "size": [64, 32], "samples": 4}}, "passes": [
            {"colors": [{"image": "samples", "clear": [0.2, 0.2, 0.2, 1]}], "draws": [$2]},
            {"colors": ["out"], "draws": [{"vertex": "cover.vert", "fragment": "show_samples.frag",
                                           "count": 3, "uniforms": {"image": "samples"}}]}])",
          out_image(), floats, joined(placed)),
      shaders};
}

/// llvmpipe rounds n x alpha up and graycard to nearest. The APIs allow both, so these alphas are
/// where the two agree.
Frame alpha_to_coverage() {
  Texts draws;
  for (const double alpha : {-0.5, 0.0, 0.13, 0.25, 0.45, 0.7, 0.9, 1.5}) {
    draws.push_back(
        filled(R"("vertex": "slant.vert", "fragment": "solid.frag", "alpha_to_coverage": true,
                            "uniforms": {"paint": [1, 0.5, 0, $0]})",
               alpha));
  }
  return samples("alpha_to_coverage", same, draws, "/passes/0/draws/4/alpha_to_coverage=false", {});
}

Frame sample_masks() {
  return samples("sample_masks", float_rounding,
                 {R"("vertex": "slant.vert", "fragment": "ramp.frag", "sample_mask": 5)",
                  R"("vertex": "slant.vert", "fragment": "mask_out.frag")",
                  R"("vertex": "slant.vert", "fragment": "mask_out.frag", "sample_mask": 14)",
                  R"("vertex": "slant.vert", "fragment": "mask_in.frag")"},
                 "/passes/0/draws/2/sample_mask=15",
                 {{"mask_out.frag", R"(
                    out vec4 color;
                    void main() { gl_SampleMask[0] = int(gl_FragCoord.x); color = vec4(1); })"},
                  {"mask_in.frag", R"(
                    out vec4 color;
                    void main() { color = vec4(gl_SampleMaskIn[0] / 16.0, 0, 0, 1); })"}});
}

/// Two planes that cross within pixels, and stencil that counts what passed.
Frame tests_by_sample() {
  return {"depth_and_stencil_by_sample", same, "/passes/0/draws/1/uniforms/depth/2=0.06",
          filled(R"("images": {$0, "samples": {"format": "$1", "size": [64, 32], "samples": 4},
                   "depth": {"format": "d24_unorm_s8_uint", "size": [64, 32], "samples": 4}}, "passes": [
            {"colors": ["samples"], "depth": {"image": "depth", "clear": 1, "clear_stencil": 3}, "draws": [
              {"vertex": "slant.vert", "count": 3, "depth_write": true, "stencil": {"pass": "increment_wrap"}},
              {"vertex": "cover.vert", "count": 3, "uniforms": {"depth": [0.213, 0.371, 0.05]},
               "depth_test": "less", "stencil": {"depth_fail": "invert"}},
              {"vertex": "cover.vert", "fragment": "solid.frag", "count": 3, "uniforms": {"paint": [1, 1, 1, 1]},
               "stencil": {"test": "equal", "reference": 4}}]},
            {"colors": ["out"], "draws": [{"vertex": "cover.vert", "fragment": "show_samples.frag",
                                           "count": 3, "uniforms": {"image": "samples"}}]}])",
                 out_image(), floats)};
}

/// The triangle of slant.vert, whose input has these qualifiers. Away from a pixel's center,
/// llvmpipe still divides by the center's w. An interpolated 1 has the same error, and cancels it.
Frame interpolation(const std::string& name, const std::string& qualifiers,
                    const std::string& color,
                    const std::string& state = R"("sample_shading": false)") {
  return samples("interpolation_" + name, float_rounding,
                 {R"("vertex": "input.vert", "fragment": "input.frag", )" + state},
                 R"(/passes/0/draws/0={"count": 3, "viewport": [0, 0, 16, 16],
                                       "vertex": "input.vert", "fragment": "input.frag", "uniforms": {"nudge": 0.001}})",
                 {{"input.vert", filled(R"(
                    $0 out vec3 uv1;
                    uniform float nudge = 0.0;
                    void main() {
                      uv1 = vec3(vec2(gl_VertexID & 1, gl_VertexID >> 1) + nudge, 1.0 + nudge);
                      vec2 corners[] = {{-0.875, -0.9375}, {0.9375, -0.40625}, {-0.28125, 0.90625}};
                      gl_Position = vec4(corners[gl_VertexID], 0.5, 1) * float(1 << gl_VertexID);
                    })",
                                        qualifiers)},
                  {"input.frag", filled(R"(
                    $0 in vec3 uv1;
                    out vec4 color;
                    vec2 mend(vec3 value) { return value.xy / value.z; }
                    void main() { vec2 uv = mend(uv1); color = $1; })",
                                        qualifiers, color)}});
}

Frame derivatives() {
  return {
      "derivatives",
      float_rounding,
      "/passes/0/draws/0/viewport=[1, 0, 64, 64]",
      one_pass(
          R"({"vertex": "slant.vert", "fragment": "fine.frag", "count": 3, "viewport": [0, 0, 64, 64]},
                      {"vertex": "slant.vert", "fragment": "coarse.frag", "count": 3, "viewport": [64, 0, 64, 64]})"),
      {{"fine.frag", R"(in vec2 uv; out vec4 color;
              void main() { color = 0.5 + 4.0 * vec4(dFdxFine(uv), dFdyFine(uv)); })"},
       {"coarse.frag", R"(in vec2 uv; out vec4 color;
              void main() { color = 4.0 * vec4(fwidthFine(uv), fwidth(uv)); })"}}};
}

Frame old_glsl() {
  return {
      "opengl_es_1",
      float_rounding,
      "/passes/0/draws/0/uniforms/gain=0.51",
      one_pass(
          R"({"vertex": "old.vert", "fragment": "old.frag", "count": 3, "uniforms": {"gain": 0.5},
            "attributes": {"corner": {"f32": [-1, -1, 1, -0.5, 0, 1], "format": "r32g32_sfloat"}}})"),
      {{"old.vert", R"(#version 100
             attribute vec4 corner;
             varying vec2 at;
             void main() { at = corner.xy; gl_Position = corner; })"},
       {"old.frag", R"(#version 100
             #extension GL_OES_standard_derivatives : enable
             precision highp float;
             varying vec2 at;
             uniform float gain;
             void main() { gl_FragData[0] = vec4(0.5 + gain * at, 8.0 * dFdy(at.y), 1.0); })"}}};
}

}  // namespace

Frames fragment_frames() {
  const std::string some_color = "[0.31, 0.62, 0.91, 0.71]";
  return {
      stencil_operations(),
      stencil_tests(),
      depth_tests("d32_sfloat"),
      depth_tests("d16_unorm"),
      depth_output(),
      blends("blend_factors", floats, float_rounding, every_factor()),
      blends("blend_factors", "r8g8b8a8_unorm", fixed_point, every_factor()),
      blends("blend_operations", floats, float_rounding, operations_and_masks),
      blends("blend_operations", "b8g8r8a8_srgb", fixed_point, operations_and_masks),
      blends("blend_operations", "r16g16_unorm", {1}, operations_and_masks),
      several_targets(),
      targets("normalized_targets",
              {"r8_unorm", "b8g8r8a8_unorm", "r8g8_snorm", "r16g16b16a16_unorm", "r16_snorm"},
              float_rounding, "", wide_ramp, some_color),
      // Into these four kinds llvmpipe rounds toward zero, so each limit is one step of the
      // format.
      targets("16_bit_targets", {"r5g6b5_unorm_pack16", "b5g6r5_unorm_pack16"}, {255.0 / 31}, "",
              wide_ramp, some_color),
      targets("10_bit_targets", {"r16g16b16a16_unorm", "a2b10g10r10_unorm_pack32"}, {255.0 / 1023},
              "",
              "in vec2 uv; out vec4 color; void main() { color = vec4(1.2 * uv - 0.1, uv.x * uv.y, "
              "1); }",
              "[0.3, 0.62, 0.9, 1]"),
      targets("float_targets", {"r32g32_sfloat", "r16g16b16a16_sfloat", "r16_sfloat"},
              {255.0 / 1024}, "", wide_ramp, some_color),
      targets("packed_float_targets", {"r32_sfloat", "b10g11r11_ufloat_pack32"}, {255.0 / 32}, "",
              wide_ramp, some_color),
      targets("unsigned_targets",
              {"r8g8b8a8_uint", "r16g16_uint", "r32g32b32a32_uint", "a2b10g10r10_uint_pack32"},
              same, "_uint", R"(out uvec4 color;
                void main() { uvec2 at = uvec2(gl_FragCoord); color = uvec4(at * 17u, at.x * at.y, at.x % 4u); })",
              "[200, 1, 2, 3]"),
      targets("signed_targets", {"r8g8b8a8_sint", "r16_sint", "r32g32_sint"}, same, "_sint",
              R"(out ivec4 color;
                void main() { ivec2 at = ivec2(gl_FragCoord) - 8; color = ivec4(at * 16, at.x * at.y, -1); })",
              "[-100, 1, -2, 3]"),
      alpha_to_coverage(),
      sample_masks(),
      tests_by_sample(),
      interpolation("at_the_center", "", "vec4(uv1.xy, gl_FragCoord.zw)"),
      interpolation("noperspective", "noperspective", "vec4(uv, 0, 1)"),
      interpolation("centroid", "centroid", "vec4(uv, 0, 1)"),
      interpolation("per_sample", "sample", "vec4(uv, gl_SamplePosition)"),
      interpolation("noperspective_per_sample", "noperspective sample",
                    "vec4(uv, gl_SampleID / 4.0, 1)"),
      interpolation("by_sample_shading", "", "vec4(uv, fract(gl_FragCoord.xy))",
                    R"("sample_shading": true)"),
      interpolation("functions", "",
                    "vec4(mend(interpolateAtOffset(uv1, vec2(0.25, -0.375))), "
                    "mend(interpolateAtSample(uv1, 2)).x, "
                    "mend(interpolateAtCentroid(uv1)).y)"),
      derivatives(),
      old_glsl(),
  };
}

}  // namespace graycard::test::frames
