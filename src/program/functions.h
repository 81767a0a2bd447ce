// The shading languages' functions that are no single operation, as formulas.
#pragma once

#include "program/number.h"

namespace graycard::functions {

Number sign(Number x);
Number exp(Number x);
Number log(Number x);
Number pow(Number x, Number y);
Number asin(Number x);
Number acos(Number x);
Number sinh(Number x);
Number cosh(Number x);
Number tanh(Number x);
Number asinh(Number x);
Number acosh(Number x);
Number atanh(Number x);
Number smooth_step(Number from, Number to, Number x);

Number length(const Numbers& v);
Numbers normalize(const Numbers& v);
Numbers cross(const Numbers& a, const Numbers& b);
Numbers reflect(const Numbers& incident, const Numbers& normal);
Numbers refract(const Numbers& incident, const Numbers& normal, Number eta);

/// Of a square, column-major matrix.
Number determinant(const Numbers& matrix);
Numbers inverse(const Numbers& matrix);

/// Between floats and the equal fields of one word, the first lowest.
Number pack_normalized(const Numbers& v, bool is_signed);
Numbers unpack_normalized(Number word, int count, bool is_signed);

}  // namespace graycard::functions
