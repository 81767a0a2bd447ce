// The conforming rasterizers whose coverage the legal range takes in. Each is watertight, so a
// crack in a mesh never becomes legal, as it would if each edge had a margin of its own.
#pragma once

#include <vector>

#include "range/profile.h"
#include "raster/assemble.h"
#include "scene/scene_data.h"

namespace graycard {

/// graycard's own comes first, and then the likeliest. Their scissors are the whole image.
std::vector<Viewport> legal_viewports(const SceneData& scene, const Profile& profile);

/// With the image moved right and down, in pixels.
glm::dmat4 shifted(const glm::dmat4& screen_from_world, double x, double y);

inline constexpr std::array<SubpixelPoint, 4> diagonals = {{{1, 1}, {-1, -1}, {1, -1}, {-1, 1}}};

}  // namespace graycard
