// Works backward from some pixels of a frame's picture to the pixels of each step that they need.
#pragma once

#include "range/pixel_set.h"
#include "render/plan.h"

namespace graycard {

/// By the step of `plan`. A shader may read anywhere in its images, so all of those are needed.
std::vector<PixelSet> demands_of(const Frame& frame, const std::vector<PlannedStep>& plan,
                                 const PixelSet& wanted);

}  // namespace graycard
