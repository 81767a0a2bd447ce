// The steps that look across lanes: derivatives, and what masks decide.
#if defined(GRAYCARD_PROGRAM_CONTROL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_PROGRAM_CONTROL_INL_H
#undef GRAYCARD_PROGRAM_CONTROL_INL_H
#else
#define GRAYCARD_PROGRAM_CONTROL_INL_H
#endif

#include "program/apply-inl.h"
#include "program/limits.h"
#include "program/steps.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

/// By QuadDifference: for each lane of a quad, the lane that is subtracted, and the one that it is
/// from.
constexpr std::array<std::array<std::array<int, 4>, 2>, 4> difference_lanes = {
    {{{{0, 0, 0, 0}, {1, 1, 1, 1}}},
     {{{0, 0, 0, 0}, {2, 2, 2, 2}}},
     {{{0, 0, 2, 2}, {1, 1, 3, 3}}},
     {{{0, 1, 0, 1}, {2, 3, 2, 3}}}}};

HWY_INLINE void differentiate(Machine& machine, const Step& step) {
  const auto& ends = difference_lanes[step.immediate];
#if HWY_TARGET == HWY_SCALAR
  const Lanes value = machine.lanes_of(step.operands[0]);
  const Lanes defined = machine.lanes_of(step.operands[1]);
  const bool varies = value.varies || defined.varies;
  for (int quad = (varies ? machine.count : chunk_lanes) - 4; quad >= 0; quad -= 4) {
    std::array<float, 4> results;
    for (int i = 0; i < 4; ++i) {
      const int from = quad + ends[0][i];
      const int to = quad + ends[1][i];
      const bool known = (word_of(defined, from) & word_of(defined, to)) != 0;
      results[i] = known ? value[to] - value[from] : 0;
    }
    std::copy(results.begin(), results.end(), machine.at(step.result) + quad);
  }
  machine.strides[step.result] = varies ? chunk_lanes : 0;
#else
  const auto order = [&](int end) HWY_ATTR {
    std::array<std::int32_t, lanes> indices;
    for (int i = 0; i < lanes; ++i) indices[i] = i / 4 * 4 + ends[end][i % 4];
    return hn::SetTableIndices(floats, indices.data());
  };
  const auto from = order(0);
  const auto to = order(1);
  apply<2>(machine, step, [&](Floats value, Floats defined) HWY_ATTR {
    const Floats known =
        hn::And(hn::TableLookupLanes(defined, from), hn::TableLookupLanes(defined, to));
    return hn::And(known, hn::TableLookupLanes(value, to) - hn::TableLookupLanes(value, from));
  });
#endif
}

HWY_INLINE bool has_any(const Machine& machine, Register r) {
  const Lanes mask = machine.lanes_of(r);
  if (!mask.varies) return word_of(mask) != 0;
  for (int i = 0; i < machine.count; i += lanes) {
    if (!hn::AllTrue(ints, bits_of(load(mask.words + i)) == splat_int(0))) return true;
  }
  return false;
}

HWY_INLINE void discard_invocations(Machine& machine, const Step& step) {
  const Lanes mask = machine.lanes_of(step.operands[0]);
  for (int i = 0; i < machine.count; i += lanes) {
    store(hn::Or(load(&machine.discarded[i]), load_lanes(mask, i)), &machine.discarded[i]);
  }
}

/// Charges the invocations that go round again. Each has its own account, so that whether it passes
/// the limit does not depend on its neighbors.
HWY_INLINE void charge_round(Machine& machine, const Step& step, std::size_t number) {
  const Lanes mask = machine.lanes_of(step.operands[0]);
  const std::uint32_t work = step.operands[1];
  if (!mask.varies) machine.shared_work += work;
  for (int i = 0; mask.varies && i < machine.count; i += lanes) {
    const Ints charge = bits_of(load(mask.words + i)) & splat_int(static_cast<std::int32_t>(work));
    store(load(&machine.work[i]) + charge, &machine.work[i]);
  }
  machine.most_work += work;
  if (machine.most_work > limits::max_shader_work) check_work(machine, number);
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
