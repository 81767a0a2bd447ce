// The steps that move pixels without drawing. Each writes `area` of its target.
#pragma once

#include "render/plane_rows.h"

namespace graycard {

void run_copy(const Copy& copy, const PlaneRows& from, const PlaneRows& to, const PixelBox& area);

/// Its texels are up to date.
void run_blit(Simd simd, const BlitPass& blit, const PlaneRows& to, const PixelBox& area);

/// Where in its source, in texels, a blit reads for a pixel's center along one axis.
double blit_source(const Blit& blit, int axis, int pixel);

}  // namespace graycard
