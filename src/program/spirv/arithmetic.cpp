// The instructions that work on each component alone: arithmetic, comparisons, bits, conversions
// and derivatives.
#include <cstddef>
#include <limits>

#include "program/spirv/translator.h"

namespace graycard::spirv {
namespace {

/// One component of each operand, and the type of the first.
struct Operands {
  Number a, b, c, d;
  const Type& type;

  Number unsigned_a() const { return zero_extended(a, type); }
  Number unsigned_b() const { return zero_extended(b, type); }
};

using Formula = Number (*)(const Operands&);

Number is_number(Number x) { return x(Op::equal, x); }
Number differs(const Operands& x) { return (x.a < x.b) | (x.b < x.a); }

Number low_bits(Number count) {
  const Number mask = count.word(1)(Op::shift_left, count)(Op::int_subtract, 1);
  return mask | ~unsigned_less(count, count.word(32));
}

/// With the sign of the divisor.
Number signed_modulo(const Operands& x) {
  const Number rest = x.a(Op::int_remainder, x.b);
  const Number wrong_sign =
      rest(Op::bit_xor, x.b)(Op::int_less, 0)(Op::and_not, rest(Op::int_equal, 0));
  return rest(Op::int_add, x.b & wrong_sign);
}

Number insert_bits(const Operands& x) {
  const Number mask = low_bits(x.d)(Op::shift_left, x.c);
  return x.a(Op::and_not, mask) | (x.b(Op::shift_left, x.c) & mask);
}

Number extract_signed_bits(const Operands& x) {
  const Number spare = x.a.word(32)(Op::int_subtract, x.c);
  const Number field =
      x.a(Op::shift_right, x.b)(Op::shift_left, spare)(Op::shift_right_signed, spare);
  return field(Op::and_not, x.c(Op::int_equal, 0));
}

/// Results too small for a normal half become zero.
Number quantized(const Operands& x) {
  const Number rounded = x.a(Op::round_to_half);
  return choose(absolute(rounded) < 0x1p-14F, x.a(Op::bit_and, sign_bit), rounded);
}

#define FORMULA(opcode, expression)                               \
  {                                                               \
    spv::Op##opcode, [](const Operands& x) { return expression; } \
  }

const std::map<spv::Op, Formula>& formulas() {
  static const std::map<spv::Op, Formula> all = {
      FORMULA(FNegate, -x.a),
      FORMULA(FAdd, x.a + x.b),
      FORMULA(FSub, x.a - x.b),
      FORMULA(FMul, x.a * x.b),
      FORMULA(FDiv, x.a / x.b),
      FORMULA(FRem, x.a - x.b * (x.a / x.b)(Op::truncate)),
      FORMULA(FMod, x.a - x.b * (x.a / x.b)(Op::floor)),
      FORMULA(IsNan, ~is_number(x.a)),
      FORMULA(IsInf, std::numeric_limits<float>::max() < absolute(x.a)),
      FORMULA(FOrdEqual, x.a(Op::equal, x.b)),
      FORMULA(FUnordEqual, ~differs(x)),
      FORMULA(FOrdNotEqual, differs(x)),
      FORMULA(FUnordNotEqual, ~x.a(Op::equal, x.b)),
      FORMULA(FOrdLessThan, x.a < x.b),
      FORMULA(FUnordLessThan, ~x.b(Op::less_equal, x.a)),
      FORMULA(FOrdGreaterThan, x.b < x.a),
      FORMULA(FUnordGreaterThan, ~x.a(Op::less_equal, x.b)),
      FORMULA(FOrdLessThanEqual, x.a(Op::less_equal, x.b)),
      FORMULA(FUnordLessThanEqual, ~(x.b < x.a)),
      FORMULA(FOrdGreaterThanEqual, x.b(Op::less_equal, x.a)),
      FORMULA(FUnordGreaterThanEqual, ~(x.a < x.b)),

      FORMULA(SNegate, x.a.word(0)(Op::int_subtract, x.a)),
      FORMULA(IAdd, x.a(Op::int_add, x.b)),
      FORMULA(ISub, x.a(Op::int_subtract, x.b)),
      FORMULA(IMul, x.a(Op::int_multiply, x.b)),
      FORMULA(SDiv, x.a(Op::int_divide, x.b)),
      FORMULA(SRem, x.a(Op::int_remainder, x.b)),
      FORMULA(SMod, signed_modulo(x)),
      FORMULA(UDiv, x.unsigned_a()(Op::unsigned_divide, x.unsigned_b())),
      FORMULA(UMod, x.unsigned_a()(Op::unsigned_remainder, x.unsigned_b())),
      FORMULA(IEqual, x.a(Op::int_equal, x.b)),
      FORMULA(INotEqual, ~x.a(Op::int_equal, x.b)),
      FORMULA(SLessThan, x.a(Op::int_less, x.b)),
      FORMULA(SGreaterThan, x.b(Op::int_less, x.a)),
      FORMULA(SLessThanEqual, ~x.b(Op::int_less, x.a)),
      FORMULA(SGreaterThanEqual, ~x.a(Op::int_less, x.b)),
      // Extending the sign of 16 bits keeps their unsigned order.
      FORMULA(ULessThan, unsigned_less(x.a, x.b)),
      FORMULA(UGreaterThan, unsigned_less(x.b, x.a)),
      FORMULA(ULessThanEqual, ~unsigned_less(x.b, x.a)),
      FORMULA(UGreaterThanEqual, ~unsigned_less(x.a, x.b)),

      FORMULA(LogicalNot, ~x.a),
      FORMULA(LogicalAnd, x.a & x.b),
      FORMULA(LogicalOr, x.a | x.b),
      FORMULA(LogicalEqual, ~x.a(Op::bit_xor, x.b)),
      FORMULA(LogicalNotEqual, x.a(Op::bit_xor, x.b)),
      FORMULA(Not, ~x.a),
      FORMULA(BitwiseAnd, x.a & x.b),
      FORMULA(BitwiseOr, x.a | x.b),
      FORMULA(BitwiseXor, x.a(Op::bit_xor, x.b)),
      FORMULA(ShiftLeftLogical, x.a(Op::shift_left, x.b)),
      FORMULA(ShiftRightLogical, x.unsigned_a()(Op::shift_right, x.b)),
      FORMULA(ShiftRightArithmetic, x.a(Op::shift_right_signed, x.b)),
      FORMULA(BitCount, x.unsigned_a()(Op::bit_count)),
      FORMULA(BitReverse, x.a(Op::bit_reverse)(Op::shift_right, 32 - x.type.bits)),
      FORMULA(BitFieldInsert, insert_bits(x)),
      FORMULA(BitFieldSExtract, extract_signed_bits(x)),
      FORMULA(BitFieldUExtract, x.unsigned_a()(Op::shift_right, x.b) & low_bits(x.c)),

      FORMULA(ConvertFToS, x.a(Op::to_int)),
      FORMULA(ConvertFToU, x.a(Op::to_unsigned)),
      FORMULA(ConvertSToF, x.a(Op::from_int)),
      FORMULA(ConvertUToF, x.unsigned_a()(Op::from_unsigned)),
      FORMULA(FConvert, x.a),
      FORMULA(SConvert, x.a),
      FORMULA(UConvert, x.unsigned_a()),
      FORMULA(QuantizeToF16, quantized(x)),
  };
  return all;
}

#undef FORMULA

/// The same bits as values of another type, which may have more or fewer components.
Numbers reinterpreted(const Object& from, const Type& to) {
  Numbers bits;
  for (Number each : from.words) {
    if (from.type->scalar == Scalar::floating) {
      each = each(from.type->bits == 16 ? Op::to_half_bits : Op::float_bits);
    }
    bits.push_back(zero_extended(each, *from.type));
  }
  Numbers result;
  for (std::uint32_t i = 0; i < to.words; ++i) {
    Number each = bits.at(i * to.bits / from.type->bits);
    if (to.bits > from.type->bits) each = each | bits.at(2 * i + 1)(Op::shift_left, 16);
    if (to.bits < from.type->bits) each = each(Op::shift_right, i % 2 * 16);
    result.push_back(to.scalar != Scalar::floating ? narrowed(each, to)
                     : to.bits == 16               ? each(Op::from_half_bits)
                                                   : each(Op::as_float));
  }
  return result;
}

/// The low words of a sum, a difference or a product, and then the high ones.
Numbers extended_result(spv::Op op, const Object& a, const Object& b) {
  const Type& type = *a.type;
  Numbers low;
  Numbers high;
  for (std::size_t i = 0; i < a.words.size(); ++i) {
    const Number x = op == spv::OpSMulExtended ? a.words[i] : zero_extended(a.words[i], type);
    const Number y = op == spv::OpSMulExtended ? b.words.at(i) : zero_extended(b.words.at(i), type);
    if (op == spv::OpIAddCarry) {
      low.push_back(narrowed(x(Op::int_add, y), type));
      high.push_back(unsigned_less(low.back(), a.words[i])(Op::bit_and, 1));
    } else if (op == spv::OpISubBorrow) {
      low.push_back(narrowed(x(Op::int_subtract, y), type));
      high.push_back(unsigned_less(x, y)(Op::bit_and, 1));
    } else {
      const Number product = x(Op::int_multiply, y);
      const Op upper = op == spv::OpSMulExtended ? Op::multiply_high_signed : Op::multiply_high;
      low.push_back(narrowed(product, type));
      high.push_back(type.bits == 16 ? product(Op::shift_right_signed, 16) : x(upper, y));
    }
  }
  low.insert(low.end(), high.begin(), high.end());
  return low;
}

}  // namespace

Number narrowed(Number x, const Type& type) {
  if (type.bits != 16) return x;
  if (type.scalar == Scalar::floating) return x(Op::round_to_half);
  return x(Op::shift_left, 16)(Op::shift_right_signed, 16);
}

Number zero_extended(Number x, const Type& type) {
  return type.bits == 16 ? x(Op::bit_and, 0xffff) : x;
}

Number Translator::derivative(Number x, QuadDifference difference) {
  if (program_.stage != Stage::fragment) return number(0);
  const Value defined_for = graph_.nodes[x.value].defined_for;
  return of(graph_.make(Op::derivative, {x.value, defined_for}, static_cast<int>(difference)));
}

bool Translator::execute_arithmetic(const Instruction& in) {
  Numbers result;
  if (const auto formula = formulas().find(in.op); formula != formulas().end()) {
    std::vector<Object> all;
    for (const Id id : in.operands) all.push_back(object(id));
    for (std::size_t i = 0; i < all.at(0).words.size(); ++i) {
      const auto operand = [&](std::size_t k) {
        const Numbers& words = all[std::min(k, all.size() - 1)].words;
        return words.at(words.size() > 1 ? i : 0);
      };
      const Operands x = {operand(0), operand(1), operand(2), operand(3), *all[0].type};
      result.push_back(narrowed(formula->second(x), types_[in.type]));
    }
  } else if (in.op == spv::OpBitcast) {
    result = reinterpreted(object(in[0]), types_[in.type]);
  } else if (in.op >= spv::OpIAddCarry && in.op <= spv::OpSMulExtended) {
    result = extended_result(in.op, object(in[0]), object(in[1]));
  } else if (in.op == spv::OpAny || in.op == spv::OpAll) {
    result = {of(in.op == spv::OpAny ? never : always)};
    for (const Number& each : words(in[0])) {
      result[0] = in.op == spv::OpAny ? result[0] | each : result[0] & each;
    }
  } else if (in.op >= spv::OpDPdx && in.op <= spv::OpFwidthCoarse) {
    // They come in threes, x, y and width: as the implementation likes, fine, and coarse.
    const bool coarse = in.op >= spv::OpDPdxCoarse;
    const Number upward = read_conventions(offsetof(Conventions, y_direction), word(0));
    for (const Number& each : words(in[0])) {
      const Number x = derivative(each, coarse ? QuadDifference::coarse_x : QuadDifference::fine_x);
      const Number y = derivative(each, coarse ? QuadDifference::coarse_y : QuadDifference::fine_y);
      const std::array kinds = {x, y * upward, absolute(x) + absolute(y)};
      result.push_back(narrowed(kinds[(in.op - spv::OpDPdx) % 3], types_[in.type]));
    }
  } else {
    return false;
  }
  define(in, std::move(result));
  return true;
}

}  // namespace graycard::spirv
