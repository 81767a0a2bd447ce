#include "oracle/image_set.h"

#include <algorithm>

#include "oracle/texels.h"

namespace graycard::oracle {

ImageSet::ImageSet(const std::vector<ImageDescription>& descriptions)
    : descriptions_(descriptions) {
  for (const ImageDescription& image : descriptions) {
    auto& levels = bytes_.emplace_back();
    for (int level = 0; level < image.levels; ++level) {
      levels.emplace_back(image.slice_bytes(level) * image.slices_at(level));
      if (level >= std::ssize(image.contents)) continue;
      const std::span<const std::uint8_t> given = image.contents[level].bytes;
      std::copy_n(given.begin(), std::min(given.size(), levels.back().size()),
                  levels.back().begin());
    }
  }
}

glm::ivec2 ImageSet::size_of(const ImagePlane& plane) const {
  const ImageDescription& image = descriptions_[plane.image];
  return {image.width_at(plane.level), image.height_at(plane.level)};
}

std::size_t ImageSet::offset_of(const ImagePlane& plane, glm::ivec2 texel, int sample) const {
  const ImageDescription& image = descriptions_[plane.image];
  const int block = image.format.bc == 0 ? 1 : 4;
  const glm::ivec2 blocks = (size_of(plane) + block - 1) / block;
  const int index = (plane.slice * blocks.y + texel.y / block) * blocks.x + texel.x / block;
  return (index * image.samples + sample) * std::size_t{image.format.bytes};
}

std::uint8_t* ImageSet::bytes(const ImagePlane& plane, glm::ivec2 texel, int sample) {
  return &bytes_[plane.image][plane.level].at(offset_of(plane, texel, sample));
}

Vec4 ImageSet::read(const ImagePlane& plane, glm::ivec2 texel, int sample) const {
  return decode_texel(plane.format,
                      &bytes_[plane.image][plane.level].at(offset_of(plane, texel, sample)),
                      texel.y % 4 * 4 + texel.x % 4);
}

void ImageSet::write(const ImagePlane& plane, glm::ivec2 texel, int sample, Vec4 value,
                     unsigned mask) {
  encode_texel(plane.format, value, bytes(plane, texel, sample), mask);
}

ViewedImage ImageSet::viewed(const ImageView& view) const {
  const ImageDescription& image = descriptions_[view.image];
  ViewedImage viewed = {.samples = image.samples, .format = view.format, .swizzle = view.swizzle};
  for (int level = view.first_level; level < view.first_level + view.levels; ++level) {
    viewed.sizes.emplace_back(size_of({view.image, level}),
                              image.is_volume ? image.slices_at(level) : view.layers);
  }
  viewed.texel = [this, view](int level, glm::ivec3 texel, int sample) {
    return read({view.image, view.first_level + level, view.first_layer + texel.z, view.format},
                texel, sample);
  };
  return viewed;
}

}  // namespace graycard::oracle
