// The executor's kernel.
#pragma once

#include "program/executor.h"

namespace graycard {

/// Runs from the step `begin` until it comes to `end`, or just `one_step`. Returns where it is
/// then.
std::size_t run_program_steps(Simd simd, Machine& machine, std::size_t begin, std::size_t end,
                              bool one_step);

/// Op::image.
void run_image_step(Machine& machine, const Step& step);

/// The steps that runs_by_lane().
void run_scalar_step(Machine& machine, const Step& step);

/// Throws Error if an invocation has spent too much by the end of the loop at `step`.
void check_work(const Machine& machine, std::size_t step);

}  // namespace graycard
