// The instructions of GLSL.std.450.
#include <fmt/core.h>
#include <spirv/unified1/GLSL.std.450.h>

#include <cstddef>
#include <numbers>

#include "program/functions.h"
#include "program/spirv/translator.h"

namespace graycard::spirv {
namespace {

/// One component of each argument.
struct Arguments {
  Number a, b, c;
};

Number unsigned_minimum(Number a, Number b) { return choose(unsigned_less(b, a), b, a); }
Number unsigned_maximum(Number a, Number b) { return choose(unsigned_less(a, b), b, a); }
Number negated(Number a) { return a.word(0)(Op::int_subtract, a); }

#define FUNCTION(name, expression)                                  \
  {                                                                 \
    GLSLstd450##name, [](const Arguments& x) { return expression; } \
  }

const std::map<std::uint32_t, Number (*)(const Arguments&)>& by_component() {
  static const std::map<std::uint32_t, Number (*)(const Arguments&)> all = {
      FUNCTION(Round, x.a(Op::round_even)),
      FUNCTION(RoundEven, x.a(Op::round_even)),
      FUNCTION(Trunc, x.a(Op::truncate)),
      FUNCTION(FAbs, absolute(x.a)),
      FUNCTION(SAbs, x.a(Op::int_maximum, negated(x.a))),
      FUNCTION(FSign, functions::sign(x.a)),
      FUNCTION(SSign, x.a(Op::int_maximum, ~0U)(Op::int_minimum, 1)),
      FUNCTION(Floor, x.a(Op::floor)),
      FUNCTION(Ceil, x.a(Op::ceil)),
      FUNCTION(Fract, x.a(Op::fraction)),
      FUNCTION(Radians, static_cast<float>(std::numbers::pi / 180) * x.a),
      FUNCTION(Degrees, static_cast<float>(180 / std::numbers::pi) * x.a),
      FUNCTION(Sin, x.a(Op::sin)),
      FUNCTION(Cos, x.a(Op::cos)),
      FUNCTION(Tan, x.a(Op::sin) / x.a(Op::cos)),
      FUNCTION(Asin, functions::asin(x.a)),
      FUNCTION(Acos, functions::acos(x.a)),
      FUNCTION(Atan, x.a(Op::atan2, x.a.number(1))),
      FUNCTION(Sinh, functions::sinh(x.a)),
      FUNCTION(Cosh, functions::cosh(x.a)),
      FUNCTION(Tanh, functions::tanh(x.a)),
      FUNCTION(Asinh, functions::asinh(x.a)),
      FUNCTION(Acosh, functions::acosh(x.a)),
      FUNCTION(Atanh, functions::atanh(x.a)),
      FUNCTION(Atan2, x.a(Op::atan2, x.b)),
      FUNCTION(Pow, functions::pow(x.a, x.b)),
      FUNCTION(Exp, functions::exp(x.a)),
      FUNCTION(Log, functions::log(x.a)),
      FUNCTION(Exp2, x.a(Op::exp2)),
      FUNCTION(Log2, x.a(Op::log2)),
      FUNCTION(Sqrt, x.a(Op::sqrt)),
      FUNCTION(InverseSqrt, 1 / x.a(Op::sqrt)),
      FUNCTION(FMin, x.a(Op::minimum, x.b)),
      FUNCTION(NMin, x.a(Op::minimum, x.b)),
      FUNCTION(UMin, unsigned_minimum(x.a, x.b)),
      FUNCTION(SMin, x.a(Op::int_minimum, x.b)),
      FUNCTION(FMax, x.a(Op::maximum, x.b)),
      FUNCTION(NMax, x.a(Op::maximum, x.b)),
      FUNCTION(UMax, unsigned_maximum(x.a, x.b)),
      FUNCTION(SMax, x.a(Op::int_maximum, x.b)),
      FUNCTION(FClamp, clamped(x.a, x.b, x.c)),
      FUNCTION(NClamp, clamped(x.a, x.b, x.c)),
      FUNCTION(UClamp, unsigned_minimum(unsigned_maximum(x.a, x.b), x.c)),
      FUNCTION(SClamp, x.a(Op::int_maximum, x.b)(Op::int_minimum, x.c)),
      FUNCTION(FMix, x.a * (1 - x.c) + x.b * x.c),
      FUNCTION(Step, x.a.number(1)(Op::and_not, x.b < x.a)),
      FUNCTION(SmoothStep, functions::smooth_step(x.a, x.b, x.c)),
      FUNCTION(Fma, x.a * x.b + x.c),
      FUNCTION(Ldexp, x.a(Op::ldexp, x.b)),
      FUNCTION(FindILsb, (x.a & negated(x.a))(Op::highest_bit)),
      FUNCTION(FindSMsb, x.a(Op::bit_xor, x.a(Op::shift_right_signed, 31))(Op::highest_bit)),
      FUNCTION(FindUMsb, x.a(Op::highest_bit)),
  };
  return all;
}

#undef FUNCTION

std::optional<Numbers> of_vectors(std::uint32_t function, const std::vector<Numbers>& arguments) {
  const Numbers& a = arguments.at(0);
  Numbers result = a;
  switch (function) {
    case GLSLstd450Distance:
      for (std::size_t i = 0; i < a.size(); ++i) result[i] = a[i] - arguments.at(1).at(i);
      [[fallthrough]];
    case GLSLstd450Length:
      return {{functions::length(result)}};
    case GLSLstd450Cross:
      return functions::cross(a, arguments.at(1));
    case GLSLstd450Normalize:
      return functions::normalize(a);
    case GLSLstd450FaceForward:
      for (Number& each : result) {
        each = choose(dot_product(arguments.at(2), arguments.at(1)) < 0, each, -each);
      }
      return result;
    case GLSLstd450Reflect:
      return functions::reflect(a, arguments.at(1));
    case GLSLstd450Refract:
      return functions::refract(a, arguments.at(1), arguments.at(2).at(0));
    case GLSLstd450Determinant:
      return {{functions::determinant(a)}};
    case GLSLstd450MatrixInverse:
      return functions::inverse(a);
    case GLSLstd450PackSnorm4x8:
    case GLSLstd450PackSnorm2x16:
      return {{functions::pack_normalized(a, true)}};
    case GLSLstd450PackUnorm4x8:
    case GLSLstd450PackUnorm2x16:
      return {{functions::pack_normalized(a, false)}};
    case GLSLstd450PackHalf2x16:
      return {{a.at(0)(Op::to_half_bits) | a.at(1)(Op::to_half_bits)(Op::shift_left, 16)}};
    case GLSLstd450UnpackSnorm4x8:
    case GLSLstd450UnpackUnorm4x8:
      return functions::unpack_normalized(a.at(0), 4, function == GLSLstd450UnpackSnorm4x8);
    case GLSLstd450UnpackSnorm2x16:
    case GLSLstd450UnpackUnorm2x16:
      return functions::unpack_normalized(a.at(0), 2, function == GLSLstd450UnpackSnorm2x16);
    case GLSLstd450UnpackHalf2x16:
      return {{a.at(0)(Op::from_half_bits), a[0](Op::shift_right, 16)(Op::from_half_bits)}};
    default:
      return std::nullopt;
  }
}

/// modf's fractions and whole parts, or frexp's fractions and exponents.
std::pair<Numbers, Numbers> split(const Numbers& values, bool at_exponent) {
  std::pair<Numbers, Numbers> parts;
  for (const Number& x : values) {
    const Number whole = x(Op::truncate);
    const Number rest = absolute(x - whole)(Op::and_not, x(Op::equal, whole));
    parts.first.push_back(at_exponent ? x(Op::frexp_fraction) : rest | x(Op::bit_and, sign_bit));
    parts.second.push_back(at_exponent ? x(Op::frexp_exponent) : whole);
  }
  return parts;
}

}  // namespace

void Translator::execute_extended(const Instruction& in) {
  const Instruction* set = module_.definition(in[0]);
  if (set == nullptr || set->text_at(0) != "GLSL.std.450") {
    throw Fault{fmt::format("the instructions of {} are not supported",
                            set == nullptr ? "this set" : set->text_at(0))};
  }
  const std::uint32_t function = in[1];
  std::vector<Numbers> arguments;
  for (std::size_t i = 2; i < in.size(); ++i) arguments.push_back(words(in[i]));

  if (function == GLSLstd450Modf || function == GLSLstd450ModfStruct ||
      function == GLSLstd450Frexp || function == GLSLstd450FrexpStruct) {
    auto [first, second] = split(arguments.at(0), function >= GLSLstd450Frexp);
    if (arguments.size() > 1) {
      store(object(in[3]), second);
    } else {
      first.insert(first.end(), second.begin(), second.end());
    }
    return define(in, std::move(first));
  }

  const auto interpolate_from_center = [&](Number x, Number y) {
    const Numbers center = read_builtin(Builtin::center_offset, 2);
    return interpolate_at(object(in[2]), {center[0] + x, center[1] + y});
  };
  Numbers result;
  if (const auto formula = by_component().find(function); formula != by_component().end()) {
    for (std::size_t i = 0; i < arguments.at(0).size(); ++i) {
      const auto argument = [&](std::size_t k) {
        return arguments[std::min(k, arguments.size() - 1)].at(i);
      };
      result.push_back(formula->second({argument(0), argument(1), argument(2)}));
    }
  } else if (function == GLSLstd450InterpolateAtCentroid) {
    result = interpolate_at(object(in[2]), read_builtin(Builtin::centroid_offset, 2));
  } else if (function == GLSLstd450InterpolateAtSample) {
    const Number address = scalar(in[3])(Op::bit_and, 15)(Op::int_multiply, 2 * sizeof(float));
    constexpr std::size_t table = offsetof(Conventions, sample_offsets);
    result = interpolate_from_center(read_conventions(table, address),
                                     read_conventions(table + sizeof(float), address));
  } else if (function == GLSLstd450InterpolateAtOffset) {
    const Number upward = read_conventions(offsetof(Conventions, y_direction), word(0));
    result = interpolate_from_center(scalar(in[3]), arguments[1].at(1) * upward);
  } else if (std::optional<Numbers> vector = of_vectors(function, arguments)) {
    result = std::move(*vector);
  } else {
    throw Fault{fmt::format("function {} of GLSL.std.450 is not supported", function)};
  }
  for (Number& each : result) each = narrowed(each, types_[in.type]);
  define(in, std::move(result));
}

}  // namespace graycard::spirv
