#include "frame/frame.h"

namespace graycard {

Storage::Storage(const ColorPipeline& pipeline) {
  FramebufferFormat working = pipeline.working_format();
  if (pipeline.encoded_blending) {
    held = pipeline.output_curve();
    // The values are already encoded, so an sRGB target's bytes hold them as they are.
    if (working == FramebufferFormat::srgb8) working = FramebufferFormat::unorm8;
  } else if (pipeline.encoded_resolve) {
    resolve = pipeline.output_curve();
  }
  format = texel_format_of(working);
}

ImagePlane Frame::add_image(ImageDescription image) {
  const ImagePlane plane = {.image = static_cast<std::uint32_t>(images.size()),
                            .format = image.format};
  images.push_back(std::make_shared<ImageMemory>(std::move(image)));
  return plane;
}

}  // namespace graycard
