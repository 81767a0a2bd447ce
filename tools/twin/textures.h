// Images in textures, and the samplers that read them.
#pragma once

#include <vector>

#include "scene/texture.h"
#include "twin/context.h"

namespace graycard::twin {

/// Empty, with nearest filters and clamped edges. It stays bound for further settings.
GLuint create_texture(GLenum format, int width, int height, int levels = 1);

/// `levels` are of one format. A fetch gives texels decoded by `curve`: through an sRGB format
/// where there is one, or else from floats that are decoded here. It stays bound. With `generate`,
/// the driver makes all further levels from the first.
GLuint upload_texture(const std::vector<const Image*>& levels, Curve curve, bool generate = false);

/// Without the bias, which OpenGL ES leaves to shaders, and what only recordings set.
GLuint create_sampler(const Sampler& sampler);
/// With all of it, for desktop OpenGL. `compares`: it is for a shadow sampler.
GLuint create_full_sampler(const Sampler& sampler, bool compares);

void bind_texture(int texture_unit, GLuint texture, GLenum target = GL_TEXTURE_2D);

struct SampledTexture {
  int texture_unit;
  GLuint texture;
  GLuint sampler;
  GLenum target = GL_TEXTURE_2D;

  void bind() const {
    bind_texture(texture_unit, texture, target);
    glBindSampler(texture_unit, sampler);
  }
};

/// Uploads each of the materials' textures once for each way that it is read.
class Textures {
 public:
  Textures(bool swap_red_blue, bool driver_mips)
      : swap_red_blue_(swap_red_blue), driver_mips_(driver_mips) {}

  GLuint get(const Texture& texture, const TextureCurves& curves);

 private:
  struct Key {
    std::shared_ptr<const Image> image;
    std::vector<std::shared_ptr<const Image>> mips;
    bool mipmapped;
    TextureCurves curves;

    bool operator==(const Key&) const = default;
  };

  GLuint upload(const Key& key) const;

  bool swap_red_blue_;
  bool driver_mips_;
  std::vector<std::pair<Key, GLuint>> textures_;
};

}  // namespace graycard::twin
