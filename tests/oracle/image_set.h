// The images of a recording, as the bytes that a GPU would hold.
#pragma once

#include "oracle/sampling.h"

namespace graycard::oracle {

class ImageSet {
 public:
  explicit ImageSet(const std::vector<ImageDescription>& descriptions);

  glm::ivec2 size_of(const ImagePlane& plane) const;
  /// Of a compressed image, those of the texel's block.
  std::uint8_t* bytes(const ImagePlane& plane, glm::ivec2 texel, int sample = 0);
  Vec4 read(const ImagePlane& plane, glm::ivec2 texel, int sample = 0) const;
  void write(const ImagePlane& plane, glm::ivec2 texel, int sample, Vec4 value, unsigned mask = 15);
  /// It reads this set, which must outlast it.
  ViewedImage viewed(const ImageView& view) const;

 private:
  std::size_t offset_of(const ImagePlane& plane, glm::ivec2 texel, int sample) const;

  const std::vector<ImageDescription>& descriptions_;
  std::vector<std::vector<std::vector<std::uint8_t>>> bytes_;  ///< By image and level.
};

}  // namespace graycard::oracle
