// How many pixels a verdict says little about, and why.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "range/range_renderer.h"

namespace graycard {

/// In 8-bit codes. A pixel is loose when its range is wider in some channel.
inline constexpr double loose_width = 32;

/// Watches a sample of the checked pixels while their range is drawn.
class Looseness {
 public:
  Looseness(const PixelSet& checked, int channels);

  const PixelSet& sample() const { return sample_; }
  /// For RangeRenderer::draw_first(). Call after_first() when that is done.
  RangeRenderer::Witness witness();
  void after_first(const LegalRange& range);

  /// Of the checked pixels, going by the sample.
  std::uint64_t estimate(const LegalRange& range) const;
  bool is_loose(const LegalRange& range, int x, int y) const {
    return range.width(channels_, x, y) > loose_width;
  }

  /// If `loose_pixels` are many.
  std::optional<std::string> warning(const LegalRange& range, std::uint64_t loose_pixels,
                                     const RangeRenderer& renderer, bool is_recording) const;

 private:
  std::uint64_t checked_;
  int channels_;
  PixelSet sample_;
  std::map<std::pair<int, int>, Doubt> doubts_;  ///< Of the sample, by x and y.
};

}  // namespace graycard
