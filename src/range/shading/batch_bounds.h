// Arithmetic on a batch of fragments whose colors are known only within a range.
#pragma once

#include <span>

#include "core/batch.h"
#include "graycard/execution.h"
#include "graycard/image.h"

namespace graycard {

/// Stands for "no bound", and stays finite under a few products.
inline constexpr float unbounded = 1e9F;

struct BatchBounds {
  BatchColors low, high;
};

/// Sets `bounds` to `colors`, give or take the share `error` of each.
void start_bounds(Simd simd, const BatchColors& colors, float error, int count,
                  BatchBounds& bounds);

/// Widens `bounds` to hold `colors`. A NaN, which a GPU may turn into anything, leaves no bound.
void include_colors(Simd simd, const BatchColors& colors, int count, BatchBounds& bounds);

/// Widens `bounds` by how far `spread` reaches from `center`, or with `both_ways` by its greater
/// reach in both directions. Light does not become negative that way.
void add_spread(Simd simd, const BatchColors& center, const BatchBounds& spread, bool both_ways,
                int count, BatchBounds& bounds);

/// Probes find a range to first order. This widens red, green and blue for the next: by up to
/// `share` of the width, as that nears the size of the values.
void add_curvature(Simd simd, float share, int count, BatchBounds& bounds);

/// Encodes by one curve, then decodes by another. It may run on to a multiple of 16 values.
void apply_curves(Simd simd, Curve encode_by, Curve decode_by, std::span<float> values);
/// The same for red, green and blue.
void apply_curves(Simd simd, Curve encode_by, Curve decode_by, int count, BatchColors& colors);

}  // namespace graycard
