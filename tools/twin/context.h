// An OpenGL context without a window, and what its driver can do.
#pragma once

#include <EGL/egl.h>
#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace graycard::twin {

/// OpenGL ES 3.1 draws the built-in materials. Users' shaders need the core profile of OpenGL 4.5,
/// which takes every version of GLSL.
enum class Api { es, desktop };

/// It owns every OpenGL object made in it, so nothing else in the twin deletes one.
class Context {
 public:
  /// Leaves the context current. Throws Error when there is no driver.
  explicit Context(Api api = Api::es);
  ~Context();
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  void make_current() const;
  /// Lets another thread make it current.
  void release() const;

 private:
  EGLDisplay display_;
  EGLContext context_;
};

/// Calls that were prepared while loading, to be made in each frame.
using Command = std::function<void()>;

inline void run(const std::vector<Command>& commands) {
  for (const Command& command : commands) command();
}

/// For what the library does not export.
template <typename Function>
Function extension_function(const char* name) {
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

// These act on the current context.

std::string gl_string(GLenum name);
int gl_integer(GLenum name);
/// An extension of OpenGL ES that desktop OpenGL has in its core counts as present there.
bool has_extension(std::string_view name);

/// Throws an Error that says that `feature` cannot be drawn without the extension.
void require_extension(std::string_view name, std::string_view feature);

/// Not so for Zink on SwiftShader, whose blends read zeros from such a target.
bool blends_into_srgb();
/// Throws an Error if the driver does not.
void require_srgb_blending();

/// Throws an Error that says that OpenGL cannot express `what`.
[[noreturn]] void refuse(std::string_view what);

void set_enabled(GLenum capability, bool enabled);

/// Holds a copy of the bytes. Desktop OpenGL only.
GLuint create_buffer(const void* bytes, std::size_t size);

/// Throws Error if a call has failed since the last check.
void check_errors(std::string_view while_doing);

/// Whether clip-space depth runs from 0 to w. It does wherever the driver can, since OpenGL's own
/// -w to w loses the precision that reversed depth is for.
bool clips_depth_at_zero();

}  // namespace graycard::twin
