// The core instructions.
#include "oracle/spirv/operations.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "oracle/small_float.h"

namespace graycard::oracle::spirv {
namespace {

double truncated_into(double x, double low, double high) {
  return std::isnan(x) ? 0 : std::clamp(std::trunc(x), low, high);
}

/// Of the operations on floats.
std::optional<double> float_component(spv::Op op, double a, double b, const Operation& x) {
  const auto fit = [&](double value) { return x.rounds ? static_cast<float>(value) : value; };
  const bool unordered = std::isnan(a) || std::isnan(b);
  // clang-format off
  switch (op) {
    case spv::OpFNegate: return -a;
    case spv::OpFAdd: return a + b;
    case spv::OpFSub: return a - b;
    case spv::OpFMul:
    case spv::OpVectorTimesScalar:
    case spv::OpMatrixTimesScalar: return a * b;
    case spv::OpFDiv: return a / b;
    case spv::OpFRem: return a - fit(b * std::trunc(fit(a / b)));
    case spv::OpFMod: return a - fit(b * std::floor(fit(a / b)));
    case spv::OpIsNan: return std::isnan(a);
    case spv::OpIsInf: return std::isinf(a);
    case spv::OpFOrdEqual: return a == b;
    case spv::OpFUnordEqual: return unordered || a == b;
    case spv::OpFOrdNotEqual: return !unordered && a != b;
    case spv::OpFUnordNotEqual: return a != b;
    case spv::OpFOrdLessThan: return a < b;
    case spv::OpFUnordLessThan: return unordered || a < b;
    case spv::OpFOrdGreaterThan: return a > b;
    case spv::OpFUnordGreaterThan: return unordered || a > b;
    case spv::OpFOrdLessThanEqual: return a <= b;
    case spv::OpFUnordLessThanEqual: return unordered || a <= b;
    case spv::OpFOrdGreaterThanEqual: return a >= b;
    case spv::OpFUnordGreaterThanEqual: return unordered || a >= b;
    case spv::OpConvertFToS: return truncated_into(a, INT32_MIN, INT32_MAX);
    case spv::OpConvertFToU: return truncated_into(a, 0, UINT32_MAX);
    case spv::OpFConvert: return a;
    case spv::OpQuantizeToF16:
      return std::abs(half_format.nearest(a)) < 0x1p-14 ? 0 * a : half_format.nearest(a);
    default: return std::nullopt;
  }
  // clang-format on
}

/// Of the operations on integers and booleans. Only the low bits count.
std::int64_t integer_component(spv::Op op, const Operation& x, std::size_t i) {
  const auto operand = [&](std::size_t k, auto read) -> std::int64_t {
    return k < x.operands.size() ? read(x.operands[k][i], x.operands[k].type) : 0;
  };
  const std::int64_t a = operand(0, as_signed);
  const std::int64_t b = operand(1, as_signed);
  const std::int64_t ua = operand(0, as_unsigned);
  const std::int64_t ub = operand(1, as_unsigned);
  const std::int64_t uc = operand(2, as_unsigned);
  const auto ones = [](std::int64_t count) {
    return (std::int64_t{1} << std::min<std::int64_t>(count, 32)) - 1;
  };
  // clang-format off
  switch (op) {
    case spv::OpSNegate: return -a;
    case spv::OpIAdd: return a + b;
    case spv::OpISub: return a - b;
    case spv::OpIMul: return static_cast<std::int32_t>(a * b);
    case spv::OpSDiv: return b == 0 ? -1 : a / b;
    case spv::OpUDiv: return b == 0 ? -1 : ua / ub;
    case spv::OpSRem: return b == 0 ? a : a % b;
    case spv::OpSMod: return b == 0 ? a : (a % b + b) % b;
    case spv::OpUMod: return b == 0 ? a : ua % ub;
    case spv::OpLogicalEqual:
    case spv::OpIEqual: return a == b;
    case spv::OpLogicalNotEqual:
    case spv::OpINotEqual: return a != b;
    case spv::OpSLessThan: return a < b;
    case spv::OpSGreaterThan: return a > b;
    case spv::OpSLessThanEqual: return a <= b;
    case spv::OpSGreaterThanEqual: return a >= b;
    case spv::OpULessThan: return ua < ub;
    case spv::OpUGreaterThan: return ua > ub;
    case spv::OpULessThanEqual: return ua <= ub;
    case spv::OpUGreaterThanEqual: return ua >= ub;
    case spv::OpLogicalNot: return a == 0;
    case spv::OpNot: return ~a;
    case spv::OpLogicalAnd:
    case spv::OpBitwiseAnd: return a & b;
    case spv::OpLogicalOr:
    case spv::OpBitwiseOr: return a | b;
    case spv::OpBitwiseXor: return a ^ b;
    case spv::OpShiftLeftLogical: return (ua << ub % 32) & ones(32);
    case spv::OpShiftRightLogical: return ua >> ub % 32;
    case spv::OpShiftRightArithmetic: return a >> ub % 32;
    case spv::OpBitCount: return std::popcount(static_cast<std::uint64_t>(ua));
    case spv::OpBitFieldUExtract: return (ua >> ub % 32) & ones(uc);
    case spv::OpSConvert:
    case spv::OpConvertSToF: return a;
    case spv::OpUConvert:
    case spv::OpConvertUToF: return ua;
    default: break;
  }
  // clang-format on
  if (op == spv::OpBitFieldSExtract) {
    const std::int64_t field = (ua >> ub % 32) & ones(uc);
    return field > ones(uc) / 2 ? field - ones(uc) - 1 : field;
  }
  if (op == spv::OpBitFieldInsert) {
    const std::int64_t field = (ones(operand(3, as_unsigned)) << uc % 32) & ones(32);
    return (ua & ~field) | ((ub << uc % 32) & field);
  }
  if (op != spv::OpBitReverse) throw std::logic_error("no opcode " + std::to_string(op));
  std::int64_t reversed = 0;
  for (int bit = 0; bit < x.type.bits; ++bit) reversed = 2 * reversed + (ua >> bit & 1);
  return reversed;
}

/// Both are column-major. The first has `inner` columns.
Scalars matrix_product(const Operation& x, std::size_t inner) {
  const auto fit = [&](double value) { return x.rounds ? static_cast<float>(value) : value; };
  const Scalars& a = x.operands[0].scalars;
  const Scalars& b = x.operands[1].scalars;
  const std::size_t rows = a.size() / inner;
  Scalars result(x.type.scalars, -0.0);
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (std::size_t k = 0; k < inner; ++k) {
      result[i] = fit(result[i] + fit(a[k * rows + i % rows] * b[i / rows * inner + k]));
    }
  }
  return result;
}

Scalars bit_cast_result(const Operation& x) {
  std::vector<std::uint32_t> halves;
  for (const double value : x.operands[0].scalars) {
    const std::uint32_t bits = to_bits(value, x.operands[0].type);
    halves.push_back(bits & 0xffff);
    if (x.operands[0].type.bits == 32) halves.push_back(bits >> 16);
  }
  Scalars result;
  for (std::size_t i = 0; i < halves.size(); i += x.type.bits / 16) {
    result.push_back(from_bits(halves[i] | (x.type.bits == 32 ? halves[i + 1] << 16 : 0), x.type));
  }
  return result;
}

/// The low halves, and then the carries, borrows or high halves.
Scalars two_halves(spv::Op op, const Operation& x) {
  const Type& type = x.operands[0].type;
  const auto read = op == spv::OpSMulExtended ? as_signed : as_unsigned;
  Scalars result(x.type.scalars);
  for (std::size_t i = 0; i < type.scalars; ++i) {
    const std::uint64_t a = read(x.operands[0][i], type);
    const std::uint64_t b = read(x.operands[1][i], type);
    const std::uint64_t whole = op == spv::OpIAddCarry    ? a + b
                                : op == spv::OpISubBorrow ? a - b
                                                          : a * b;
    result[i] = from_bits(whole, type);
    result[type.scalars + i] =
        from_bits(op == spv::OpISubBorrow ? a < b : whole >> type.bits, type);
  }
  return result;
}

}  // namespace

std::int64_t as_unsigned(double value, const Type& type) {
  return static_cast<std::int64_t>(value) & ((std::int64_t{1} << type.bits) - 1);
}

std::int64_t as_signed(double value, const Type& type) {
  const std::int64_t bits = as_unsigned(value, type);
  return bits - (bits >> (type.bits - 1) << type.bits);
}

double fitted(double value, const Type& type, bool rounds) {
  if (!type.is_float) return type.is_signed ? as_signed(value, type) : as_unsigned(value, type);
  if (type.bits == 16) return half_format.nearest(static_cast<float>(value));
  return rounds ? static_cast<float>(value) : value;
}

double from_bits(std::uint32_t bits, const Type& type) {
  if (!type.is_float) return fitted(bits, type, false);
  return type.bits == 16 ? half_format.value_of(bits & 0xffff) : std::bit_cast<float>(bits);
}

std::uint32_t to_bits(double value, const Type& type) {
  if (!type.is_float) return as_unsigned(value, type);
  if (type.bits == 16) return half_format.bits_of(value);
  return std::isnan(value) ? 0x7fc00000 : std::bit_cast<std::uint32_t>(static_cast<float>(value));
}

Scalars core_result(spv::Op op, const Operation& x) {
  const Operand& a = x.operands[0];
  const auto index_in_a = [&](const Operand& index) {
    return std::clamp<std::int64_t>(as_signed(index[0], index.type), 0, std::ssize(a.scalars) - 1);
  };
  Scalars result;
  switch (op) {
    case spv::OpCopyObject:
    case spv::OpCopyLogical:
    case spv::OpSampledImage:
    case spv::OpCompositeConstruct:
    case spv::OpConstantComposite:
    case spv::OpSpecConstantComposite:
      for (const Operand& each : x.operands) {
        result.insert(result.end(), each.scalars.begin(), each.scalars.end());
      }
      return result;
    case spv::OpImage:
      return {a[0]};
    case spv::OpVectorExtractDynamic:
      return {a[index_in_a(x.operands[1])]};
    case spv::OpVectorInsertDynamic:
      result = a.scalars;
      result[index_in_a(x.operands[2])] = x.operands[1][0];
      return result;
    case spv::OpAny:
      return {*std::max_element(a.scalars.begin(), a.scalars.end())};
    case spv::OpAll:
      return {*std::min_element(a.scalars.begin(), a.scalars.end())};
    case spv::OpOuterProduct:
      return matrix_product(x, 1);
    case spv::OpDot:
    case spv::OpVectorTimesMatrix:
    case spv::OpMatrixTimesVector:
    case spv::OpMatrixTimesMatrix:
      return matrix_product(x, a.type.parts.size());
    case spv::OpBitcast:
      return bit_cast_result(x);
    case spv::OpIAddCarry:
    case spv::OpISubBorrow:
    case spv::OpUMulExtended:
    case spv::OpSMulExtended:
      return two_halves(op, x);
    default:
      break;
  }
  for (std::size_t i = 0; i < x.type.scalars; ++i) {
    if (op == spv::OpSelect) {
      result.push_back(x.operands[a[i] != 0 ? 1 : 2][i]);
    } else if (op == spv::OpTranspose) {
      const std::size_t columns = a.type.parts.size();
      result.push_back(a[i % columns * x.type.parts.size() + i / columns]);
    } else if (const auto value = float_component(op, a[i], x.operands.back()[i], x)) {
      result.push_back(*value);
    } else {
      result.push_back(static_cast<double>(integer_component(op, x, i)));
    }
  }
  return result;
}

}  // namespace graycard::oracle::spirv
