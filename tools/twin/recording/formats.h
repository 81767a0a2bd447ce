// Vulkan's formats in OpenGL's words. Each function throws Error for one that OpenGL lacks.
#pragma once

#include "color/texel_format.h"
#include "twin/context.h"

namespace graycard::twin {

struct GlFormat {
  GLenum internal;
  /// With these two, bytes in memory are laid out as in the recording. 0 if it is compressed.
  GLenum format;
  GLenum type;
};

GlFormat gl_image_format(const TexelFormat& format);

/// Whether the driver, told to see the texels of one as the other, does what Vulkan does. It keeps
/// the channels of the other formats in an order of its own.
bool can_reinterpret(const TexelFormat& a, const TexelFormat& b);

struct GlVertexFormat {
  GLint size;  ///< 1 to 4, or GL_BGRA.
  GLenum type;
  bool normalized;
};

GlVertexFormat gl_vertex_format(const TexelFormat& format);

}  // namespace graycard::twin
