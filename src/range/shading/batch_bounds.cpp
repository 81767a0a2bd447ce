// The kernels of batch_bounds.h.
#include "range/shading/batch_bounds.h"

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "range/shading/batch_bounds.cpp"
#include <hwy/foreach_target.h>

#include "color/curve-inl.h"
#include "range/shading/nonlinearity-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

void start(const BatchColors& colors, float error, int count, BatchBounds& bounds) {
  for (int channel = 0; channel < 4; ++channel) {
    for (int i = 0; i < count; i += lanes) {
      const Floats value = load(&colors[channel][i]);
      const Floats margin = at_most(hn::Abs(value), splat(unbounded)) * splat(error);
      store(at_most(at_least(value - margin, splat(-unbounded)), splat(unbounded)),
            &bounds.low[channel][i]);
      store(at_least(at_most(value + margin, splat(unbounded)), splat(-unbounded)),
            &bounds.high[channel][i]);
    }
  }
}

void include(const BatchColors& colors, int count, BatchBounds& bounds) {
  for (int channel = 0; channel < 4; ++channel) {
    for (int i = 0; i < count; i += lanes) {
      const Floats value = load(&colors[channel][i]);
      float* low = &bounds.low[channel][i];
      float* high = &bounds.high[channel][i];
      store(at_most(at_least(value, splat(-unbounded)), load(low)), low);
      store(at_least(at_most(value, splat(unbounded)), load(high)), high);
    }
  }
}

void spread_by(const BatchColors& centers, const BatchBounds& spread, bool both_ways, int count,
               BatchBounds& bounds) {
  for (int channel = 0; channel < 4; ++channel) {
    for (int i = 0; i < count; i += lanes) {
      const Floats center = clamp(load(&centers[channel][i]), splat(-unbounded), splat(unbounded));
      const Floats least = load(&spread.low[channel][i]);
      Floats down = positive(center - least);
      Floats up = positive(load(&spread.high[channel][i]) - center);
      if (both_ways) down = up = at_least(down, up);
      float* low = &bounds.low[channel][i];
      float* high = &bounds.high[channel][i];
      const Floats lowered = load(low) - down;
      const Mask is_light = hn::And(least >= splat(0), load(low) >= splat(0));
      store(hn::IfThenElse(is_light, positive(lowered), lowered), low);
      store(load(high) + up, high);
    }
  }
}

void widen_curved(float share, int count, BatchBounds& bounds) {
  for (int channel = 0; channel < 3; ++channel) {
    for (int i = 0; i < count; i += lanes) {
      const Floats low = load(&bounds.low[channel][i]);
      const Floats high = load(&bounds.high[channel][i]);
      const Floats more = splat(share) * (high - low) * nonlinearity_of(low, high);
      store(hn::IfThenElse(low >= splat(0), positive(low - more), low - more),
            &bounds.low[channel][i]);
      store(high + more, &bounds.high[channel][i]);
    }
  }
}

void curves(Curve encode_by, Curve decode_by, std::span<float> values) {
  for (std::size_t i = 0; i < values.size(); i += lanes) {
    float* at = values.data() + i;
    store(decode(decode_by, encode(encode_by, load(at))), at);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void start_bounds(Simd simd, const BatchColors& colors, float error, int count,
                  BatchBounds& bounds) {
  GRAYCARD_KERNEL(simd, start)(colors, error, count, bounds);
}

void include_colors(Simd simd, const BatchColors& colors, int count, BatchBounds& bounds) {
  GRAYCARD_KERNEL(simd, include)(colors, count, bounds);
}

void add_spread(Simd simd, const BatchColors& center, const BatchBounds& spread, bool both_ways,
                int count, BatchBounds& bounds) {
  GRAYCARD_KERNEL(simd, spread_by)(center, spread, both_ways, count, bounds);
}

void add_curvature(Simd simd, float share, int count, BatchBounds& bounds) {
  GRAYCARD_KERNEL(simd, widen_curved)(share, count, bounds);
}

void apply_curves(Simd simd, Curve encode_by, Curve decode_by, std::span<float> values) {
  if (encode_by != decode_by) GRAYCARD_KERNEL(simd, curves)(encode_by, decode_by, values);
}

void apply_curves(Simd simd, Curve encode_by, Curve decode_by, int count, BatchColors& colors) {
  for (int channel = 0; channel < 3; ++channel) {
    apply_curves(simd, encode_by, decode_by, std::span<float>(colors[channel]).first(count));
  }
}

}  // namespace graycard
#endif
