// What decoders do with the pixels of a file whose layout is not ours.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "graycard/image.h"

namespace graycard {

/// Into an image of rgba8, rgba16 or rgba32f, with one rounding. For integers 1 is the highest
/// code; they are clamped, and ties round up.
inline void store_pixel(Image& image, int x, int y, const std::array<double, 4>& rgba) {
  const auto store = [&](auto zero, double highest) {
    std::array<decltype(zero), 4> pixel{};
    for (std::size_t c = 0; c < 4; ++c) {
      // A tie such as 3 / 10 of 255 may have come out a hair low. No ratio of 16-bit integers is
      // that near a tie without being one.
      constexpr double half = 0.5 + 1e-9;
      pixel[c] = static_cast<decltype(zero)>(
          highest == 0 ? rgba[c] : std::clamp(rgba[c], 0.0, 1.0) * highest + half);
    }
    const std::size_t index = static_cast<std::size_t>(y) * image.width() + x;
    std::memcpy(&image.bytes()[index * sizeof pixel], pixel.data(), sizeof pixel);
  };
  if (image.format() == PixelFormat::rgba8) return store(std::uint8_t{}, 255);
  if (image.format() == PixelFormat::rgba16) return store(std::uint16_t{}, 65535);
  store(float{}, 0);
}

/// The narrowest format that holds every fraction code / highest exactly, or else rgba16.
constexpr PixelFormat format_for_codes(std::uint64_t highest) {
  return 255 % highest == 0 ? PixelFormat::rgba8 : PixelFormat::rgba16;
}

}  // namespace graycard
