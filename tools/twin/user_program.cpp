#include "twin/user_program.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

namespace graycard::twin {
namespace {

/// Lines keep their numbers.
std::string without_comments(const std::string& text) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const bool is_block = text.compare(at, 2, "/*") == 0;
    if (!is_block && text.compare(at, 2, "//") != 0) {
      result += text[at++];
      continue;
    }
    const std::size_t end = std::min(text.find(is_block ? "*/" : "\n", at + 2), text.size());
    result.append(1, ' ').append(std::count(&text[at], &text[end], '\n'), '\n');
    at = is_block ? end + 2 : end;
  }
  return result;
}

bool is_directive(const std::string& line, std::string_view word) {
  const std::size_t hash = line.find_first_not_of(" \t");
  if (hash == std::string::npos || line[hash] != '#') return false;
  const std::size_t start = line.find_first_not_of(" \t", hash + 1);
  return start != std::string::npos && line.compare(start, word.size(), word) == 0;
}

/// `open` lists the files that are being expanded. An include of one of them is behind a guard, and
/// one that the loader never met is in a branch that is not taken, so both are dropped.
std::string expanded(const ShaderCode& code, const SourceText& file,
                     std::vector<std::string> open) {
  open.push_back(file.name);
  std::istringstream lines(without_comments(file.text));
  std::string result;
  int number = 0;
  for (std::string line; std::getline(lines, line); result += '\n') {
    ++number;
    if (is_directive(line, "extension") && line.find("_include") != std::string::npos) continue;
    if (!is_directive(line, "include")) {
      result += line;
      continue;
    }
    const std::size_t start = line.find_first_of("\"<") + 1;
    const auto found = code.includes.find(
        {line.substr(start, line.find_first_of("\">", start) - start), file.name});
    if (found != code.includes.end() &&
        std::find(open.begin(), open.end(), found->second.name) == open.end()) {
      result += fmt::format("#line 1\n{}#line {}", expanded(code, found->second, open), number + 1);
    }
  }
  return result;
}

}  // namespace

Source user_source(const ShaderCode& code) {
  if (!code.glsl) refuse(fmt::format("{}, which is SPIR-V; use GLSL", code.program.name));
  if (!code.options.constants.empty()) {
    refuse(fmt::format("the specialization constants of {}; use defines", code.program.name));
  }
  std::string text = expanded(code, *code.glsl, {});
  const std::size_t start = std::min(text.find('#'), text.size());
  std::size_t end = std::min(text.find('\n', start), text.size());
  std::string version = text.substr(start, end - start);
  if (!is_directive(version, "version")) {
    version = "#version 100";
    end = 0;
  }
  Defines defines;
  for (const auto& [name, value] : code.defines) defines.set(name, value);
  const auto line = std::count(text.data(), text.data() + end, '\n') + 1;
  return {code.glsl->name,
          fmt::format("{}\n{}#line {}\n{}", version, defines.text(), line, text.substr(end))};
}

Source with_macros(Source source, const std::string& macros) {
  source.text.insert(source.text.find('\n') + 1, macros);
  return source;
}

Source wrapped(Source source, std::string_view file, const Defines& defines) {
  source.text += "#undef main\n" + defines.text() + shader_text(file);
  return with_macros(std::move(source), "#define main twin_main\n");
}

Source user_vertex_source(const ShaderCode& code, const VertexChanges& changes) {
  const bool shifts = changes.shift != glm::dvec2(0);
  if (!changes.flip_y && !changes.depth_from_minus_one && !changes.points && !shifts) {
    return user_source(code);
  }
  Defines defines(wrapper_prefix);
  defines.flag("FLIP_Y", changes.flip_y)
      .flag("DEPTH_FROM_MINUS_ONE", changes.depth_from_minus_one)
      .flag("POINTS", changes.points);
  if (shifts) defines.set("SHIFT", glsl(glm::dvec3(changes.shift, 0)));
  return wrapped(user_source(code), "user_vertex.glsl", defines);
}

std::string Resource::name() const {
  std::string text((*this)[GL_NAME_LENGTH], '\0');
  glGetProgramResourceName(program, interface, index, static_cast<GLsizei>(text.size()), nullptr,
                           text.data());
  text.pop_back();
  return text;
}

int Resource::operator[](GLenum property) const {
  GLint value = 0;
  glGetProgramResourceiv(program, interface, index, 1, &property, 1, nullptr, &value);
  return value;
}

std::vector<Resource> Resource::members() const {
  std::vector<GLint> indices((*this)[GL_NUM_ACTIVE_VARIABLES]);
  constexpr GLenum property = GL_ACTIVE_VARIABLES;
  glGetProgramResourceiv(program, interface, index, 1, &property,
                         static_cast<GLsizei>(indices.size()), nullptr, indices.data());
  std::vector<Resource> uniforms;
  uniforms.reserve(indices.size());
  for (const GLuint each : indices) uniforms.push_back({program, GL_UNIFORM, each});
  return uniforms;
}

std::vector<Resource> active_resources(GLuint program, GLenum interface) {
  GLint count = 0;
  glGetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES, &count);
  std::vector<Resource> resources(count, {program, interface, 0});
  for (int i = 0; i < count; ++i) resources[i].index = i;
  return resources;
}

int attribute_location(GLuint program, const Port& input) {
  const int location = glGetAttribLocation(program, input.name.c_str());
  if (location >= 0 || !input.name.ends_with(']')) return location;
  // OpenGL has no name for a matrix's column.
  const std::size_t bracket = input.name.rfind('[');
  const int first = glGetAttribLocation(program, input.name.substr(0, bracket).c_str());
  return first < 0 ? first : first + std::stoi(input.name.substr(bracket + 1));
}

}  // namespace graycard::twin
