// The steps that need no vectors.
#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "graycard/error.h"
#include "program/limits.h"
#include "program/scalar_ops.h"
#include "program/steps.h"

namespace graycard {
namespace {

std::uint32_t word_at(const Lanes& lanes, int lane) {
  return lanes ? std::bit_cast<std::uint32_t>(lanes[lane]) : 0;
}

}  // namespace

void run_scalar_step(Machine& machine, const Step& step) {
  const Lanes a = machine.lanes_of(step.operands[0]);
  const Lanes b = machine.lanes_of(step.operands[1]);
  const auto result_at = [&](int lane) {
    return std::bit_cast<float>(evaluate(step.op, word_at(a, lane), word_at(b, lane)));
  };
  float* result = machine.at(step.result);
  if (a.varies || b.varies) {
    for (int lane = machine.count - 1; lane >= 0; --lane) result[lane] = result_at(lane);
  } else {
    std::fill_n(result, chunk_lanes, result_at(0));
  }
  machine.strides[step.result] = a.varies || b.varies ? chunk_lanes : 0;
}

void run_image_step(Machine& machine, const Step& step) {
  const ImageOperation& access = machine.program->image_accesses[step.immediate];
  ImageOperands<Lanes> operands;
  const Register* next = &machine.program->lists[access.operands];
  machine.texels_vary = false;
  operands.for_each([&](Lanes& operand) {
    operand = machine.lanes_of(*next++);
    machine.texels_vary |= operand.varies;
  });
  const int count = machine.texels_vary ? machine.count : chunk_lanes;
  const auto handles = [&](int lane) {
    return std::pair(word_at(operands.image, lane), word_at(operands.sampler, lane));
  };
  const auto read = [&](int lane, BatchColors& result) {
    machine.bindings.images->access(machine.simd, access, handles(lane).first, handles(lane).second,
                                    operands, count, result);
  };
  read(0, machine.texels);
  if (!operands.image.varies && !operands.sampler.varies) return;

  // Each other image that an invocation has chosen is read for all, and kept for those that did.
  std::array<bool, batch_size> done{};
  BatchColors other;
  for (int first = 1; first < count; ++first) {
    if (done[first] || handles(first) == handles(0)) continue;
    read(first, other);
    for (int lane = first; lane < count; ++lane) {
      if (handles(lane) != handles(first)) continue;
      done[lane] = true;
      for (int c = 0; c < access.channels; ++c) machine.texels[c][lane] = other[c][lane];
    }
  }
}

void check_work(const Machine& machine, std::size_t step) {
  const std::uint32_t own = *std::max_element(&machine.work[0], &machine.work[machine.count]);
  if (machine.shared_work + own <= limits::max_shader_work) return;
  const Program& program = *machine.program;
  const SourceLine line = program.lines[step];
  throw Error(program.name,
              fmt::format("the loop{} does not end within the limit: one invocation has run more "
                          "than {} operations "
                          "in loops; check its condition and the uniforms that it reads",
                          line.number == 0 ? "" : " at " + program.describe(line),
                          limits::max_shader_work));
}

}  // namespace graycard
