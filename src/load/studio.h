// Lighting for a model that brings none.
#pragma once

#include "scene/scene_data.h"

namespace graycard {

/// Adds a key and a fill light, placed by the scene's view, and soft light from all around: an
/// environment for `pbr` materials, so that metals have something to reflect, or else ambient.
void add_studio_lighting(SceneData& scene);

/// A gray against which both black and white show.
SceneColor studio_background();

}  // namespace graycard
