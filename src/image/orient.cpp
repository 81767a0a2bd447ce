#include "image/orient.h"

#include <algorithm>

namespace graycard {

void flip_rows(Image& image) {
  for (int top = 0, bottom = image.height() - 1; top < bottom; ++top, --bottom) {
    std::swap_ranges(image.row(top).begin(), image.row(top).end(), image.row(bottom).begin());
  }
}

void flip_columns(Image& image) {
  const std::size_t size = bytes_per_pixel(image.format());
  for (int y = 0; y < image.height(); ++y) {
    std::uint8_t* row = image.row(y).data();
    for (int left = 0, right = image.width() - 1; left < right; ++left, --right) {
      std::swap_ranges(row + left * size, row + (left + 1) * size, row + right * size);
    }
  }
}

Image transposed(const Image& image) {
  const std::size_t size = bytes_per_pixel(image.format());
  Image result(image.height(), image.width(), image.format(), image.curve());
  for (int y = 0; y < image.height(); ++y) {
    const auto row = image.row(y);
    for (int x = 0; x < image.width(); ++x) {
      std::copy_n(&row[x * size], size, &result.row(x)[y * size]);
    }
  }
  return result;
}

}  // namespace graycard
