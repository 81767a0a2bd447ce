// The draws of a scene's objects whose material has the user's shaders.
#pragma once

#include "frame/draw_list.h"
#include "shade/material_shader.h"

namespace graycard {

/// `list` has a draw for each of the scene's objects, and a state without a shader for each such
/// material. An object whose fragment shader reads its own matrices gets a state of its own.
void add_programs(const SceneData& scene, const TexelSource& texels, DrawList& list);

}  // namespace graycard
