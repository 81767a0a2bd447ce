// The kernels of an ensemble. `running` has all ones in the lanes that mean something.
#pragma once

#include "program/executor.h"
#include "range/program/variants.h"

namespace graycard {

/// The variants before variant::least_read count by their greatest distance, in both directions.
/// The others count as they are, on top of that, with a margin where they are far apart. A NaN
/// leaves no bound. Unless a variant is well below 0, the range is no more negative than they are.
Reach find_reach(Simd simd, const Lanes& values, const float* running);

/// Adds `errors`, up or down, to all variants but the exact one.
void add_errors(Simd simd, const EnsembleFloats& errors, Lots lots, float* values);

/// After the step: gives its result the error that Vulkan allows it. `running` may be null if the
/// exact variant runs wherever any does.
void add_rounding_errors(Simd simd, Machine& machine, const Step& step, const float* running,
                         Lots lots);

/// Before a comparison, or a rounding to whole numbers: where the range of its operand holds the
/// threshold, moves some variants to each side of that.
void straddle_threshold(Simd simd, Machine& machine, const Step& step, const float* running,
                        Lots lots);

/// Before a value is squared: where its range holds 0, moves some variants there. What divides by
/// the square, as a highlight does, has its pole between the others.
void straddle_zero(Simd simd, Machine& machine, const Step& step, const float* running, Lots lots);

}  // namespace graycard
