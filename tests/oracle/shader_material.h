// Draws an object whose material is a user's shaders, by docs/shaders.md.
#pragma once

#include "oracle/draw.h"

namespace graycard::oracle {

/// Receives a color for the samples of pixel (x, y) that passed every test.
using ColorSink = std::function<void(int x, int y, Vec4 color, const std::vector<int>& samples)>;

void draw_with_shaders(const SceneData& scene, const Object& object, DepthTarget& target,
                       const ColorSink& sink);

}  // namespace graycard::oracle
