// Each function that rounds more than once, over its range: against Vulkan's bounds, and against
// the table in docs/shaders.md. The truth is the C library's in double, through the evaluator.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <bit>

#include "oracle/small_float.h"
#include "program/allowed_range.h"
#include "support/random_grammar.h"
#include "support/shader_runs.h"

namespace graycard::test {
namespace {

constexpr double most_float = 0x1.fffffep127;
constexpr double pi = std::numbers::pi;

using Triple = std::array<Allowed, 3>;

/// x, y and z are the first components of u, v and w.
struct Arguments {
  Triple u, v, w;
  Allowed x = u[0], y = v[0], z = w[0];
};

Allowed dot(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Allowed allowed_distance(const Arguments& a) {
  const Triple apart = {a.u[0] - a.v[0], a.u[1] - a.v[1], a.u[2] - a.v[2]};
  return dot(apart, apart).sqrt();
}

Allowed allowed_smoothstep(const Arguments& a) {
  const Allowed t = ((a.z - a.x) / (a.y - a.x)).saturated();
  return t * t * (t * -2 + 3);
}

Allowed allowed_faceforward(const Arguments& a) {
  const Allowed side = dot(a.w, a.v);
  return side.high < 0 ? a.x : side.low >= 0 ? -a.x : a.x.anything();
}

Allowed allowed_refract(const Arguments& a) {
  const Allowed cosine = dot(a.v, a.u);
  const Allowed k = -(a.z * a.z * (-(cosine * cosine) + 1)) + 1;
  return k.high < 0 ? k.exactly(0) : a.z * a.x - (a.z * cosine + k.sqrt()) * a.y;
}

struct Function {
  const char* expression;
  double low, high;  ///< Of every argument.
  Allowed (*vulkan)(const Arguments&);
  /// The manual's bound in 32 bits: so many ULP, and so many more for each unit of |x|, or of
  /// |log2| of the result for `pow`; or else this absolute error.
  double ulps = INFINITY;
  double ulps_per_unit = 0;
  double absolute = 0;
};

#define VULKAN(formula) [](const Arguments& a) { return formula; }

const std::vector<Function> functions = {
    {"exp2(x)", -150, 128, VULKAN(a.x.exp2()), 2},
    {"exp(x)", -104, 89, VULKAN(a.x.exp()), 2, 1.3},
    {"log2(x)", 0, most_float, VULKAN(a.x.log2()), 3},
    {"log2(x)", 0.25, 4, VULKAN(a.x.log2()), 3},
    {"log(x)", 0, most_float, VULKAN(a.x.log()), 3},
    {"log(x)", 0.25, 4, VULKAN(a.x.log()), 3},
    {"pow(abs(x), y)", -30, 30, VULKAN((a.y * a.x.exactly(a.x.most()).log2()).exp2()), 2, 2.5},
    {"inversesqrt(x)", 0, most_float, VULKAN(a.x.inversesqrt()), 1.5},
    {"radians(x)", -most_float, most_float, VULKAN(a.x* a.x.around({pi / 180}, 0.5)), 1.5},
    {"degrees(x)", -1e36, 1e36, VULKAN(a.x* a.x.around({180 / pi}, 0.5)), 1.5},
    {"sin(x)", -pi, pi, VULKAN(a.x.sin()), 2},
    {"cos(x)", -pi, pi, VULKAN(a.x.cos()), 2},
    {"sin(x)", -1e4, 1e4, VULKAN(a.x.sin()), 0, 0, 1e-7},
    {"cos(x)", -1e4, 1e4, VULKAN(a.x.cos()), 0, 0, 1e-7},
    {"sin(x)", -most_float, most_float, VULKAN(a.x.sin()), 0, 0, 1e-7},
    {"cos(x)", -most_float, most_float, VULKAN(a.x.cos()), 0, 0, 1e-7},
    {"tan(x)", -pi, pi, VULKAN(a.x.sin() / a.x.cos()), 4},
    {"asin(x)", -1, 1, VULKAN(a.x.atan2((-(a.x * a.x) + 1).sqrt())), 6},
    {"acos(x)", -1, 1, VULKAN((-(a.x * a.x) + 1).sqrt().atan2(a.x)), 6},
    {"atan(x)", -most_float, most_float, VULKAN(a.x.atan2(a.x.exactly(1))), 6},
    {"atan(x)", -4, 4, VULKAN(a.x.atan2(a.x.exactly(1))), 6},
    {"atan(x, y)", -most_float, most_float, VULKAN(a.x.atan2(a.y)), 6},
    {"sinh(x)", -90, 90, VULKAN(a.x.sinh()), 4, 1.3},
    {"sinh(x)", -2, 2, VULKAN(a.x.sinh()), 4, 1.3},
    {"cosh(x)", -90, 90, VULKAN(a.x.cosh()), 4, 1.3},
    {"tanh(x)", -12, 12, VULKAN(a.x.sinh() / a.x.cosh()), 5},
    {"tanh(x)", -most_float, most_float, VULKAN(a.x.sinh() / a.x.cosh()), 5},
    {"asinh(x)", -most_float, most_float, VULKAN((a.x + (a.x * a.x + 1).sqrt()).log()), 5},
    {"asinh(x)", -4, 4, VULKAN((a.x + (a.x * a.x + 1).sqrt()).log()), 5},
    {"acosh(x)", 1, most_float, VULKAN((a.x + (a.x * a.x + -1).sqrt()).log()), 5},
    {"acosh(x)", 1, 4, VULKAN((a.x + (a.x * a.x + -1).sqrt()).log()), 5},
    {"atanh(x)", -1, 1, VULKAN(((a.x + 1) / (-a.x + 1)).log() * 0.5), 5},
    {"mix(x, y, z)", -100, 100, VULKAN(a.x*(-a.z + 1) + a.y * a.z)},
    {"smoothstep(x, y, z)", -100, 100, allowed_smoothstep},
    {"length(u)", -1e18, 1e18, VULKAN(dot(a.u, a.u).sqrt())},
    {"distance(u, v)", -100, 100, allowed_distance},
    {"normalize(u).x", -100, 100, VULKAN(a.x* dot(a.u, a.u).inversesqrt())},
    {"cross(u, v).x", -100, 100, VULKAN(a.u[1] * a.v[2] - a.v[1] * a.u[2])},
    {"faceforward(u, v, w).x", -100, 100, allowed_faceforward},
    {"reflect(u, v).x", -2, 2, VULKAN(a.x - dot(a.v, a.u) * 2 * a.y)},
    {"refract(u, v, z).x", -2, 2, allowed_refract},
};

#undef VULKAN

/// Half of them are spread evenly over the range, and half over its floats.
std::vector<Inputs> spread_inputs(const Function& function, bool is_half) {
  const double most = is_half ? 65504 : most_float;
  const auto low = static_cast<float>(std::max(function.low, -most));
  const auto high = static_cast<float>(std::min(function.high, most));
  const int first = std::bit_cast<int>(std::max(low, is_half ? 0x1p-24F : 0));
  Random random(1);
  std::vector<Inputs> inputs(trials(2048));
  for (Inputs& x : inputs) {
    const bool evenly = random.chance(0.5);
    for (int i = 0; i < 9; ++i) {
      float value = random.real(low, high);
      if (!evenly) {
        const auto magnitude =
            std::bit_cast<float>(random.integer(first, std::bit_cast<int>(high)));
        value = std::max(std::copysign(magnitude, value), low);
      }
      (i < 3   ? x.a
       : i < 6 ? x.b
               : x.c)[i % 3] = is_half ? oracle::half_format.nearest(value) : value;
    }
  }
  return inputs;
}

BoundShader shader_of_function(const Function& function, bool is_half) {
  return shader_of(fmt::format(
      "{0} u = {0}(a), v = {0}(b), w = {0}(c);"
      "{1} x = u.x, y = v.x, z = w.x; f.x = {2};",
      is_half ? "f16vec3" : "vec3", is_half ? "float16_t" : "float", function.expression));
}

double stated_error(const Function& function, double x, double truth, bool is_half) {
  const double units = function.expression[0] == 'p' ? std::log2(truth + 1e-45) : x;
  const double ulps = function.ulps + function.ulps_per_unit * std::abs(units);
  return ulps * ulp_of(truth, false) + function.absolute + (is_half ? ulp_of(truth, true) / 2 : 0);
}

void check_function(const Function& function, bool is_half) {
  const std::vector<Inputs> inputs = spread_inputs(function, is_half);
  const BoundShader shader = shader_of_function(function, is_half);
  const std::vector<Outputs> actual = execute(shader, inputs);
  const std::vector<Outputs> truths = evaluate(shader_of_function(function, false), inputs);
  EXPECT_EQ(difference_between_targets(shader, inputs), "");

  // The greatest share of each bound that is used, and where.
  std::pair<double, double> of_vulkan, of_manual;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const double truth = truths[i].f.x;
    const double result = actual[i].f.x;
    if (!(std::abs(truth) < (is_half ? 65504 : most_float * 0.9999))) continue;
    const auto triple = [&](Vec4 v) {
      return Triple{{{v.x, v.x, is_half}, {v.y, v.y, is_half}, {v.z, v.z, is_half}}};
    };
    const Inputs& x = inputs[i];
    const Allowed range = function.vulkan({triple(x.a), triple(x.b), triple(x.c)});
    const double error = std::isnan(result) ? INFINITY : std::abs(result - truth);
    const auto note = [&](std::pair<double, double>& worst, double bound) {
      if (error > 0 && std::isfinite(bound)) worst = std::max(worst, {error / bound, x.a.x});
    };
    note(of_vulkan, std::max(range.high - truth, truth - range.low));
    note(of_manual, stated_error(function, x.a.x, truth, is_half));
  }
  EXPECT_LE(of_vulkan.first, 1) << "at " << of_vulkan.second;
  EXPECT_LE(of_manual.first, 1) << "at " << of_manual.second;
  if (trials(1) == 1) return;
  fmt::print("{:24} {:8.2g}: {:.3f} of Vulkan's bound, {:.3f} of the manual's\n",
             function.expression, function.high, of_vulkan.first, of_manual.first);
}

TEST(Precision, Of32BitFunctions) {
  for (const Function& function : functions) {
    SCOPED_TRACE(function.expression);
    check_function(function, false);
  }
}

TEST(Precision, Of16BitFunctions) {
  for (const Function& function : functions) {
    SCOPED_TRACE(function.expression);
    check_function(function, true);
  }
}

// Vulkan gives these no bound. The matrices are far from singular.
TEST(Precision, OfDeterminantsAndInverses) {
  const std::vector<Inputs> inputs = spread_inputs({"", -1, 1}, false);
  for (const int side : {2, 3, 4}) {
    const BoundShader shader = shader_of(fmt::format(
        "mat{0} m = mat{0}(mat4(a.xyz, b.xyz, c.xyz, b.zyx, a.zyx, c.y) / 5 + mat4(1));"
        "f = vec4(determinant(m), inverse(m)[0][{1}], inverse(m)[{1}][0], inverse(m)[1][1]);",
        side, side - 1));
    EXPECT_EQ(first_difference(evaluate(shader, inputs), execute(shader, inputs), inputs, 1e-6),
              "");
  }
}

TEST(Precision, FunctionsReachTheirLimits) {
  std::vector<Inputs> inputs;
  for (const double x : {0.0, 1.0, 200.0, 3e38, double{INFINITY}, double{NAN}}) {
    inputs.push_back({Vec4(x, -x, 0, 0)});
  }
  for (const std::string name : {"exp", "exp2", "log", "log2", "inversesqrt", "asin", "acos",
                                 "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"}) {
    const BoundShader shader = shader_of("f.xy = " + name + "(a.xy);");
    std::vector<Outputs> expected = evaluate(shader, inputs, Precision::rounded);
    const std::vector<Outputs> actual = execute(shader, inputs);
    for (std::size_t i = 0; i < 2 * inputs.size(); ++i) {
      const double result = actual[i / 2].f[i % 2];
      double& truth = expected[i / 2].f[i % 2];
      if (std::abs(result / truth - 1) < 1e-6) truth = result;
    }
    EXPECT_EQ(first_difference(expected, actual, inputs, 0), "") << name;
    EXPECT_EQ(difference_between_targets(shader, inputs), "") << name;
  }
}

}  // namespace
}  // namespace graycard::test
