// From what was loaded to a Frame.
#pragma once

#include "frame/frame.h"
#include "frame/prepared_assets.h"

namespace graycard {

/// Shadow maps, the objects' pass, and post passes; or the scene's recording. The frame points into
/// `scene` and `assets`. `simd` only chooses the layouts that are faster there.
Frame lower(const SceneData& scene, PreparedAssets& assets, Simd simd);

Frame lower_recording(const Recording& recording);

}  // namespace graycard
