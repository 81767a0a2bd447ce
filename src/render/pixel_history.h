// Everything that went into one pixel, back through the passes that it came from.
#pragma once

#include <vector>

#include "render/frame_runner.h"
#include "render/pass_history.h"

namespace graycard {

/// One step's part in one pixel of a plane. It points into the frame.
struct StepHistory : PassHistory {
  const FrameStep* step;
  const ImageDescription* image;
  ImagePlane plane;
  PixelPoint pixel;
  /// The entry that drew over this pixel, copied it or sampled it.
  std::optional<std::size_t> used_by;
};

struct PixelHistory {
  PixelPoint pixel;
  /// The last step to write it comes first. Empty if none does. Built-in post passes and shadow
  /// maps are left out.
  std::vector<StepHistory> passes;
  LinearRgba light;  ///< What a float image holds.
  std::array<std::uint8_t, 4> codes;
};

/// From a pixel of the output plane. Of each image that a fragment which passed its tests has read,
/// the texel with the most weight is followed, or one that is NaN. It ends after a few dozen steps.
std::vector<StepHistory> trace_back(Simd simd, const Frame& frame, FrameRunner& runner,
                                    PixelPoint pixel);

}  // namespace graycard
