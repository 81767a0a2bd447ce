// One color that is known only within a range.
#pragma once

#include "range/shading/batch_bounds.h"
#include "shade/shader.h"

namespace graycard {

/// Red, green, blue and alpha.
struct Bounds {
  Float4 low, high;
};

inline Bounds bounds_at(const BatchBounds& bounds, int i) {
  const auto gather = [i](const BatchColors& c) {
    return Float4{c[0][i], c[1][i], c[2][i], c[3][i]};
  };
  return {gather(bounds.low), gather(bounds.high)};
}

inline Float4 least_of(Float4 a, Float4 b) { return a < b ? a : b; }
inline Float4 most_of(Float4 a, Float4 b) { return a > b ? a : b; }
inline Bounds hull(const Bounds& a, const Bounds& b) {
  return {least_of(a.low, b.low), most_of(a.high, b.high)};
}

/// For integers, whose ends are words in their unsigned order.
inline Bounds hull_of_words(const Bounds& a, const Bounds& b) {
  using Words = std::uint32_t __attribute__((vector_size(16)));
  return {Words(a.low) < Words(b.low) ? a.low : b.low,
          Words(a.high) > Words(b.high) ? a.high : b.high};
}

inline bool are_equal(const Bounds& a, const Bounds& b) {
  const auto same = (a.low == b.low) & (a.high == b.high);
  return (same[0] & same[1] & same[2] & same[3]) != 0;
}

}  // namespace graycard
