// The operations that every shader comes down to. Each works on 32-bit words, one an invocation. A
// boolean is 0 or all ones.
#pragma once

#include <cstdint>

namespace graycard {

enum class Op : std::uint8_t {
  // Floats out.
  add,
  subtract,
  multiply,
  divide,
  multiply_add,  ///< a b + c, with the product rounded.
  two_products,  ///< a b + c d, likewise.
  minimum,       ///< Of a NaN and a number, the number.
  maximum,
  clamp,     ///< The minimum of c and the maximum of a and b.
  fraction,  ///< a - floor(a).
  floor,
  ceil,
  truncate,
  round_even,
  sqrt,
  exp2,
  log2,
  sin,
  cos,
  atan2,
  round_to_half,
  from_int,
  from_unsigned,
  from_high_bits,  ///< The float of a >> immediate, times b. The immediate is 1 to 31.
  /// Of operand 0 across its quad, or 0 unless both ends are in the mask, operand 1. The immediate
  /// is a QuadDifference.
  derivative,

  // Floats in, other words out.
  less,
  less_equal,
  equal,
  to_int,       ///< Saturates; NaN gives 0.
  to_unsigned,  ///< Likewise.
  float_bits,   ///< Every NaN gives the same word, since processors differ in the NaNs they make.

  // What hashes are made of. The immediate is 1 to 31.
  xor_shift,           ///< a ^ (a >> immediate).
  xor_shift_multiply,  ///< That, times b.

  // Integers.
  int_add,
  int_subtract,
  int_multiply,
  bit_and,
  bit_or,
  bit_xor,
  and_not,     ///< a & ~b.
  shift_left,  ///< Shifts take their count modulo 32.
  shift_right,
  shift_right_signed,
  int_less,
  int_equal,
  int_minimum,
  int_maximum,

  // Those that no vector unit has, which run a lane at a time: see scalar_ops.h.
  int_divide,
  int_remainder,
  unsigned_divide,
  unsigned_remainder,
  multiply_high,
  multiply_high_signed,
  bit_count,
  bit_reverse,
  highest_bit,
  to_half_bits,
  from_half_bits,
  ldexp,
  frexp_fraction,
  frexp_exponent,

  // Moving words.
  constant,  ///< The immediate.
  copy,
  select,       ///< a ? b : c.
  pick,         ///< Of a list, the entry that operand 0 numbers.
  load,         ///< From buffer a, at byte b plus the immediate; 0 beyond its end.
  load_short,   ///< The same for 16 bits, with zeros above them.
  buffer_size,  ///< Of buffer a, in bytes.
  image,        ///< Runs the ImageOperation that the immediate numbers.
  texel,        ///< The channel of its result that the immediate numbers.

  // Those whose order matters. Local memory holds the arrays that are written at computed places.
  load_local,   ///< From word a plus the immediate.
  store_local,  ///< b to there, where the mask c is set.
  clear_local,  ///< a words from the immediate on.
  discard,      ///< The invocations in the mask a.
  discarded,

  // Control flow. In a Step, the immediate is where to jump.
  guard,  ///< What follows, up to the next guard, matters only to the invocations in the mask a.
  loop_begin,
  loop_end,  ///< Repeats while the mask a has any invocation.

  // Names for what is already in a register. They never become steps.
  input,
  carried,   ///< From one round of a loop to the next, or out of it.
  as_float,  ///< An integer's bits, which float_bits must give back as they are.
};

/// Which two lanes of a quad a derivative subtracts. They are its top left, top right, bottom left
/// and bottom right pixel.
enum class QuadDifference : std::uint8_t { coarse_x, coarse_y, fine_x, fine_y };

constexpr bool is_between(Op op, Op first, Op last) { return op >= first && op <= last; }

constexpr bool computes_float(Op op) {
  return is_between(op, Op::add, Op::derivative) ||
         is_between(op, Op::from_half_bits, Op::frexp_fraction);
}

constexpr bool runs_by_lane(Op op) { return is_between(op, Op::int_divide, Op::frexp_exponent); }

/// Its result depends on nothing but its operands and what is bound.
constexpr bool is_pure(Op op) { return op <= Op::texel || op == Op::as_float; }

}  // namespace graycard
