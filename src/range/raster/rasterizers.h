// The conforming rasterizers whose coverage the legal range takes in. Each is watertight, so a
// crack in a mesh never becomes legal, as it would if each edge had a margin of its own.
#pragma once

#include <vector>

#include "frame/frame.h"
#include "range/profile.h"
#include "raster/assemble.h"
#include "raster/other_rules.h"

namespace graycard {

/// graycard's own, which is `exact`, comes first, and then the likeliest. The second and third are
/// opposite shifts.
std::vector<Viewport> legal_viewports(const Viewport& exact, bool has_lines,
                                      const Profile& profile);

/// Each moves every vertex its own way, which opens a narrow gap or turns a sliver over, as no
/// shift of the whole image does.
std::vector<Viewport> jittered_viewports(const Viewport& exact, const Profile& profile);

/// All that is left to choose when every vertex is on a corner of a pixel: who gets a tie.
std::vector<Viewport> tie_viewports(const Viewport& exact);

/// For binning: a primitive that just misses all samples is kept, in case it is a sliver.
SamplePattern with_near_misses(SamplePattern samples);

bool draws_lines(const DrawPass& pass);
bool is_on_whole_pixels(const Primitive& primitive);

inline constexpr std::array<SubpixelPoint, 4> diagonals = {{{1, 1}, {-1, -1}, {1, -1}, {-1, 1}}};

}  // namespace graycard
