// Answers a shader's reads of an image, by the chapter "Image Operations" of Vulkan.
#pragma once

#include <functional>

#include "color/texel_format.h"
#include "oracle/spirv/image_read.h"
#include "scene/recording.h"

namespace graycard::oracle {

/// An image with its view, whose first level and layer are 0.
struct ViewedImage {
  /// Of each level. The third is the depth or the number of layers.
  std::vector<glm::ivec3> sizes;
  std::function<Vec4(int level, glm::ivec3 texel, int sample)> texel;
  int samples = 1;
  TexelFormat format = texel_format_of(FramebufferFormat::float32);
  std::array<Swizzle, 4> swizzle = ImageView().swizzle;
};

Vec4 read_image(const ViewedImage& image, const Sampler& sampler, const spirv::ImageRead& read);

}  // namespace graycard::oracle
