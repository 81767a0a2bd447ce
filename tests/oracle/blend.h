// What is done to each sample after shading: comparisons, stencil operations and blending.
#pragma once

#include "color/texel_format.h"
#include "oracle/grid.h"
#include "scene/pipeline_state.h"

namespace graycard::oracle {

bool passes(DepthTest test, double incoming, double stored);

/// The new value, with the face's write mask applied.
int after_stencil_op(const StencilFace& face, StencilOp op, int stored);

/// `second` is the shader's output of index 1.
Vec4 blended(const Blend& blend, const TexelFormat& format, Vec4 source, Vec4 second, Vec4 held);

}  // namespace graycard::oracle
