// Watches one invocation step by step, to say where each NaN came from.
#pragma once

#include <map>
#include <optional>

#include "program/executor.h"

namespace graycard {

/// One of the two is set.
struct NanOrigin {
  std::optional<std::size_t> step;   ///< It made a NaN of numbers, or read one from memory.
  std::optional<std::size_t> input;  ///< Into Program::inputs.
};

class NanTrace {
 public:
  NanTrace(const Program& program, const Executor& executor)
      : program_(program), executor_(executor) {}

  /// Between filling the inputs and running. Until then, steps are those of the prologue.
  void start(int lane);
  /// As the executor's observer.
  void after(std::size_t step);

  /// Whether the invocation was running at the last step.
  bool is_running() const { return running_; }
  /// Absent if the register holds no NaN.
  std::optional<NanOrigin> origin_of(Register r) const;

 private:
  struct Word {
    std::uint32_t bits = 0;
    std::optional<NanOrigin> origin;
  };

  Word word_in(Register r) const;
  std::optional<NanOrigin> inherited_by(const Step& step) const;

  const Program& program_;
  const Executor& executor_;
  int lane_ = 0;
  /// As they were before the last step, which may have overwritten an operand.
  std::map<Register, Word> registers_;
  std::map<std::uint32_t, std::optional<NanOrigin>> locals_;
  std::size_t idle_until_ = 0;  ///< The end of a guard that leaves this invocation out.
  bool running_ = true;
};

}  // namespace graycard
