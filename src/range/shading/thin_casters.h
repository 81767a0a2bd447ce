// The shadows of slivers and of needles' tips, which a few shifts of a shadow map step over.
#pragma once

#include <span>

#include "frame/frame.h"
#include "range/profile.h"

namespace graycard {

/// Lowers `depths`, which are those of the pass's area, wherever such a caster may cover a texel.
void include_thin_casters(Simd simd, const DrawPass& pass, const Profile& profile,
                          std::span<float> depths);

}  // namespace graycard
