// The shadows of slivers and of needles' tips, and the gaps between them, which a few shifts of a
// shadow map step over.
#pragma once

#include <vector>

#include "frame/frame.h"
#include "range/profile.h"

namespace graycard {

/// Each texel's farthest depth and its nearest.
struct ShadowDepths {
  std::vector<float>& lightest;
  std::vector<float>& darkest;
};

/// Widens the depths of the map that `pass` draws, at the texels that such a caster is near.
void include_thin_casters(Simd simd, const DrawPass& pass, const Profile& profile,
                          const ShadowDepths& depths);

}  // namespace graycard
