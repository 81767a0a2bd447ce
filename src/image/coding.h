// Whether every decoder gets the same texels from a file.
#pragma once

#include "color/texel_format.h"

namespace graycard {

enum class Coding {
  exact,
  lossy,   ///< JPEG, and lossy WebP and AVIF. Decoders round their transforms differently.
  blocks,  ///< BC1 to BC5, whose palettes a GPU may approximate.
};

inline Coding coding_of(const TexelFormat& format) {
  return format.bc >= 1 && format.bc <= 5 ? Coding::blocks : Coding::exact;
}

}  // namespace graycard
