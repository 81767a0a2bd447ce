// GLSL programs: the files in shaders/, specialized by #defines.
#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <map>
#include <string>
#include <string_view>

#include "color/color.h"
#include "graycard/image.h"
#include "twin/context.h"

namespace graycard::twin {

class Defines {
 public:
  /// Each name gets the `prefix`.
  explicit Defines(std::string_view prefix = "") : prefix_(prefix) {}

  Defines& set(std::string_view name, std::string_view value);
  /// As 1 or 0, for #if.
  Defines& flag(std::string_view name, bool on) { return set(name, on ? "1" : "0"); }

  const std::string& text() const { return text_; }

 private:
  std::string prefix_;
  std::string text_;
};

/// As GLSL literals.
std::string glsl(double value);
std::string glsl(const glm::dvec3& value);
std::string glsl(Curve curve);

/// A file of shaders/, with each line `#include "name"` replaced, which GLSL cannot do itself.
std::string shader_text(std::string_view file);

/// All that the driver gets of one stage.
struct Source {
  std::string name;  ///< For messages.
  std::string text;
};

/// Compiles each variant once.
class Programs {
 public:
  GLuint get(std::string_view vertex_file, std::string_view fragment_file, const Defines& defines);
  /// A fragment stage without text is left out.
  GLuint get(const Source& vertex, const Source& fragment);

 private:
  std::map<std::pair<std::string, std::string>, GLuint> programs_;
};

/// Texture units. Materials have the first eight, one a TextureRole.
namespace unit {
inline constexpr int environment_diffuse = 8;
inline constexpr int environment_specular = 9;
inline constexpr int specular_albedo = 10;
inline constexpr int sky = 11;
inline constexpr int source = 12;
inline constexpr int operand = 13;
inline constexpr int upload = 14;
inline constexpr int first_shadow_map = 15;  ///< Those of shader materials follow the last.
}  // namespace unit

// For uniforms that are set once. One that the program does not use is ignored.
void set_sampler(GLuint program, const std::string& name, int texture_unit);
void set_uniform(GLuint program, const std::string& name, const glm::vec4& value);
void set_uniform(GLuint program, const std::string& name, const glm::mat4& value);

inline glm::vec4 to_vec4(LinearRgba color) { return {color.r, color.g, color.b, color.a}; }

}  // namespace graycard::twin
