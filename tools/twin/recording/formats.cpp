#include "twin/recording/formats.h"

#include <fmt/core.h>

#include <algorithm>

namespace graycard::twin {
namespace {

// Of EXT_texture_sRGB, which the core profile's header lacks.
constexpr GLenum srgb_dxt1 = 0x8C4C;
constexpr GLenum srgb_alpha_dxt1 = 0x8C4D;
constexpr GLenum srgb_alpha_dxt3 = 0x8C4E;
constexpr GLenum srgb_alpha_dxt5 = 0x8C4F;

/// The formats of one to four like channels.
struct Family {
  int bits;
  std::string_view numeric;
  GLenum type;
  std::array<GLenum, 4> internal;
};

constexpr std::array<Family, 13> families = {{
    {8, "unorm", GL_UNSIGNED_BYTE, {GL_R8, GL_RG8, GL_RGB8, GL_RGBA8}},
    {8, "srgb", GL_UNSIGNED_BYTE, {GL_SR8_EXT, GL_SRG8_EXT, GL_SRGB8, GL_SRGB8_ALPHA8}},
    {8, "snorm", GL_BYTE, {GL_R8_SNORM, GL_RG8_SNORM, GL_RGB8_SNORM, GL_RGBA8_SNORM}},
    {8, "uint", GL_UNSIGNED_BYTE, {GL_R8UI, GL_RG8UI, GL_RGB8UI, GL_RGBA8UI}},
    {8, "sint", GL_BYTE, {GL_R8I, GL_RG8I, GL_RGB8I, GL_RGBA8I}},
    {16, "unorm", GL_UNSIGNED_SHORT, {GL_R16, GL_RG16, GL_RGB16, GL_RGBA16}},
    {16, "snorm", GL_SHORT, {GL_R16_SNORM, GL_RG16_SNORM, GL_RGB16_SNORM, GL_RGBA16_SNORM}},
    {16, "uint", GL_UNSIGNED_SHORT, {GL_R16UI, GL_RG16UI, GL_RGB16UI, GL_RGBA16UI}},
    {16, "sint", GL_SHORT, {GL_R16I, GL_RG16I, GL_RGB16I, GL_RGBA16I}},
    {16, "sfloat", GL_HALF_FLOAT, {GL_R16F, GL_RG16F, GL_RGB16F, GL_RGBA16F}},
    {32, "uint", GL_UNSIGNED_INT, {GL_R32UI, GL_RG32UI, GL_RGB32UI, GL_RGBA32UI}},
    {32, "sint", GL_INT, {GL_R32I, GL_RG32I, GL_RGB32I, GL_RGBA32I}},
    {32, "sfloat", GL_FLOAT, {GL_R32F, GL_RG32F, GL_RGB32F, GL_RGBA32F}},
}};

using NamedFormats = std::vector<std::pair<std::string, GlFormat>>;

void add_family(NamedFormats& formats, const Family& family) {
  // By the order of the channels: for values, and for integers.
  const std::array<std::tuple<std::string_view, GLenum, GLenum>, 6> orders = {
      {{"r", GL_RED, GL_RED_INTEGER},
       {"rg", GL_RG, GL_RG_INTEGER},
       {"rgb", GL_RGB, GL_RGB_INTEGER},
       {"rgba", GL_RGBA, GL_RGBA_INTEGER},
       {"bgr", GL_BGR, GL_BGR_INTEGER},
       {"bgra", GL_BGRA, GL_BGRA_INTEGER}}};
  for (const auto& [channels, values, integers] : orders) {
    std::string name;
    for (const char channel : channels) name += fmt::format("{}{}", channel, family.bits);
    formats.push_back({fmt::format("{}_{}", name, family.numeric),
                       {family.internal[channels.size() - 1],
                        family.numeric.ends_with("int") ? integers : values, family.type}});
  }
}

NamedFormats named_formats() {
  NamedFormats formats = {
      {"r5g6b5_unorm_pack16", {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5}},
      {"b5g6r5_unorm_pack16", {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV}},
      {"r4g4b4a4_unorm_pack16", {GL_RGBA4, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4}},
      {"b4g4r4a4_unorm_pack16", {GL_RGBA4, GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4}},
      {"a4b4g4r4_unorm_pack16", {GL_RGBA4, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4_REV}},
      {"a4r4g4b4_unorm_pack16", {GL_RGBA4, GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV}},
      {"r5g5b5a1_unorm_pack16", {GL_RGB5_A1, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1}},
      {"b5g5r5a1_unorm_pack16", {GL_RGB5_A1, GL_BGRA, GL_UNSIGNED_SHORT_5_5_5_1}},
      {"a1r5g5b5_unorm_pack16", {GL_RGB5_A1, GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV}},
      {"a2b10g10r10_unorm_pack32", {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV}},
      {"a2r10g10b10_unorm_pack32", {GL_RGB10_A2, GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV}},
      {"a2b10g10r10_uint_pack32", {GL_RGB10_A2UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV}},
      {"a2r10g10b10_uint_pack32", {GL_RGB10_A2UI, GL_BGRA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV}},
      {"b10g11r11_ufloat_pack32", {GL_R11F_G11F_B10F, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV}},
      {"e5b9g9r9_ufloat_pack32", {GL_RGB9_E5, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV}},
      {"d16_unorm", {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT}},
      {"d32_sfloat", {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT}},
      {"s8_uint", {GL_STENCIL_INDEX8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE}},
      // OpenGL has these two with depth in the high bits, which RecordedImages sees to.
      {"x8_d24_unorm_pack32", {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}},
      {"d24_unorm_s8_uint", {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}},
      {"d32_sfloat_s8_uint",
       {GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV}},
      {"bc1_rgb_unorm_block", {GL_COMPRESSED_RGB_S3TC_DXT1_EXT}},
      {"bc1_rgb_srgb_block", {srgb_dxt1}},
      {"bc1_rgba_unorm_block", {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT}},
      {"bc1_rgba_srgb_block", {srgb_alpha_dxt1}},
      {"bc2_unorm_block", {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT}},
      {"bc2_srgb_block", {srgb_alpha_dxt3}},
      {"bc3_unorm_block", {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT}},
      {"bc3_srgb_block", {srgb_alpha_dxt5}},
      {"bc4_unorm_block", {GL_COMPRESSED_RED_RGTC1}},
      {"bc4_snorm_block", {GL_COMPRESSED_SIGNED_RED_RGTC1}},
      {"bc5_unorm_block", {GL_COMPRESSED_RG_RGTC2}},
      {"bc5_snorm_block", {GL_COMPRESSED_SIGNED_RG_RGTC2}},
      {"bc6h_ufloat_block", {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT}},
      {"bc6h_sfloat_block", {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT}},
      {"bc7_unorm_block", {GL_COMPRESSED_RGBA_BPTC_UNORM}},
      {"bc7_srgb_block", {GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM}},
  };
  for (const Family& family : families) add_family(formats, family);
  return formats;
}

std::optional<GlFormat> find_format(const TexelFormat& format) {
  static const auto known = [] {
    std::vector<std::pair<std::optional<TexelFormat>, GlFormat>> all;
    for (const auto& [name, gl] : named_formats()) all.emplace_back(texel_format_named(name), gl);
    return all;
  }();
  for (const auto& [each, gl] : known) {
    if (each == format) return gl;
  }
  return std::nullopt;
}

bool is_blue_first(const GlFormat& gl) {
  return gl.format == GL_BGR || gl.format == GL_BGRA || gl.format == GL_BGR_INTEGER ||
         gl.format == GL_BGRA_INTEGER;
}

}  // namespace

GlFormat gl_image_format(const TexelFormat& format) {
  const std::optional<GlFormat> gl = find_format(format);
  if (!gl) refuse("an image in this format; use another");
  return *gl;
}

bool can_reinterpret(const TexelFormat& a, const TexelFormat& b) {
  if (a == b) return true;
  const GlFormat first = gl_image_format(a);
  const GlFormat second = gl_image_format(b);
  if (is_blue_first(first) || is_blue_first(second)) {
    return is_blue_first(first) == is_blue_first(second) &&
           a.channels[0].bits == b.channels[0].bits;
  }
  const auto is_plain = [](const TexelFormat& each) {
    return !each.is_depth_stencil && (each.bytes != 2 || !each.channels[2]);
  };
  return is_plain(a) && is_plain(b);
}

GlVertexFormat gl_vertex_format(const TexelFormat& format) {
  // Every kind of fixed point has the bytes of the unorm or uint format with the same channels.
  const Channel red = format.channels[0];
  const bool is_float = red.numeric == Numeric::sfloat || red.numeric == Numeric::ufloat;
  TexelFormat bytes = format;
  int count = 0;
  for (Channel& channel : bytes.channels) {
    count += channel ? 1 : 0;
    if (channel && !is_float) channel.numeric = Numeric::uint;
  }
  const std::optional<GlFormat> gl = find_format(bytes);
  const bool is_packed = red.bits % 8 != 0;
  if (!gl || format.is_srgb() || format.is_depth_stencil || (is_packed && format.is_integer()) ||
      (is_blue_first(*gl) && (count != 4 || !red.is_normalized()))) {
    refuse("a vertex attribute in this format; use another");
  }
  GLenum type = gl->type;
  if (red.numeric == Numeric::snorm || red.numeric == Numeric::sscaled ||
      red.numeric == Numeric::sint) {
    type = red.bits == 8 ? GL_BYTE : red.bits == 16 ? GL_SHORT : GL_INT;
    if (is_packed) type = GL_INT_2_10_10_10_REV;
  }
  return {is_blue_first(*gl) ? GL_BGRA : count, type, red.is_normalized()};
}

}  // namespace graycard::twin
