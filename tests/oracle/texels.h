// The bytes of one texel or vertex, by Khronos' Data Format Specification.
#pragma once

#include <cstdint>

#include "color/texel_format.h"
#include "oracle/grid.h"

namespace graycard::oracle {

/// Linear values, or integers as their numbers. Depth and stencil are red and green. Of a
/// compressed block, `index` is the texel, counted by rows. BC6H and BC7 are not known here.
Vec4 decode_texel(const TexelFormat& format, const std::uint8_t* bytes, int index = 0);

/// Writes the channels in `mask`, whose lowest bit is red.
void encode_texel(const TexelFormat& format, Vec4 value, std::uint8_t* bytes, unsigned mask = 15);

}  // namespace graycard::oracle
