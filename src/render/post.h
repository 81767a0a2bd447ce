// The passes between the resolve and the output.
#pragma once

#include <span>

#include "color/pipeline.h"
#include "graycard/execution.h"
#include "texture/planar_image.h"

namespace graycard {

/// How far a pixel's result looks, in pixels. A region that is rendered with this margin, as far as
/// the image has one, gets the same bits as the whole image.
int post_reach(std::span<const PostPass> passes);

/// Runs the passes in order and in parallel, rounding to `format` after each.
void apply_post(std::span<const PostPass> passes, FramebufferFormat format, Simd simd,
                PlanarImage& image);

}  // namespace graycard
