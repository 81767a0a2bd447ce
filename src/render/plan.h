// Works backward from the pixels that are wanted to the steps that they depend on. A step that
// reaches none of them is not run, and an attachment that nothing reads never leaves the tile.
#pragma once

#include <map>
#include <set>
#include <span>
#include <tuple>
#include <vector>

#include "frame/frame.h"

namespace graycard {

/// Image, level and slice.
using PlaneKey = std::tuple<std::uint32_t, int, int>;
inline PlaneKey key_of(const ImagePlane& plane) { return {plane.image, plane.level, plane.slice}; }

/// The pixels of each plane that must be right.
using Needs = std::map<PlaneKey, PixelBox>;

struct PlannedStep {
  std::size_t step;
  PixelBox area;
  std::set<PlaneKey> stored;  ///< Those that it writes and that are read later.
  std::set<PlaneKey> kept;    ///< Of these, the ones whose earlier contents matter too.
};

/// The steps before `end` that give `needs`, in order.
std::vector<PlannedStep> plan_steps(const Frame& frame, std::size_t end, Needs needs);

/// Adds what a step reads in order to write `area`, if `stored` is wanted of it.
void add_inputs(const Frame& frame, const FrameStep& step, const PixelBox& area,
                const std::set<PlaneKey>& stored, Needs& needs);

/// The planes that a step writes, and where.
std::pair<std::vector<ImagePlane>, PixelBox> targets_of(const Frame& frame, const FrameStep& step);

/// Those that a step samples.
std::span<const std::shared_ptr<ViewTexels>> views_of(const FrameStep& step);

/// Whether a color attachment, or what it resolves to, is among `stored`.
bool stores_color(const ColorTarget& color, const std::set<PlaneKey>& stored);

/// Whether the pass must bring in what a color attachment holds.
bool loads_color(const ColorTarget& color, const std::set<PlaneKey>& stored);

}  // namespace graycard
