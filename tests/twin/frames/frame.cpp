#include "twin/frames/frame.h"

#include <fstream>
#include <random>

namespace graycard::test::frames {
namespace {

const std::map<std::string, std::string> common_shaders = {
    // With a count of 3 it covers the viewport, on the plane z = depth . (u, v, 1).
    {"cover.vert", R"(
      uniform vec3 depth = vec3(0, 0, 0.5);
      out vec2 uv;
      void main() {
        uv = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
        gl_Position = vec4(2.0 * uv - 1.0, dot(depth, vec3(uv, 1)), 1);
      })"},
    // With a count of 3, a triangle in perspective whose edges cross pixels everywhere.
    {"slant.vert", R"(
      out vec2 uv;
      void main() {
        uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);
        vec2 corners[] = {{-0.875, -0.9375}, {0.9375, -0.40625}, {-0.28125, 0.90625}};
        gl_Position = vec4(corners[gl_VertexID], 0.25 + 0.5 * uv.x, 1) * float(1 << gl_VertexID);
      })"},
    {"solid.frag", "uniform vec4 paint; out vec4 color; void main() { color = paint; }"},
    {"tint.frag", "flat in vec4 tint; out vec4 color; void main() { color = tint; }"},
    // Different in each channel.
    {"ramp.frag", R"(
      in vec2 uv;
      uniform vec4 scale = vec4(1), offset = vec4(0);
      out vec4 color;
      void main() {
        color = offset + scale * vec4(0.93 * uv, 0.9 - 0.77 * uv.x * uv.y, 0.11 + 0.83 * uv.y);
      })"},
    // Stretches an image's texels over the viewport.
    {"show.frag", R"(
      in vec2 uv;
      uniform sampler2D image;
      uniform float scale = 1.0, offset = 0.0;
      out vec4 color;
      void main() {
        color = (texelFetch(image, ivec2(uv * textureSize(image, 0)), 0) + offset) * scale;
      })"},
    {"show_uint.frag", R"(
      in vec2 uv;
      uniform usampler2D image;
      out vec4 color;
      void main() {
        color = vec4(texelFetch(image, ivec2(uv * textureSize(image, 0)), 0) % 257u) / 256.0;
      })"},
    {"show_sint.frag", R"(
      in vec2 uv;
      uniform isampler2D image;
      out vec4 color;
      void main() {
        ivec4 texel = texelFetch(image, ivec2(uv * textureSize(image, 0)), 0);
        color = vec4(uvec4(texel) % 65521u % 257u) / 256.0;
      })"},
    // The four samples of each pixel, as 2 x 2 pixels.
    {"show_samples.frag", R"(
      uniform sampler2DMS image;
      out vec4 color;
      void main() {
        ivec2 at = ivec2(gl_FragCoord.xy);
        color = texelFetch(image, at / 2, at.x % 2 + at.y % 2 * 2);
      })"},
};

}  // namespace

std::filesystem::path Frame::write(const std::filesystem::path& folder) const {
  std::filesystem::create_directories(folder);
  std::map<std::string, std::string> files = shaders;
  files.insert(common_shaders.begin(), common_shaders.end());
  Texts names;
  for (const auto& [file, text] : files) {
    if (members.find('"' + file + '"') == std::string::npos) continue;
    std::ofstream(folder / file) << (text.starts_with("#version") ? "" : "#version 450\n") << text;
    names.push_back(file);
  }
  const bool has_output = members.find(R"("output")") != std::string::npos;
  std::ofstream(folder / "frame.json")
      << filled(R"({"version": 1, "shaders": {$0}, $1 $2})", each(names, R"("$0": "$0")"),
                has_output ? "" : R"("output": "out",)", members);
  return folder / "frame.json";
}

std::string filled_from(std::string text, const Texts& values) {
  for (auto at = text.find('$'); at != std::string::npos; at = text.find('$', at)) {
    const std::string& value = values.at(text[at + 1] - '0');
    text.replace(at, 2, value);
    at += value.size();
  }
  return text;
}

std::string joined(const Texts& items) {
  std::string list;
  for (const std::string& item : items) list += (list.empty() ? "" : ",\n") + item;
  return list;
}

std::string each(const Texts& values, const std::string& pattern) {
  Texts items;
  for (const std::string& value : values) {
    items.push_back(filled(pattern, value, items.size(), cell(items.size())));
  }
  return joined(items);
}

std::string cell(std::size_t index) {
  return filled("[$0, $1, 16, 16]", index % 8 * 16, index / 8 * 16);
}

std::string out_image(const std::string& format) {
  return filled(R"("out": {"format": "$0", "size": [128, 64]})", format);
}

std::string one_pass(const std::string& draws, const std::string& format) {
  return filled(R"("images": {$0},
    "passes": [{"colors": [{"image": "out", "clear": [0.2, 0.2, 0.2, 1]}], "draws": [$1]}])",
                out_image(format), draws);
}

std::string random_bytes(int count, int seed, int mask) {
  std::mt19937 random(seed);
  std::string list;
  for (int i = 0; i < count; ++i) list += fmt::format("{}{}", i > 0 ? "," : "", random() & mask);
  return filled(R"({"u8": [$0]})", list);
}

std::string random_floats(int count, int seed) {
  std::mt19937 random(seed);
  std::string list;
  for (int i = 0; i < count; ++i)
    list += fmt::format("{}0.{:03}", i > 0 ? "," : "", random() % 1000);
  return filled(R"({"f32": [$0]})", list);
}

}  // namespace graycard::test::frames
