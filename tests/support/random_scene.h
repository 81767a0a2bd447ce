// Small random scenes. A seed gives the same scene on every machine: no libm function is used.
#pragma once

#include "scene/scene_data.h"
#include "support/random.h"

namespace graycard::test {

/// What a scene may use beyond opaque, unlit triangles in pixel coordinates, many of whose corners
/// lie on sample positions and on ties of snapping.
namespace feature {
enum : std::uint32_t {
  camera = 1U << 0,  ///< Perspective and parallel views, and objects with transforms.
  clipping = 1U << 1,
  msaa = 1U << 2,
  lines = 1U << 3,  ///< And points.
  vertex_colors = 1U << 4,
  depth_state = 1U << 5,
  blending = 1U << 6,  ///< And a translucent background, and each `output.alpha`.
  mask = 1U << 7,
  textures = 1U << 8,  ///< Color textures of each format and wrap, filtered linearly.
  nearest = 1U << 9,
  anisotropy = 1U << 10,
  roles = 1U << 11,   ///< Textures in every role.
  lights = 1U << 12,  ///< With `lambert` and `blinn_phong`.
  pbr = 1U << 13,
  shadows = 1U << 14,
  environment = 1U << 15,
  pipeline = 1U << 16,  ///< All of `color_pipeline` but the framebuffer's format.
  float16 = 1U << 17,
  eight_bits = 1U << 18,  ///< srgb8 and unorm8 framebuffers.
  post = 1U << 19,
  display = 1U << 20,
  all = (1U << 21) - 1,
  /// r11g11b10f and rgb10a2 framebuffers. It is not in `all`, whose value seeds recorded scenes.
  packed = 1U << 21,
};
}  // namespace feature

using Features = std::uint32_t;

SceneData random_scene(std::uint64_t seed, Features features);

/// Noise. A float image has colors up to 4.
std::shared_ptr<const Image> random_image(Random& random, int width, int height,
                                          PixelFormat format);

}  // namespace graycard::test
