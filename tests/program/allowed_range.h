// The results that Vulkan allows a formula, by its appendix "Precision and Operation of SPIR-V
// Instructions". Formulas are taken in one order and with rounding to nearest, so Vulkan's own
// ranges are at least as wide.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace graycard::test {

inline double ulp_of(double x, bool is_half) {
  const int least = is_half ? -14 : -126;
  return std::ldexp(1.0, (x == 0 ? least : std::max(std::ilogb(x), least)) - (is_half ? 10 : 23));
}

struct Allowed {
  double low, high;
  bool is_half;

  double most() const { return std::max(std::abs(low), std::abs(high)); }
  Allowed exactly(double value) const { return {value, value, is_half}; }
  Allowed anything() const { return {-INFINITY, INFINITY, is_half}; }

  /// The span of `values`, and so many ULP and so much more to either side.
  Allowed around(std::initializer_list<double> values, double ulps, double absolute = 0) const {
    for (const double each : values) {
      if (!(std::abs(each) <= (is_half ? 65504 : 0x1.fffffep127))) return anything();
    }
    const auto [least, greatest] = std::minmax(values);
    return {least - ulps * ulp_of(least, is_half) - absolute,
            greatest + ulps * ulp_of(greatest, is_half) + absolute, is_half};
  }

  Allowed operator-() const { return {-high, -low, is_half}; }
  Allowed operator+(Allowed b) const { return around({low + b.low, high + b.high}, 0.5); }
  Allowed operator-(Allowed b) const { return *this + -b; }
  Allowed operator*(Allowed b) const {
    return around({low * b.low, low * b.high, high * b.low, high * b.high}, 0.5);
  }
  Allowed operator/(Allowed b) const {
    if (b.low <= 0 && b.high >= 0) return anything();
    return around({low / b.low, low / b.high, high / b.low, high / b.high}, 2.5);
  }
  Allowed operator+(double b) const { return *this + exactly(b); }
  Allowed operator*(double b) const { return *this * exactly(b); }

  Allowed exp2() const { return around({std::exp2(low), std::exp2(high)}, exp_ulps()); }
  Allowed exp() const { return around({std::exp(low), std::exp(high)}, exp_ulps()); }
  Allowed log2() const { return logarithm({std::log2(low), std::log2(high)}); }
  Allowed log() const { return logarithm({std::log(low), std::log(high)}); }
  Allowed inversesqrt() const { return around({1 / std::sqrt(low), 1 / std::sqrt(high)}, 2); }
  Allowed sqrt() const { return exactly(1) / inversesqrt(); }
  Allowed sin() const { return wave(std::sin(low)); }
  Allowed cos() const { return wave(std::cos(low)); }
  Allowed sinh() const { return (exp() - (-*this).exp()) * 0.5; }
  Allowed cosh() const { return (exp() + (-*this).exp()) * 0.5; }
  Allowed atan2(Allowed x) const {
    if (std::isinf(most() + x.most())) return anything();
    return around({std::atan2(low, x.low), std::atan2(low, x.high), std::atan2(high, x.low),
                   std::atan2(high, x.high)},
                  is_half ? 5 : 4096);
  }
  Allowed saturated() const {
    return {std::clamp(low, 0.0, 1.0), std::clamp(high, 0.0, 1.0), is_half};
  }

 private:
  double exp_ulps() const { return (is_half ? 1 : 3) + 2 * most(); }

  Allowed logarithm(std::initializer_list<double> values) const {
    if (low < 0.5 || high > 2) return around(values, 3);
    return around(values, 0, is_half ? 0x1p-7 : 0x1p-21);
  }

  Allowed wave(double value) const {
    if (most() > std::numbers::pi) return anything();
    return around({value}, 0, is_half ? 0x1p-7 : 0x1p-11);
  }
};

}  // namespace graycard::test
