#include "program/scalar_ops.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "color/pixel_format.h"

namespace graycard {
namespace {

constexpr std::uint32_t all_ones = ~0U;

std::uint32_t reversed(std::uint32_t word) {
  std::uint32_t result = 0;
  for (int bit = 0; bit < 32; ++bit) result |= (word >> bit & 1) << (31 - bit);
  return result;
}

std::uint32_t evaluate_on_float(Op op, float x, std::int32_t n) {
  if (op == Op::to_half_bits) return std::isnan(x) ? 0x7e00 : float_to_half(x);
  if (op == Op::ldexp) return std::bit_cast<std::uint32_t>(std::ldexp(x, n));
  int exponent = 0;
  const float fraction = std::isfinite(x) ? std::frexp(x, &exponent) : x;
  return op == Op::frexp_exponent ? exponent : std::bit_cast<std::uint32_t>(fraction);
}

}  // namespace

std::uint32_t evaluate(Op op, std::uint32_t a, std::uint32_t b) {
  // In 64 bits, the least integer can be divided by -1.
  const std::int64_t signed_a = static_cast<std::int32_t>(a);
  const std::int64_t signed_b = static_cast<std::int32_t>(b);
  switch (op) {
    case Op::int_add:
      return a + b;
    case Op::int_subtract:
      return a - b;
    case Op::int_multiply:
      return a * b;
    case Op::bit_and:
      return a & b;
    case Op::bit_or:
      return a | b;
    case Op::bit_xor:
      return a ^ b;
    case Op::and_not:
      return a & ~b;
    case Op::shift_left:
      return a << b % 32;
    case Op::shift_right:
      return a >> b % 32;
    case Op::shift_right_signed:
      return signed_a >> b % 32;
    case Op::int_less:
      return signed_a < signed_b ? all_ones : 0;
    case Op::int_equal:
      return a == b ? all_ones : 0;
    case Op::int_minimum:
      return std::min(signed_a, signed_b);
    case Op::int_maximum:
      return std::max(signed_a, signed_b);
    case Op::int_divide:
      return b == 0 ? all_ones : signed_a / signed_b;
    case Op::int_remainder:
      return b == 0 ? a : signed_a % signed_b;
    case Op::unsigned_divide:
      return b == 0 ? all_ones : a / b;
    case Op::unsigned_remainder:
      return b == 0 ? a : a % b;
    case Op::multiply_high:
      return std::uint64_t{a} * b >> 32;
    case Op::multiply_high_signed:
      return signed_a * signed_b >> 32;
    case Op::bit_count:
      return std::popcount(a);
    case Op::bit_reverse:
      return reversed(a);
    case Op::highest_bit:
      return 31 - std::countl_zero(a);
    case Op::from_half_bits:
      return std::bit_cast<std::uint32_t>(half_to_float(static_cast<std::uint16_t>(a)));
    default:
      return evaluate_on_float(op, std::bit_cast<float>(a), static_cast<std::int32_t>(b));
  }
}

}  // namespace graycard
