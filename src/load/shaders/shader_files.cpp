#include "load/shaders/shader_files.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "graycard/error.h"
#include "program/spirv/check.h"

namespace graycard {
namespace {

bool is_identifier(std::string_view name) {
  const auto is_letter = [](char c) { return c == '_' || ((c | 32) >= 'a' && (c | 32) <= 'z'); };
  return !name.empty() && is_letter(name[0]) && std::all_of(name.begin(), name.end(), [&](char c) {
    return is_letter(c) || (c >= '0' && c <= '9');
  });
}

std::map<std::string, std::string> read_defines(const JsonValue& json) {
  std::map<std::string, std::string> defines;
  for (const auto& [name, value] : json.members()) {
    if (!is_identifier(name)) value.fail("a macro's name has only letters, digits and underscores");
    if (value.is_string() && value.string().find_first_of("\r\n") != std::string::npos) {
      value.fail("a macro's value is one line");
    }
    if (value.is_boolean()) {
      defines[name] = std::to_string(int{value.boolean()});
    } else if (value.is_number()) {
      defines[name] = fmt::format("{}", value.number());
      // 2.0 is a float to GLSL, as it is to the scene's author.
      if (value.is_written_as_float() && defines[name].find_first_of(".e") == std::string::npos)
        defines[name] += ".0";
    } else {
      defines[name] = value.string();
    }
  }
  return defines;
}

/// The stage that a GLSL file's name says it is for, if that is one that graycard does not run.
std::string_view other_stage_of(const std::filesystem::path& path) {
  static const std::map<std::string, std::string_view> stages = {
      {".geom", "geometry"}, {".tesc", "tessellation"}, {".tese", "tessellation"},
      {".comp", "compute"},  {".mesh", "mesh"},         {".task", "mesh"},
      {".rgen", "ray"},      {".rint", "ray"},          {".rahit", "ray"},
      {".rchit", "ray"},     {".rmiss", "ray"},         {".rcall", "ray"}};
  const std::string extension = extension_of(path);
  const auto found = stages.find(extension == ".glsl" ? extension_of(path.stem()) : extension);
  return found == stages.end() ? "" : found->second;
}

}  // namespace

void ShaderFiles::compile(const std::filesystem::path& path, Stage stage, ShaderCode& code) const {
  const Bytes bytes = read_(path);
  if (is_spirv(bytes)) {
    code.spirv = check_spirv(bytes, path.string());
  } else {
    if (const std::string_view other = other_stage_of(path); !other.empty()) {
      throw Error(
          path.string(),
          fmt::format("{} shaders are not supported; graycard runs vertex and fragment shaders",
                      other));
    }
    const auto include = [&](const std::string& written, const std::string& from) {
      const std::filesystem::path file =
          resolve_path(std::filesystem::path(from).parent_path(), written);
      return code.includes[{written, from}] = {file.string(), decode_text(read_(file))};
    };
    const SourceText& source = code.glsl.emplace(SourceText{path.string(), decode_text(bytes)});
    code.spirv = compile_glsl(source, stage, {code.defines, include});
  }
  code.program = make_program(code.spirv, stage, path.string(), code.options);
}

std::shared_ptr<const ShaderCode> ShaderFiles::load(const JsonValue& file, Stage stage,
                                                    const JsonValue& settings) {
  const auto code = std::make_shared<ShaderCode>();
  code->defines = read_defines(settings["defines"]);
  if (settings["entry_point"]) code->options.entry_point = settings["entry_point"].string();
  for (const auto& [name, value] : settings["constants"].members()) {
    code->options.constants[name] = value.is_boolean() ? value.boolean() : value.number();
  }
  const std::filesystem::path path = file.path();
  std::shared_ptr<const ShaderCode>& known =
      known_[{path, stage, code->defines, code->options.entry_point, code->options.constants}];
  if (known) return known;
  try {
    compile(path, stage, *code);
  } catch (const Error& error) {
    file.fail(error.what());
  }
  return known = code;
}

void check_constants(const JsonValue& constants, std::initializer_list<const ShaderCode*> shaders) {
  std::vector<std::string_view> declared;
  for (const ShaderCode* code : shaders) {
    declared.insert(declared.end(), code->program.constant_names.begin(),
                    code->program.constant_names.end());
  }
  if (declared.empty() && !constants.members().empty()) {
    constants.fail("no specialization constant is declared; a macro goes under \"defines\"");
  }
  constants.check_keys(declared);
}

}  // namespace graycard
