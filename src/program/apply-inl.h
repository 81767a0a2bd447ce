// Applies a function of vectors to whole registers.
#if defined(GRAYCARD_PROGRAM_APPLY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_PROGRAM_APPLY_INL_H
#undef GRAYCARD_PROGRAM_APPLY_INL_H
#else
#define GRAYCARD_PROGRAM_APPLY_INL_H
#endif

#include <utility>

#include "core/lane_bits-inl.h"
#include "program/executor.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

constexpr hn::ScalableTag<std::uint32_t> unsigneds;
using Unsigneds = hn::Vec<hn::ScalableTag<std::uint32_t>>;

HWY_INLINE Unsigneds as_unsigned(Floats value) { return hn::BitCast(unsigneds, value); }
HWY_INLINE Unsigneds splat_unsigned(std::uint32_t value) { return hn::Set(unsigneds, value); }

/// Any result as a register holds it.
HWY_INLINE Floats as_words(Floats value) { return value; }
HWY_INLINE Floats as_words(Ints value) { return from_bits(value); }
HWY_INLINE Floats as_words(Unsigneds value) { return hn::BitCast(floats, value); }
HWY_INLINE Floats as_words(Mask value) { return hn::VecFromMask(floats, value); }

/// `yes` where the boolean `condition` is set.
HWY_INLINE Floats select_words(Floats condition, Floats yes, Floats no) {
  return hn::Or(hn::And(condition, yes), hn::AndNot(condition, no));
}

/// Bit k of `shared` says that all invocations share operand k, which then stays in a vector
/// register. It is read before anything is written, so the result may take its place.
template <unsigned shared, typename Function, std::size_t... k>
HWY_INLINE void apply_to(Machine& machine, const Step& step, const Function& function,
                         std::index_sequence<k...> /*operands*/) {
  constexpr bool varies = shared + 1 < 1 << sizeof...(k);
  const std::array<const float*, sizeof...(k)> in = {machine.at(step.operands[k])...};
  const Floats kept[] = {load(in[k])...};
  float* const out = machine.at(step.result);
  const std::size_t count = machine.count;
  machine.strides[step.result] = varies ? chunk_lanes : 0;
  if constexpr (varies) {
    std::size_t chunk = 0;
    do {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
      GRAYCARD_UNROLL
#endif
      for (std::size_t i = 0; i < chunk_lanes; i += lanes) {
        store(as_words(function((shared >> k & 1) != 0 ? kept[k] : load(in[k] + chunk + i)...)),
              out + chunk + i);
      }
      chunk += chunk_lanes;
    } while (chunk < count);
  } else {
    const Floats result = as_words(function(kept[k]...));
    GRAYCARD_UNROLL
    for (int i = 0; i < chunk_lanes; i += lanes) store(result, out + i);
  }
}

/// `function` takes a vector of each of the step's first `arity` operands. There is a loop for each
/// set of shared operands; `shared` is that set among the first `known`.
template <std::size_t arity, std::size_t known = 0, unsigned shared = 0, typename Function>
HWY_INLINE void apply(Machine& machine, const Step& step, const Function& function) {
  if constexpr (known == arity) {
    apply_to<shared>(machine, step, function, std::make_index_sequence<arity>());
  } else if (machine.strides[step.operands[known]] != 0) {
    apply<arity, known + 1, shared>(machine, step, function);
  } else {
    apply<arity, known + 1, shared | 1 << known>(machine, step, function);
  }
}

HWY_INLINE void copy_lanes(const float* from, bool varies, Machine& machine, Register to) {
  machine.strides[to] = varies ? chunk_lanes : 0;
  float* out = machine.at(to);
  if (from == out) return;
  const int count = varies ? machine.count : chunk_lanes;
  for (int i = 0; i < count; i += 2 * lanes) {
    store(load(from + i), out + i);
    store(load(from + i + lanes), out + i + lanes);
  }
}

HWY_INLINE void copy_register(Machine& machine, Register from, Register to) {
  copy_lanes(machine.at(from), machine.strides[from] != 0, machine, to);
}

HWY_INLINE void fill_register(Machine& machine, Register to, std::uint32_t word) {
  machine.strides[to] = 0;
  float* out = machine.at(to);
  for (int i = 0; i < chunk_lanes; i += lanes) store(as_words(splat_unsigned(word)), out + i);
}

HWY_INLINE std::uint32_t word_of(const Lanes& operand, int lane = 0) {
  return std::bit_cast<std::uint32_t>(operand[lane]);
}

/// A vector of an operand, from `lane` on.
HWY_INLINE Floats load_lanes(const Lanes& operand, int lane) {
  return load(operand.words + (operand.varies ? lane : 0));
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
