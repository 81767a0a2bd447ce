// The range of each image that a frame's steps hand on, as two more images of the same format.
#pragma once

#include <map>

#include "range/frame/bounds.h"
#include "range/program/uncertain_program.h"
#include "range/raster/kept_depth.h"
#include "render/plan.h"
#include "render/plane_rows.h"

namespace graycard {

/// Both ends of one plane. Several threads may use one at once, on different pixels.
struct PlaneBounds {
  /// Of `columns` of a tile's row that starts at `start`. Column x is at `values[x * stride]`.
  void read(Simd simd, int sample, PixelPoint start, std::uint64_t columns, Bounds* values,
            int stride = 1) const;
  void write(Simd simd, int sample, PixelPoint start, std::uint64_t columns, const Bounds* values,
             int stride = 1) const;
  /// As the picture shows them, if this plane is the output.
  void read_visible(Simd simd, PixelPoint start, std::uint64_t columns, Bounds* values) const;

  PlaneRows low, high;
};

/// One thread at a time may call it.
class ImageBounds {
 public:
  /// Each image is exactly what the frame begins with.
  explicit ImageBounds(const Frame& frame);

  PlaneBounds to_read(const ImagePlane& plane) const;
  PlaneBounds to_write(const ImagePlane& plane);

  /// Brings a view's ends up to date, and lists it in views().
  const ViewBounds& refresh(Simd simd, const ViewTexels& view);
  bool was_drawn(const ViewTexels& view) const {
    return low_.images[view.view.image]->was_edited();
  }
  const std::map<const ViewTexels*, ViewBounds>& views() const { return views_; }
  void forget(const ViewTexels& view) { views_.erase(&view); }

  /// What a pass that loads this depth plane starts from.
  std::shared_ptr<const KeptDepth> depth_of(Simd simd, const ImagePlane& plane);
  /// After to_write(), if that is called too.
  void keep_depth(const ImagePlane& plane, std::shared_ptr<const KeptDepth> depth) {
    depths_[key_of(plane)] = std::move(depth);
  }

 private:
  Frame low_, high_;  ///< They have nothing but images.
  std::map<const ViewTexels*, ViewBounds> views_;
  std::map<PlaneKey, std::shared_ptr<const KeptDepth>> depths_;
};

/// As a plane of depth and stencil holds it.
Bounds as_bounds(const SampleState& state);

}  // namespace graycard
