// Reads an MTL file with tinyobjloader, which takes what it cannot parse for zero. So each
// statement is first checked, and handed on in the one spelling that it reads correctly.
#include "load/obj/mtl_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "core/files.h"
#include "graycard/error.h"
#include "load/obj/file_names.h"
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

const TextureOption* texture_option(std::string_view word) {
  const std::string name = to_lower(word);
  const auto* option = std::find_if(texture_options.begin(), texture_options.end(),
                                    [&](const TextureOption& o) { return o.name == name; });
  return option == texture_options.end() ? nullptr : option;
}

/// Takes the option at `at` and its values. Further numbers are looked for only before `end`.
std::string spelled_option(const Statements& in, std::size_t& at, std::size_t end) {
  const auto& words = in.arguments();
  const TextureOption* option = texture_option(words[at]);
  if (option == nullptr) {
    in.fail(fmt::format("\"{:.40}\" is not a texture option; remove it", words[at]));
  }
  if (++at == words.size()) in.fail(fmt::format("{} has no value; add one", option->name));
  std::string value = option->numbers == 0 ? " " + to_lower(words[at]) : spelled(in.number(at));
  ++at;
  for (std::size_t i = 1; i < option->numbers; ++i) {
    const bool given = at < end && parse_number(words[at]);
    value += spelled(given ? in.number(at++) : option->omitted);
  }
  return option->name == "-cc" ? "" : fmt::format(" {}{}", option->name, value);
}

struct TextureStatement {
  std::string options;
  std::string_view name;  ///< Some exporters write the keyword alone for a slot without a texture.
};

/// The format has the options first, but Maya puts them after the name.
TextureStatement read_texture(const Statements& in, const std::filesystem::path& folder) {
  const auto& words = in.arguments();
  TextureStatement texture;
  std::size_t at = 0;
  while (at + 1 < words.size() && words[at].starts_with('-')) {
    texture.options += spelled_option(in, at, words.size() - 1);
  }
  if (at > 0 && at == words.size()) in.fail("the texture has no file; put one after the options");
  texture.name = in.rest(at++);
  while (at < words.size() && texture_option(words[at]) == nullptr) ++at;
  // A name may itself be "wall -s 2.png".
  if (at >= words.size() || is_file(find_file(folder, texture.name))) return texture;
  texture.name = {texture.name.data(), words[at - 1].data() + words[at - 1].size()};
  while (at < words.size()) texture.options += spelled_option(in, at, words.size());
  return texture;
}

std::string spelled_arguments(const Statements& in, Takes takes,
                              const std::filesystem::path& folder) {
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
    case Takes::texture: {
      const TextureStatement texture = read_texture(in, folder);
      return fmt::format("{} {}", texture.options, texture.name);
    }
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
    const std::string arguments = spelled_arguments(in, keyword->takes, path.parent_path());
    checked << keyword->spelling << arguments << '\n';
    // tinyobjloader merges these two, but keeps the text of a statement that it does not know.
    if (keyword->spelling == "d" || keyword->spelling == "Tr") {
      checked << "given_" << keyword->spelling << arguments << '\n';
    }
  }
  std::map<std::string, int> names;
  std::vector<tinyobj::material_t> materials;
  tinyobj::LoadMtl(&names, &materials, &checked, nullptr, nullptr);
  return materials;
}

std::optional<float> lone_tr(const tinyobj::material_t& material) {
  const auto& given = material.unknown_parameter;
  if (given.contains("given_d") || !given.contains("given_Tr")) return std::nullopt;
  return std::min(parse_number(given.at("given_Tr")).value_or(0), 1.0F);
}

std::vector<std::filesystem::path> textures_of(const std::filesystem::path& path) {
  constexpr std::array<std::string_view, 5> others = {"bump", "decal", "disp", "norm", "refl"};
  const std::filesystem::path folder = path.parent_path();
  std::vector<std::filesystem::path> files;
  for (Statements in(path); in.next();) {
    const bool is_map = in.keyword().starts_with("map_") ||
                        std::find(others.begin(), others.end(), in.keyword()) != others.end();
    if (!is_map || in.arguments().empty()) continue;
    try {
      files.push_back(find_file(folder, read_texture(in, folder).name));
    } catch (const Error&) {
      // Among options that cannot be read, any word may be the name.
      for (const std::string_view word : in.arguments()) files.push_back(find_file(folder, word));
    }
  }
  return files;
}

}  // namespace graycard::obj
