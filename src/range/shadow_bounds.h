// A scene's light with the least and the most shadow that a conforming GPU may draw.
#pragma once

#include "range/profile.h"
#include "render/prepared_scene.h"

namespace graycard {

struct ShadowBounds {
  /// Draws each shadow map several times, and keeps each texel's farthest and nearest depth.
  ShadowBounds(const PreparedScene& scene, const Profile& profile, Simd simd);

  Lighting lightest;
  Lighting darkest;
  bool has_shadows = false;
};

}  // namespace graycard
