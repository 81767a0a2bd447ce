// A recording's images as textures, and the ways to read and write them.
#pragma once

#include <map>
#include <vector>

#include "scene/recording.h"
#include "twin/recording/formats.h"
#include "twin/textures.h"

namespace graycard::twin {

class RecordedImages {
 public:
  explicit RecordedImages(const std::vector<ImageDescription>& images) : images_(images) {}

  const ImageDescription& operator[](std::uint32_t image) const { return images_[image]; }
  /// The whole of a plane.
  Rect area_of(const ImagePlane& plane) const;

  /// Gives the images that are drawn or copied into what they hold when the frame begins.
  void reset() const;

  /// A new framebuffer, with the colors as its draw buffers. It stays bound.
  GLuint framebuffer(const std::vector<std::optional<ImagePlane>>& colors,
                     const std::optional<ImagePlane>& depth);

  /// The unit as a sampler of that `type` must have it. Where that takes a copy of the image, or if
  /// `snapshot` asks for one, the command that makes it is added to `copies`.
  SampledTexture sampled(const TextureUnit& unit, const ImageType& type, int texture_unit,
                         bool snapshot, std::vector<Command>& copies);

  Command copy(const Copy& copy);

  /// The whole image, in the plane's format.
  GLuint texture(const ImagePlane& plane);

 private:
  /// Made when it is first needed, so that an image that no step uses may have any format.
  GLuint texture(std::uint32_t image);
  void fill(std::uint32_t image, GLuint texture) const;
  GLuint buffer_texture(const ImageView& view, std::vector<Command>& copies);

  const std::vector<ImageDescription>& images_;
  std::map<std::uint32_t, GLuint> textures_;
  std::map<std::uint32_t, GLuint> written_;
  /// The copies for shaders to read, by image and texture target.
  std::map<std::pair<std::uint32_t, GLenum>, GLuint> stand_ins_;
};

}  // namespace graycard::twin
