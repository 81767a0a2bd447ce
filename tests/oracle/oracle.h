// The oracle: the rules of docs/rendering-rules.md, one primitive and one sample at a time, in
// double precision. It is written to be read beside them, and is slow on purpose.
//
// With the real renderer it shares the scene's data, the views of shadow maps, the prefiltered
// environment maps and the SPIR-V of shaders. It shares no raster, sampling, mip, shading,
// blending, post or encoding code.
#pragma once

#include "oracle/grid.h"
#include "scene/scene_data.h"

namespace graycard::oracle {

struct Result {
  Picture light;    ///< What a float format holds.
  Picture encoded;  ///< What an integer format holds, before it is clamped and rounded.
};

Result render(const SceneData& scene);

}  // namespace graycard::oracle
