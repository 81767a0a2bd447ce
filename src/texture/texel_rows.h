// Between a row of texels in any uncompressed format and floats, a row for each channel.
#pragma once

#include <array>
#include <cstdint>

#include "color/texel_format.h"
#include "graycard/execution.h"

namespace graycard {

using Channels = std::array<float*, 4>;
using ConstChannels = std::array<const float*, 4>;

/// Channels that are null are skipped. It may write a vector past the end of the others.
void unpack_texels(Simd simd, const TexelFormat& format, const std::uint8_t* bytes, int count,
                   const Channels& values);

/// It may read a vector past the end of each channel that the format has.
void pack_texels(Simd simd, const TexelFormat& format, const ConstChannels& values, int count,
                 std::uint8_t* bytes);

}  // namespace graycard
