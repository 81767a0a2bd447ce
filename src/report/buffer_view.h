// The renderer's buffers as pictures, for files that cannot hold their raw values.
#pragma once

#include "render/request.h"

namespace graycard {

/// An opaque rgba8 image, black where nothing was drawn. Depth is stretched to the range that
/// is not `clear_depth`, normals are n / 2 + 1/2, uvs repeat, levels of detail run through the
/// rainbow, and each object or triangle has a color of its own.
Image view_buffer(Buffer buffer, const Image& values, float clear_depth);

}  // namespace graycard
