// The functions of GLSL.std.450.
#include <spirv/unified1/GLSL.std.450.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <stdexcept>

#include "oracle/small_float.h"
#include "oracle/spirv/operations.h"

namespace graycard::oracle::spirv {
namespace {

double highest_set_bit(std::int64_t value) {
  return 63 - std::countl_zero(static_cast<std::uint64_t>(value));
}

double function_component(std::uint32_t function, const Operation& x, std::size_t i) {
  const auto operand = [&](std::size_t k) { return x.operands[k % x.operands.size()][i]; };
  const auto s = [&](std::size_t k) { return as_signed(operand(k), x.operands[k].type); };
  const auto u = [&](std::size_t k) { return as_unsigned(operand(k), x.operands[k].type); };
  const double a = operand(0);
  const double b = operand(1);
  const double c = operand(2);
  // clang-format off
  switch (function) {
    case GLSLstd450Round:
    case GLSLstd450RoundEven: return std::nearbyint(a);
    case GLSLstd450Trunc: return std::trunc(a);
    case GLSLstd450FAbs: return std::abs(a);
    case GLSLstd450SAbs: return std::abs(s(0));
    case GLSLstd450FSign: return int{a > 0} - int{a < 0};
    case GLSLstd450SSign: return int{s(0) > 0} - int{s(0) < 0};
    case GLSLstd450Floor: return std::floor(a);
    case GLSLstd450Ceil: return std::ceil(a);
    case GLSLstd450Fract: return a - std::floor(a);
    case GLSLstd450Radians: return a * std::numbers::pi / 180;
    case GLSLstd450Degrees: return a * 180 / std::numbers::pi;
    case GLSLstd450Sin: return std::sin(a);
    case GLSLstd450Cos: return std::cos(a);
    case GLSLstd450Tan: return std::tan(a);
    case GLSLstd450Asin: return std::asin(a);
    case GLSLstd450Acos: return std::acos(a);
    case GLSLstd450Atan: return std::atan(a);
    case GLSLstd450Sinh: return std::sinh(a);
    case GLSLstd450Cosh: return std::cosh(a);
    case GLSLstd450Tanh: return std::tanh(a);
    case GLSLstd450Asinh: return std::asinh(a);
    case GLSLstd450Acosh: return std::acosh(a);
    case GLSLstd450Atanh: return std::atanh(a);
    case GLSLstd450Atan2: return a == 0 && b == 0 ? 0 : std::atan2(a, b);
    case GLSLstd450Pow: return std::exp2(b * std::log2(a));
    case GLSLstd450Exp: return std::exp(a);
    case GLSLstd450Log: return std::log(a);
    case GLSLstd450Exp2: return std::exp2(a);
    case GLSLstd450Log2: return std::log2(a);
    case GLSLstd450Sqrt: return std::sqrt(a);
    case GLSLstd450InverseSqrt: return 1 / std::sqrt(a);
    case GLSLstd450NMin:
    case GLSLstd450FMin: return std::fmin(a, b);
    case GLSLstd450UMin: return std::min(u(0), u(1));
    case GLSLstd450SMin: return std::min(s(0), s(1));
    case GLSLstd450NMax:
    case GLSLstd450FMax: return std::fmax(a, b);
    case GLSLstd450UMax: return std::max(u(0), u(1));
    case GLSLstd450SMax: return std::max(s(0), s(1));
    case GLSLstd450NClamp:
    case GLSLstd450FClamp: return std::fmin(std::fmax(a, b), c);
    case GLSLstd450UClamp: return std::min(std::max(u(0), u(1)), u(2));
    case GLSLstd450SClamp: return std::min(std::max(s(0), s(1)), s(2));
    case GLSLstd450FMix: return a * (1 - c) + b * c;
    case GLSLstd450Step: return b < a ? 0 : 1;
    case GLSLstd450Fma: return (x.rounds ? static_cast<float>(a * b) : a * b) + c;
    case GLSLstd450Ldexp: return std::ldexp(a, static_cast<int>(s(1)));
    case GLSLstd450FindILsb: return highest_set_bit(u(0) & -u(0));
    case GLSLstd450FindSMsb: return highest_set_bit(s(0) < 0 ? ~s(0) : s(0));
    case GLSLstd450FindUMsb: return highest_set_bit(u(0));
    default: break;
  }
  // clang-format on
  if (function != GLSLstd450SmoothStep) {
    throw std::logic_error("no function " + std::to_string(function));
  }
  const double t = std::fmin(std::fmax((c - a) / (b - a), 0), 1);
  return t * t * (3 - 2 * t);
}

double dot(const Scalars& a, const Scalars& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// p a + q b.
Scalars combined(double p, Scalars a, double q, const Scalars& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = p * a[i] + q * b[i];
  return a;
}

/// By Gauss and Jordan's elimination: the inverse, and the determinant.
std::pair<Scalars, double> inverted(Scalars m, std::size_t n) {
  Scalars inverse(n * n);
  for (std::size_t i = 0; i < n; ++i) inverse[i * n + i] = 1;
  double determinant = 1;
  for (std::size_t i = 0; i < n; ++i) {
    std::size_t best = i;
    for (std::size_t j = i; j < n; ++j) {
      if (std::abs(m[j * n + i]) > std::abs(m[best * n + i])) best = j;
    }
    const double pivot = m[best * n + i];
    determinant *= best == i ? pivot : -pivot;
    if (pivot == 0) return {Scalars(n * n, NAN), 0};
    for (Scalars* each : {&m, &inverse}) {
      for (std::size_t k = 0; k < n; ++k) {
        std::swap((*each)[i * n + k], (*each)[best * n + k]);
        (*each)[i * n + k] /= pivot;
      }
    }
    for (std::size_t j = 0; j < n; ++j) {
      const double factor = m[j * n + i];
      for (std::size_t k = 0; k < n && j != i; ++k) {
        m[j * n + k] -= factor * m[i * n + k];
        inverse[j * n + k] -= factor * inverse[i * n + k];
      }
    }
  }
  return {inverse, determinant};
}

Scalars packed(const Operation& x, bool is_signed) {
  const Scalars& values = x.operands[0].scalars;
  const Type field = {.bits = static_cast<int>(32 / values.size())};
  const double highest = (1 << (field.bits - int{is_signed})) - 1;
  std::int64_t word = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double scaled = std::fmin(std::fmax(values[i], is_signed ? -1 : 0), 1) * highest;
    const double code = std::nearbyint(x.rounds ? static_cast<float>(scaled) : scaled);
    word |= as_unsigned(code, field) << (i * field.bits);
  }
  return {static_cast<double>(word)};
}

Scalars unpacked(const Operation& x, bool is_signed) {
  const Type field = {.is_signed = is_signed, .bits = static_cast<int>(32 / x.type.scalars)};
  const double highest = (1 << (field.bits - int{is_signed})) - 1;
  const std::uint32_t word = to_bits(x.operands[0][0], x.operands[0].type);
  Scalars result;
  for (std::size_t i = 0; i < x.type.scalars; ++i) {
    result.push_back(std::max(from_bits(word >> (i * field.bits), field) / highest, -1.0));
  }
  return result;
}

Scalars two_parts(const Scalars& values, bool at_exponent) {
  Scalars result(2 * values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    int exponent = 0;
    double& second = result[values.size() + i];
    result[i] = at_exponent ? std::frexp(values[i], &exponent) : std::modf(values[i], &second);
    if (at_exponent) second = exponent;
  }
  return result;
}

}  // namespace

Scalars extended_result(std::uint32_t function, const Operation& x) {
  const Scalars& a = x.operands[0].scalars;
  const Scalars& b = x.operands[1 % x.operands.size()].scalars;
  switch (function) {
    case GLSLstd450Length:
      return {std::sqrt(dot(a, a))};
    case GLSLstd450Distance:
      return {std::sqrt(dot(combined(1, a, -1, b), combined(1, a, -1, b)))};
    case GLSLstd450Cross:
      return {a[1] * b[2] - b[1] * a[2], a[2] * b[0] - b[2] * a[0], a[0] * b[1] - b[0] * a[1]};
    case GLSLstd450Normalize:
      return combined(1 / std::sqrt(dot(a, a)), a, 0, a);
    case GLSLstd450FaceForward:
      return combined(dot(x.operands[2].scalars, b) < 0 ? 1 : -1, a, 0, a);
    case GLSLstd450Reflect:
      return combined(1, a, -2 * dot(b, a), b);
    case GLSLstd450Refract: {
      const double eta = x.operands[2][0];
      const double k = 1 - eta * eta * (1 - dot(b, a) * dot(b, a));
      return k < 0 ? Scalars(a.size()) : combined(eta, a, -eta * dot(b, a) - std::sqrt(k), b);
    }
    case GLSLstd450Determinant:
      return {inverted(a, x.operands[0].type.parts.size()).second};
    case GLSLstd450MatrixInverse:
      return inverted(a, x.type.parts.size()).first;
    case GLSLstd450Modf:
    case GLSLstd450ModfStruct:
      return two_parts(a, false);
    case GLSLstd450Frexp:
    case GLSLstd450FrexpStruct:
      return two_parts(a, true);
    case GLSLstd450PackSnorm4x8:
    case GLSLstd450PackSnorm2x16:
      return packed(x, true);
    case GLSLstd450PackUnorm4x8:
    case GLSLstd450PackUnorm2x16:
      return packed(x, false);
    case GLSLstd450UnpackSnorm4x8:
    case GLSLstd450UnpackSnorm2x16:
      return unpacked(x, true);
    case GLSLstd450UnpackUnorm4x8:
    case GLSLstd450UnpackUnorm2x16:
      return unpacked(x, false);
    case GLSLstd450PackHalf2x16:
      return {half_format.bits_of(a[0]) + 65536.0 * half_format.bits_of(a[1])};
    case GLSLstd450UnpackHalf2x16: {
      const std::uint32_t word = to_bits(a[0], x.operands[0].type);
      return {half_format.value_of(word & 0xffff), half_format.value_of(word >> 16)};
    }
    default:
      break;
  }
  Scalars result(x.type.scalars);
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = function_component(function, x, i);
  return result;
}

}  // namespace graycard::oracle::spirv
