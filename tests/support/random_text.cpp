#include "support/random_text.h"

#include <fmt/core.h>

#include <stdexcept>
#include <vector>

#include "support/random_grammar.h"

namespace graycard::test {

const std::string float_formats =
    "@(r8_unorm|r8g8_snorm|r8g8b8_srgb|r8g8b8a8_unorm|r8g8b8a8_srgb|b8g8r8a8_srgb|r8g8b8a8_snorm|"
    "r16g16_unorm|r16g16b16a16_snorm|r16_sfloat|r16g16b16a16_sfloat|r32_sfloat|r32g32b32_sfloat|"
    "r32g32b32a32_sfloat|r5g6b5_unorm_pack16|r4g4b4a4_unorm_pack16|a1r5g5b5_unorm_pack16|"
    "a2b10g10r10_unorm_pack32|b10g11r11_ufloat_pack32)";
const std::string integer_formats =
    "@(r8_uint|r8g8b8a8_sint|r16g16_sint|r16g16b16a16_uint|r32_uint|r32g32b32a32_sint|"
    "a2b10g10r10_uint_pack32)";
const std::string depth_formats =
    "@(d16_unorm|x8_d24_unorm_pack32|d32_sfloat|d16_unorm_s8_uint|d24_unorm_s8_uint|"
    "d32_sfloat_s8_uint)";
const std::string read_only_formats =
    "@(e5b9g9r9_ufloat_pack32|bc@(1_rgb|1_rgba|2|3)_@(unorm|srgb)_block|bc@(4|5)_@(u|s)norm_block)";
const std::string comparisons =
    "'@(less|less_equal|greater|greater_equal|@(equal|never|always)|not_equal)'";

std::string TextRandom::fill(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '@') {
      result += text[at];
      continue;
    }
    const char kind = text[at + 1];
    at = text.find('(', at);
    std::vector<std::string> choices(1);
    for (int depth = 0; text[++at] != ')' || depth > 0;) {
      depth += int{text[at] == '('} - int{text[at] == ')'};
      if (depth == 0 && text[at] == (kind == '(' ? '|' : ',')) {
        choices.emplace_back();
      } else {
        choices.back() += text[at];
      }
    }
    if (kind == '(') result += fill(one_of(*this, choices));
    if (kind == 'i')
      result += std::to_string(integer(std::stoi(choices[0]), std::stoi(choices[1])));
    if (kind == 'r')
      result += fmt::format("{}", real(std::stod(choices[0]), std::stod(choices[1])));
  }
  return result;
}

std::string TextRandom::list(int count, std::string_view text) {
  std::string result;
  for (int i = 0; i < count; ++i) result += (i == 0 ? "" : ", ") + fill(text);
  return result;
}

std::string TextRandom::texels(const std::string& name, int count) {
  const TexelFormat format = format_named(name);
  const Channel first = format.channels[0];
  const int bytes = count * format.bytes;
  if (first.numeric == Numeric::sfloat) {
    return fmt::format(
        "{{'f{}': [{}]}}", first.bits,
        list(bytes * 8 / first.bits, format.is_depth_stencil ? "@r(0,1)" : "@r(-1,2)"));
  }
  if (first.numeric != Numeric::ufloat && first.numeric != Numeric::shared_exponent) {
    return fmt::format("{{'u8': [{}]}}", list(bytes, "@i(0,255)"));
  }
  // Without the highest bit of any exponent.
  const std::uint32_t kept = first.numeric == Numeric::ufloat ? 0x7fdffbff : 0x7fffffff;
  std::string words;
  for (int i = 0; i < count; ++i) words += fmt::format("{},", bits() & kept);
  return "{'u32': [" + words + "]}";
}

TexelFormat format_named(const std::string& name) {
  const std::optional<TexelFormat> format = texel_format_named(name);
  if (!format) throw std::logic_error("no format " + name);
  return *format;
}

std::string type_prefix(const std::string& format) {
  const Numeric numeric = format_named(format).channels[0].numeric;
  return numeric == Numeric::uint ? "u" : numeric == Numeric::sint ? "i" : "";
}

void Bands::add(const std::string& type, const std::string& read, const std::string& image,
                const std::string& uniforms) {
  shaders_ += fmt::format(
      "'band{}': {{'file': 'read.frag', 'defines': {{'SAMPLER': '{}', 'READ': '{}'}}}},\n", count_,
      type, read);
  draws_ += fmt::format(
      "{{'pipeline': 'cover', 'fragment': 'band{}', 'viewport': [0, {}, {}, {}],"
      " 'uniforms': {{'t': {}, {}}}}},\n",
      count_, count_ * height_, width_, height_, image, uniforms);
  ++count_;
}

std::string Bands::frame(const std::string& images, const std::string& shaders,
                         const std::string& passes, const std::string& output) const {
  return fmt::format(
      "{{'version': 1,\n"
      "'images': {{{}'shown': {{'format': 'r32g32b32a32_sfloat', 'size': [{}, {}]}}}},\n"
      "'shaders': {{{}{}'cover': 'cover.vert'}},\n"
      "'pipelines': {{'cover': {{'vertex': 'cover', 'topology': 'triangle_strip', 'count': 4}}}},\n"
      "'passes': [{}{{'colors': ['shown'], 'draws': [\n{}]}}],\n"
      "'output': {}}}\n",
      images, width_, count_ * height_, shaders, shaders_, passes, draws_, output);
}

}  // namespace graycard::test
