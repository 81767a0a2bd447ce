// From vertices to covered pixels.

#include "twin/frames/frame.h"

namespace graycard::test::frames {
namespace {

/// Each of 16 instances is a stripe that shows one element.
std::string stripes(const std::string& type, const std::string& color) {
  return filled(R"(
    in $0 value;
    flat out vec4 tint;
    void main() {
      tint = $1;
      vec2 corner = vec2(gl_InstanceID + (gl_VertexID & 1), 16 * (gl_VertexID >> 1));
      gl_Position = vec4(corner / 8.0 - 1.0, 0, 1);
    })",
                type, color);
}

Frame vertex_formats(const std::string& name, const Texts& formats, const std::string& data,
                     const std::string& shader) {
  const std::string draws = each(formats, R"(
    {"vertex": "stripes.vert", "fragment": "tint.frag", "topology": "triangle_strip", "count": 4,
     "instances": 16, "viewport": $2,
     "attributes": {"value": {"buffer": "data", "format": "$0", "divisor": 1}}})");
  return {name,
          float_rounding,
          "/passes/0/draws/1/attributes/value/offset=4",
          filled(R"("buffers": {"data": $0}, $1)", data, one_pass(draws)),
          {{"stripes.vert", shader}}};
}

Frame attribute_layouts() {
  // The last two run past the end of their data.
  const std::string draws =
      each({R"("offset": 8)", R"("stride": 20)", R"("stride": 0)", R"("offset": 12, "stride": 4)",
            R"("size": 40)", R"("stride": 64)"},
           R"(
    {"vertex": "stripes.vert", "fragment": "tint.frag", "topology": "triangle_strip", "count": 4,
     "instances": 16, "viewport": $2,
     "attributes": {"value": {"buffer": "data", "format": "r32g32_sfloat", "divisor": 1, $0}}})");
  return {"attribute_layouts",
          same,
          "/passes/0/draws/2/attributes/value/stride=4",
          filled(R"("buffers": {"data": $0}, $1)", random_floats(96), one_pass(draws)),
          {{"stripes.vert", stripes("vec4", "value")}}};
}

/// Twelve corners in a zigzag, on the grid of 1/256 pixel, and a color for each. The fragment
/// shader tells where the flat color came from, which way the primitive faces, and its number.
Frame primitives(const std::string& name, const Texts& draws, const std::string& control,
                 Limit limit = same) {
  Texts placed;
  for (const std::string& draw : draws) {
    const std::size_t i = placed.size();
    placed.push_back(filled(R"({"pipeline": "zigzag", "viewport": [$0, $1, 32, 32], $2})",
                            i % 4 * 32, i / 4 * 32, draw));
  }
  return {name,
          limit,
          control,
          R"("pipelines": {"zigzag": {"vertex": "zigzag.vert", "fragment": "facts.frag",
               "attributes": {"corner": {"format": "r8g8_sscaled", "i8": [
                 -119, -101,  -107, -13,  -67, -115,  -43, -27,  3, -97,  21, -5,
                 75, -109,  117, 9,  59, 111,  13, 45,  -37, 119,  -113, 67]}}}},)" +
              one_pass(joined(placed)),
          {{"zigzag.vert", R"(
             in vec2 corner;
             flat out int vertex;
             void main() {
               vertex = gl_VertexID;
               gl_Position = vec4(corner / 128.0 + vec2(1, 3) / 1024.0, 0, 1);
             })"},
           {"facts.frag", R"(
             flat in int vertex;
             out vec4 color;
             void main() { color = vec4(vertex / 16.0, gl_FrontFacing, gl_PrimitiveID / 16.0, 1); })"}}};
}

Frame topologies(const std::string& provoking) {
  Texts draws;
  for (const char* topology : {"triangles", "triangle_strip", "triangle_fan", "lines", "line_strip",
                               "line_loop", "points"}) {
    draws.push_back(
        filled(R"("topology": "$0", "count": 11, "provoking_vertex": "$1")", topology, provoking));
  }
  return primitives(
      "topologies_provoked_by_" + provoking, draws,
      filled("/passes/0/draws/2/provoking_vertex=$0", provoking == "last" ? "first" : "last"));
}

Frame indices() {
  return primitives(
      "indices",
      {R"("indices": {"u8": [0, 2, 1, 7, 9, 8, 11, 3, 10]})",
       R"("indices": {"u16": [0, 2, 1, 7, 9, 8, 11, 3, 10]}, "first": 2, "count": 6)",
       R"("indices": {"u32": [0, 2, 1, 4, 6, 5]}, "base_vertex": 5)",
       R"("indices": {"u16": [300, 302, 301, 307, 309, 308]}, "base_vertex": -298)",
       R"("indices": {"u8": [9, 0, 4, 0, 11, 0], "format": "u16"})", R"("first": 4, "count": 7)"},
      "/passes/0/draws/2/base_vertex=4");
}

Frame restart() {
  return primitives("restart",
                    {R"("topology": "triangle_strip", "restart": true,
          "indices": {"u8": [0, 1, 2, 3, 4, 255, 5, 6, 7, 255, 255, 8, 9, 10, 11]})",
                     R"("topology": "triangle_fan", "restart": true,
          "indices": {"u16": [3, 1, 0, 2, 4, 65535, 6, 7, 65535, 9, 7, 8, 10, 11]})",
                     R"("topology": "line_strip", "restart": true, "base_vertex": 1,
          "indices": {"u32": [0, 1, 2, 4294967295, 3, 4294967295, 6, 7, 9]})",
                     R"("topology": "line_loop", "restart": true,
          "indices": {"u8": [0, 1, 2, 255, 5, 7, 8, 10]})",
                     R"("topology": "triangles", "restart": true,
          "indices": {"u8": [0, 1, 2, 3, 255, 5, 7, 8]})"},
                    "/passes/0/draws/3/topology=line_strip");
}

Frame culling() {
  Texts draws;
  for (const char* face : {"clockwise", "counter_clockwise"}) {
    for (const char* cull : {"none", "back", "front"}) {
      draws.push_back(filled(R"("count": 12, "front_face": "$0", "cull": "$1")", face, cull));
    }
  }
  draws.emplace_back(R"("count": 12, "topology": "triangle_strip", "cull": "back")");
  draws.emplace_back(R"("count": 12, "topology": "lines", "cull": "front")");
  return primitives("culling", draws, "/passes/0/draws/0/front_face=counter_clockwise");
}

Frame instancing() {
  const std::string draws =
      each({R"("instances": 7)", R"("instances": 5, "first_instance": 3)"}, R"(
    {"vertex": "tiles.vert", "fragment": "tint.frag", "count": 3, "viewport": $2, $0,
     "attributes": {"place": {"buffer": "data", "format": "r32g32_sfloat", "divisor": 1},
                    "paint": {"buffer": "data", "format": "r32_sfloat", "divisor": 2},
                    "7": {"buffer": "data", "format": "r32_sfloat", "divisor": 3}}})");
  return {"instancing",
          same,
          "/passes/0/draws/1/attributes/paint/divisor=3",
          filled(R"("buffers": {"data": $0}, $1)", random_floats(32), one_pass(draws)),
          {{"tiles.vert", R"(
             in vec2 place;
             in float paint;
             layout(location = 7) in float shade;
             flat out vec4 tint;
             void main() {
               tint = vec4(paint, shade, gl_InstanceID / 8.0, 1);
               vec2 corner = floor(place * 12.0) + 4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
               gl_Position = vec4(corner / 8.0 - 1.0, 0, 1);
             })"}}};
}

/// A matrix takes a location a column. The depth pass has OpenGL ES's GLSL, and no fragment shader.
Frame matrix_attribute() {
  return {
      "matrix_attribute",
      float_rounding,
      "/passes/0/draws/0/attributes/3/offset=12",
      filled(R"("buffers": {"turns": {"f32": [0.5, 0.25, -0.25, 0.5,  -1, 0, 0.125, -0.75,  0]}},
            "images": {$0, "depth": {"format": "d32_sfloat", "size": [128, 64]}}, "passes": [
            {"depth": "depth", "draws": [
              {"vertex": "turn.vert", "count": 3, "instances": 2, "depth_write": true, "attributes": {
                "2": {"buffer": "turns", "format": "r32g32_sfloat", "stride": 16, "divisor": 1},
                "3": {"buffer": "turns", "format": "r32g32_sfloat", "stride": 16, "divisor": 1, "offset": 8}}}]},
            {"colors": ["out"], "draws": [{"vertex": "cover.vert", "fragment": "show.frag", "count": 3,
                                           "uniforms": {"image": "depth"}}]}])",
             out_image()),
      {{"turn.vert", R"(#version 300 es
             layout(location = 2) in mat2 turn;
             void main() {
               vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
               gl_Position = vec4(turn * corner, 0.25 + 0.5 * corner.x, 1);
             })"}}};
}

Frame viewports() {
  const std::string draws =
      each({R"("viewport": [0, 0, 32, 32])", R"("viewport": [32, 32, 32, -32])",
            R"("viewport": [64.25, 0.75, 24, 16])", R"("viewport": [112, -8, 32, 32])",
            R"("viewport": [0, 32, 32, 32], "scissor": [5, 37, 13, 11])",
            R"("viewport": [32, 64, 32, -32], "cull": "back")",
            R"("viewport": [64, 32, 32, 32], "cull": "back")",
            R"("viewport": [96, 32, 32, 32], "scissor": [100, 20, 500, 25])"},
           R"({"vertex": "slant.vert", "fragment": "ramp.frag", "count": 3, $0})");
  return {"viewports", float_rounding, "/passes/0/draws/2/viewport/0=64", one_pass(draws)};
}

Frame pass_area() {
  return {"pass_area", float_rounding, "/passes/0/area/2=71",
          filled(R"("images": {$0}, "passes": [
    {"colors": [{"image": "out", "clear": [0.5, 0.25, 0, 1]}], "area": [19, 7, 70, 41], "draws": [
      {"vertex": "slant.vert", "fragment": "ramp.frag", "count": 3, "scissor": [0, 11, 128, 64]}]}])",
                 out_image())};
}

Frame depth_ranges() {
  // The plane crosses near and far, between pixel centers.
  const std::string draws = each({R"("depth_range": [0, 1])", R"("depth_range": [0.25, 0.75])",
                                  R"("depth_range": [1, 0])", R"("clip_depth": "minus_one_to_one")",
                                  R"("clip_depth": "minus_one_to_one", "depth_range": [0.9, 0.3])"},
                                 R"(
    {"vertex": "cover.vert", "fragment": "place.frag", "count": 3, "viewport": $2, $0,
     "uniforms": {"depth": [4, 0, -2]}})");
  return {"depth_ranges",
          float_rounding,
          "/passes/0/draws/1/depth_range/0=0.26",
          one_pass(draws),
          {{"place.frag",
            "out vec4 color; void main() { color = gl_FragCoord / vec4(128, 64, 1, 1); }"}}};
}

Frame points() {
  return {"points",
          float_rounding,
          "/passes/0/draws/0/uniforms/growth=0.76",
          one_pass(R"(
            {"vertex": "dots.vert", "fragment": "dots.frag", "topology": "points", "count": 18,
             "uniforms": {"growth": 0.8125}})"),
          {{"dots.vert", R"(
             uniform float growth;
             void main() {
               vec2 center = vec2(gl_VertexID % 6, gl_VertexID / 6) * vec2(20.3125, 19.75) + 11.0;
               gl_Position = vec4(center / vec2(64, 32) - 1.0, 0, 1);
               gl_PointSize = 1.0 + growth * gl_VertexID;
             })"},
           {"dots.frag", "out vec4 color; void main() { color = vec4(gl_PointCoord, 0, 1); }"}}};
}

/// Twelve spokes around the center of the viewport, each with a color of its own. None comes
/// within 1/256 pixel of a tie.
const std::string spokes = R"(
  flat out vec4 tint;
  void main() {
    vec2 ways[] = {{13, 2}, {11, 8}, {3, 13}};
    vec2 way = ways[gl_VertexID / 2 % 3];
    for (int turn = 0; turn < gl_VertexID / 6; ++turn) way = vec2(-way.y, way.x);
    tint = vec4(way / 32.0 + 0.5, 1, 1);
    gl_Position = vec4((way * (gl_VertexID % 2 == 0 ? 0.375 : 1.0) + vec2(48, 25) / 256.0) / 16.0, 0, 1);
  })";

Frame wide_lines(double width, Limit limit) {
  return {filled("lines_$0_wide", width),
          limit,
          "/passes/0/draws/0/line_width=5",
          one_pass(filled(R"({"vertex": "spokes.vert", "fragment": "tint.frag", "topology": "lines",
                              "count": 24, "viewport": [0, 0, 64, 64], "line_width": $0})",
                          width)),
          {{"spokes.vert", spokes}}};
}

Frame rectangle_lines() {
  return {"rectangle_lines",
          same,
          "/passes/0/draws/1/line_width=2.7",
          filled(R"("images": {$0, "samples": {"format": "$1", "size": [128, 64], "samples": 4}},
            "pipelines": {"spokes": {"vertex": "spokes.vert", "fragment": "tint.frag",
                                     "topology": "lines", "count": 24}},
            "passes": [{"colors": [{"image": "samples", "resolve": "out"}], "draws": [
              {"pipeline": "spokes", "viewport": [0, 0, 64, 64]},
              {"pipeline": "spokes", "viewport": [64, 0, 64, 64], "line_width": 2.5}]}])",
                 out_image(), floats),
          {{"spokes.vert", spokes}}};
}

/// Shows the stored depth less 0.5, magnified so that the constant's unit is a code. The two may
/// round a depth to neighboring values.
Frame depth_bias(const std::string& format, double unit) {
  Texts draws;
  for (const std::string& bias :
       {std::string(), std::string(R"("slope": 3)"), std::string(R"("constant": 18)"),
        std::string(R"("constant": -14, "slope": -2)"),
        filled(R"("slope": 5, "clamp": $0)", 6 * unit),
        filled(R"("slope": -5, "clamp": $0)", -9 * unit)}) {
    draws.push_back(
        filled(R"({"vertex": "cover.vert", "count": 3, "depth_write": true, "viewport": $0,
                               "uniforms": {"depth": [$1, $2, $3]}, "depth_bias": {$4}})",
               cell(draws.size()), 16 * unit, -64 * unit, 0.5 + 160.5 * unit, bias));
  }
  Frame frame = {"depth_bias_" + format,
                 {1.01},
                 "/passes/0/draws/2/depth_bias/constant=21",
                 filled(R"("images": {$0, "depth": {"format": "$1", "size": [128, 64]}}, "passes": [
            {"depth": {"image": "depth", "clear": 1}, "draws": [$2]},
            {"colors": ["out"], "area": [0, 0, 96, 16], "draws": [
              {"vertex": "cover.vert", "fragment": "show.frag", "count": 3, "uniforms": {
                "image": {"image": "depth", "swizzle": "rrrr"}, "offset": -0.5, "scale": $3}}]}])",
                        out_image(), format, joined(draws), 1 / (255 * unit))};
  // In normalized buffers, llvmpipe's unit is twice graycard's.
  if (format != "d32_sfloat") {
    frame.for_driver = {"/passes/0/draws/2/depth_bias/constant=9",
                        "/passes/0/draws/3/depth_bias/constant=-7"};
  }
  return frame;
}

/// Each kind of value, given by name. The driver's reflection says where each goes.
Frame uniforms() {
  return {"uniforms",
          float_rounding,
          "/passes/0/draws/0/uniforms/lamps/1/flags/0=false",
          one_pass(R"({"vertex": "cover.vert", "fragment": "values.frag", "count": 3, "uniforms": {
            "count": -3, "bits": [1, 4000000000], "weights": [[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]],
            "wide": [0.1, 0.2, 0.3, 0.4, 0.5, 0.6],
            "lamps": [{"tint": [0.1, 0.2, 0.3], "flags": [false, true]},
                      {"tint": [0.4, 0.5, 0.6], "flags": [true, false]}],
            "gain": 0.7, "by_rows": [[0.9, 0.8, 0.7], [0.6, 0.5, 0.4]], "steps": [0.15, 0.25, 0.35],
            "named": {"tint": [0.3, 0.6, 0.9], "turns": [[0.1, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7, 0.8]]}}})"),
          {{"values.frag", R"(
             struct Lamp { vec3 tint; bvec2 flags; };
             uniform int count;
             uniform uvec2 bits;
             uniform float weights[3][2];
             uniform mat3x2 wide;
             uniform Lamp lamps[2];
             uniform vec2 preset = vec2(0.25, 0.75);
             layout(std140) uniform Plain { float gain; layout(row_major) mat2x3 by_rows; float steps[3]; };
             uniform Named { vec3 tint; mat2 turns[2]; } named;
             out vec4 color;
             void main() {
               int i = int(gl_FragCoord.x) % 2, j = int(gl_FragCoord.x) % 3;
               vec4 rows[] = {
                 vec4(count / -8.0, bits[i] / 4.1e9, weights[j][i], wide[j][i]),
                 vec4(lamps[i].tint[j], lamps[i].flags, preset[i]),
                 vec4(gain, by_rows[i][j], steps[j], named.tint[j]),
                 vec4(named.turns[i][0], named.turns[i][1])};
               color = rows[int(gl_FragCoord.y) % 4];
             })"}}};
}

/// A storage block's bytes reach the driver as they are, so its layouts check graycard's.
Frame buffers() {
  const std::string members = "float a; vec3 b; vec2 c[3]; mat3x2 d; Pair e[2]; float rest[];";
  return {"buffers",
          float_rounding,
          "/passes/0/draws/0/buffers/tight/offset=32",
          filled(R"("buffers": {"data": $0}, $1)", random_floats(96), one_pass(R"(
            {"vertex": "cover.vert", "fragment": "blocks.frag", "count": 3, "buffers": {
              "Loose": "data", "tight": {"buffer": "data", "offset": 16},
              "Each": [{"f32": [0.1, 0.2]}, [{"f32": [0.3]}, {"u32": [1056964608]}]]}})")),
          {{"blocks.frag", filled(R"(
             struct Pair { float x; vec2 y; };
             layout(std140) readonly buffer Loose { $0 } loose;
             layout(std430) readonly buffer Tight { $0 } tight;
             layout(std140) uniform Each { vec2 value; } blocks[2];
             out vec4 color;
             #define FIRST(s) vec4(s.a, s.b[j], s.c[j][i], s.d[j][i])
             #define SECOND(s) vec4(s.e[i].x, s.e[i].y.y, s.rest[j], s.rest.length() / 100.0)
             void main() {
               int i = int(gl_FragCoord.x) % 2, j = int(gl_FragCoord.x) % 3;
               vec4 rows[] = {FIRST(loose), SECOND(loose), FIRST(tight), SECOND(tight),
                              vec4(blocks[0].value, blocks[1].value)};
               color = rows[int(gl_FragCoord.y) % 5];
             })",
                                  members)}}};
}

}  // namespace

Frames geometry_frames() {
  return {
      // llvmpipe leaves the least snorm value of a vertex below -1.
      vertex_formats("vertex_formats_normalized",
                     {"r8_unorm", "r8g8b8_unorm", "b8g8r8a8_unorm", "r8g8b8a8_snorm",
                      "r16g16_unorm", "r16g16b16a16_snorm", "a2b10g10r10_unorm_pack32",
                      "a2r10g10b10_unorm_pack32", "a2b10g10r10_snorm_pack32"},
                     random_bytes(256), stripes("vec4", "0.5 + 0.5 * max(value, -1.0)")),
      vertex_formats("vertex_formats_scaled",
                     {"r8g8_uscaled", "r8g8b8a8_sscaled", "r16_uscaled", "r16g16b16_sscaled",
                      "a2b10g10r10_uscaled_pack32", "a2b10g10r10_sscaled_pack32"},
                     random_bytes(256), stripes("vec4", "fract(value / 1024.0)")),
      // Without the exponents' highest bits, every value is finite and below 2.
      vertex_formats(
          "vertex_formats_float",
          {"r16_sfloat", "r16g16b16a16_sfloat", "r32g32b32_sfloat", "r32g32b32a32_sfloat"},
          random_bytes(272, 2, 0xBF), stripes("vec4", "0.5 + 0.25 * value")),
      vertex_formats("vertex_formats_unsigned",
                     {"r8g8_uint", "r16g16b16_uint", "r32g32b32a32_uint"}, random_bytes(256),
                     stripes("uvec4", "vec4(value % 257u) / 256.0")),
      vertex_formats("vertex_formats_signed", {"r8g8b8a8_sint", "r16_sint", "r32g32b32_sint"},
                     random_bytes(256), stripes("ivec4", "vec4(uvec4(value) % 251u) / 256.0")),
      attribute_layouts(),
      indices(),
      instancing(),
      matrix_attribute(),
      topologies("first"),
      topologies("last"),
      restart(),
      culling(),
      viewports(),
      pass_area(),
      depth_ranges(),
      points(),
      wide_lines(3, same),
      // An even width moves a line half a pixel before its ends are found. llvmpipe leaves that
      // out, so three of its ends are a row of 4 pixels off.
      wide_lines(4.2, {0, 12}),
      rectangle_lines(),
      depth_bias("d32_sfloat", 0x1p-24),
      depth_bias("d16_unorm", 0x1p-16),
      depth_bias("d24_unorm_s8_uint", 0x1p-24),
      uniforms(),
      buffers(),
  };
}

}  // namespace graycard::test::frames
