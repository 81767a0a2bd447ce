// The resolved frame as the post passes hold it.
#pragma once

#include <cstddef>
#include <vector>

namespace graycard {

/// Premultiplied red, green, blue and alpha, a plane of floats each. Rows are padded, so that a
/// kernel may read and write whole vectors past `width`; what the padding holds means nothing.
struct PlanarImage {
  static constexpr int channels = 4;
  static constexpr int row_multiple = 64;

  /// It may hold only a part of the frame, which starts here.
  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;
  std::size_t stride = 0;  ///< Floats from one row to the next.
  std::vector<float> values;
  /// One plane of working space for the passes, kept here so that frames share its allocation.
  std::vector<float> scratch;

  /// Leaves the pixels unspecified. Never gives memory back.
  void resize(int new_width, int new_height) {
    width = new_width;
    height = new_height;
    stride = static_cast<std::size_t>(width + row_multiple - 1) / row_multiple * row_multiple;
    // One vector more, for a reader that starts inside the last row.
    values.resize(stride * height * channels + 16);
  }

  float* row(int channel, int y) { return &values[(channel * height + y) * stride]; }
  const float* row(int channel, int y) const { return &values[(channel * height + y) * stride]; }
};

}  // namespace graycard
