// Runs a recording's steps on ranges, so that each image carries its range to those that read it.
#pragma once

#include "range/frame/pass_bounds.h"
#include "render/frame_runner.h"

namespace graycard {

class FrameBounds {
 public:
  /// All of the arguments must outlive it. Drawing overwrites the frame's own images.
  FrameBounds(const Frame& frame, Simd simd, const Profile& profile, const Quirks& quirks,
              PreparedAssets& assets, ErrorPrograms& programs, PassMemory& memory);

  /// Gives each image its complete range, as far as `wanted` of the output plane depend on it.
  /// If the last step is a pass that makes those by itself, returns that, ready to draw.
  /// A thorough effort goes only to the texels around the same places in each image.
  std::optional<BoundedPass> draw(const PixelSet& wanted, PixelFormat capture, Effort effort);

  bool has_lines() const { return has_lines_; }
  PlaneBounds output() const { return images_->to_read(frame_.output.plane); }

 private:
  BoundedPass prepare(const PlannedStep& planned);
  void draw_pass(const PlannedStep& planned, const PixelSet& wanted, const PixelSet& thorough);
  void forget_views(const PlannedStep& planned);

  const Frame& frame_;
  Simd simd_;
  const Profile& profile_;
  const Quirks& quirks_;
  PreparedAssets& assets_;
  ErrorPrograms& programs_;
  PassMemory& memory_;

  std::vector<PlannedStep> plan_;
  bool has_lines_ = false;
  /// The depth planes that a pass draws over, and the images that anything else reads.
  std::set<PlaneKey> loaded_depths_;
  std::set<std::uint32_t> read_images_;
  std::map<const ViewTexels*, std::size_t> last_readers_;
  FrameRunner exact_;
  std::optional<ImageBounds> images_;
};

}  // namespace graycard
