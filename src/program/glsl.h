// GLSL to SPIR-V, through glslang: OpenGL ES 1.00 to 3.20, desktop OpenGL's, and Vulkan's.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "program/interface.h"

namespace graycard {

struct SourceText {
  std::string name;  ///< For messages, and to tell includes where they are written.
  std::string text;
};

struct GlslOptions {
  std::map<std::string, std::string> defines;
  /// Gives the file that `written` names within the file `from`, or throws Error. Without it,
  /// nothing can be included.
  std::function<SourceText(const std::string& written, const std::string& from)> include;
};

/// The result has line numbers, and is for make_program() alone: loose uniforms and variables
/// without a location stay as they are. An Error gives the file, the line and its text.
std::vector<std::uint32_t> compile_glsl(const SourceText& source, Stage stage,
                                        const GlslOptions& options = {});

}  // namespace graycard
