// Passes that move texels without a shader, and the output.

#include "twin/frames/frame.h"

namespace graycard::test::frames {
namespace {

/// An image of 16 x 16 random texels, as a member of `images`.
std::string random_image(const std::string& name, const std::string& format = floats) {
  return filled(R"("$0": {"format": "$1", "size": [16, 16], "contents": [$2]})", name, format,
                format == floats ? random_floats(1024) : random_bytes(1024));
}

/// A pass that shows each of these views in a cell of "out".
std::string showing(const Texts& views, const std::string& shader = "show.frag") {
  return filled(R"({"colors": ["out"], "draws": [$0]})",
                each(views, R"({"vertex": "cover.vert", "fragment": ")" + shader +
                                R"(", "count": 3, "viewport": $2, "uniforms": {"image": $0}})"));
}

Frame clears() {
  return {"clears", float_rounding, "/passes/3/area/2=10",
          filled(R"("images": {$0,
            "layers": {"format": "r16g16b16a16_unorm", "size": [16, 16], "layers": 2, "levels": 2},
            "depth": {"format": "d32_sfloat_s8_uint", "size": [16, 16]}}, "passes": [
            {"type": "clear", "to": "out", "color": [0.1, -0.2, 1.3, 0.4]},
            {"type": "clear", "to": {"image": "layers", "layer": 1, "level": 1},
             "color": [2, 0.6, -1, 0.7], "area": [1, 2, 5, 3]},
            {"type": "clear", "to": "depth", "depth": 0.75, "stencil": 9},
            {"type": "clear", "to": "depth", "depth": 0.25, "area": [2, 3, 9, 5]},
            {"type": "clear", "to": "depth", "stencil": 200, "area": [6, 1, 4, 12]},
            $1,
            {"colors": ["out"], "draws": [
              {"vertex": "cover.vert", "fragment": "show_uint.frag", "count": 3, "viewport": [0, 16, 16, 16],
               "uniforms": {"image": {"image": "depth", "aspect": "stencil"}}}]}])",
                 out_image(),
                 showing({R"({"image": "layers", "layers": [1, 1], "levels": [1, 1]})",
                          R"({"image": "layers", "layers": [1, 1]})", R"("depth")"}))};
}

Frame copies() {
  return {"copies", float_rounding, "/passes/1/position/0=4",
          filled(R"("images": {$0, $1, $2,
            "same": {"format": "r8g8b8a8_unorm", "size": [16, 16], "layers": 2},
            "other": {"format": "a2b10g10r10_unorm_pack32", "size": [16, 16]},
            "depth": {"format": "d16_unorm", "size": [4, 4], "contents": [$3]},
            "words": {"format": "r16_unorm", "size": [4, 4]}}, "passes": [
            {"type": "copy", "from": "bytes", "to": "same"},
            {"type": "copy", "from": "bytes", "to": {"image": "same", "layer": 1},
             "source": [2, 5, 9, 7], "position": [3, 8]},
            {"type": "copy", "from": "blue_first", "to": "same", "source": [0, 0, 6, 16]},
            {"type": "copy", "from": "same", "to": "other"},
            {"type": "copy", "from": "depth", "to": "words"},
            $4])",
                 out_image(), random_image("bytes", "r8g8b8a8_srgb"),
                 random_image("blue_first", "b8g8r8a8_unorm"), random_bytes(32),
                 showing({R"({"image": "same", "layers": [0, 1]})",
                          R"({"image": "same", "layers": [1, 1]})", R"("other")", R"("words")"}))};
}

/// No pixel's center lies between two texels, where `nearest` could take either.
Frame blits(const std::string& filter, const std::string& from, const std::string& to,
            Limit limit) {
  const std::string passes =
      each({R"("target": [0, 0, 48, 48])", R"("target": [64, 0, 48, 16])",
            R"("source": [13, 3, 2, 12], "target": [48, 20, 81, 47])",
            R"("source": [0, 0, 15, 15], "target": [90, 5, 95, 0])",
            R"("source": [1, 2, 14, 13], "target": [85, 20, 122, 63])"},
           R"({"type": "blit", "from": "source", "to": "out", "filter": ")" + filter + R"(", $0})");
  return {filled("blits_$0_to_$1", filter, to), limit, "/passes/2/source/0=14",
          filled(R"("images": {$0, $1}, "passes": [$2])", out_image(to),
                 random_image("source", from), passes)};
}

Frame depth_blit() {
  return {
      "blits_depth", same, "/passes/0/target=[0, 0, 12, 12]",
      filled(R"("images": {$0, "from": {"format": "d32_sfloat", "size": [4, 4], "contents": [$1]},
                               "to": {"format": "d32_sfloat", "size": [16, 16]}},
            "passes": [{"type": "blit", "from": "from", "to": "to", "target": [14, 1, 2, 13]}, $2])",
             out_image(), random_floats(16), showing({R"("to")"}))};
}

Frame resolves(const std::string& format, Limit limit) {
  return {
      "resolves_" + format, limit, "/passes/1/area/3=31",
      filled(
          R"("images": {$0, "samples": {"format": "$1", "size": [128, 64], "samples": 4}}, "passes": [
            {"colors": [{"image": "samples", "clear": [0, 0, 0.02, 1]}], "draws": [
              {"vertex": "slant.vert", "fragment": "ramp.frag", "count": 3}]},
            {"type": "resolve", "from": "samples", "to": "out", "area": [3, 1, 110, 30]},
            {"colors": [{"image": "samples", "resolve": "out"}], "area": [0, 32, 128, 32], "draws": [
              {"vertex": "slant.vert", "fragment": "solid.frag", "count": 3, "viewport": [0, 64, 128, -64],
               "uniforms": {"paint": [1, 0.9, 0.1, 1]}}]}])",
          out_image(format), format)};
}

Frame integer_resolve() {
  return {
      "resolves_integers",
      same,
      "/passes/0/draws/0/sample_mask=14",
      filled(R"("images": {$0, "samples": {"format": "r16_uint", "size": [16, 16], "samples": 4},
                             "resolved": {"format": "r16_uint", "size": [16, 16]}}, "passes": [
            {"colors": [{"image": "samples", "resolve": "resolved"}], "draws": [
              {"vertex": "slant.vert", "fragment": "number.frag", "count": 3}]}, $1])",
             out_image(), showing({R"("resolved")"}, "show_uint.frag")),
      {{"number.frag", "out uint number; void main() { number = 100 + 30 * gl_SampleID; }"}}};
}

Frame mipmaps(const std::string& format, int width, int height, Limit limit) {
  Texts views;
  for (int i = 0; i < 8; ++i) {
    views.push_back(
        filled(R"({"image": "chain", "layers": [$0, 1], "levels": [$1, 1]})", i / 4, i % 4));
  }
  const int values = width * height * 2 * 4;
  return {"mipmaps_" + format, limit,
          R"(/passes/0={"type": "blit", "from": "chain", "to": {"image": "chain", "level": 1}})",
          filled(R"("images": {$0,
            "chain": {"format": "$1", "size": [$2, $3], "layers": 2, "levels": "all", "contents": [$4]}},
            "passes": [{"type": "mipmaps", "image": "chain"}, $5])",
                 out_image(), format, width, height,
                 format == floats ? random_floats(values) : random_bytes(values), showing(views))};
}

/// Draws into one slice, and then makes the levels.
Frame volume_mipmaps() {
  return {
      "mipmaps_of_a_volume",
      float_rounding,
      "/passes/0/colors/0/layer=3",
      filled(
          R"("images": {$0, "volume": {"format": "$1", "size": [4, 4, 7], "levels": "all", "contents": [$2]}},
            "passes": [
              {"colors": [{"image": "volume", "layer": 2}], "draws": [
                {"vertex": "cover.vert", "fragment": "ramp.frag", "count": 3}]},
              {"type": "mipmaps", "image": "volume"}, $3])",
          out_image(), floats, random_floats(448),
          showing({R"("volume")", R"({"image": "volume", "levels": [1, 1]})",
                   R"({"image": "volume", "levels": [2, 1]})"},
                  "slices.frag")),
      {{"slices.frag", R"(
             in vec2 uv;
             uniform sampler3D image;
             out vec4 color;
             void main() {
               color = texelFetch(image, ivec3(vec3(fract(4.0 * uv.x), uv.yx) * textureSize(image, 0)), 0);
             })"}}};
}

/// The second draw must not see what the first has drawn.
Frame own_attachment() {
  return {"sampling_an_attachment", float_rounding, "/passes/1/draws/1/uniforms/scale=0.9",
          filled(R"("images": {$0}, "passes": [
            {"colors": ["out"], "draws": [{"vertex": "cover.vert", "fragment": "ramp.frag", "count": 3}]},
            {"colors": ["out"], "draws": [
              {"vertex": "slant.vert", "fragment": "solid.frag", "count": 3, "uniforms": {"paint": [1, 0, 0, 1]}},
              {"vertex": "cover.vert", "fragment": "show.frag", "count": 3, "viewport": [0, 64, 128, -64],
               "scissor": [30, 10, 60, 40], "uniforms": {"image": "out"}}]}])",
                 out_image())};
}

Frame output(const std::string& name, const std::string& format, const std::string& keys,
             const std::string& control) {
  return {"output_" + name,
          {1},
          control,
          filled(R"("images": {$0}, "passes": [], "output": {"image": "picture", $1})",
                 random_image("picture", format), keys)};
}

}  // namespace

Frames transfer_frames() {
  return {
      clears(),
      copies(),
      blits("nearest", floats, floats, same),
      blits("linear", floats, floats, float_rounding),
      blits("linear", "r8g8b8a8_srgb", "b8g8r8a8_unorm", fixed_point),
      blits("nearest", "r8g8b8a8_unorm", "r8g8b8a8_srgb", fixed_point),
      depth_blit(),
      resolves(floats, float_rounding),
      resolves("r8g8b8a8_srgb", fixed_point),
      integer_resolve(),
      mipmaps(floats, 13, 7, float_rounding),
      mipmaps("r8g8b8a8_srgb", 8, 8, fixed_point),
      volume_mipmaps(),
      own_attachment(),
      output("flipped", "b8g8r8a8_unorm", R"("flip_y": true)", "/output/flip_y=false"),
      output("opaque", "r8g8b8a8_srgb", R"("alpha": "none")", "/output/alpha=keep"),
      output("encoded", "r16g16_unorm", R"("encoding": "linear")", "/output/encoding=srgb"),
  };
}

}  // namespace graycard::test::frames
