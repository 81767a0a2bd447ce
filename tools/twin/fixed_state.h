// Fixed-function state, in OpenGL's words.
#pragma once

#include "scene/pipeline_state.h"
#include "twin/context.h"

namespace graycard::twin {

GLenum gl_comparison(DepthTest test);

void set_depth(DepthTest test, bool write, const DepthBias& bias);
void set_culling(Cull cull);
void set_stencil(const std::optional<Stencil>& stencil);
/// With its write mask. Desktop OpenGL only.
void set_blend(GLuint attachment, const Blend& blend);

}  // namespace graycard::twin
