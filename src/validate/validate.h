// Validation for callers inside the library, which share assets between scenes.
#pragma once

#include <memory>

#include "graycard/validate.h"

namespace graycard {

class PreparedAssets;

/// As the public validate(). Textures that only a diagnosis needs are not kept in `assets`.
ValidateResult validate(const SceneData& scene, const Image& capture,
                        const ValidateOptions& options,
                        const std::shared_ptr<PreparedAssets>& assets);

}  // namespace graycard
