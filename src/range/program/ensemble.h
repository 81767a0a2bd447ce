// Finds how far a GPU's errors can move a program's results, by running each invocation several
// times side by side with different errors (stochastic arithmetic: Vignes, "A stochastic arithmetic
// for reliable scientific computation", 1993). Unlike intervals, the runs keep errors that cancel
// from adding up. And since they go in step, each step can see how uncertain its operands are.
#pragma once

#include "range/program/ensemble_reads.h"

namespace graycard {

/// One thread's. An invocation's results do not depend on which others share its run.
class Ensemble {
 public:
  /// `program` and `profile` must last until the next call.
  void bind(Simd simd, const UncertainProgram& program, const Profile& profile);

  /// Each draw of the lots has other errors. Those after the first also read more thoroughly.
  void draw_lots(std::uint32_t number) { draw_ = number; }

  /// Its inputs are to be filled, in all variants, before each run.
  Executor& executor() { return executor_; }
  /// For the errors of an input, or of anything else that has a number of its own.
  Lots lots_for(std::uint32_t number) const;

  void run();

  /// Over the variants whose outputs mean something.
  Reach reach_of(Register output) const;
  /// The least and the greatest of an integer's words.
  Reach words_of(Register output) const;

  Lanes read(Register output) const { return executor_.read(output); }
  /// Whether nothing is known of the invocation.
  bool is_lost(int invocation) const { return (lost_ >> invocation & 1) != 0; }
  bool is_discarded(int lane) const;
  bool has_ended(int lane) const;

 private:
  void run_step(std::size_t& next);
  void enter_guard(const Lanes& mask);
  void count_round(std::size_t loop_end, bool repeats);

  const UncertainProgram* program_ = nullptr;
  const Profile* profile_ = nullptr;
  Executor executor_;
  EnsembleReads reads_;
  /// The mask of the guard that the step is under, which lasts up to `guard_end_`.
  BatchFloats guarded_{};
  std::size_t guard_end_ = 0;
  bool has_strays_ = false;  ///< Some variant is under it whose exact one is not.
  BatchFloats alive_{};      ///< All ones, unless a discard has ended the invocation.
  /// Of each loop that is past its first round: its last step, and how many rounds it has had.
  std::vector<std::pair<std::size_t, std::uint32_t>> rounds_;
  std::uint32_t rounds_hash_ = 0;
  std::uint32_t draw_ = 0;
  unsigned lost_ = 0;
};

}  // namespace graycard
