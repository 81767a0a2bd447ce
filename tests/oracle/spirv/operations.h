// What each instruction computes from its operands' values, by its definition and with the C
// library. Where a result is undefined, it is the one in docs/shaders.md.
#pragma once

#include "oracle/spirv/module.h"

namespace graycard::oracle::spirv {

struct Operand {
  const Scalars& scalars;
  const Type& type;

  /// A scalar stands for each component.
  double operator[](std::size_t i) const { return scalars[scalars.size() == 1 ? 0 : i]; }
};

struct Operation {
  const Type& type;  ///< Of the result.
  std::vector<Operand> operands;
  /// Whether 32-bit floats are rounded. 16-bit ones always are.
  bool rounds;
};

/// An integer wraps, and a float is rounded.
double fitted(double value, const Type& type, bool rounds);
double from_bits(std::uint32_t bits, const Type& type);
std::uint32_t to_bits(double value, const Type& type);
/// An integer's bits, read as either kind.
std::int64_t as_signed(double value, const Type& type);
std::int64_t as_unsigned(double value, const Type& type);

/// Of an instruction whose operands are all values. The caller fits the result to its type.
Scalars core_result(spv::Op op, const Operation& operation);
/// Of a function of GLSL.std.450. modf and frexp give both of their results.
Scalars extended_result(std::uint32_t function, const Operation& operation);

}  // namespace graycard::oracle::spirv
