// The errors are those of Vulkan's appendix "Precision and Operation of SPIR-V Instructions".
#include "range/program/ensemble_steps.h"

#include <limits>

#include "range/shading/batch_bounds.h"

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "range/program/ensemble_steps.cpp"
#include <hwy/foreach_target.h>

#include "program/apply-inl.h"
#include "range/shading/nonlinearity-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

/// Relative. Two to four ULP of a float, since a few runs rarely meet the worst case, and about
/// one of a half.
constexpr float float_error = 0x1p-22F;
constexpr float half_error = 0x1.8p-11F;

/// By Lots::of(), the sign bit of each lane.
constexpr auto sign_patterns = [] {
  std::array<std::array<float, ensemble_size>, 16> patterns{};
  for (int bits = 0; bits < 16; ++bits) {
    for (int i = 0; i < ensemble_size; ++i) patterns[bits][i] = (bits >> i % 4 & 1) != 0 ? 1 : -1;
  }
  return patterns;
}();

HWY_INLINE Floats signs_of(Lots lots, int variant, int i) {
  return load(&sign_patterns[lots.of(variant)][i]);
}

HWY_INLINE Mask is_running(const float* running, int lane) {
  return as_mask(bits_of(load(running + lane)) < splat_int(0));
}

struct VectorReach {
  Floats center, low, high, least;
};

template <typename ValueAt>
HWY_INLINE VectorReach reach_at(int i, const float* running, ValueAt value_at) {
  std::array<Floats, variant_count> values;
  Floats center = splat(0);
  Mask has_nan = mask_of(0);
  for (int v = variant_count - 1; v >= 0; --v) {
    const int lane = v * ensemble_size + i;
    const Floats value = value_at(lane);
    has_nan = hn::Or(has_nan, hn::AndNot(value == value, is_running(running, lane)));
    values[v] = clamp(value, splat(-unbounded), splat(unbounded));
    center = hn::IfThenElse(is_running(running, lane), values[v], center);
  }
  for (int v = 0; v < variant_count; ++v)
    values[v] = hn::IfThenElse(is_running(running, v * ensemble_size + i), values[v], center);
  const auto ends = [&](int begin, int end) HWY_ATTR {
    std::array<Floats, 2> found = {center, center};
    for (int v = begin; v < end; ++v)
      found = {at_most(values[v], found[0]), at_least(values[v], found[1])};
    return found;
  };
  const auto [least, most] = ends(0, variant::least_read);
  const auto [least_read, most_read] = ends(variant::least_read, variant_count);
  // The least and the greatest reads bound a result that rises or falls with all texels. Where
  // other variants go beyond them, those have only sampled the range, and it needs a margin.
  const auto [least_plain, most_plain] = ends(variant::least_read, variant::first_drawn_read);
  const Floats beyond = (least_plain - least_read) + (most_read - most_plain);
  const Floats width = most_read - least_read;
  // Once they span most of the value, a narrow highlight may lie anywhere among them.
  const Mask is_wild = hn::And(least_read >= splat(0), splat(4) * least_read < most_read);
  const Floats most_margin = hn::IfThenElse(is_wild, splat(4), splat(0.5F)) * width;
  const Floats margin =
      at_most(hn::IfThenElse(is_wild, splat(32), splat(8)) * beyond, most_margin) *
      nonlinearity_of(least_read, most_read);
  const Floats distance =
      hn::IfThenElse(has_nan, splat(unbounded), at_least(center - least, most - center) + margin);
  // Where the middle is above both of a pair of opposites, as light is between two tilts of a
  // normal, the result has a peak, which may be as much higher again. Likewise a trough.
  Floats peak = splat(0);
  Floats trough = splat(0);
  for (int v = variant::least_read; v < variant::farthest_read; v += 2) {
    peak = at_least(values[variant::middle_read] - at_least(values[v], values[v + 1]), peak);
    trough = at_most(values[variant::middle_read] - at_most(values[v], values[v + 1]), trough);
  }
  return {center, least_read + trough - distance,
          hn::IfThenElse(has_nan, distance, most_read + peak + distance),
          at_most(least, least_read)};
}

Reach reach_of(const Lanes& values, const float* running) {
  Reach reach;
  for (int i = 0; i < ensemble_size; i += lanes) {
    const VectorReach found =
        reach_at(i, running, [&](int lane) HWY_ATTR { return load_lanes(values, lane); });
    store(found.center, &reach.center[i]);
    // Rounding alone may take a variant of 0 just below it.
    const Mask is_light = found.least >= hn::Abs(found.center) * splat(-0x1p-8F);
    const Floats floor = at_most(found.least, splat(0));
    store(hn::IfThenElse(is_light, at_least(found.low, floor), found.low), &reach.low[i]);
    store(found.high, &reach.high[i]);
  }
  return reach;
}

void add_signed(const EnsembleFloats& errors, Lots lots, float* values) {
  for (int v = 1; v < variant_count; ++v) {
    for (int i = 0; i < ensemble_size; i += lanes) {
      float* at = values + v * ensemble_size + i;
      store(load(at) + load(&errors[i]) * signs_of(lots, v, i), at);
    }
  }
}

HWY_INLINE Mask is_power_of_two(Floats x) {
  return as_mask((bits_of(x) & splat_int(0x7fffff)) == splat_int(0));
}

/// Whether the factors' significant bits together fit a float.
HWY_INLINE Mask has_exact_product(Floats a, Floats b) {
  const auto lowest_bit = [](Floats x) HWY_ATTR {
    const Ints significand = (bits_of(x) & splat_int(0x7fffff)) | splat_int(0x800000);
    return to_floats(significand & (splat_int(0) - significand));
  };
  return hn::Or(lowest_bit(a) * lowest_bit(b) >= splat(0x1p24F),
                hn::Or(is_power_of_two(a), is_power_of_two(b)));
}

HWY_INLINE Mask fits_half(Floats x) {
  return as_mask((bits_of(x) & splat_int(0x1fff)) == splat_int(0));
}

/// Of the first variant that is running. Without `running`, that is the exact one.
HWY_INLINE Floats central_of(const Lanes& values, const float* running, int i) {
  Floats central = load_lanes(values, i);
  for (int lane = i + batch_size - ensemble_size; running != nullptr && lane >= 0;
       lane -= ensemble_size)
    central = hn::IfThenElse(is_running(running, lane), load_lanes(values, lane), central);
  return central;
}

/// A multiple of the unit of error: of the result's size, and beside that.
struct ErrorSize {
  Floats relative, absolute;
};

/// `error_of(a, b, result)` is asked once for all variants, which are mostly near each other. A
/// result that is exact has no error: whole numbers must stay whole.
template <bool relaxed, typename ErrorOf>
HWY_INLINE void add_to_results(Machine& machine, const Step& step, const float* running, Lots lots,
                               ErrorOf error_of) {
  const Lanes results = machine.lanes_of(step.result);
  const Lanes first = machine.lanes_of(step.operands[0]);
  const Lanes second = step.operands[1] == no_register ? first : machine.lanes_of(step.operands[1]);
  float* out = machine.at(step.result);
  const Floats unit = splat(relaxed ? half_error : float_error);
  for (int i = 0; i < ensemble_size; i += lanes) {
    const Floats central = central_of(results, running, i);
    const ErrorSize size =
        error_of(central_of(first, running, i), central_of(second, running, i), central);
    // An infinity or a NaN stays what it is.
    const auto finite = [&](Floats error) HWY_ATTR {
      return hn::IfThenElseZero(error < splat(std::numeric_limits<float>::infinity()),
                                error * unit);
    };
    Floats relative = at_most(finite(size.relative), splat(1));
    const Floats absolute = finite(size.absolute);
    if constexpr (relaxed) {
      // Outside the range of halves, a value may be flushed or overflow.
      const Floats magnitude = hn::Abs(central);
      relative = hn::IfThenElse(hn::Or(magnitude<splat(0x1p-14F), magnitude> splat(65504)),
                                splat(1 - 0x1p-20F), relative);
    }
    for (int v = 1; v < variant_count; ++v) {
      const int lane = v * ensemble_size + i;
      const Floats sign = signs_of(lots, v, i);
      // Written so that a zero keeps its sign, unless an error is added to it.
      store(load_lanes(results, lane) * (splat(1) + relative * sign) - (absolute * sign + splat(0)),
            out + lane);
    }
  }
  machine.strides[step.result] = chunk_lanes;
}

template <bool relaxed>
void add_rounding(Machine& machine, const Step& step, const float* running, Lots lots) {
  constexpr float unit = relaxed ? half_error : float_error;
  constexpr float angle_error = std::max(0x1p-11F / unit, 1.0F);
  const auto unless = [](Mask is_exact, Floats a, Floats b, Floats result, Floats error) HWY_ATTR {
    if constexpr (relaxed) is_exact = hn::And(is_exact, fits_half(hn::Or(hn::Or(a, b), result)));
    return hn::IfThenZeroElse(is_exact, error);
  };
  const auto size_of = [&](Floats a, Floats b, Floats r) HWY_ATTR -> ErrorSize {
    const Floats none = splat(0);
    switch (step.op) {
      case Op::subtract:
        b = hn::Neg(b);
        [[fallthrough]];
      case Op::add:
        // A compiler may add in another order, so the error goes by the largest term.
        return {none, unless(hn::And(r - a == b, r - b == a), a, b, r,
                             at_least(hn::Abs(r), at_least(hn::Abs(a), hn::Abs(b))))};
      case Op::multiply:
        return {unless(has_exact_product(a, b), a, b, r, splat(1)), none};
      case Op::divide:
        return {unless(is_power_of_two(b), a, b, r, splat(1.5F)), none};
      case Op::sqrt:
        return {splat(2), none};
      case Op::exp2:
        return {splat(1.5F) + hn::Abs(a), none};
      case Op::log2:
        return {none, splat(2) + splat(1.5F) * hn::Abs(r)};
      case Op::sin:
      case Op::cos:
        // The second term is that of bringing the angle into one period.
        return {none, splat(angle_error) + hn::Abs(a)};
      case Op::atan2:
        return {none, splat(angle_error) * (splat(0.5F) + hn::Abs(r))};
      case Op::round_to_half:
        return {hn::IfThenZeroElse(a == r, splat(half_error / unit)), none};
      default:
        return {hn::IfThenElseZero(hn::Abs(r) > splat(relaxed ? 0x1p11F : 0x1p24F), splat(1)),
                none};
    }
  };
  add_to_results<relaxed>(machine, step, running, lots, size_of);
}

void add_rounding_at_precision(Machine& machine, const Step& step, const float* running,
                               Lots lots) {
  step.relaxed ? add_rounding<true>(machine, step, running, lots)
               : add_rounding<false>(machine, step, running, lots);
}

/// The next float or two in the direction of `sign`.
HWY_INLINE Floats just_past(Floats x, float sign) {
  return x + (hn::Abs(x) * splat(0x1p-23F) + splat(1e-30F)) * splat(sign);
}

/// `placed(lane, is_above)` is where a variant's value must be on that side.
template <typename Placed>
HWY_INLINE void straddle(float* values, int i, Mask is_ambiguous, const float* running, Lots lots,
                         Placed placed) {
  if (!any(is_ambiguous)) return;
  for (const int v : {variant::below, variant::above, variant::either}) {
    const int lane = v * ensemble_size + i;
    const Mask is_above = v == variant::either ? signs_of(lots, v, i) > splat(0)
                                               : mask_of(v == variant::above ? all_lanes : 0);
    const Floats moved = hn::IfThenElse(is_above, placed(lane, true), placed(lane, false));
    store(hn::IfThenElse(hn::And(is_ambiguous, is_running(running, lane)), moved,
                         load(values + lane)),
          values + lane);
  }
}

HWY_INLINE Mask holds(const VectorReach& reach, Floats threshold) {
  return hn::And(reach.low < reach.high, hn::And(reach.low <= threshold, threshold <= reach.high));
}

void straddle_comparison(Machine& machine, const Step& step, const float* running, Lots lots) {
  const Lanes a = machine.lanes_of(step.operands[0]);
  const Lanes b = machine.lanes_of(step.operands[1]);
  if (!a.varies && !b.varies) return;
  // Only a value that varies has lanes to move.
  float* moved = machine.at(step.operands[a.varies ? 0 : 1]);
  const Lanes& fixed = a.varies ? b : a;
  // Equal counts as above in x < t and in t <= x.
  const bool tie_is_above = (step.op == Op::less) == a.varies;
  for (int i = 0; i < ensemble_size; i += lanes) {
    const VectorReach gap = reach_at(i, running, [&](int lane) HWY_ATTR {
      return load(moved + lane) - load_lanes(fixed, lane);
    });
    straddle(moved, i, holds(gap, splat(0)), running, lots, [&](int lane, bool above) HWY_ATTR {
      const Floats value = load(moved + lane);
      const Floats threshold = load_lanes(fixed, lane);
      if (step.op == Op::equal) return above ? value : threshold;
      const Floats limit = above == tie_is_above ? threshold : just_past(threshold, above ? 1 : -1);
      return above ? at_least(value, limit) : at_most(value, limit);
    });
  }
}

/// Straddles the step's first operand. `placed(value, threshold, is_above)` is where a variant's
/// value must be on that side of `threshold_near(center)`.
template <typename ThresholdNear, typename Placed>
HWY_INLINE void straddle_operand(Machine& machine, const Step& step, const float* running,
                                 Lots lots, ThresholdNear threshold_near, Placed placed) {
  if (!machine.lanes_of(step.operands[0]).varies) return;
  float* values = machine.at(step.operands[0]);
  for (int i = 0; i < ensemble_size; i += lanes) {
    const VectorReach reach =
        reach_at(i, running, [&](int lane) HWY_ATTR { return load(values + lane); });
    const Floats threshold = threshold_near(reach.center);
    straddle(values, i, holds(reach, threshold), running, lots, [&](int lane, bool above) HWY_ATTR {
      return placed(load(values + lane), threshold, above);
    });
  }
}

/// Right beside the whole number, so that a fraction takes both of its extremes. A hash such as
/// fract(sin(x) * 43758.5) then has its full range, however few the variants.
void straddle_whole_number(Machine& machine, const Step& step, const float* running, Lots lots) {
  const auto nearest_step = [&](Floats center) HWY_ATTR {
    return step.op == Op::round_even ? hn::Floor(center) + splat(0.5F)
                                     : hn::Floor(center + splat(0.5F));
  };
  const auto beside = [](Floats /*value*/, Floats threshold, bool above)
                          HWY_ATTR { return just_past(threshold, above ? 1 : -1); };
  straddle_operand(machine, step, running, lots, nearest_step, beside);
}

void move_to_zero(Machine& machine, const Step& step, const float* running, Lots lots) {
  const auto zero = [](Floats /*center*/) HWY_ATTR { return splat(0); };
  const auto onto = [](Floats value, Floats threshold, bool above)
                        HWY_ATTR { return above ? value : threshold; };
  straddle_operand(machine, step, running, lots, zero, onto);
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

Reach find_reach(Simd simd, const Lanes& values, const float* running) {
  return GRAYCARD_KERNEL(simd, reach_of)(values, running);
}

void add_errors(Simd simd, const EnsembleFloats& errors, Lots lots, float* values) {
  GRAYCARD_KERNEL(simd, add_signed)(errors, lots, values);
}

void add_rounding_errors(Simd simd, Machine& machine, const Step& step, const float* running,
                         Lots lots) {
  const Op op = step.op;
  if (is_between(op, Op::add, Op::divide) || is_between(op, Op::sqrt, Op::from_unsigned))
    GRAYCARD_KERNEL(simd, add_rounding_at_precision)(machine, step, running, lots);
}

void straddle_threshold(Simd simd, Machine& machine, const Step& step, const float* running,
                        Lots lots) {
  if (is_between(step.op, Op::less, Op::equal)) {
    GRAYCARD_KERNEL(simd, straddle_comparison)(machine, step, running, lots);
  } else {
    GRAYCARD_KERNEL(simd, straddle_whole_number)(machine, step, running, lots);
  }
}

void straddle_zero(Simd simd, Machine& machine, const Step& step, const float* running, Lots lots) {
  GRAYCARD_KERNEL(simd, move_to_zero)(machine, step, running, lots);
}

}  // namespace graycard
#endif
