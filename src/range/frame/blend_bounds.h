// Vulkan's blend factors and operations, on ranges.
#pragma once

#include "range/frame/bounds.h"
#include "scene/pipeline_state.h"

namespace graycard {

struct BlendTerms {
  Bounds source, destination, constant, second_source;
};

/// Of all four channels, whatever the write mask.
Bounds blend_bounds(const Blend& blend, BlendTerms terms);

}  // namespace graycard
