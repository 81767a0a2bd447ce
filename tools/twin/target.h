// Render targets, and which one stands for a scene's color pipeline.
#pragma once

#include "scene/scene_data.h"
#include "twin/context.h"
#include "twin/twin.h"

namespace graycard::twin {

/// A framebuffer and the texture that it draws into.
struct Target {
  GLuint framebuffer = 0;
  GLuint texture = 0;
  int width = 0;
  int height = 0;

  /// With the viewport.
  void bind() const;
};

/// Throws Error for a count that the driver would round up without a word.
void require_sample_count(GLenum format, int samples);
/// Throws Error if the driver cannot draw into the bound framebuffer.
void require_complete_framebuffer();

Target create_color_target(GLenum format, int width, int height, int samples = 1);
void add_depth_buffer(const Target& target, GLenum format, int samples);
/// Depth alone. The texture stays bound.
Target create_depth_target(int size);

/// Reverses the rows of a read-back.
void turn_over(Image& image);

/// How colors get from a fragment shader into memory.
struct TargetFormat {
  GLenum format = GL_SRGB8_ALPHA8;
  /// What shaders apply to their result for blending on encoded values; otherwise linear.
  Curve held;
  /// The fault double_encode: shaders apply sRGB's curve first, and no later stage knows.
  bool stray_encode = false;

  bool clamps() const {
    return format == GL_RGBA8 || format == GL_SRGB8_ALPHA8 || format == GL_RGB10_A2;
  }
};

TargetFormat choose_target_format(const SceneData& scene, const Options& options);

/// For values in the working space.
GLenum gl_format(FramebufferFormat format);

}  // namespace graycard::twin
