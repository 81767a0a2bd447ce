#include "twin/program.h"

#include <fmt/core.h>

#include <array>

#include "graycard/error.h"

namespace graycard::twin {
namespace {

GLuint compile(GLenum stage, const Source& source) {
  const char* text = source.text.c_str();
  const GLuint shader = glCreateShader(stage);
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  GLint compiled = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  if (compiled == GL_TRUE) return shader;
  std::array<char, 2048> log{};
  glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
  throw Error(fmt::format("the driver cannot compile {}: {}", source.name, log.data()));
}

Source specialized(std::string_view file, const Defines& defines) {
  return {std::string(file),
          "#version 310 es\nprecision highp float;\nprecision highp int;\n"
          "precision highp sampler2D;\n" +
              defines.text() + shader_text(file)};
}

}  // namespace

std::string shader_text(std::string_view file) {
  static const std::map<std::string_view, std::string_view> files = {
#include "shader_files.inc"
  };
  constexpr std::string_view directive = "#include \"";
  std::string text(files.at(file));
  for (auto at = text.find(directive); at != std::string::npos; at = text.find(directive, at)) {
    const auto name = at + directive.size();
    const auto quote = text.find('"', name);
    text.replace(at, quote + 1 - at, files.at(text.substr(name, quote - name)));
  }
  return text;
}

GLuint Programs::get(const Source& vertex, const Source& fragment) {
  const auto key = std::pair(vertex.text, fragment.text);
  if (const auto known = programs_.find(key); known != programs_.end()) return known->second;
  const GLuint program = glCreateProgram();
  glAttachShader(program, compile(GL_VERTEX_SHADER, vertex));
  if (!fragment.text.empty()) glAttachShader(program, compile(GL_FRAGMENT_SHADER, fragment));
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == GL_TRUE) return programs_[key] = program;
  std::array<char, 2048> log{};
  glGetProgramInfoLog(program, log.size(), nullptr, log.data());
  throw Error(
      fmt::format("the driver cannot link {} and {}: {}", vertex.name, fragment.name, log.data()));
}

Defines& Defines::set(std::string_view name, std::string_view value) {
  text_ += fmt::format("#define {}{} {}\n", prefix_, name, value);
  return *this;
}

std::string glsl(double value) { return fmt::format("{:.8e}", value); }

std::string glsl(const glm::dvec3& value) {
  return fmt::format("vec3({}, {}, {})", glsl(value.x), glsl(value.y), glsl(value.z));
}

std::string glsl(Curve curve) {
  if (curve.kind == Curve::Kind::power) return glsl(curve.exponent);
  return curve.kind == Curve::Kind::srgb ? "SRGB" : "LINEAR";
}

GLuint Programs::get(std::string_view vertex_file, std::string_view fragment_file,
                     const Defines& defines) {
  return get(specialized(vertex_file, defines), specialized(fragment_file, defines));
}

void set_sampler(GLuint program, const std::string& name, int texture_unit) {
  glProgramUniform1i(program, glGetUniformLocation(program, name.c_str()), texture_unit);
}

void set_uniform(GLuint program, const std::string& name, const glm::vec4& value) {
  glProgramUniform4fv(program, glGetUniformLocation(program, name.c_str()), 1, &value.x);
}

void set_uniform(GLuint program, const std::string& name, const glm::mat4& value) {
  glProgramUniformMatrix4fv(program, glGetUniformLocation(program, name.c_str()), 1, GL_FALSE,
                            &value[0].x);
}

}  // namespace graycard::twin
