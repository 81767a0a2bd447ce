// Runs each step on whole registers. The arithmetic is here; the other families have their files.
#include "program/steps.h"

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "program/steps.cpp"
#include <hwy/foreach_target.h>

#include "color/rounding-inl.h"
#include "program/control-inl.h"
#include "program/elementary-inl.h"
#include "program/memory-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

HWY_INLINE Unsigneds shift_count(Floats count) { return as_unsigned(count) & splat_unsigned(31); }

HWY_INLINE Floats lesser(Floats a, Floats b) { return hn::IfThenElse(is_nan(a), b, at_most(b, a)); }
HWY_INLINE Floats greater(Floats a, Floats b) {
  return hn::IfThenElse(is_nan(a), b, at_least(b, a));
}

/// The operations of one, two, three and four operands.
template <Op op>
struct Operation {
  int immediate;

  HWY_INLINE Unsigneds shifted(Floats a) const {
    return hn::ShiftRightSame(as_unsigned(a), immediate);
  }
  HWY_INLINE Unsigneds xor_shift(Floats a) const { return as_unsigned(a) ^ shifted(a); }

  HWY_INLINE auto operator()(Floats a) const {
    if constexpr (is_between(op, Op::floor, Op::round_even)) return to_whole<op>(a);
    if constexpr (op == Op::fraction) return a - to_whole<Op::floor>(a);
    if constexpr (op == Op::sqrt) return hn::Sqrt(a);
    if constexpr (op == Op::exp2) return whole_exp2(a);
    if constexpr (op == Op::log2) return whole_log2(a);
    if constexpr (op == Op::sin) return sine<0>(a);
    if constexpr (op == Op::cos) return sine<1>(a);
    if constexpr (op == Op::round_to_half) return round_to_half(a);
    if constexpr (op == Op::from_int) return to_floats(bits_of(a));
    if constexpr (op == Op::from_unsigned) return unsigned_to_floats(a);
    if constexpr (op == Op::to_int) return saturated_int(a);
    if constexpr (op == Op::to_unsigned) return saturated_unsigned(a);
    if constexpr (op == Op::float_bits) return select(is_nan(a), splat_int(0x7fc00000), bits_of(a));
    if constexpr (op == Op::xor_shift) return xor_shift(a);
  }

  HWY_INLINE auto operator()(Floats a, Floats b) const {
    if constexpr (op == Op::add) return a + b;
    if constexpr (op == Op::subtract) return a - b;
    if constexpr (op == Op::multiply) return a * b;
    if constexpr (op == Op::divide) return a / b;
    if constexpr (op == Op::minimum) return lesser(a, b);
    if constexpr (op == Op::maximum) return greater(a, b);
    if constexpr (op == Op::atan2) return whole_atan2(a, b);
    if constexpr (op == Op::from_high_bits) return to_floats(hn::BitCast(ints, shifted(a))) * b;
    if constexpr (op == Op::less) return a < b;
    if constexpr (op == Op::less_equal) return a <= b;
    if constexpr (op == Op::equal) return a == b;
    if constexpr (op == Op::xor_shift_multiply) return xor_shift(a) * as_unsigned(b);
    if constexpr (op == Op::int_add) return as_unsigned(a) + as_unsigned(b);
    if constexpr (op == Op::int_subtract) return as_unsigned(a) - as_unsigned(b);
    if constexpr (op == Op::int_multiply) return as_unsigned(a) * as_unsigned(b);
    if constexpr (op == Op::bit_and) return hn::And(a, b);
    if constexpr (op == Op::bit_or) return hn::Or(a, b);
    if constexpr (op == Op::bit_xor) return hn::Xor(a, b);
    if constexpr (op == Op::and_not) return hn::AndNot(b, a);
    if constexpr (op == Op::shift_left) return as_unsigned(a) << shift_count(b);
    if constexpr (op == Op::shift_right) return as_unsigned(a) >> shift_count(b);
    if constexpr (op == Op::shift_right_signed) return bits_of(a) >> (bits_of(b) & splat_int(31));
    if constexpr (op == Op::int_less) return as_mask(bits_of(a) < bits_of(b));
    if constexpr (op == Op::int_equal) return as_mask(bits_of(a) == bits_of(b));
    if constexpr (op == Op::int_minimum) return hn::Min(bits_of(a), bits_of(b));
    if constexpr (op == Op::int_maximum) return hn::Max(bits_of(a), bits_of(b));
  }

  HWY_INLINE Floats operator()(Floats a, Floats b, Floats c) const {
    if constexpr (op == Op::multiply_add) return a * b + c;
    if constexpr (op == Op::clamp) return lesser(greater(a, b), c);
    if constexpr (op == Op::select) return select_words(a, b, c);
  }

  HWY_INLINE Floats operator()(Floats a, Floats b, Floats c, Floats d) const {
    return a * b + c * d;
  }
};

template <Op op, std::size_t arity>
HWY_FLATTEN void compute(Machine& machine, const Step& step) {
  apply<arity>(machine, step, Operation<op>{static_cast<int>(step.immediate)});
}

void run_select(Machine& machine, const Step& step) {
  const Lanes condition = machine.lanes_of(step.operands[0]);
  if (condition.varies) return compute<Op::select, 3>(machine, step);
  copy_register(machine, step.operands[word_of(condition) != 0 ? 1 : 2], step.result);
}

void run_constant(Machine& machine, const Step& step) {
  fill_register(machine, step.result, step.immediate);
}

void run_copy(Machine& machine, const Step& step) {
  copy_register(machine, step.operands[0], step.result);
}

void run_texel(Machine& machine, const Step& step) {
  copy_lanes(machine.texels[step.immediate].data(), machine.texels_vary, machine, step.result);
}

void run_discarded(Machine& machine, const Step& step) {
  if (!machine.program->discards) return fill_register(machine, step.result, 0);
  copy_lanes(machine.discarded.data(), true, machine, step.result);
}

using Handler = void (*)(Machine&, const Step&);

struct Handlers {
  constexpr void set(Op op, Handler handler) { by_op[static_cast<int>(op)] = handler; }

  template <std::size_t arity, Op... ops>
  constexpr void add() {
    (set(ops, compute<ops, arity>), ...);
  }

  constexpr Handlers() {
    by_op.fill(run_scalar_step);
    add<1, Op::floor, Op::ceil, Op::truncate, Op::round_even, Op::sqrt, Op::exp2, Op::log2, Op::sin,
        Op::cos, Op::round_to_half, Op::from_int, Op::from_unsigned, Op::to_int, Op::to_unsigned,
        Op::float_bits, Op::fraction, Op::xor_shift>();
    add<2, Op::add, Op::subtract, Op::multiply, Op::divide, Op::minimum, Op::maximum, Op::atan2,
        Op::less, Op::less_equal, Op::equal, Op::int_add, Op::int_subtract, Op::int_multiply,
        Op::bit_and, Op::bit_or, Op::bit_xor, Op::and_not, Op::shift_left, Op::shift_right,
        Op::shift_right_signed, Op::int_less, Op::int_equal, Op::int_minimum, Op::int_maximum,
        Op::from_high_bits, Op::xor_shift_multiply>();
    add<3, Op::multiply_add, Op::clamp>();
    add<4, Op::two_products>();
    set(Op::derivative, differentiate);
    set(Op::constant, run_constant);
    set(Op::copy, run_copy);
    set(Op::select, run_select);
    set(Op::pick, pick_register);
    set(Op::load, load_from_buffer<std::uint32_t>);
    set(Op::load_short, load_from_buffer<std::uint16_t>);
    set(Op::buffer_size, find_buffer_size);
    set(Op::image, run_image_step);
    set(Op::texel, run_texel);
    set(Op::load_local, load_local);
    set(Op::store_local, store_local);
    set(Op::clear_local, clear_local);
    set(Op::discard, discard_invocations);
    set(Op::discarded, run_discarded);
  }

  std::array<Handler, static_cast<int>(Op::guard)> by_op{};
};

std::size_t run_steps(Machine& machine, std::size_t next, std::size_t end, bool one_step) {
  static constexpr Handlers handlers;
  const Step* steps = machine.program->steps.data();
  while (next < end) {
    const Step& step = steps[next++];
    if (step.op < Op::guard) {
      handlers.by_op[static_cast<int>(step.op)](machine, step);
    } else if (step.op == Op::guard) {
      if (!has_any(machine, step.operands[0])) next = step.immediate;
    } else if (has_any(machine, step.operands[0])) {
      charge_round(machine, step, next - 1);
      next = step.immediate;
    }
    if (one_step) break;
  }
  return next;
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

std::size_t run_program_steps(Simd simd, Machine& machine, std::size_t begin, std::size_t end,
                              bool one_step) {
  return GRAYCARD_KERNEL(simd, run_steps)(machine, begin, end, one_step);
}

}  // namespace graycard
#endif
