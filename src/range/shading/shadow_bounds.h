// A scene's light with the least and the most shadow that a conforming GPU may draw.
#pragma once

#include <deque>
#include <vector>

#include "frame/frame.h"
#include "range/profile.h"

namespace graycard {

struct ShadowBounds {
  /// Draws each shadow map several times, and keeps each texel's farthest and nearest depth.
  /// `pass` is the one of `frame` that has built-in materials.
  ShadowBounds(const Frame& frame, const DrawPass& pass, const Profile& profile, Simd simd);
  ShadowBounds(const ShadowBounds&) = delete;
  ShadowBounds& operator=(const ShadowBounds&) = delete;

  Lighting lightest;
  Lighting darkest;
  bool has_shadows = false;

 private:
  std::deque<std::vector<float>> depths_;
};

}  // namespace graycard
