// A frame: steps that draw into images, with Vulkan's meaning. Scenes and recordings are both
// lowered to one, and it is all that the renderer knows.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frame/draw_list.h"
#include "scene/recording.h"
#include "scene/scene_data.h"
#include "shade/lighting.h"
#include "texture/view_texels.h"

namespace graycard {

/// How a color attachment holds its values.
struct Storage {
  /// Correct, in floats.
  Storage() = default;
  explicit Storage(const ColorPipeline& pipeline);
  explicit Storage(const TexelFormat& texels)
      : format(texels), first_sample_only(texels.is_integer()) {}

  Curve held;  ///< Fragments are encoded by this before they are blended.
  TexelFormat format =
      texel_format_of(FramebufferFormat::float32);  ///< The held values are rounded to it.
  Curve resolve;  ///< Samples are encoded by this to be averaged, and the mean is decoded.
  bool first_sample_only = false;  ///< For values that cannot be averaged.
};

/// A scene's: it is premultiplied, and goes through the storage's curve.
struct Background {
  LinearRgba color;
  const ShadingEnvironment* environment = nullptr;  ///< Stands in for the color.
};

struct ColorTarget : ColorAttachment {
  Storage storage;
  std::optional<Background> background;  ///< In place of `clear`.

  bool loads() const { return !clear && !background; }
};

struct DrawPass {
  std::vector<std::optional<ColorTarget>> colors;
  /// With fewer samples than the pass, it keeps the first.
  std::optional<DepthAttachment> depth;
  PixelBox area{};
  int samples = 1;
  glm::dmat4 screen_from_world{1};  ///< For the draws that have no vertex shader.
  std::shared_ptr<const DrawList> list;
  /// What its shaders sample, and the shadow maps that built-in materials read.
  std::vector<std::shared_ptr<ViewTexels>> views;
  std::vector<ImagePlane> shadow_maps;
  const Lighting* lighting = nullptr;  ///< Of built-in materials. Its shadows are in that order.

  bool loads_depth() const {
    return depth && ((depth->plane.format.has_depth() && !depth->clear_depth) ||
                     (depth->plane.format.has_stencil() && !depth->clear_stencil));
  }
};

struct BlitPass : Blit {
  std::shared_ptr<ViewTexels> texels;  ///< Of `from`.
};

/// One of a scene's post passes, in place, on an image that is held as light.
struct LightPass {
  ImagePlane plane;
  PostPass pass;
  FramebufferFormat rounding;
};

struct FrameStep {
  std::string name;
  std::size_t index = 0;  ///< As RecordedStep's.
  std::variant<DrawPass, Copy, BlitPass, LightPass> work;
};

/// From an image of the frame to the picture.
struct FrameOutput {
  ImagePlane plane;
  bool flip_y = false;
  OutputAlpha alpha = OutputAlpha::premultiplied;  ///< This one leaves the values as they are.
  Curve curve;                                     ///< That integer pictures are encoded by.
  Curve held;                   ///< That the image's values are on: linear, or `curve`.
  Curve label = Curve::srgb();  ///< What integer pictures are said to be on.
  std::optional<DisplayCurve> display;
};

struct Frame {
  const ImageDescription& output_image() const { return images[output.plane.image]->description; }
  PixelBox box_of(const ImagePlane& plane) const {
    const ImageDescription& image = images[plane.image]->description;
    return {0, 0, image.width_at(plane.level), image.height_at(plane.level)};
  }
  /// Returns its first plane.
  ImagePlane add_image(ImageDescription image);

  std::string file;  ///< For messages.
  std::vector<std::shared_ptr<ImageMemory>> images;
  std::vector<FrameStep> steps;
  FrameOutput output;
  std::uint64_t primitive_count = 0;  ///< Counting every instance, and no shadow caster twice.
};

/// As DepthTile::highest_code.
inline float highest_depth_code(const TexelFormat& format) {
  const Channel depth = format.channels[0];
  return depth.numeric == Numeric::unorm ? static_cast<float>((1 << depth.bits) - 1) : 0;
}

inline PixelBox box_of(const Rect& rect) {
  return {rect.x, rect.y, rect.x + rect.width, rect.y + rect.height};
}

}  // namespace graycard
