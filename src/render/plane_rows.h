// One plane of an image as rows of floats, whatever it is held as.
#pragma once

#include "frame/frame.h"
#include "texture/texel_rows.h"

namespace graycard {

/// Several threads may use one at once, on different pixels.
class PlaneRows {
 public:
  static PlaneRows to_read(const Frame& frame, const ImagePlane& plane);
  /// Unless it `keeps` what the plane holds, only what is then written in `area` means anything.
  static PlaneRows to_write(const Frame& frame, const ImagePlane& plane, const PixelBox& area,
                            bool keeps);

  /// Both may touch a vector past the end of each of `values`.
  void read(Simd simd, int sample, PixelPoint first, int count, const Channels& values) const;
  void write(Simd simd, int sample, PixelPoint first, int count, const ConstChannels& values) const;

  const std::uint8_t* bytes_at(int sample, PixelPoint pixel) const {
    return source_ + offset_of(sample, pixel);
  }
  std::uint8_t* bytes_to_write_at(int sample, PixelPoint pixel) const {
    return target_ + offset_of(sample, pixel);
  }

  TexelFormat format;
  int samples;
  PlanarImage* light;  ///< If the image is held so.

 private:
  PlaneRows(ImageMemory& memory, const ImagePlane& plane);

  std::size_t offset_of(int sample, PixelPoint pixel) const {
    return ((sample * height_ + pixel.y) * width_ + pixel.x) * format.bytes;
  }

  std::size_t width_;
  std::size_t height_;
  const std::uint8_t* source_ = nullptr;
  std::uint8_t* target_ = nullptr;
};

/// Working space for a row of `width` pixels.
class RowOfFloats {
 public:
  explicit RowOfFloats(int width) : stride_(width + 16), values_(4 * stride_) {}

  Channels channels() {
    return {&values_[0], &values_[stride_], &values_[2 * stride_], &values_[3 * stride_]};
  }

 private:
  std::size_t stride_;
  std::vector<float> values_;
};

inline ConstChannels read_only(const Channels& rows) {
  return {rows[0], rows[1], rows[2], rows[3]};
}

}  // namespace graycard
