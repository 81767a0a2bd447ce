#include "twin/textures.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "color/pixel_format.h"
#include "graycard/error.h"
#include "texture/mip_chain.h"
#include "twin/fixed_state.h"
#include "twin/program.h"

namespace graycard::twin {
namespace {

float decoded(Curve curve, float value) {
  if (curve.kind == Curve::Kind::linear) return value;
  if (curve.kind == Curve::Kind::power) {
    return std::copysign(std::pow(std::abs(value), static_cast<float>(curve.exponent)), value);
  }
  return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}

std::vector<float> decoded_texels(const Image& image, Curve curve) {
  std::vector<float> texels(std::size_t{4} * image.width() * image.height());
  unpack_pixels(image.format(), image.bytes(), texels);
  for (std::size_t i = 0; i < texels.size(); ++i) {
    if (i % 4 != 3) texels[i] = decoded(curve, texels[i]);
  }
  return texels;
}

GLenum min_filter(const Sampler& sampler) {
  const bool linear = sampler.min_filter == Filter::linear;
  if (sampler.mip_filter == MipFilter::none) return linear ? GL_LINEAR : GL_NEAREST;
  if (sampler.mip_filter == MipFilter::nearest) {
    return linear ? GL_LINEAR_MIPMAP_NEAREST : GL_NEAREST_MIPMAP_NEAREST;
  }
  return linear ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_LINEAR;
}

GLenum wrap_mode(Wrap wrap) {
  if (wrap == Wrap::clamp) return GL_CLAMP_TO_EDGE;
  if (wrap == Wrap::border) return GL_CLAMP_TO_BORDER;
  if (wrap == Wrap::mirror_once) return GL_MIRROR_CLAMP_TO_EDGE;
  return wrap == Wrap::mirror ? GL_MIRRORED_REPEAT : GL_REPEAT;
}

}  // namespace

GLuint create_texture(GLenum format, int width, int height, int levels) {
  const int limit = gl_integer(GL_MAX_TEXTURE_SIZE);
  if (width > limit || height > limit) {
    throw Error(fmt::format("an image of {}x{} is past the driver's {} a side; use a smaller one",
                            width, height, limit));
  }
  GLuint texture = 0;
  glGenTextures(1, &texture);
  bind_texture(unit::upload, texture);
  glTexStorage2D(GL_TEXTURE_2D, levels, format, width, height);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  return texture;
}

GLuint upload_texture(const std::vector<const Image*>& levels, Curve curve, bool generate) {
  const Image& top = *levels.front();
  const bool as_bytes = top.format() == PixelFormat::rgba8 && curve.kind != Curve::Kind::power;
  const GLenum byte_format = curve == Curve::srgb() ? GL_SRGB8_ALPHA8 : GL_RGBA8;
  const GLenum float_format =
      has_extension("GL_OES_texture_float_linear") ? GL_RGBA32F : GL_RGBA16F;
  const int count = static_cast<int>(levels.size());
  const auto longest = static_cast<unsigned>(std::max(top.width(), top.height()));
  const GLuint texture =
      create_texture(as_bytes ? byte_format : float_format, top.width(), top.height(),
                     generate ? static_cast<int>(std::bit_width(longest)) : count);
  for (int level = 0; level < count; ++level) {
    const Image& image = *levels[level];
    const auto store = [&](GLenum type, const void* texels) {
      glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, image.width(), image.height(), GL_RGBA, type,
                      texels);
    };
    if (as_bytes) {
      store(GL_UNSIGNED_BYTE, image.bytes().data());
    } else {
      store(GL_FLOAT, decoded_texels(image, curve).data());
    }
  }
  if (generate) glGenerateMipmap(GL_TEXTURE_2D);
  return texture;
}

GLuint create_sampler(const Sampler& sampler) {
  GLuint id = 0;
  glGenSamplers(1, &id);
  glSamplerParameteri(id, GL_TEXTURE_MAG_FILTER,
                      sampler.mag_filter == Filter::linear ? GL_LINEAR : GL_NEAREST);
  glSamplerParameteri(id, GL_TEXTURE_MIN_FILTER, min_filter(sampler));
  glSamplerParameteri(id, GL_TEXTURE_WRAP_S, wrap_mode(sampler.wrap[0]));
  glSamplerParameteri(id, GL_TEXTURE_WRAP_T, wrap_mode(sampler.wrap[1]));
  if (sampler.anisotropy > 1) {
    require_extension("GL_EXT_texture_filter_anisotropic", "anisotropic filtering");
    glSamplerParameterf(id, GL_TEXTURE_MAX_ANISOTROPY, sampler.anisotropy);
  }
  return id;
}

GLuint create_full_sampler(const Sampler& sampler, bool compares) {
  const GLuint id = create_sampler(sampler);
  glSamplerParameteri(id, GL_TEXTURE_WRAP_R, wrap_mode(sampler.wrap_depth));
  glSamplerParameterfv(id, GL_TEXTURE_BORDER_COLOR, sampler.border.data());
  glSamplerParameterf(id, GL_TEXTURE_LOD_BIAS, sampler.lod_bias);
  glSamplerParameterf(id, GL_TEXTURE_MIN_LOD, sampler.min_lod);
  glSamplerParameterf(id, GL_TEXTURE_MAX_LOD, sampler.max_lod);
  glSamplerParameteri(id, GL_TEXTURE_COMPARE_MODE, compares ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE);
  glSamplerParameteri(id, GL_TEXTURE_COMPARE_FUNC, gl_comparison(sampler.compare));
  return id;
}

void bind_texture(int texture_unit, GLuint texture, GLenum target) {
  glActiveTexture(GL_TEXTURE0 + texture_unit);
  glBindTexture(target, texture);
}

GLuint Textures::get(const Texture& texture, const TextureCurves& curves) {
  const Key key{texture.image, texture.mips, texture.sampler.mip_filter != MipFilter::none, curves};
  for (const auto& [known, id] : textures_) {
    if (known == key) return id;
  }
  return textures_.emplace_back(key, upload(key)).second;
}

GLuint Textures::upload(const Key& key) const {
  std::vector<const Image*> levels = {key.image.get()};
  std::vector<Image> generated;
  // A driver averages what a fetch gives, so a chain on another curve is still made here.
  const bool by_driver = driver_mips_ && key.mipmapped && key.mips.empty() &&
                         key.curves.mipmaps == key.curves.before_filter;
  if (key.mipmapped && !by_driver) {
    if (key.mips.empty()) generated = build_mip_levels(*key.image, key.curves.mipmaps);
    for (const Image& level : generated) levels.push_back(&level);
    for (const auto& level : key.mips) levels.push_back(level.get());
  }
  const GLuint texture = upload_texture(levels, key.curves.before_filter, by_driver);
  if (swap_red_blue_) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_BLUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_B, GL_RED);
  }
  return texture;
}

}  // namespace graycard::twin
