// What decoders do with the pixels of a file whose layout is not ours.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <type_traits>

#include "graycard/image.h"

namespace graycard {

/// With one rounding. For integers 1 is the highest code; they are clamped, and ties round up.
template <typename Word>
Word word_of(double value) {
  if constexpr (std::is_floating_point_v<Word>) {
    return static_cast<Word>(value);
  } else {
    // A tie such as 3 / 10 of 255 may have come out a hair low. No ratio of 16-bit integers is that
    // near a tie without being one.
    constexpr double half = 0.5 + 1e-9;
    constexpr double highest = std::numeric_limits<Word>::max();
    return static_cast<Word>(std::min(std::max(0.0, value), 1.0) * highest + half);
  }
}

/// Pixels from (x, y) on, into an image of rgba8, rgba16 or rgba32f.
inline void store_pixels(Image& image, int x, int y,
                         std::span<const std::array<double, 4>> pixels) {
  const auto store = [&]<typename Word>(Word /*type*/) {
    const std::size_t index = static_cast<std::size_t>(y) * image.width() + x;
    std::uint8_t* to = &image.bytes()[index * 4 * sizeof(Word)];
    for (const std::array<double, 4>& rgba : pixels) {
      for (const double value : rgba) {
        const Word word = word_of<Word>(value);
        std::memcpy(to, &word, sizeof word);
        to += sizeof word;
      }
    }
  };
  if (image.format() == PixelFormat::rgba8) return store(std::uint8_t{});
  if (image.format() == PixelFormat::rgba16) return store(std::uint16_t{});
  store(float{});
}

inline void store_pixel(Image& image, int x, int y, const std::array<double, 4>& rgba) {
  store_pixels(image, x, y, {&rgba, 1});
}

/// The narrowest format that holds every fraction code / highest exactly, or else rgba16.
constexpr PixelFormat format_for_codes(std::uint64_t highest) {
  return 255 % highest == 0 ? PixelFormat::rgba8 : PixelFormat::rgba16;
}

}  // namespace graycard
