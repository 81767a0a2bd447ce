#include "program/executor.h"

#include <algorithm>

#include "program/steps.h"

namespace graycard {

void Executor::bind(Simd simd, const Program& program, const Bindings& bindings,
                    const Observer& observer) {
  const std::size_t register_words = std::size_t{program.chunk_count + 1} * chunk_lanes;
  const std::size_t words = register_words + std::size_t{program.local_words} * batch_size;
  if (words > capacity_) {
    memory_ = make_large_array<float>(words);
    std::fill_n(memory_.get(), words, 0.0F);
    capacity_ = words;
  }
  // A step that was skipped leaves its register as it was, and a short one must not seem long.
  strides_.assign(program.chunk_count, 0);
  machine_.simd = simd;
  machine_.program = &program;
  machine_.bindings = bindings;
  machine_.registers = memory_.get();
  machine_.strides = strides_.data();
  machine_.locals = memory_.get() + register_words;
  machine_.count = chunk_lanes;
  run_steps(0, program.prologue, observer);
}

float* Executor::input(const Wire& wire) {
  strides_[wire.at] = chunk_lanes;
  return machine_.at(wire.at);
}

void Executor::run(int count, const Observer& observer) {
  begin_run(count);
  run_steps(machine_.program->prologue, machine_.program->steps.size(), observer);
}

void Executor::begin_run(int count) {
  const Program& program = *machine_.program;
  machine_.count = (count + chunk_lanes - 1) / chunk_lanes * chunk_lanes;
  // The last chunk is filled with copies, which take no path that their originals do not.
  const int in_quad = program.needs_quads ? 3 : 0;
  for (const Wire& wire : program.inputs) {
    float* lanes = machine_.at(wire.at);
    for (int i = count; i < machine_.count; ++i)
      lanes[i] = lanes[count - 1 - in_quad + (i & in_quad)];
  }
  if (program.discards) machine_.discarded.fill(0);
  if (machine_.most_work > machine_.shared_work) machine_.work.fill(0);
  machine_.most_work = machine_.shared_work = 0;
}

void Executor::run_steps(std::size_t begin, std::size_t end, const Observer& observer) {
  if (!observer) {
    run_program_steps(machine_.simd, machine_, begin, end, false);
    return;
  }
  while (begin < end) {
    const std::size_t step = begin;
    begin = run_program_steps(machine_.simd, machine_, begin, end, true);
    observer(step);
  }
}

}  // namespace graycard
