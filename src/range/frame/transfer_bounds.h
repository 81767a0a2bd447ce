// Copies and blits, on ranges. Each writes `area` of its target.
#pragma once

#include "range/frame/image_bounds.h"
#include "range/profile.h"

namespace graycard {

void bound_copy(const Copy& copy, const PixelBox& area, ImageBounds& images);

void bound_blit(Simd simd, const Profile& profile, const BlitPass& blit, const PixelBox& area,
                ImageBounds& images);

/// Whether each pixel comes from one texel, at that texel's center.
bool is_one_to_one(const Blit& blit);

}  // namespace graycard
