// From resolved, premultiplied colors to an image's pixels: the one place that encodes.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "color/code_table.h"
#include "frame/frame.h"

namespace graycard {

struct OutputStage {
  /// Stores floats as they come.
  OutputStage() = default;
  OutputStage(const FrameOutput& output, PixelFormat pixel_format);

  PixelFormat format = PixelFormat::rgba32f;
  OutputAlpha alpha = OutputAlpha::premultiplied;
  Curve curve;
  bool already_encoded = false;
  /// For what is left to do on the way to 8 bits.
  const CodeTable* codes = nullptr;
  /// The display curve; empty without one.
  std::vector<float> positions;
  std::array<std::vector<float>, 3> values;
};

/// Writes `count` pixels, and may read a vector past them. Returns how many held a NaN.
int write_pixels(Simd simd, const OutputStage& stage, const std::array<const float*, 4>& channels,
                 int count, std::uint8_t* out);

/// Decodes a multiple of 16 values in place.
void decode_values(Simd simd, Curve curve, std::span<float> values);

}  // namespace graycard
