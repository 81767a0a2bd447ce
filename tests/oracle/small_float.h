// Floats with five bits of exponent: halves, and the unsigned ones of packed formats.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace graycard::oracle {

struct SmallFloat {
  int fraction_bits;
  bool is_signed;

  double greatest() const { return 65536 - std::ldexp(32768.0, -fraction_bits); }

  /// Ties go to even. Without a sign, a negative value is 0 and a finite one stays finite.
  double nearest(double value) const {
    if (!is_signed && value <= 0) return 0;
    if (value == 0 || !std::isfinite(value)) return value;
    const double step = std::ldexp(1.0, std::max(std::ilogb(value), -14) - fraction_bits);
    const double rounded = std::nearbyint(value / step) * step;
    if (std::abs(rounded) <= greatest()) return rounded;
    return is_signed ? rounded * INFINITY : greatest();
  }

  double value_of(std::uint32_t bits) const {
    const double fraction = std::ldexp(bits % (1U << fraction_bits), -fraction_bits);
    const int exponent = static_cast<int>(bits >> fraction_bits & 31);
    const double sign = (bits >> (fraction_bits + 5) & 1) != 0 ? -1 : 1;
    if (exponent == 31) return fraction == 0 ? sign * INFINITY : NAN;
    return sign * (exponent == 0 ? fraction * 0x1p-14 : std::ldexp(1 + fraction, exponent - 15));
  }

  std::uint32_t bits_of(double value) const {
    if (std::isnan(value)) return 63U << (fraction_bits - 1);
    value = nearest(value);
    const std::uint32_t sign = std::signbit(value) ? 32U << fraction_bits : 0;
    const double magnitude = std::min(std::abs(value), 65536.0);
    const int exponent = magnitude < 0x1p-14 ? -14 : std::ilogb(magnitude);
    return sign + ((exponent + 14) << fraction_bits) +
           static_cast<std::uint32_t>(std::ldexp(magnitude, fraction_bits - exponent));
  }
};

inline constexpr SmallFloat half_format = {10, true};

}  // namespace graycard::oracle
