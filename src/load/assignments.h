// `--set` on a scene, where it reaches into a model.
#pragma once

#include <string>
#include <vector>

#include "load/json/sections.h"

namespace graycard {

/// As JsonDocument::set for each, except where a pointer leads to a light, a material or a texture
/// of a model. Then it may go by name or index, `null` takes away what the model has, and a bare
/// model's lights come first in `/lights`.
void apply_assignments(const std::vector<std::string>& assignments, JsonDocument& document,
                       SceneLoad& load);

}  // namespace graycard
