// Reads an MTL file with tinyobjloader, which takes what it cannot parse for zero. So each
// statement is first checked, and handed on in the one spelling that it reads correctly.
#include "load/obj/mtl_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "core/files.h"
#include "load/obj/statements.h"

namespace graycard::obj {
namespace {

enum class Takes { name, color, number, texture };

struct Keyword {
  std::string_view spelling;
  Takes takes;
};

constexpr std::array<Keyword, 21> keywords = {{
    {"newmtl", Takes::name},    {"Kd", Takes::color},         {"Ks", Takes::color},
    {"Ke", Takes::color},       {"Ns", Takes::number},        {"d", Takes::number},
    {"Tr", Takes::number},      {"Pr", Takes::number},        {"Pm", Takes::number},
    {"illum", Takes::number},   {"map_Kd", Takes::texture},   {"map_Ks", Takes::texture},
    {"map_Ke", Takes::texture}, {"map_d", Takes::texture},    {"norm", Takes::texture},
    {"bump", Takes::texture},   {"map_bump", Takes::texture}, {"map_Ns", Takes::texture},
    {"map_Pr", Takes::texture}, {"map_Pm", Takes::texture},   {"disp", Takes::texture},
}};

constexpr std::string_view defaults =
    "\nKd 1 1 1\nKs -1 -1 -1\nKe -1 -1 -1\nNs 32\nillum 2\nPr -1\nPm -1";

struct TextureOption {
  std::string_view name;
  std::size_t numbers;  ///< At most this many; 0 for an option that takes one word.
  float omitted;
};

constexpr std::array<TextureOption, 14> texture_options = {{
    {"-o", 3, 0},
    {"-s", 3, 1},
    {"-t", 3, 0},
    {"-mm", 2, 1},
    {"-bm", 1, 0},
    {"-boost", 1, 0},
    {"-texres", 1, 0},
    {"-blendu", 0, 0},
    {"-blendv", 0, 0},
    {"-cc", 0, 0},
    {"-clamp", 0, 0},
    {"-type", 0, 0},
    {"-imfchan", 0, 0},
    {"-colorspace", 0, 0},
}};

/// Seven decimals and no exponent: for anything longer, tinyobjloader calls the C library's pow.
std::string spelled(float number) { return fmt::format(" {:.7f}", number); }

std::string spelled_texture(const Statements& in) {
  const auto& words = in.arguments();
  std::string text;
  std::size_t at = 0;
  while (at + 1 < words.size() && words[at].starts_with('-')) {
    const std::string name = to_lower(words[at++]);
    const auto* option = std::find_if(texture_options.begin(), texture_options.end(),
                                      [&](const TextureOption& o) { return o.name == name; });
    if (option == texture_options.end()) {
      in.fail(fmt::format("\"{:.40}\" is not a texture option; remove it", name));
    }
    std::string value = option->numbers == 0 ? " " + to_lower(words[at]) : spelled(in.number(at));
    ++at;
    for (std::size_t i = 1; i < option->numbers; ++i) {
      const bool given = at + 1 < words.size() && parse_number(words[at]);
      value += spelled(given ? in.number(at++) : option->omitted);
    }
    if (name != "-cc") text += fmt::format(" {}{}", name, value);
  }
  // Some exporters write the keyword alone for a slot without a texture.
  if (at > 0 && at == words.size()) in.fail("the texture has no file; put one after the options");
  return fmt::format("{} {}", text, in.rest(at));
}

std::string spelled_arguments(const Statements& in, Takes takes) {
  switch (takes) {
    case Takes::name:
      return fmt::format(" {}{}", in.arguments().empty() ? "#" : in.rest(), defaults);
    case Takes::color: {
      const std::size_t step = in.arguments().size() == 1 ? 0 : 1;  // One number is a gray.
      std::string text;
      for (std::size_t i = 0; i < 3; ++i) text += spelled(std::max(0.0F, in.number(i * step)));
      return text;
    }
    case Takes::number:
      return spelled(std::max(0.0F, in.number(in.rest().starts_with("-halo") ? 1 : 0)));
    case Takes::texture:
      return spelled_texture(in);
  }
  return {};
}

}  // namespace

std::vector<tinyobj::material_t> read_mtl_file(const std::filesystem::path& path) {
  std::stringstream checked;
  for (Statements in(path); in.next();) {
    const auto* keyword = std::find_if(keywords.begin(), keywords.end(), [&](const Keyword& k) {
      return to_lower(k.spelling) == in.keyword();
    });
    if (keyword == keywords.end()) continue;
    checked << keyword->spelling << spelled_arguments(in, keyword->takes) << '\n';
  }
  std::map<std::string, int> names;
  std::vector<tinyobj::material_t> materials;
  tinyobj::LoadMtl(&names, &materials, &checked, nullptr, nullptr);
  return materials;
}

}  // namespace graycard::obj
