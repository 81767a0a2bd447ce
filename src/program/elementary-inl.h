// The shading languages' elementary functions, for any float. docs/shaders.md has their errors.
#if defined(GRAYCARD_PROGRAM_ELEMENTARY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_PROGRAM_ELEMENTARY_INL_H
#undef GRAYCARD_PROGRAM_ELEMENTARY_INL_H
#else
#define GRAYCARD_PROGRAM_ELEMENTARY_INL_H
#endif

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "core/math.h"
#include "core/vector_math-inl.h"
#include "program/apply-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

constexpr float infinity = std::numeric_limits<float>::infinity();
constexpr float not_a_number = std::numeric_limits<float>::quiet_NaN();

HWY_INLINE Mask is_nan(Floats x) { return hn::Not(x == x); }  // NOLINT(misc-redundant-expression)

template <typename Function>
HWY_INLINE Floats for_each_lane(Floats x, const Function& function) {
  std::array<float, lanes> values;
  store(x, values.data());
  for (float& value : values) value = function(value);
  return load(values.data());
}

/// Highway's portable roundings differ from the instructions in the sign of zero.
template <Op op>
HWY_INLINE Floats to_whole(Floats x) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  return for_each_lane(x, [](float value) {
    if (op == Op::floor) return std::floor(value);
    if (op == Op::ceil) return std::ceil(value);
    return op == Op::truncate ? std::trunc(value) : std::nearbyint(value);
  });
#else
  if (op == Op::floor) return hn::Floor(x);
  if (op == Op::ceil) return hn::Ceil(x);
  return op == Op::truncate ? hn::Trunc(x) : hn::Round(x);
#endif
}

HWY_INLINE Floats whole_exp2(Floats x) {
  // The result is scaled in two steps where it nears overflow or is subnormal.
  const Mask high = x > splat(100);
  const Mask low = x < splat(-100);
  const Floats shift = hn::IfThenElse(high, splat(64), hn::IfThenElseZero(low, splat(-64)));
  const Floats scale =
      hn::IfThenElse(high, splat(0x1p64F), hn::IfThenElse(low, splat(0x1p-64F), splat(1)));
  return hn::IfThenElse(is_nan(x), x, exp2(x - shift) * scale);
}

HWY_INLINE Floats whole_log2(Floats x) {
  const Mask tiny = x < splat(std::numeric_limits<float>::min());
  const Floats scaled = hn::Abs(x * hn::IfThenElse(tiny, splat(0x1p32F), splat(1)));
  const Floats result = log2(scaled) - hn::IfThenElseZero(tiny, splat(32));
  const Floats at_limit = hn::IfThenElse(x == splat(0), splat(-infinity),
                                         hn::IfThenElse(x < splat(0), splat(not_a_number), x));
  return hn::IfThenElse(hn::And(x > splat(0), x < splat(infinity)), result, at_limit);
}

/// Leaves of each angle from 8192 up what is beyond its nearest right angle, and numbers that right
/// angle from 0 to 3. This is Payne and Hanek's reduction, with a turn as 2^64.
HWY_NOINLINE void reduce_far_angles(std::array<float, lanes>& angles,
                                    std::array<float, lanes>& quadrants) {
  // 1 / (2 pi), with the point after the first word.
  static constexpr std::array<std::uint64_t, 4> per_radian = {
      0, 0x28be60db9391054a, 0x7f09d5f47d4d3770, 0x36d8a5664f10e410};
  for (int i = 0; i < lanes; ++i) {
    const auto bits = std::bit_cast<std::uint32_t>(angles[i]);
    // The angle is a whole number times 2^(skipped - 64). Earlier bits give whole turns.
    const std::uint32_t skipped = std::max(bits >> 23 & 255, 86U) - 86;
    const std::uint64_t window = per_radian[skipped / 64] << skipped % 64 |
                                 per_radian[skipped / 64 + 1] >> 1 >> (63 - skipped % 64);
    const std::uint64_t forward = ((bits & 0x7fffff) | 0x800000) * window;
    const std::uint64_t phase = angles[i] < 0 ? 0 - forward : forward;
    quadrants[i] = static_cast<float>(static_cast<int>((phase + (1ULL << 61)) >> 62));
    const double rest = static_cast<double>(static_cast<std::int64_t>(phase << 2));
    angles[i] =
        std::isfinite(angles[i]) ? static_cast<float>(rest * (math::pi * 0x1p-65)) : not_a_number;
  }
}

/// The sine of x plus so many right angles.
template <int right_angles>
HWY_INLINE Floats sine(Floats x) {
  // Cody and Waite's reduction: up to here, the products with pi / 2's first two parts are exact.
  const Mask near = hn::Abs(x) <= splat(8192);
  const Floats kept = hn::IfThenElseZero(near, x);
  Floats turns = (kept * splat(0.636619772F) + splat(0x1.8p23F)) - splat(0x1.8p23F);
  Floats r = ((kept - turns * splat(0x1.92p0F)) - turns * splat(0x1.fb4p-12F)) -
             turns * splat(0x1.4442d2p-24F);
  if (HWY_UNLIKELY(!all(near))) {
    std::array<float, lanes> rests;
    std::array<float, lanes> quadrants;
    store(x, rests.data());
    reduce_far_angles(rests, quadrants);
    r = hn::IfThenElse(near, r, load(rests.data()));
    turns = hn::IfThenElse(near, turns, load(quadrants.data()));
  }
  // Taylor's series, which within pi / 4 are good to 2e-9 at these degrees.
  const Floats r2 = r * r;
  const Floats sin =
      r + r * r2 * polynomial(r2, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880);
  const Floats cos =
      polynomial(r2, 1, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320, -1.0F / 3628800);
  const Ints quadrant = truncate(turns) + splat_int(right_angles);
  const Floats magnitude = hn::IfThenElse(as_mask(hn::TestBit(quadrant, splat_int(1))), cos, sin);
  return hn::Xor(magnitude, from_bits(hn::ShiftLeft<30>(quadrant & splat_int(2))));
}

HWY_INLINE Floats whole_atan2(Floats y, Floats x) {
  const Floats angle = atan2_turns(y, x) * splat(static_cast<float>(2 * math::pi));
  return hn::IfThenElse(hn::Or(is_nan(x), is_nan(y)), splat(not_a_number), angle);
}

HWY_INLINE Ints saturated_int(Floats x) {
  const Floats within =
      clamp(hn::IfThenZeroElse(is_nan(x), x), splat(-0x1p31F), splat(0x1.fffffep30F));
  return select(x >= splat(0x1p31F), splat_int(0x7fffffff), truncate(within));
}

HWY_INLINE Floats saturated_unsigned(Floats x) {
  if (HWY_LIKELY(all(x < splat(0x1p31F)))) return from_bits(truncate(positive(x)));
  const Floats within = clamp(x, splat(0), splat(0x1.fffffep31F));
  const Mask high = within >= splat(0x1p31F);
  const Floats low_bits = from_bits(truncate(within - hn::IfThenElseZero(high, splat(0x1p31F))));
  return hn::Or(hn::Or(low_bits, hn::IfThenElseZero(high, splat(-0.0F))),
                as_words(x >= splat(0x1p32F)));
}

/// Both halves convert exactly, so their sum is rounded once.
HWY_INLINE Floats unsigned_to_floats(Floats word) {
  const Ints high = hn::BitCast(ints, hn::ShiftRight<16>(as_unsigned(word)));
  return to_floats(high) * splat(65536) + to_floats(bits_of(word) & splat_int(0xffff));
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
