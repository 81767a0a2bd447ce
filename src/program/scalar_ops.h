// Operations on single words: what the compiler folds, and what the executor runs a lane at a time.
#pragma once

#include <cstdint>

#include "program/op.h"

namespace graycard {

/// Whether evaluate() knows `op`: the integer operations, and those that run by lane.
constexpr bool has_scalar_form(Op op) { return is_between(op, Op::int_add, Op::frexp_exponent); }

/// Defined for every input. Division by zero gives all ones, and its remainder is the dividend.
std::uint32_t evaluate(Op op, std::uint32_t a, std::uint32_t b);

}  // namespace graycard
