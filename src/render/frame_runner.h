// Runs a Frame's steps, as far as some pixels need them.
#pragma once

#include "render/pass_runner.h"
#include "render/plan.h"
#include "render/tile_io.h"

namespace graycard {

/// Whether the last step is a pass whose tiles give all of `area` of the output plane.
bool can_encode_tiles(const Frame& frame, const PlannedStep& last, const PixelBox& area);

/// Integers become the numbers that they are, and depth or stencil a gray.
void make_visible(const TexelFormat& format, int count, const Channels& values);

/// Only allocations carry over from one run to the next.
class FrameRunner {
 public:
  /// Makes `image` of `area` of the frame's output plane. Returns how many pixels held a NaN.
  std::uint64_t draw_picture(Simd simd, const Frame& frame, const PixelBox& area, Image& image);

  /// Leaves in the frame's images what `needs` asks for, as it is before the step `end`.
  void run_up_to(Simd simd, const Frame& frame, std::size_t end, const Needs& needs);

  /// One step of a plan, for a caller that looks at the images between them.
  void run_step(Simd simd, const Frame& frame, const PlannedStep& planned) {
    run_step(simd, frame, planned, nullptr);
  }

  /// Brings its views up to date, and finds the attachments that it draws over.
  static Pass prepare(Simd simd, const Frame& frame, const DrawPass& work, const PixelBox& area,
                      const std::set<PlaneKey>& stored);

 private:
  struct Output;

  void run_plan(Simd simd, const Frame& frame, const std::vector<PlannedStep>& plan,
                Output* output);
  void run_step(Simd simd, const Frame& frame, const PlannedStep& planned, Output* output);
  void run_pass(Simd simd, const Frame& frame, const DrawPass& work, const PlannedStep& planned,
                Output* output);

  /// Shadow maps' bins differ in size from the others', so each kind keeps its own allocations.
  PassRunner depth_runner_, color_runner_;
};

}  // namespace graycard
