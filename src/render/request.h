// What to draw in one frame, and what else to bring back from it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "graycard/render.h"

namespace graycard {

/// What the last primitive to write a pixel's first sample had there. Each is an rgba32f image with
/// alpha 1 where something was drawn and all zeros elsewhere, but for `depth`, which is everywhere.
enum class Buffer {
  depth,     ///< In red, green and blue.
  normal,    ///< The unit normal that lighting used, in world space.
  uv,        ///< The first set, in red and green.
  lod,       ///< Of the material's first texture, unclamped; in red, green and blue.
  object,    ///< The index in the scene's `objects`, in red, green and blue.
  triangle,  ///< The index in its mesh, in red, green and blue.
};

struct FrameRequest {
  PixelFormat format = PixelFormat::rgba8;
  std::optional<Rect> region;
  Execution execution;
};

struct FrameStats {
  std::uint64_t primitives = 0;  ///< Submitted, counting every instance.
  std::uint64_t nan_pixels = 0;  ///< Written as 0.
};

}  // namespace graycard
