#include "program/functions.h"

#include <numbers>

namespace graycard::functions {
namespace {

Number with_sign_of(Number magnitude, Number x) { return magnitude | x(Op::bit_and, sign_bit); }

/// log(1 + x), which keeps its digits for a small x (Goldberg, "What Every Computer Scientist
/// Should Know About Floating-Point Arithmetic", 1991, theorem 4).
Number log_of_one_plus(Number x) {
  const Number sum = 1 + x;
  const Number corrected = choose(x < 1, log(sum) * (x / (sum - 1)), log(sum));
  return choose(sum(Op::equal, x.number(1)), x, corrected);
}

/// The cosine of the angle whose sine is x.
Number other_leg(Number x) { return ((1 - x) * (1 + x))(Op::sqrt); }

std::size_t side_of(const Numbers& matrix) {
  std::size_t side = 1;
  while (side < 4 && side * side < matrix.size()) ++side;
  return side;
}

Number cofactor(const Numbers& matrix, std::size_t column, std::size_t row) {
  const std::size_t side = side_of(matrix);
  Numbers minor;
  for (std::size_t i = 0; i < side * side; ++i) {
    if (i / side != column && i % side != row) minor.push_back(matrix.at(i));
  }
  return (column + row) % 2 == 0 ? determinant(minor) : -determinant(minor);
}

/// e^|x| / 2, which is finite for as long as cosh is.
Number half_exp(Number x) { return (std::numbers::log2e_v<float> * absolute(x) - 1)(Op::exp2); }

}  // namespace

Number sign(Number x) { return ((0 < x) & x.number(1)) | ((x < 0) & x.number(-1)); }
Number exp(Number x) { return (std::numbers::log2e_v<float> * x)(Op::exp2); }
Number log(Number x) { return std::numbers::ln2_v<float> * x(Op::log2); }
Number pow(Number x, Number y) { return (y * x(Op::log2))(Op::exp2); }
Number asin(Number x) { return x(Op::atan2, other_leg(x)); }
Number acos(Number x) { return other_leg(x)(Op::atan2, x); }

Number sinh(Number x) {
  const Number x2 = x * x;
  const Number series = x + x * x2 * (1.0F / 6 + x2 * (1.0F / 120 + (1.0F / 5040) * x2));
  return choose(absolute(x) < 0.5F, series, with_sign_of(half_exp(x) - 0.25F / half_exp(x), x));
}

Number cosh(Number x) { return half_exp(x) + 0.25F / half_exp(x); }

Number tanh(Number x) {
  return choose(10 < absolute(x), with_sign_of(x.number(1), x), sinh(x) / cosh(x));
}

Number asinh(Number x) {
  const Number a = absolute(x);
  const Number moderate = log_of_one_plus(a + a * a / (1 + (1 + a * a)(Op::sqrt)));
  return with_sign_of(choose(1e9F < a, std::numbers::ln2_v<float> + log(a), moderate), x);
}

Number acosh(Number x) {
  const Number above = x - 1;
  const Number moderate = log_of_one_plus(above + above(Op::sqrt) * (1 + x)(Op::sqrt));
  return choose(1e9F < x, std::numbers::ln2_v<float> + log(x), moderate);
}

Number atanh(Number x) {
  const Number a = absolute(x);
  return with_sign_of(0.5F * log_of_one_plus(2 * a / (1 - a)), x);
}

Number smooth_step(Number from, Number to, Number x) {
  const Number t = clamped((x - from) / (to - from), 0, 1);
  return t * t * (3 + -2 * t);
}

Number length(const Numbers& v) {
  return v.size() == 1 ? absolute(v[0]) : dot_product(v, v)(Op::sqrt);
}

Numbers normalize(const Numbers& v) {
  const Number scale = 1 / length(v);
  Numbers result;
  for (const Number& each : v) result.push_back(each * scale);
  return result;
}

Numbers cross(const Numbers& a, const Numbers& b) {
  const auto term = [&](int i, int j) { return a.at(i) * b.at(j) - a.at(j) * b.at(i); };
  return {term(1, 2), term(2, 0), term(0, 1)};
}

Numbers reflect(const Numbers& incident, const Numbers& normal) {
  const Number scale = -2 * dot_product(normal, incident);
  Numbers result;
  for (std::size_t i = 0; i < incident.size(); ++i)
    result.push_back(incident[i] + scale * normal.at(i));
  return result;
}

Numbers refract(const Numbers& incident, const Numbers& normal, Number eta) {
  const Number cosine = dot_product(normal, incident);
  const Number k = 1 - eta * eta * (1 - cosine * cosine);
  const Number scale = eta * cosine + k(Op::sqrt);
  Numbers result;
  for (std::size_t i = 0; i < incident.size(); ++i) {
    result.push_back(choose(k < 0, eta.number(0), eta * incident[i] - scale * normal.at(i)));
  }
  return result;
}

Number determinant(const Numbers& matrix) {
  if (matrix.size() <= 1) return matrix.at(0);
  Numbers cofactors;
  for (std::size_t row = 0; row < side_of(matrix); ++row)
    cofactors.push_back(cofactor(matrix, 0, row));
  return dot_product(cofactors, matrix);
}

Numbers inverse(const Numbers& matrix) {
  const std::size_t side = side_of(matrix);
  const Number whole = determinant(matrix);
  Numbers result;
  for (std::size_t i = 0; i < side * side; ++i) {
    result.push_back(cofactor(matrix, i % side, i / side) / whole);
  }
  return result;
}

Number pack_normalized(const Numbers& v, bool is_signed) {
  Number word = v.at(0).word(0);
  const std::uint32_t bits = v.size() == 4 ? 8 : 16;
  const auto highest = static_cast<float>((1 << (is_signed ? bits - 1 : bits)) - 1);
  for (std::uint32_t i = 0; i < v.size(); ++i) {
    const Number code =
        (highest * clamped(v[i], is_signed ? -1 : 0, 1))(Op::round_even)(Op::to_int);
    word = word | code(Op::bit_and, (1 << bits) - 1)(Op::shift_left, i * bits);
  }
  return word;
}

Numbers unpack_normalized(Number word, int count, bool is_signed) {
  const int bits = 32 / count;
  const auto highest = static_cast<float>((1 << (is_signed ? bits - 1 : bits)) - 1);
  Numbers result;
  for (int i = 0; i < count; ++i) {
    const Number on_top = word(Op::shift_left, 32 - (i + 1) * bits);
    const Number code = on_top(is_signed ? Op::shift_right_signed : Op::shift_right, 32 - bits);
    result.push_back(clamped(code(Op::from_int) / word.number(highest), -1, 1));
  }
  return result;
}

}  // namespace graycard::functions
