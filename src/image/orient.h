// Mirror images, for files and captures whose first pixel is not the top left one.
#pragma once

#include "graycard/image.h"

namespace graycard {

/// Top for bottom.
void flip_rows(Image& image);
/// Left for right.
void flip_columns(Image& image);
Image transposed(const Image& image);

}  // namespace graycard
