// How far a range is from being small enough for first-order estimates.
#if defined(GRAYCARD_RANGE_SHADING_NONLINEARITY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_RANGE_SHADING_NONLINEARITY_INL_H
#undef GRAYCARD_RANGE_SHADING_NONLINEARITY_INL_H
#else
#define GRAYCARD_RANGE_SHADING_NONLINEARITY_INL_H
#endif

#include "core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

/// From 0 for a point, to 1 once the width is a third of the greater end.
HWY_INLINE Floats nonlinearity_of(Floats low, Floats high) {
  const Floats size = at_least(at_least(hn::Abs(low), hn::Abs(high)), splat(1e-30F));
  return saturate(splat(3) * (high - low) / size);
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
