#include "twin/target.h"

#include <fmt/format.h>

#include <algorithm>

#include "graycard/error.h"
#include "twin/program.h"
#include "twin/textures.h"

namespace graycard::twin {
namespace {

GLuint create_multisample_texture(GLenum format, int width, int height, int samples) {
  require_sample_count(format, samples);
  GLuint texture = 0;
  glGenTextures(1, &texture);
  bind_texture(unit::upload, texture, GL_TEXTURE_2D_MULTISAMPLE);
  glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, format, width, height, GL_TRUE);
  return texture;
}

Target create_target(GLenum attachment, GLenum format, int width, int height, int samples) {
  Target target{.width = width, .height = height};
  target.texture = samples > 1 ? create_multisample_texture(format, width, height, samples)
                               : create_texture(format, width, height);
  glGenFramebuffers(1, &target.framebuffer);
  target.bind();
  glFramebufferTexture2D(GL_FRAMEBUFFER, attachment,
                         samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D, target.texture,
                         0);
  require_complete_framebuffer();
  return target;
}

}  // namespace

void require_sample_count(GLenum format, int samples) {
  GLint size = 0;
  glGetInternalformativ(GL_TEXTURE_2D_MULTISAMPLE, format, GL_NUM_SAMPLE_COUNTS, 1, &size);
  std::vector<GLint> counts(size);
  glGetInternalformativ(GL_TEXTURE_2D_MULTISAMPLE, format, GL_SAMPLES, size, counts.data());
  if (std::find(counts.begin(), counts.end(), samples) != counts.end()) return;
  std::erase(counts, 1);
  counts.push_back(1);
  throw Error(fmt::format("{} cannot draw {} samples; use {}", gl_string(GL_RENDERER), samples,
                          fmt::join(counts, " or ")));
}

void require_complete_framebuffer() {
  check_errors("making a render target");
  const GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
  if (status != GL_FRAMEBUFFER_COMPLETE) {
    throw Error(fmt::format("the driver refuses the render target with status {:#x}", status));
  }
}

void Target::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glViewport(0, 0, width, height);
}

Target create_color_target(GLenum format, int width, int height, int samples) {
  if (format == GL_RGBA16F || format == GL_RGBA32F || format == GL_R11F_G11F_B10F) {
    require_extension("GL_EXT_color_buffer_float", "into a float target");
  }
  return create_target(GL_COLOR_ATTACHMENT0, format, width, height, samples);
}

void add_depth_buffer(const Target& target, GLenum format, int samples) {
  GLuint depth = 0;
  glGenRenderbuffers(1, &depth);
  glBindRenderbuffer(GL_RENDERBUFFER, depth);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0, format, target.width,
                                   target.height);
  target.bind();
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
  require_complete_framebuffer();
}

Target create_depth_target(int size) {
  return create_target(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, size, size, 1);
}

void turn_over(Image& image) {
  for (int y = 0; y < image.height() / 2; ++y) {
    const auto row = image.row(y);
    std::swap_ranges(row.begin(), row.end(), image.row(image.height() - 1 - y).begin());
  }
}

TargetFormat choose_target_format(const SceneData& scene, const Options& options) {
  const ColorPipeline& pipeline = scene.pipeline;
  const Curve output = pipeline.output_curve();
  TargetFormat target{.format = gl_format(pipeline.working_format()),
                      .held = pipeline.encoded_blending ? output : Curve::linear(),
                      .stray_encode = options.faults.contains(Fault::double_encode)};
  // An engine pays for floats only when a later pass needs the range or the precision.
  if (target.format == GL_RGBA32F && !options.float_target && scene.post.empty() &&
      !scene.display) {
    target.format = GL_RGBA16F;
    const bool blends = std::any_of(scene.materials.begin(), scene.materials.end(),
                                    [](const Material& each) { return each.blends(); });
    if (output == Curve::srgb() && (!blends || blends_into_srgb())) target.format = GL_SRGB8_ALPHA8;
    if (output == target.held) target.format = GL_RGBA8;
  }
  if (target.format == GL_SRGB8_ALPHA8 && pipeline.encoded_blending) target.format = GL_RGBA8;
  return target;
}

GLenum gl_format(FramebufferFormat format) {
  if (format == FramebufferFormat::srgb8) return GL_SRGB8_ALPHA8;
  if (format == FramebufferFormat::unorm8) return GL_RGBA8;
  if (format == FramebufferFormat::r11g11b10f) return GL_R11F_G11F_B10F;
  if (format == FramebufferFormat::rgb10a2) return GL_RGB10_A2;
  return format == FramebufferFormat::float16 ? GL_RGBA16F : GL_RGBA32F;
}

}  // namespace graycard::twin
