// Recordings that sample, copy, blit and clear random images.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <vector>

#include "support/random_grammar.h"
#include "support/random_text.h"

namespace graycard::test {
namespace {

struct NoisyImage {
  std::string format;
  int width, height, slices;
  bool is_volume = false;

  int levels() const {
    return std::bit_width<unsigned>(std::max({width, height, is_volume ? slices : 1}));
  }

  NoisyImage at(int level) const {
    return {format, std::max(width >> level, 1), std::max(height >> level, 1),
            is_volume ? std::max(slices >> level, 1) : slices, is_volume};
  }

  std::string entry(TextRandom& random, const std::string& name) const {
    const TexelFormat texel = format_named(format);
    std::string contents;
    for (int level = 0; level < levels(); ++level) {
      const NoisyImage part = at(level);
      const auto count = static_cast<int>(texel.size_of(part.width, part.height) / texel.bytes);
      contents += random.texels(format, count * part.slices) + ",\n";
    }
    return fmt::format(
        "'{}': {{'format': '{}', 'size': [{}, {}{}, 'levels': 'all', 'contents': [\n{}]}},\n", name,
        format, width, height,
        is_volume ? fmt::format(", {}]", slices) : fmt::format("], 'layers': {}", slices),
        contents);
  }
};

/// How GLSL reads one kind of image. An empty part is one that the kind lacks.
struct SamplerKind {
  std::string name;
  int slices;
  std::string place, gradient, offset, texel;
  std::string shadow_read;
};

const std::vector<SamplerKind> sampler_kinds = {
    {"1D", 1, "p.x", "x", "@i(-8,7)", "at.x % 23 - 2", "texture(t, vec3(p.x, 0, r))"},
    {"1DArray", 3, "vec2(p.x, l)", "x", "@i(-8,7)", "at % ivec2(23, 4)",
     "texture(t, vec3(p.x, l, r))"},
    {"2D", 1, "p.xy", "xy", "ivec2(@i(-8,7), @i(-8,7))", "at % ivec2(23, 11) - 1",
     "@(texture(t, vec3(p.xy, r))|textureLod(t, vec3(p.xy, r), l)|textureGather(t, p.xy, r)|"
     "textureProj(t, vec4(p.xy, r, 1 + p.z * p.z))|textureOffset(t, vec3(p.xy, r), ivec2(2, -1)))"},
    {"2DArray", 3, "vec3(p.xy, l)", "xy", "ivec2(@i(-8,7), @i(-8,7))",
     "ivec3(at % ivec2(23, 11), at.x / 20)",
     "@(texture(t, vec4(p.xy, l, r))|textureGather(t, vec3(p.xy, l), r))"},
    {"3D", 5, "p.xyz", "xyz", "ivec3(@i(-8,7), 1, @i(-8,7))", "ivec3(at % ivec2(11), at.x / 11)",
     ""},
    {"Cube", 6, "p.xyz", "xyz", "", "", "@(texture(t, vec4(p.xyz, r))|textureGather(t, p.xyz, r))"},
    {"CubeArray", 12, "vec4(p.xyz, l)", "xyz", "", "", "texture(t, vec4(p.xyz, l), r)"},
};

std::string random_read(TextRandom& random, const SamplerKind& kind, bool is_shadow) {
  std::vector<std::string> reads = {
      "texture(t, {0})",
      "texture(t, {0})",
      "texture(t, {0}, @r(-2,2))",
      "textureLod(t, {0}, l)",
      "textureGrad(t, {0}, p.wzyx.{1} / 4, p.zxwy.{1} / 9)",
      "@(textureSize(t, 0)|textureQueryLevels(t)|textureQueryLod(t, p.{1}))"};
  if (!kind.offset.empty()) {
    reads.insert(reads.end(), {"texture@(Offset(t, {0}, {2})|LodOffset(t, {0}, l, {2}))",
                               "texelFetch@((t, {3}, at.y % 3)|Offset(t, {3}, 0, {2}))"});
  }
  if (kind.name.starts_with("2D") || kind.name.starts_with("Cube")) {
    reads.emplace_back("textureGather(t, {0}, @i(0,3))");
  }
  if (kind.name.starts_with("2D")) {
    reads.emplace_back(
        "textureGather@(Offset(t, {0}, at % 5 - 2)|Offsets(t, {0}, ivec2[]({2}, {2}, {2}, {2}), "
        "1))");
  }
  if (kind.name.size() == 2) reads.emplace_back("textureProj(t, vec4(p.xyz, 1 + p.w * p.w))");
  return random.fill(fmt::format(fmt::runtime(is_shadow ? kind.shadow_read : one_of(random, reads)),
                                 kind.place, kind.gradient, kind.offset, kind.texel));
}

std::string random_sampler(TextRandom& random, bool is_integer) {
  const std::string wrap = "'@(repeat|clamp|mirror|border|mirror_once)'";
  const std::string filter = "'@(linear|linear|nearest)'";
  return random.fill(fmt::format(
      "{{'mag_filter': {0}, 'min_filter': {0}, 'mip_filter': '@(linear|linear|nearest|none)', "
      "'wrap': @({1}|[{1}, {1}, {1}]), 'border': [{2}, {2}, {2}, {2}], 'compare': {3}, "
      "@(|'lod_bias': @r(-2,2),) @(||'min_lod': @r(-1,1.5),) @(||'max_lod': @r(1.5,3),) "
      "@(||'anisotropy': @(2|4|16|@r(1,9)))}}",
      filter, wrap, is_integer ? "@i(0,1)" : "@r(0,1)", comparisons));
}

std::string random_plane(TextRandom& random, const std::string& name, NoisyImage& image) {
  const int level = random.integer(0, 1);
  image = image.at(level);
  return fmt::format("{{'image': '{}', 'level': {}, 'layer': {}}}", name, level,
                     random.integer(0, image.slices - 1));
}

/// x0, y0, x1, y1, in either order.
std::string random_corners(TextRandom& random, const NoisyImage& image) {
  std::array<int, 4> corners{};
  for (int axis = 0; axis < 2; ++axis) {
    const int side = axis == 0 ? image.width : image.height;
    corners[axis] = random.integer(0, side / 3);
    corners[axis + 2] = random.integer(side / 2 + 1, side);
    if (random.chance(0.3)) std::swap(corners[axis], corners[axis + 2]);
  }
  return fmt::format("[{}, {}, {}, {}]", corners[0], corners[1], corners[2], corners[3]);
}

std::string random_transfer(TextRandom& random, const std::vector<NoisyImage>& images) {
  const int kind = random.integer(0, 5);
  const int target = random.integer(0, 2);
  // The first two have one format.
  const int source = kind == 0 && target < 2 ? 1 - target : (target + random.integer(1, 2)) % 3;
  NoisyImage from = images[source];
  NoisyImage to = images[target];
  const std::string from_plane = random_plane(random, fmt::format("i{}", source), from);
  const std::string to_plane = random_plane(random, fmt::format("i{}", target), to);
  const int width = std::min(from.width, to.width) - 2;
  const int height = std::min(from.height, to.height) - 2;
  const std::string area =
      random.fill(fmt::format("[@i(0,2), @i(0,2), @i(1,{}), @i(1,{})]", width, height));
  if (kind < 2 && format_named(from.format).bytes == format_named(to.format).bytes &&
      (from.format == to.format || to.format.find("norm") != std::string::npos)) {
    return random.fill(fmt::format(
        "{{'type': 'copy', 'from': {}, 'to': {}, 'source': {}, 'position': [@i(0,2), @i(0,2)]}},\n",
        from_plane, to_plane, area));
  }
  if (kind == 2) return fmt::format("{{'type': 'mipmaps', 'image': 'i{}'}},\n", target);
  if (kind == 3) {
    return fmt::format("{{'type': 'clear', 'to': {}, 'area': {}, 'color': [{}]}},\n", to_plane,
                       area, random.list(4, "@r(-0.2,1.2)"));
  }
  const std::string source_corners = random_corners(random, from);
  return random.fill(
      fmt::format("{{'type': 'blit', 'from': {}, 'to': {}, @(|'source': {},) @(|'target': {},) "
                  "'filter': '@(linear|nearest)'}},\n",
                  from_plane, to_plane, source_corners, random_corners(random, to)));
}

}  // namespace

std::string random_sampling(TextRandom& random) {
  Bands bands(66, 10);
  std::string images;
  for (int band = 0; band < 6; ++band) {
    const SamplerKind& kind = random.chance(0.2) ? sampler_kinds[2] : one_of(random, sampler_kinds);
    const bool is_shadow = !kind.shadow_read.empty() && random.chance(0.2);
    NoisyImage image = {
        random.fill(is_shadow ? depth_formats
                              : fmt::format("@({0}|{0}|{0}|{1}|{2}|{3})", float_formats,
                                            integer_formats, read_only_formats,
                                            kind.name == "3D" ? "r8_srgb" : depth_formats)),
        random.integer(2, 18), random.integer(1, 12), kind.slices, kind.name == "3D"};
    if (kind.name.starts_with("1D")) image.height = 1;
    if (kind.name.starts_with("Cube")) image.height = image.width = random.integer(2, 9);

    std::string view = fmt::format("{{'image': 'i{}', ", band);
    if (random.chance(0.25)) view += fmt::format("'levels': [1, @i(1,{})], ", image.levels() - 1);
    if (!image.is_volume && random.chance(0.3)) {
      const int skipped = random.integer(1, 2);
      view += fmt::format("'layers': [{}, {}], ", skipped, image.slices);
      image.slices += skipped;
    }
    if (!is_shadow && random.chance(0.25)) view += "'swizzle': '@(g|a|1)@(r|b|0)@(r|a)@(r|g|1)', ";
    if (image.format == "r8g8b8a8_unorm") view += "'format': '@(b8g8r8a8_srgb|r16g16_snorm)', ";
    view += "'sampler': " + random_sampler(random, format_named(image.format).is_integer()) + "}";
    images += image.entry(random, fmt::format("i{}", band));

    const std::string value = random.pick({"@r(-0.2,0.3)", "@r(-1,2)", "@r(-1,1)", "@r(-4,4)"});
    std::string uniforms =
        "'corners': [" + random.list(4, fmt::format("[{0}, {0}, {0}, {0}]", value));
    uniforms += "], 'w': [" + random.list(4, "@r(1,2)") + "]";
    const std::string read = random_read(random, kind, is_shadow);
    bands.add(type_prefix(image.format) + "sampler" + kind.name + (is_shadow ? "Shadow" : ""), read,
              random.fill(view), uniforms);
  }
  return bands.frame(images, "", "");
}

std::string random_transfers(TextRandom& random) {
  std::vector<NoisyImage> images;
  std::string entries;
  Bands bands(72, 14);
  for (int i = 0; i < 3; ++i) {
    const NoisyImage& image = images.emplace_back(
        NoisyImage{i == 1 ? images[0].format : random.fill(float_formats), random.integer(8, 18),
                   random.integer(8, 14), random.integer(1, 4), random.chance(0.3)});
    entries += image.entry(random, fmt::format("i{}", i));
    for (int level = 0; level < 3; ++level) {
      bands.add(image.is_volume ? "sampler3D" : "sampler2DArray",
                fmt::format("texelFetch(t, ivec3(at % ivec2(18, 14), at.x / 18), {})", level),
                fmt::format("'i{}'", i));
    }
  }
  std::string passes;
  for (int i = 0; i < 5; ++i) passes += random_transfer(random, images);
  return bands.frame(entries, "", passes);
}

}  // namespace graycard::test
