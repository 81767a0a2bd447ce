#include "twin/context.h"

#include <EGL/eglext.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "graycard/error.h"

namespace graycard::twin {
namespace {

EGLDisplay initialized(EGLDisplay display) {
  return eglInitialize(display, nullptr, nullptr) == EGL_TRUE ? display : EGL_NO_DISPLAY;
}

/// Mesa's surfaceless platform picks a GPU or falls back to llvmpipe. Other vendors list devices.
EGLDisplay open_display() {
  if (EGLDisplay display = initialized(
          eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr))) {
    return display;
  }
  const auto query_devices = extension_function<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  EGLDeviceEXT device = nullptr;
  EGLint count = 0;
  if (query_devices == nullptr || query_devices(1, &device, &count) != EGL_TRUE || count == 0) {
    return EGL_NO_DISPLAY;
  }
  return initialized(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr));
}

/// One for the process: terminating a display would end every context on it.
EGLDisplay shared_display() {
  static EGLDisplay display = open_display();
  return display;
}

EGLContext create_context(EGLDisplay display, Api api) {
  const bool es = api == Api::es;
  const std::array<EGLint, 5> version = {EGL_CONTEXT_MAJOR_VERSION, es ? 3 : 4,
                                         EGL_CONTEXT_MINOR_VERSION, es ? 1 : 5, EGL_NONE};
  eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version.data());
  if (context == EGL_NO_CONTEXT) {
    throw Error(fmt::format(
        "EGL finds no {} driver; install your GPU's, or libegl1 and libgl1-mesa-dri for llvmpipe",
        es ? "OpenGL ES 3.1" : "OpenGL 4.5"));
  }
  return context;
}

bool is_desktop() { return !gl_string(GL_VERSION).starts_with("OpenGL ES"); }

/// What OpenGL ES does without being asked, but for points, which start at the first row.
void set_up_desktop() {
  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  glEnable(GL_FRAMEBUFFER_SRGB);
  glEnable(GL_PROGRAM_POINT_SIZE);
  glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
  glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
}

}  // namespace

Context::Context(Api api) : display_(shared_display()), context_(create_context(display_, api)) {
  make_current();
  if (api == Api::desktop) {
    set_up_desktop();
  } else if (clips_depth_at_zero()) {
    extension_function<PFNGLCLIPCONTROLPROC>("glClipControlEXT")(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  }
  glDisable(GL_DITHER);
}

Context::~Context() {
  if (eglGetCurrentContext() == context_) release();
  eglDestroyContext(display_, context_);
}

void Context::make_current() const {
  if (eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) != EGL_TRUE) {
    throw Error(fmt::format("the driver refuses its context with EGL error {:#x}", eglGetError()));
  }
}

void Context::release() const {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

std::string gl_string(GLenum name) { return reinterpret_cast<const char*>(glGetString(name)); }

int gl_integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

bool has_extension(std::string_view name) {
  constexpr std::array core = {"GL_EXT_clip_control", "GL_EXT_color_buffer_float",
                               "GL_EXT_float_blend", "GL_EXT_texture_border_clamp",
                               "GL_OES_texture_float_linear"};
  if (is_desktop() && std::find(core.begin(), core.end(), name) != core.end()) return true;
  const int count = gl_integer(GL_NUM_EXTENSIONS);
  for (int i = 0; i < count; ++i) {
    if (name == reinterpret_cast<const char*>(glGetStringi(GL_EXTENSIONS, i))) return true;
  }
  return false;
}

void require_extension(std::string_view name, std::string_view feature) {
  if (has_extension(name)) return;
  throw Error(fmt::format("{} cannot draw {} without {}; use another driver",
                          gl_string(GL_RENDERER), feature, name));
}

bool blends_into_srgb() { return !gl_string(GL_RENDERER).starts_with("zink (SwiftShader"); }

void require_srgb_blending() {
  if (blends_into_srgb()) return;
  throw Error(fmt::format("{} cannot draw blended surfaces into an sRGB target; use another driver",
                          gl_string(GL_RENDERER)));
}

void refuse(std::string_view what) {
  throw Error(fmt::format("the twin cannot give OpenGL {}", what));
}

void set_enabled(GLenum capability, bool enabled) { (enabled ? glEnable : glDisable)(capability); }

GLuint create_buffer(const void* bytes, std::size_t size) {
  GLuint buffer = 0;
  glCreateBuffers(1, &buffer);
  glNamedBufferData(buffer, static_cast<GLsizeiptr>(size), bytes, GL_STATIC_DRAW);
  return buffer;
}

void check_errors(std::string_view while_doing) {
  const GLenum error = glGetError();
  if (error == GL_NO_ERROR) return;
  throw Error(error == GL_OUT_OF_MEMORY
                  ? fmt::format("the driver ran out of memory while {}", while_doing)
                  : fmt::format("OpenGL error {:#x} while {}", error, while_doing));
}

bool clips_depth_at_zero() { return has_extension("GL_EXT_clip_control"); }

}  // namespace graycard::twin
