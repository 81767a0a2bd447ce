// A user's GLSL as the driver gets it, and what the driver says of the linked program.
#pragma once

#include <string>
#include <vector>

#include "scene/shader.h"
#include "twin/program.h"

namespace graycard::twin {

/// The user's own text with its defines and includes, and without comments. Throws Error for
/// SPIR-V.
Source user_source(const ShaderCode& code);

/// With `macros` after its #version.
Source with_macros(Source source, const std::string& macros);

/// With the main() of a file of shaders/, which calls the user's as twin_main(). The names of
/// `defines` begin with wrapper_prefix, to keep clear of the user's.
Source wrapped(Source source, std::string_view file, const Defines& defines);
inline constexpr std::string_view wrapper_prefix = "TWIN_";

/// What user_vertex.glsl does to a vertex shader's results.
struct VertexChanges {
  bool flip_y = false;
  bool depth_from_minus_one = false;  ///< It is brought to 0 to w.
  bool points = false;                ///< Their size is 1 unless it is written.
  glm::dvec2 shift{0};                ///< In normalized device coordinates.
};

Source user_vertex_source(const ShaderCode& code, const VertexChanges& changes);

/// One of a program's uniforms, blocks, inputs or outputs.
struct Resource {
  GLuint program;
  GLenum interface;
  GLuint index;

  std::string name() const;
  int operator[](GLenum property) const;
  /// The uniforms in a block.
  std::vector<Resource> members() const;
};

std::vector<Resource> active_resources(GLuint program, GLenum interface);

/// Negative if the driver finds that the input is not used.
int attribute_location(GLuint program, const Port& input);

}  // namespace graycard::twin
