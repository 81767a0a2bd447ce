// Collects what all rasterizers draw into one plane. Until the last is done, the plane itself must
// stay as the pass found it.
#pragma once

#include <functional>

#include "range/frame/tile_bounds.h"

namespace graycard {

class GatheredPlane {
 public:
  /// Gives the range of a pixel's sample, as it is to be written.
  using Source = std::function<Bounds(const TileBounds&, int pixel, int sample)>;

  /// With `holds_words`, ends are joined in the order of their bits. `wanted` must outlive it.
  GatheredPlane(const ImagePlane& plane, const PixelSet& wanted, int samples, bool holds_words,
                Source source);

  /// Threads may add different tiles at once.
  void add(PixelPoint origin, const TileBits& rows, const TileBounds& tile, bool is_first);
  void store(Simd simd, ImageBounds& images);

 private:
  ImagePlane plane_;
  const PixelSet& wanted_;
  int samples_;
  bool holds_words_;
  Source source_;
  /// By tile, then wanted pixel, then sample.
  std::vector<std::vector<Bounds>> tiles_;
};

GatheredPlane gather_samples(const ImagePlane& plane, const PixelSet& wanted,
                             std::size_t attachment, int samples, const BoundedAttachment& bounded);
GatheredPlane gather_resolved(const ImagePlane& plane, const PixelSet& wanted,
                              std::size_t attachment, const Target& target);
GatheredPlane gather_depth(const ImagePlane& plane, const PixelSet& wanted, int samples);

}  // namespace graycard
