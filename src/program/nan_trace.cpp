#include "program/nan_trace.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace graycard {

void NanTrace::start(int lane) {
  lane_ = lane;
  for (std::size_t i = 0; i < program_.inputs.size(); ++i) {
    const float value = executor_.read(program_.inputs[i].at)[lane];
    Word& word = registers_[program_.inputs[i].at] = {std::bit_cast<std::uint32_t>(value)};
    if (std::isnan(value)) word.origin = {.input = i};
  }
}

NanTrace::Word NanTrace::word_in(Register r) const {
  const auto found = registers_.find(r);
  return found == registers_.end() ? Word{} : found->second;
}

std::optional<NanOrigin> NanTrace::origin_of(Register r) const { return word_in(r).origin; }

std::optional<NanOrigin> NanTrace::inherited_by(const Step& step) const {
  const Word first = word_in(step.operands[0]);
  if (step.op == Op::select) return origin_of(step.operands[first.bits != 0 ? 1 : 2]);
  if (step.op == Op::pick) {
    return origin_of(program_.lists[step.operands[1] + std::min(first.bits, step.immediate - 1)]);
  }
  if (step.op == Op::load_local) {
    const auto found = locals_.find(first.bits + step.immediate);
    return found == locals_.end() ? std::nullopt : found->second;
  }
  // A derivative's second operand is a mask, whose bits are those of a NaN.
  for (const Register operand : std::span(step.operands).first(step.op == Op::derivative ? 1 : 4)) {
    if (const std::optional<NanOrigin> origin = origin_of(operand)) return origin;
  }
  return std::nullopt;
}

void NanTrace::after(std::size_t number) {
  const Step& step = program_.steps[number];
  if (step.op == Op::guard) idle_until_ = word_in(step.operands[0]).bits == 0 ? step.immediate : 0;
  if (step.op == Op::loop_end) idle_until_ = 0;
  running_ = number >= idle_until_;
  if (step.op == Op::store_local && word_in(step.operands[2]).bits != 0) {
    locals_[word_in(step.operands[0]).bits + step.immediate] = origin_of(step.operands[1]);
  }
  if (step.result == no_register) return;

  const float value = executor_.read(step.result)[lane_];
  Word word = {std::bit_cast<std::uint32_t>(value)};
  if (std::isnan(value)) word.origin = inherited_by(step).value_or(NanOrigin{.step = number});
  registers_[step.result] = word;
}

}  // namespace graycard
