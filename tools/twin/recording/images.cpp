#include "twin/recording/images.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "graycard/error.h"
#include "twin/target.h"

namespace graycard::twin {
namespace {

/// Every other kind of texture is a view of one of these, or a copy.
GLenum storage_target(const ImageDescription& image) {
  if (image.is_volume) return GL_TEXTURE_3D;
  return image.samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE_ARRAY : GL_TEXTURE_2D_ARRAY;
}

GLenum sampler_target(const ImageType& type) {
  const auto by_layers = [&](GLenum one, GLenum many) { return type.arrayed ? many : one; };
  switch (type.shape) {
    case Dimensions::line:
      return by_layers(GL_TEXTURE_1D, GL_TEXTURE_1D_ARRAY);
    case Dimensions::volume:
      return GL_TEXTURE_3D;
    case Dimensions::cube:
      return by_layers(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_CUBE_MAP_ARRAY);
    case Dimensions::rectangle:
      return GL_TEXTURE_RECTANGLE;
    case Dimensions::buffer:
      return GL_TEXTURE_BUFFER;
    case Dimensions::plane:
      break;
  }
  return type.multisampled ? by_layers(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_2D_MULTISAMPLE_ARRAY)
                           : by_layers(GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY);
}

GLuint create_storage(const ImageDescription& image, GLenum target) {
  const GLenum format = gl_image_format(image.format).internal;
  GLuint texture = 0;
  glCreateTextures(target, 1, &texture);
  if (target == GL_TEXTURE_RECTANGLE) {
    glTextureStorage2D(texture, 1, format, image.width, image.height);
  } else if (target == GL_TEXTURE_1D_ARRAY) {
    glTextureStorage2D(texture, image.levels, format, image.width, image.layers);
  } else if (image.samples > 1) {
    require_sample_count(format, image.samples);
    glTextureStorage3DMultisample(texture, image.samples, format, image.width, image.height,
                                  image.layers, GL_TRUE);
  } else {
    glTextureStorage3D(texture, image.levels, format, image.width, image.height,
                       image.slices_at(0));
  }
  check_errors(fmt::format("making the image \"{}\"", image.name));
  return texture;
}

/// Moves each word's bytes up by `places`, and round. OpenGL has 24-bit depth above its stencil.
void rotate_depth_words(const GlFormat& gl, int places, std::vector<std::uint8_t>& bytes) {
  if (gl.type != GL_UNSIGNED_INT_24_8) return;
  for (auto word = bytes.begin(); word != bytes.end(); word += 4) {
    std::rotate(word, word + 4 - places, word + 4);
  }
}

/// `bytes` are laid out as in the recording.
void store_texels(GLuint texture, const TexelFormat& format, int level, Rect area, int slice,
                  int slices, std::vector<std::uint8_t> bytes) {
  const GlFormat gl = gl_image_format(format);
  if (format.bc != 0) {
    glCompressedTextureSubImage3D(texture, level, area.x, area.y, slice, area.width, area.height,
                                  slices, gl.internal, static_cast<GLsizei>(bytes.size()),
                                  bytes.data());
    return;
  }
  rotate_depth_words(gl, 1, bytes);
  glTextureSubImage3D(texture, level, area.x, area.y, slice, area.width, area.height, slices,
                      gl.format, gl.type, bytes.data());
}

GLenum view_format(const ImageDescription& image, const TexelFormat& format) {
  if (!can_reinterpret(image.format, format)) {
    refuse(fmt::format("the image \"{}\" in that other format; copy it to one", image.name));
  }
  return gl_image_format(format).internal;
}

GLuint create_view(GLuint texture, GLenum target, GLenum format, const ImageView& range) {
  GLuint view = 0;
  glGenTextures(1, &view);
  glTextureView(view, target, texture, format, range.first_level, range.levels, range.first_layer,
                range.layers);
  return view;
}

void set_swizzle(GLuint texture, const std::array<Swizzle, 4>& swizzle) {
  constexpr std::array<GLint, 6> sources = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_ZERO, GL_ONE};
  for (int i = 0; i < 4; ++i) {
    glTextureParameteri(texture, GL_TEXTURE_SWIZZLE_R + i, sources[static_cast<int>(swizzle[i])]);
  }
}

/// OpenGL reads nothing through a filter that the image cannot have.
Sampler usable_sampler(Sampler sampler, const ImageType& type) {
  if (type.scalar != Scalar::floating) {
    sampler.mag_filter = sampler.min_filter = Filter::nearest;
    if (sampler.mip_filter == MipFilter::linear) sampler.mip_filter = MipFilter::nearest;
  }
  if (type.scalar != Scalar::floating || type.shape == Dimensions::volume) sampler.anisotropy = 1;
  if (type.shape == Dimensions::rectangle) {
    sampler.mip_filter = MipFilter::none;
  } else if (sampler.unnormalized) {
    refuse("an unnormalized sampler; use a sampler2DRect");
  }
  return sampler;
}

}  // namespace

Rect RecordedImages::area_of(const ImagePlane& plane) const {
  const ImageDescription& image = images_[plane.image];
  return {0, 0, image.width_at(plane.level), image.height_at(plane.level)};
}

GLuint RecordedImages::texture(std::uint32_t image) {
  if (const auto known = textures_.find(image); known != textures_.end()) return known->second;
  const GLuint made = create_storage(images_[image], storage_target(images_[image]));
  fill(image, made);
  return textures_[image] = made;
}

GLuint RecordedImages::texture(const ImagePlane& plane) {
  const ImageDescription& image = images_[plane.image];
  if (plane.format == image.format) return texture(plane.image);
  return create_view(texture(plane.image), storage_target(image), view_format(image, plane.format),
                     {.levels = image.levels, .layers = image.layers});
}

void RecordedImages::fill(std::uint32_t image, GLuint texture) const {
  const ImageDescription& described = images_[image];
  const GlFormat gl = gl_image_format(described.format);
  for (int level = 0; level < described.levels; ++level) {
    const bool is_given = level < std::ssize(described.contents);
    if (!is_given && described.format.bc == 0) {
      glClearTexImage(texture, level, gl.format, gl.type, nullptr);
      continue;
    }
    if (described.samples > 1) refuse("the contents of a multisampled image; draw them");
    std::vector<std::uint8_t> bytes;
    if (is_given) {
      bytes.assign(described.contents[level].bytes.begin(), described.contents[level].bytes.end());
    }
    bytes.resize(described.slice_bytes(level) * described.slices_at(level));
    store_texels(texture, described.format, level, area_of({image, level}), 0,
                 described.slices_at(level), std::move(bytes));
  }
}

void RecordedImages::reset() const {
  for (const auto& [image, texture] : written_) fill(image, texture);
}

GLuint RecordedImages::framebuffer(const std::vector<std::optional<ImagePlane>>& colors,
                                   const std::optional<ImagePlane>& depth) {
  GLuint framebuffer = 0;
  glCreateFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  const auto attach = [&](GLenum attachment, const ImagePlane& plane) {
    glFramebufferTextureLayer(GL_FRAMEBUFFER, attachment, texture(plane), plane.level, plane.slice);
    written_[plane.image] = texture(plane.image);
  };
  std::vector<GLenum> buffers(colors.size(), GL_NONE);
  for (std::size_t i = 0; i < colors.size(); ++i) {
    const std::optional<ImagePlane>& plane = colors[i];
    if (!plane) continue;
    buffers[i] = GL_COLOR_ATTACHMENT0 + i;
    attach(buffers[i], *plane);
  }
  glDrawBuffers(static_cast<GLsizei>(buffers.size()), buffers.data());
  glReadBuffer(buffers.empty() ? GL_NONE : buffers[0]);
  if (depth && depth->format.has_depth()) attach(GL_DEPTH_ATTACHMENT, *depth);
  if (depth && depth->format.has_stencil()) attach(GL_STENCIL_ATTACHMENT, *depth);
  require_complete_framebuffer();
  return framebuffer;
}

GLuint RecordedImages::buffer_texture(const ImageView& view, std::vector<Command>& copies) {
  const ImageDescription& image = images_[view.image];
  const GlFormat gl = gl_image_format(image.format);
  const auto size = static_cast<GLsizei>(image.slice_bytes(0) * image.layers);
  const GLuint buffer = create_buffer(nullptr, size);
  copies.emplace_back([=, source = texture(view.image)] {
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glGetTextureImage(source, 0, gl.format, gl.type, size, nullptr);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  });
  if (gl.format == GL_BGRA || view.swizzle != ImageView().swizzle) {
    refuse("a buffer texture whose channels are not in order");
  }
  GLuint result = 0;
  glCreateTextures(GL_TEXTURE_BUFFER, 1, &result);
  glTextureBuffer(result, view_format(image, view.format), buffer);
  return result;
}

SampledTexture RecordedImages::sampled(const TextureUnit& unit, const ImageType& type,
                                       int texture_unit, bool snapshot,
                                       std::vector<Command>& copies) {
  if (!unit.view) refuse("a sampler apart from its image");
  ImageView view = *unit.view;
  const ImageDescription& image = images_[view.image];
  const GLenum target = sampler_target(type);
  if (target == GL_TEXTURE_BUFFER) return {texture_unit, buffer_texture(view, copies), 0, target};

  GLenum kind = storage_target(image);
  if (type.shape == Dimensions::line) kind = GL_TEXTURE_1D_ARRAY;
  if (type.shape == Dimensions::rectangle) kind = GL_TEXTURE_RECTANGLE;
  GLuint source = texture(view.image);
  if (snapshot || kind != storage_target(image)) {
    GLuint& stand_in = stand_ins_[{view.image, kind}];
    if (stand_in == 0) stand_in = create_storage(image, kind);
    copies.emplace_back([=, &image, to = stand_in] {
      const bool is_flat = kind == GL_TEXTURE_RECTANGLE;
      for (int level = 0; level < (is_flat ? 1 : image.levels); ++level) {
        glCopyImageSubData(source, storage_target(image), level, 0, 0, 0, to, kind, level, 0, 0, 0,
                           image.width_at(level), image.height_at(level),
                           is_flat ? 1 : image.slices_at(level));
      }
    });
    source = stand_in;
  }

  const bool is_depth_stencil = image.format.is_depth_stencil;
  if (!type.arrayed) view.layers = type.shape == Dimensions::cube ? 6 : 1;
  const GLuint seen = create_view(
      source, target, view_format(image, is_depth_stencil ? image.format : view.format), view);
  set_swizzle(seen, view.swizzle);
  if (is_depth_stencil && type.scalar != Scalar::floating) {
    glTextureParameteri(seen, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
  }
  check_errors(fmt::format("making a view of the image \"{}\"", image.name));
  const GLuint sampler = create_full_sampler(usable_sampler(unit.sampler, type), type.compares);
  if (type.scalar != Scalar::floating) {
    std::array<GLint, 4> border{};
    std::transform(unit.sampler.border.begin(), unit.sampler.border.end(), border.begin(),
                   [](float value) { return static_cast<std::int64_t>(value); });
    glSamplerParameterIiv(sampler, GL_TEXTURE_BORDER_COLOR, border.data());
  }
  return {texture_unit, seen, sampler, target};
}

Command RecordedImages::copy(const Copy& copy) {
  const ImageDescription& from = images_[copy.from.image];
  const ImageDescription& to = images_[copy.to.image];
  const GLuint source = texture(copy.from.image);
  const GLuint target = written_[copy.to.image] = texture(copy.to.image);
  const Rect area = copy.source;
  if (can_reinterpret(from.format, to.format)) {
    return [=, &from, &to] {
      glCopyImageSubData(source, storage_target(from), copy.from.level, area.x, area.y,
                         copy.from.slice, target, storage_target(to), copy.to.level, copy.x, copy.y,
                         copy.to.slice, area.width, area.height, 1);
    };
  }
  if (from.samples > 1 || from.format.bc != 0 || to.format.bc != 0) {
    refuse(fmt::format("a copy from \"{}\" to \"{}\" in their formats", from.name, to.name));
  }
  // Through memory, where the bytes are in Vulkan's order.
  return [=, &from, &to] {
    const GlFormat gl = gl_image_format(from.format);
    std::vector<std::uint8_t> bytes(from.format.size_of(area.width, area.height));
    glGetTextureSubImage(source, copy.from.level, area.x, area.y, copy.from.slice, area.width,
                         area.height, 1, gl.format, gl.type, static_cast<GLsizei>(bytes.size()),
                         bytes.data());
    rotate_depth_words(gl, 3, bytes);
    store_texels(target, to.format, copy.to.level, {copy.x, copy.y, area.width, area.height},
                 copy.to.slice, 1, std::move(bytes));
  };
}

}  // namespace graycard::twin
