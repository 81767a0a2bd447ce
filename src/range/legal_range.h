// The least and the greatest legal value of each channel, as two images in the capture's format.
#pragma once

#include "graycard/validate.h"
#include "range/pixel_set.h"

namespace graycard {

/// A capture, and how many of its channels count: 4, or 3 without alpha.
struct Capture {
  const Image& image;
  int channels;
};

class LegalRange {
 public:
  LegalRange(int width, int height, PixelFormat format)
      : low_(width, height, format, {}), high_(low_) {}
  /// Just the exact rendering, give or take `codes` in the colors of an 8-bit format.
  LegalRange(const Image& exact, int codes);

  const Image& low() const { return low_; }
  const Image& high() const { return high_; }

  /// Widens the range at the `columns` of a tile's row that starts at `start`, to hold two lists
  /// of pixels, each with one for each of those columns. With `replaces`, what it held is
  /// forgotten.
  void include(PixelPoint start, std::uint64_t columns, const std::uint8_t* firsts,
               const std::uint8_t* seconds, bool replaces);

  /// Takes from `pixels` those at which the capture is inside the range.
  void keep_outside(const Capture& capture, PixelSet& pixels) const;

  /// Of the widest of the first `channels`, in 8-bit codes.
  double width(int channels, int x, int y) const;

  OutsidePixel describe(const Image& capture, int x, int y) const;
  /// How far the farthest channel is outside, in 8-bit codes. NaN for a capture that has one.
  double excess(const Capture& capture, int x, int y) const;

 private:
  Image low_;
  Image high_;
};

}  // namespace graycard
