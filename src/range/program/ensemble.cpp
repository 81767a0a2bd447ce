#include "range/program/ensemble.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/mix_bits.h"
#include "program/steps.h"
#include "range/pixel_set.h"
#include "range/program/ensemble_steps.h"

namespace graycard {
namespace {

const float all_ones = std::bit_cast<float>(~0U);

/// Stands for a derivative that is undefined. It reaches the last level of any texture.
constexpr float any_derivative = 1000;

const BatchFloats& every_lane() {
  static const BatchFloats mask = [] {
    BatchFloats ones;
    ones.fill(all_ones);
    return ones;
  }();
  return mask;
}

bool has_threshold(Op op) {
  return is_between(op, Op::fraction, Op::round_even) || is_between(op, Op::less, Op::to_unsigned);
}

/// A GPU may take a derivative along either row or column of a quad. The first variants take each.
void differentiate_each_way(Machine& machine, const Step& step) {
  const auto difference = static_cast<QuadDifference>(step.immediate);
  const bool along_x =
      difference == QuadDifference::coarse_x || difference == QuadDifference::fine_x;
  const Lanes value = machine.lanes_of(step.operands[0]);
  const Lanes defined = machine.lanes_of(step.operands[1]);
  if (!machine.lanes_of(step.result).varies) return;
  for (int quad = ensemble_size; quad < variant::least_read * ensemble_size; quad += 4) {
    const int v = quad / ensemble_size;
    const int from = quad + (along_x ? (v & 1) * 2 : v >> 1 & 1);
    const int to = from + (along_x ? 1 : 2);
    float result = v == variant::either ? any_derivative : 0;
    if (std::signbit(defined[from]) && std::signbit(defined[to])) result = value[to] - value[from];
    std::fill_n(machine.at(step.result) + quad, 4, result);
  }
}

}  // namespace

void Ensemble::bind(Simd simd, const UncertainProgram& program, const Profile& profile) {
  program_ = &program;
  profile_ = &profile;
  executor_.bind(simd, *program.program, program.bound->bindings());
}

Lots Ensemble::lots_for(std::uint32_t number) const {
  const std::uint32_t half = mix_bits(rounds_hash_ + 1 + draw_, number);
  return {std::uint64_t{half} << 32 | mix_bits(half, 1), program_->program->needs_quads};
}

void Ensemble::run() {
  const Program& program = *program_->program;
  executor_.begin_run(batch_size);
  guard_end_ = 0;
  alive_ = every_lane();
  lost_ = 0;
  for (std::size_t next = program.prologue; next < program.steps.size();) run_step(next);
}

void Ensemble::run_step(std::size_t& next) {
  Machine& machine = executor_.machine();
  const std::size_t number = next;
  const Step& step = machine.program->steps[number];
  const float* running = (number < guard_end_ ? guarded_ : every_lane()).data();
  const bool errs = !profile_->is_exact();
  if (errs && step.op == Op::image) {
    ++next;
    lost_ |= reads_.run(*program_, *profile_, draw_ == 0 ? Effort::usual : Effort::thorough,
                        machine, step, running, lots_for(number));
    return;
  }
  if (errs && has_threshold(step.op))
    straddle_threshold(machine.simd, machine, step, running, lots_for(number));
  if (draw_ != 0 && step.op == Op::multiply && step.operands[0] == step.operands[1])
    straddle_zero(machine.simd, machine, step, running, lots_for(number));

  next = run_program_steps(machine.simd, machine, number, number + 1, true);

  if (step.op == Op::guard) {
    if (next == number + 1) enter_guard(machine.lanes_of(step.operands[0]));
    guard_end_ = step.immediate;
  } else if (step.op == Op::loop_end) {
    count_round(number, next <= number);
  } else if (step.op == Op::discard && step.immediate == discard_ends) {
    const Lanes mask = machine.lanes_of(step.operands[0]);
    for (int lane = 0; lane < batch_size; ++lane) {
      if (std::signbit(mask[lane])) alive_[lane] = 0;
    }
  } else if (errs && step.op == Op::derivative) {
    differentiate_each_way(machine, step);
  } else if (errs && computes_float(step.op)) {
    add_rounding_errors(machine.simd, machine, step,
                        number < guard_end_ && has_strays_ ? running : nullptr, lots_for(number));
  }
}

void Ensemble::enter_guard(const Lanes& mask) {
  if (mask.varies) {
    std::copy_n(mask.words, batch_size, guarded_.begin());
  } else {
    guarded_.fill(mask[0]);
  }
  std::uint32_t strays = 0;
  for (int first = ensemble_size; first < batch_size; first += ensemble_size) {
    for (int i = 0; i < ensemble_size; ++i)
      strays |= std::bit_cast<std::uint32_t>(guarded_[first + i]) &
                ~std::bit_cast<std::uint32_t>(guarded_[i]);
  }
  has_strays_ = strays != 0;
}

/// Each round errs in other directions. All invocations that are in a loop are in the same round.
void Ensemble::count_round(std::size_t loop_end, bool repeats) {
  guard_end_ = 0;
  if (rounds_.empty() || rounds_.back().first != loop_end) rounds_.emplace_back(loop_end, 0);
  ++rounds_.back().second;
  if (!repeats) rounds_.pop_back();
  rounds_hash_ = 0;
  for (const auto& [end, count] : rounds_) rounds_hash_ = mix_bits(rounds_hash_ + end, count);
}

Reach Ensemble::reach_of(Register output) const {
  Reach reach = find_reach(executor_.machine().simd, executor_.read(output), alive_.data());
  for_each_bit(lost_, [&](int i) {
    reach.low[i] = -unbounded;
    reach.high[i] = unbounded;
  });
  return reach;
}

Reach Ensemble::words_of(Register output) const {
  const Lanes words = executor_.read(output);
  Reach reach{};
  for (int i = 0; i < ensemble_size; ++i) {
    std::uint32_t least = ~0U;
    std::uint32_t most = 0;
    for (int lane = i; lane < batch_size; lane += ensemble_size) {
      if (has_ended(lane)) continue;
      least = std::min(least, std::bit_cast<std::uint32_t>(words[lane]));
      most = std::max(most, std::bit_cast<std::uint32_t>(words[lane]));
    }
    reach.low[i] = std::bit_cast<float>(is_lost(i) ? 0 : least);
    reach.high[i] = std::bit_cast<float>(is_lost(i) ? ~0U : most);
  }
  return reach;
}

bool Ensemble::is_discarded(int lane) const {
  return program_->program->discards && std::signbit(executor_.discarded()[lane]);
}

bool Ensemble::has_ended(int lane) const { return !std::signbit(alive_[lane]); }

}  // namespace graycard
