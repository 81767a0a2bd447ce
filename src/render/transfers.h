// The steps that move pixels without drawing. Each writes `area` of its target.
#pragma once

#include "render/plane_rows.h"

namespace graycard {

void run_copy(const Copy& copy, const PlaneRows& from, const PlaneRows& to, const PixelBox& area);

/// What a blit gives up to a batch of pixels of one row. `offset` is in texels.
void sample_for_blit(Simd simd, const Blit& blit, const ViewTexels& texels, PixelPoint first,
                     int count, BatchColors& colors, glm::vec2 offset = glm::vec2(0));

/// Its texels are up to date.
void run_blit(Simd simd, const BlitPass& blit, const PlaneRows& to, const PixelBox& area);

/// Where in its source, in texels, a blit reads for a pixel's center along one axis.
double blit_source(const Blit& blit, int axis, int pixel);

}  // namespace graycard
