// The vector functions against their stated errors, on every target. The C library is the
// reference.
#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/kernel_test.cpp"
#include <hwy/foreach_target.h>

#include "color/curve-inl.h"
#include "color/rounding-inl.h"
#include "core/vector_math-inl.h"

#include <vector>

#ifndef GRAYCARD_TEST_FUNCTIONS
#define GRAYCARD_TEST_FUNCTIONS
enum class Function { log2, exp2, pow, atan2, decode, encode, encode_code, decode_code, half };
#endif

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

Floats evaluate(Function function, const CodeTable& table, Floats x) {
  Floats low = x;
  Floats high = x;
  switch (function) {
    case Function::log2:
      return log2(x);
    case Function::exp2:
      return exp2(x);
    case Function::pow:
      return pow(x, splat(7.25));
    case Function::atan2:
      return atan2_turns(x, splat(1) - x * x);
    case Function::decode:
      return decode(table.curve, x);
    case Function::encode:
      return encode(table.curve, x);
    case Function::encode_code:
      return to_floats(encode_code(table, x));
    case Function::decode_code:
      decode_codes(table, truncate(x) * splat_int(0x10001), low, high);
      return hn::IfThenElseZero(low == high, low);
    default:
      return round_to_half(x);
  }
}

std::vector<float> evaluate_all(Function function, Curve curve, std::vector<float> values) {
  const std::size_t count = values.size();
  const CodeTable& table = code_table(curve);
  values.resize(count + lanes);
  for (std::size_t i = 0; i < count; i += lanes) {
    store(evaluate(function, table, load(&values[i])), &values[i]);
  }
  values.resize(count);
  return values;
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "color/pixel_format.h"

namespace graycard {
namespace {

using Formula = std::function<double(double)>;

std::vector<float> spread(double from, double to, int count = 20000) {
  std::vector<float> values;
  for (int i = 0; i <= count; ++i)
    values.push_back(static_cast<float>(from + (to - from) * i / count));
  return values;
}

/// Also checks that every target gives the same bits.
void expect_within(Function function, Curve curve, const std::vector<float>& inputs,
                   const Formula& expected, const Formula& error_at_result) {
  const auto results = GRAYCARD_KERNEL(Simd::portable, evaluate_all)(function, curve, inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const double want = expected(inputs[i]);
    if (results[i] == want) continue;
    ASSERT_NEAR(results[i], want, error_at_result(want)) << "at " << inputs[i];
  }
  for (const Simd simd : simd_targets) {
    if (!is_supported(simd)) continue;
    EXPECT_TRUE(GRAYCARD_KERNEL(simd, evaluate_all)(function, curve, inputs) == results)
        << name_of(simd);
  }
}

double no_error(double /*result*/) { return 0; }

double decoded(Curve curve, double c) {
  if (curve.kind != Curve::Kind::srgb) return std::pow(c, curve.exponent);
  return c <= 0.04045 ? c / 12.92 : std::pow((c + 0.055) / 1.055, 2.4);
}

double encoded(Curve curve, double x) {
  if (curve.kind != Curve::Kind::srgb) return std::pow(x, 1 / curve.exponent);
  return x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055;
}

constexpr std::array curves = {Curve::srgb(), Curve::linear(), Curve::power(2.2), Curve::power(2)};

TEST(VectorMath, StaysWithinItsStatedErrors) {
  expect_within(
      Function::log2, {}, spread(1e-3, 9), [](double x) { return std::log2(x); },
      [](double y) { return 2e-7 * std::max(1.0, std::abs(y)); });
  expect_within(
      Function::exp2, {}, spread(-20, 20), [](double x) { return std::exp2(x); },
      [](double y) { return 2e-7 * y; });
  expect_within(
      Function::pow, {}, spread(0, 3), [](double x) { return std::pow(x, 7.25); },
      [](double y) { return 3e-7 * y * (1 + std::abs(std::log2(y))); });
  expect_within(
      Function::atan2, {}, spread(-9, 9),
      [](double x) { return std::atan2(x, 1 - x * x) / (2 * std::numbers::pi); },
      [](double) { return 1e-7; });
}

TEST(VectorCurves, StayWithinTheirStatedErrors) {
  for (const Curve curve : curves) {
    expect_within(
        Function::decode, curve, spread(0.5 / 255, 1), [=](double c) { return decoded(curve, c); },
        [](double y) { return 2e-6 * y; });
    expect_within(
        Function::encode, curve, spread(0, 1), [=](double x) { return encoded(curve, x); },
        [](double) { return 3e-7; });
    expect_within(
        Function::decode_code, curve, spread(0, 255, 255),
        [=](double code) { return decoded(curve, code / 255); },
        [](double y) { return 1.2e-7 * y; });
    for (const Function function : {Function::decode, Function::encode}) {
      expect_within(
          function, curve, {0, 1, -1}, [](double x) { return x; }, no_error);
    }
  }
}

TEST(VectorCurves, EncoderRoundsCorrectlyOnBothSidesOfAll255Boundaries) {
  for (const Curve curve : curves) {
    std::vector<float> inputs = spread(0, 1);
    for (int code = 0; code < 255; ++code) {
      // The neighboring floats, then steps out past where the encoder trusts its estimate.
      const auto nearest = static_cast<float>(decoded(curve, (code + 0.5) / 255));
      inputs.insert(inputs.end(),
                    {std::nextafter(nearest, 0.0F), nearest, std::nextafter(nearest, 1.0F)});
      for (int step = -20; step <= 20; ++step) {
        inputs.push_back(static_cast<float>(decoded(curve, (code + 0.5 + step * 1e-4) / 255)));
      }
    }
    expect_within(
        Function::encode_code, curve, inputs,
        [=](double x) { return std::floor(255 * encoded(curve, x) + 0.5); }, no_error);
    expect_within(
        Function::encode_code, curve, {NAN, -1, 2, INFINITY},
        [](double x) { return x > 1 ? 255 : 0; }, no_error);
  }
}

TEST(VectorRounding, HalvesAgreeWithTheStoredFormat) {
  std::vector<float> inputs = {65519, 65520, -1e30F, INFINITY};
  for (std::uint16_t half = 0; half < 0x7bff; half += 7) {
    const float middle = (half_to_float(half) + half_to_float(half + 1)) / 2;
    inputs.insert(inputs.end(), {middle, -middle, std::nextafter(middle, 0.0F)});
  }
  expect_within(
      Function::half, {}, inputs,
      [](double x) { return half_to_float(float_to_half(static_cast<float>(x))); }, no_error);
}

}  // namespace
}  // namespace graycard
#endif
