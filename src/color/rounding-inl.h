// Rounding to floats of fewer bits, and to normalized depths.
#if defined(GRAYCARD_COLOR_ROUNDING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_COLOR_ROUNDING_INL_H
#undef GRAYCARD_COLOR_ROUNDING_INL_H
#else
#define GRAYCARD_COLOR_ROUNDING_INL_H
#endif

#include <limits>

#include "core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

/// To nearest even, for a float with 5 bits of exponent and `mantissa` bits. It may overflow those.
HWY_INLINE Floats round_to_small_float(Floats magnitude, int mantissa) {
  // Adding a number so many times as large pushes out the bits that the result lacks. Below 2^-14,
  // its values are evenly spaced.
  const Floats power = from_bits(bits_of(magnitude) & splat_int(0x7f800000));
  const Floats large = clamp(power, splat(0x1p-14F), splat(0x1p17F)) *
                       splat(static_cast<float>(1 << (23 - mantissa)));
  return (magnitude + large) - large;
}

/// To nearest even, overflowing to infinity.
HWY_INLINE Floats round_to_half(Floats value) {
  const Floats magnitude = hn::Abs(value);
  const Floats rounded =
      hn::IfThenElse(magnitude >= splat(65520), splat(std::numeric_limits<float>::infinity()),
                     round_to_small_float(magnitude, 10));
  return hn::CopySign(rounded, value);
}

/// The code of a depth from 0 to 1 in a normalized buffer whose highest code is `highest`.
HWY_INLINE Floats depth_code(Floats depth, float highest) {
  // The product with a power of two is exact, which one with 2^24 - 1 would not be.
  return hn::Round(depth * splat(highest + 1) - depth);
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
