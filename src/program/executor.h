// Runs a program on a batch of invocations, a step at a time for all of them. The bits are the same
// on every target, and an invocation's results do not depend on which others share its batch.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/batch.h"
#include "core/large_array.h"
#include "graycard/execution.h"
#include "program/program.h"

namespace graycard {

/// What a program reads besides its inputs.
struct Bindings {
  /// Program::buffer_count of them. Each starts at a multiple of 4 bytes, and is under 2 GiB.
  std::span<const std::span<const std::uint8_t>> buffers;
  const Images* images = nullptr;
};

/// All that the steps work on.
struct Machine {
  float* at(Register r) const { return registers + std::size_t{r} * chunk_lanes; }
  Lanes lanes_of(Register r) const {
    return r == no_register ? Lanes{} : Lanes{at(r), strides[r] != 0};
  }

  Simd simd = Simd::best;
  const Program* program = nullptr;
  Bindings bindings;
  int count = 0;  ///< A multiple of chunk_lanes.
  float* registers = nullptr;
  /// By register, how far it is from one chunk to the next: 0 while all invocations share a value.
  std::uint8_t* strides = nullptr;
  float* locals = nullptr;  ///< batch_size lanes a word.
  BatchFloats discarded{};
  BatchColors texels{};
  bool texels_vary = false;
  /// Spent in loops: by all invocations alike, by each besides, and at most by any.
  std::uint32_t shared_work = 0;
  BatchOf<std::int32_t> work{};
  std::uint64_t most_work = 0;
};

/// One thread's.
class Executor {
 public:
  /// Called with a step's number after it has run.
  using Observer = std::function<void(std::size_t)>;

  /// Computes what depends only on `bindings`. They and `program` must last until the next call.
  void bind(Simd simd, const Program& program, const Bindings& bindings,
            const Observer& observer = {});

  /// To be filled before each run, which uses it up. There is room for a vector past the last lane.
  float* input(const Wire& wire);

  /// For a program that needs quads, `count` is a multiple of 4. Throws Error when an invocation
  /// passes limits::max_shader_work.
  void run(int count, const Observer& observer = {});

  Lanes read(Register r) const { return machine_.lanes_of(r); }
  /// All ones where the last run discarded.
  const BatchFloats& discarded() const { return machine_.discarded; }
  /// For a caller that runs the steps itself, by steps.h, after begin_run().
  Machine& machine() { return machine_; }
  const Machine& machine() const { return machine_; }
  void begin_run(int count);

 private:
  void run_steps(std::size_t begin, std::size_t end, const Observer& observer);

  Machine machine_;
  LargeArray<float> memory_;
  std::size_t capacity_ = 0;
  std::vector<std::uint8_t> strides_;
};

}  // namespace graycard
