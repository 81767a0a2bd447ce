// What shaders read from images.

#include "twin/frames/frame.h"

namespace graycard::test::frames {
namespace {

/// The members of an image of random floats, which llvmpipe filters at full precision.
std::string float_image(int width, int height, int layers = 1, int levels = 1) {
  Texts contents;
  for (int level = 0; level < levels; ++level) {
    const int texels = std::max(width >> level, 1) * std::max(height >> level, 1) * layers;
    contents.push_back(random_floats(4 * texels, level + 1));
  }
  return filled(R"("format": "$0", "size": [$1, $2], "layers": $3, "levels": $4, "contents": [$5])",
                floats, width, height, layers, levels, joined(contents));
}

std::string depth_image(int layers) {
  return filled(R"("format": "d32_sfloat", "size": [4, 4], "layers": $0, "contents": [$1])", layers,
                random_floats(16 * layers));
}

const std::string volume_image = filled(
    R"("format": "r32g32b32a32_sfloat", "size": [4, 2, 6], "levels": 2, "contents": [$0, $1])",
    random_floats(192), random_floats(24, 2));

/// Each read is drawn in a cell for each view, which is the keys of an image among `uniforms`.
/// A read may use `uv`, which runs from 0 to 1; `at`, which runs past both ends and never lies
/// between two texels; `way`, a direction that goes all round; and `pixel`, from 0 to 15.
Frame reads(const std::string& name, const std::string& image, const std::string& type,
            const Texts& expressions, const Texts& views = {R"("swizzle": "rgba")"},
            Limit limit = float_rounding) {
  Frame frame{name, limit, "/passes/0/draws/0/uniforms/nudge=0.07"};
  Texts draws;
  for (const std::string& expression : expressions) {
    const std::string file = filled("read$0.frag", frame.shaders.size());
    frame.shaders[file] = filled(R"(
      uniform $0 image;
      uniform float nudge = 0.0;
      out vec4 color;
      void main() {
        vec2 uv = mod(gl_FragCoord.xy, 16.0) / 16.0 + nudge, at = uv * 3.07 - 1.013;
        ivec2 pixel = ivec2(uv * 16.0) % 16;
        vec2 side = mod(uv * 4.0, 2.0) * 1.013 - 1.007;
        vec3 way = vec3(side, uv.x < 0.5 ? 0.93 : -0.96);
        if (uv.y > 0.5) way = way.zxy;
        color = vec4($1);
      })",
                                 type, expression);
    for (const std::string& view : views) {
      draws.push_back(
          filled(R"({"vertex": "cover.vert", "fragment": "$0", "count": 3, "viewport": $1,
                               "uniforms": {"image": {"image": "source", $2}}})",
                 file, cell(draws.size()), view));
    }
  }
  frame.members =
      filled(R"("images": {$0, "source": {$1}}, "passes": [{"colors": ["out"], "draws": [$2]}])",
             out_image(), image, joined(draws));
  return frame;
}

Texts samplers(const Texts& keys) {
  Texts views;
  for (const std::string& own : keys) views.push_back(filled(R"("sampler": {$0})", own));
  return views;
}

const Texts both_filters = samplers({R"("filter": "linear")", R"("filter": "nearest")"});

Frame wraps() {
  Texts keys = {R"("wrap": ["border", "mirror"])", R"("wrap": ["clamp", "repeat"])"};
  for (const char* filter : {"linear", "nearest"}) {
    for (const char* wrap : {"repeat", "clamp", "mirror", "border", "mirror_once"}) {
      keys.push_back(
          filled(R"("filter": "$0", "wrap": "$1", "border": [1, 0.5, 0.25, 0.75])", filter, wrap));
    }
  }
  return reads("wraps_and_borders", float_image(5, 3), "sampler2D", {"texture(image, at)"},
               samplers(keys));
}

Frame comparison() {
  Texts keys = {R"("filter": "nearest")", R"("wrap": "border", "border": [0.5, 0, 0, 0])"};
  for (const char* test : {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal",
                           "always", "never"}) {
    keys.push_back(filled(R"("compare": "$0")", test));
  }
  return reads(
      "comparison",
      R"("format": "d32_sfloat", "size": [3, 2], "contents": [{"f32": [0, 0.25, 0.5, 0.75, 1, 0.5]}])",
      "sampler2DShadow", {"texture(image, vec3(at, pixel.x % 5 / 4.0))"}, samplers(keys));
}

Frame array_of_samplers() {
  return {
      "array_of_samplers",
      float_rounding,
      "/passes/0/draws/0/uniforms/images/1=a",
      filled(R"("images": {$0, "a": {$1}, "b": {$2}}, "samplers": {"blocky": {"filter": "nearest"}},
            "passes": [{"colors": ["out"], "draws": [
              {"vertex": "fetch.vert", "fragment": "both.frag", "count": 3,
               "uniforms": {"images": ["a", {"image": "b", "sampler": "blocky"}], "tints": "b"}}]}])",
             out_image(), float_image(5, 3), float_image(4, 2)),
      {{"fetch.vert", R"(
             uniform sampler2D tints;
             out vec2 uv;
             out vec4 tint;
             void main() {
               uv = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
               tint = texture(tints, 0.3 * uv);
               gl_Position = vec4(2.0 * uv - 1.0, 0, 1);
             })"},
       {"both.frag", R"(
             in vec2 uv;
             in vec4 tint;
             uniform sampler2D images[2];
             out vec4 color;
             void main() { color = mix(texture(images[0], uv), texture(images[1], uv), tint); })"}}};
}

/// Shows an image of random bytes in each format.
Frame formats(const std::string& name, const std::map<std::string, int>& bytes_by_format, int mask,
              const std::string& shader, Limit limit) {
  Texts images = {out_image()};
  Texts names;
  for (const auto& [format, bytes] : bytes_by_format) {
    names.push_back(format);
    images.push_back(filled(R"("$0": {"format": "$0", "size": [16, 16], "contents": [$1]})", format,
                            random_bytes(bytes, 3, mask)));
  }
  return {
      name, limit, "/passes/0/draws/0/viewport/0=1",
      filled(R"("images": {$0}, "passes": [{"colors": ["out"], "draws": [$1]}])", joined(images),
             each(names, R"({"vertex": "cover.vert", "fragment": ")" + shader +
                             R"(", "count": 3, "viewport": $2, "uniforms": {"image": "$0"}})"))};
}

}  // namespace

Frames sampling_frames() {
  const std::string chain = float_image(8, 8, 1, 4);
  const Texts mip_filters = samplers(
      {R"("mip_filter": "linear")", R"("mip_filter": "nearest")", R"("mip_filter": "none")",
       R"("mag_filter": "nearest")", R"("min_filter": "nearest")",
       R"("min_lod": 0.75, "max_lod": 2.25)", R"("lod_bias": 0.75)"});
  return {
      wraps(),
      array_of_samplers(),
      reads("explicit_levels", chain, "sampler2D", {"textureLod(image, at, 5.0 * uv.y - 1.01)"},
            mip_filters),
      // llvmpipe's logarithm is exact only at powers of two.
      reads("implicit_levels", chain, "sampler2D",
            {"texture(image, uv * vec2(4, 1) + 0.01)", "texture(image, uv * 2.0 + 0.01, 1.125)",
             "textureProj(image, vec3(uv * 16.0 + 0.01, 2))"},
            samplers({R"("mip_filter": "nearest")", R"("lod_bias": -0.75)"})),
      reads(
          "gradients", chain, "sampler2D",
          {"textureGrad(image, at, vec2(exp2(pixel.x / 3 - 4), 0), vec2(0, exp2(pixel.y / 3 - 5)))",
           "textureGradOffset(image, at, vec2(0, 0.25), vec2(0.01), ivec2(1, -2))"}),
      reads("offsets", chain, "sampler2D",
            {"textureOffset(image, uv, ivec2(-3, 2))",
             "textureLodOffset(image, at, 1.5, ivec2(7, -8))",
             "texelFetchOffset(image, pixel / 4, 0, ivec2(3, 1))"},
            samplers({R"("wrap": "repeat")", R"("wrap": "clamp")"})),
      reads("fetches", float_image(8, 4, 3, 3), "sampler2DArray",
            {"texelFetch(image, ivec3(pixel.x % 8, pixel.y % 4, pixel.y / 6), 0)",
             "texelFetch(image, ivec3(pixel.x % 4, pixel.y % 2, pixel.y / 6), 1)"}),
      reads("gathers", float_image(5, 3), "sampler2D",
            {"textureGather(image, at)", "textureGather(image, at, 3)",
             "textureGatherOffset(image, at, pixel % 4 - 2, 1)",
             "textureGatherOffsets(image, at, ivec2[](ivec2(0, 1), ivec2(2, 0), ivec2(-1), "
             "ivec2(3, -2)), 2)"},
            {R"("swizzle": "rgba")", R"("swizzle": "b1r0")",
             R"("sampler": {"wrap": "border", "border": [0.1, 0.2, 0.3, 0.4]})"}),
      reads("swizzles", float_image(5, 3), "sampler2D",
            {"texture(image, at)", "texelFetch(image, pixel % 3, 0)"},
            {R"("swizzle": "abgr")", R"("swizzle": "g01g")"}),
      reads(
          "views", float_image(8, 8, 4, 4), "sampler2DArray",
          {"textureLod(image, vec3(at, 4.1 * uv.x - 1.0), 4.0 * uv.y)",
           "vec4(textureSize(image, 1), textureQueryLevels(image)) / 8.0"},
          {R"("levels": [1, 2])", R"("layers": [1, 2])", R"("levels": [2, 2], "layers": [3, 1])"}),
      reads("level_queries", chain, "sampler2D",
            {"textureQueryLod(image, uv * 8.0) / 8.0, uv",
             "textureQueryLod(image, uv * 64.0) / 8.0, uv"},
            samplers({R"("mip_filter": "linear")", R"("lod_bias": 0.25, "max_lod": 2.5)"})),
      reads("other_formats",
            filled(R"("format": "r8g8b8a8_unorm", "size": [4, 4], "contents": [$0])",
                   random_bytes(64)),
            "sampler2D", {"texelFetch(image, pixel / 4, 0)"},
            {R"("format": "r8g8b8a8_snorm")", R"("format": "r16g16_unorm")",
             R"("format": "a2b10g10r10_unorm_pack32")"}),
      reads("arrays", float_image(5, 3, 3), "sampler2DArray",
            {"texture(image, vec3(at, 5.0 * uv.x - 1.01))",
             "textureGather(image, vec3(at, pixel.y % 3), 1)"},
            both_filters),
      reads("cubes", float_image(4, 4, 6, 3), "samplerCube",
            {"textureLod(image, way, 0.0)", "textureLod(image, way.yzx, 0.0)",
             "textureLod(image, way, 1.0)", "textureLod(image, way.yzx, 1.75)"},
            both_filters),
      reads("cube_gathers", float_image(4, 4, 6), "samplerCube", {"textureGather(image, way, 1)"}),
      reads("cube_arrays", float_image(2, 2, 12), "samplerCubeArray",
            {"texture(image, vec4(way, pixel.x % 2))", "textureSize(image, 0) / 4.0, 1"}),
      reads("volumes", volume_image, "sampler3D",
            {"textureLod(image, vec3(at, 1.7 * uv.x - uv.y), 0.0)", "textureLod(image, way, 0.625)",
             "textureLodOffset(image, way, 0.0, ivec3(1, 0, -2))"},
            samplers({R"("wrap": "repeat")",
                      R"("wrap": ["mirror", "clamp", "border"], "border": [1, 0, 1, 1])",
                      R"("filter": "nearest", "wrap": "clamp")"})),
      reads("rows", float_image(8, 1, 2, 2), "sampler1DArray",
            {"textureLod(image, vec2(at.x, pixel.y % 2), uv.y)"}, both_filters),
      reads("rectangles", float_image(5, 3), "sampler2DRect", {"texture(image, 3.0 * at)"},
            samplers({R"("wrap": "clamp")", R"("wrap": "border", "filter": "nearest")"})),
      reads("buffer_textures", float_image(16, 1), "samplerBuffer",
            {"texelFetch(image, pixel.x)", "textureSize(image) / 32.0"}),
      comparison(),
      reads("comparison_in_arrays", depth_image(2), "sampler2DArrayShadow",
            {"texture(image, vec4(at, pixel.x % 2, uv.y))",
             "textureGather(image, vec3(at, 1), uv.y)"}),
      // These cross edges and keep off corners, where the APIs allow several results: graycard
      // compares the mean of three texels, and llvmpipe takes the mean of three comparisons.
      reads("comparison_in_cubes", depth_image(6), "samplerCubeShadow",
            {"texture(image, vec4(0.6 * side.x, side.y, uv.x < 0.5 ? 0.9 : -0.9, 0.5))",
             "texture(image, vec4(side.x, uv.y < 0.5 ? 0.9 : -0.9, 0.6 * side.y, uv.x))"},
            both_filters),
      // Normalized depth clamps the reference.
      reads(
          "comparison_of_16_bits",
          R"("format": "d16_unorm", "size": [2, 2], "contents": [{"u16": [0, 20000, 40000, 65535]}])",
          "sampler2DShadow", {"texture(image, vec3(at, at.x))"},
          samplers({R"("compare": "less_equal")", R"("compare": "greater_equal")"})),
      reads("integers",
            filled(R"("format": "r8g8_uint", "size": [5, 3], "contents": [$0])", random_bytes(30)),
            "usampler2D", {"texture(image, at) / 256.0", "textureGather(image, at, 1) / 256.0"},
            samplers({R"("wrap": "mirror")", R"("wrap": "border", "border": [7, 90, 0, 1])"})),
      reads("srgb_filtering",
            filled(R"("format": "r8g8b8a8_srgb", "size": [5, 3], "contents": [$0])",
                   random_bytes(60)),
            "sampler2D", {"texture(image, at)"}, both_filters, fixed_point),
      formats("normalized_texels",
              {{"r8_snorm", 256},
               {"r8g8b8_unorm", 768},
               {"b8g8r8a8_unorm", 1024},
               {"r16g16_snorm", 1024},
               {"r16g16b16_unorm", 1536},
               {"a2r10g10b10_unorm_pack32", 1024},
               {"d16_unorm", 512},
               {"x8_d24_unorm_pack32", 1024}},
              255, "show.frag", float_rounding),
      formats("packed_texels",
              {{"r5g6b5_unorm_pack16", 512},
               {"b5g6r5_unorm_pack16", 512},
               {"b4g4r4a4_unorm_pack16", 512},
               {"r5g5b5a1_unorm_pack16", 512}},
              255, "show.frag", float_rounding),
      // The mask keeps each exponent below its greatest. llvmpipe flushes 32-bit subnormals to 0.
      formats("float_texels",
              {{"r16g16b16a16_sfloat", 2048},
               {"r32g32b32_sfloat", 3072},
               {"b10g11r11_ufloat_pack32", 1024},
               {"e5b9g9r9_ufloat_pack32", 1024}},
              0xB7, "show.frag", {1e-30}),
      formats("unsigned_texels",
              {{"r8_uint", 256}, {"r16g16b16a16_uint", 2048}, {"r32g32_uint", 2048}}, 255,
              "show_uint.frag", same),
      formats("signed_texels", {{"r8g8_sint", 512}, {"r16_sint", 512}, {"r32g32b32a32_sint", 4096}},
              255, "show_sint.frag", same),
      // llvmpipe makes the palettes of BC1 to BC5 in 8-bit fixed point, within two of their codes.
      formats("bc1_to_bc3",
              {{"bc1_rgb_unorm_block", 128},
               {"bc1_rgba_unorm_block", 128},
               {"bc2_unorm_block", 256},
               {"bc3_unorm_block", 256}},
              255, "show.frag", fixed_point),
      formats("bc4_and_bc5",
              {{"bc4_unorm_block", 128},
               {"bc4_snorm_block", 128},
               {"bc5_unorm_block", 256},
               {"bc5_snorm_block", 256}},
              255, "show.frag", {2 * 255.0 / 127}),
      formats("bc6h_and_bc7",
              {{"bc6h_ufloat_block", 256}, {"bc6h_sfloat_block", 256}, {"bc7_unorm_block", 256}},
              255, "show.frag", float_rounding),
      // Near white, an sRGB code is 2.3 linear ones.
      formats("bc_srgb",
              {{"bc1_rgba_srgb_block", 128}, {"bc3_srgb_block", 256}, {"bc7_srgb_block", 256}}, 255,
              "show.frag", {2 * 2.3}),
  };
}

}  // namespace graycard::test::frames
