// What a fragment and a stored color make together.
#if defined(GRAYCARD_RENDER_BLEND_EQUATIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_RENDER_BLEND_EQUATIONS_INL_H
#undef GRAYCARD_RENDER_BLEND_EQUATIONS_INL_H
#else
#define GRAYCARD_RENDER_BLEND_EQUATIONS_INL_H
#endif

#include "core/lane_bits-inl.h"
#include "core/vector3-inl.h"
#include "frame/frame.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

/// Where a vector of a block's fragments is in the batch.
struct PackedLanes {
  int first;
  unsigned bits;

  HWY_INLINE Floats4 of(const BatchColors& colors) const {
    const Floats4 packed = load4(colors, first);
    return {unpack_lanes(packed.r, bits), unpack_lanes(packed.g, bits),
            unpack_lanes(packed.b, bits), unpack_lanes(packed.a, bits)};
  }
};

HWY_INLINE Floats4 premultiplied(const Floats4& color) {
  const Floats alpha = saturate(color.a);
  return {color.r * alpha, color.g * alpha, color.b * alpha, alpha};
}

/// A scene's modes.
template <AlphaMode mode>
struct ModeEquation {
  HWY_INLINE Floats4 operator()(const Floats4& source, const Floats4& held,
                                PackedLanes /*place*/) const {
    if constexpr (mode == AlphaMode::opaque) return {source.r, source.g, source.b, splat(1)};
    const Floats4 top = mode == AlphaMode::premultiplied
                            ? Floats4{source.r, source.g, source.b, saturate(source.a)}
                            : premultiplied(source);
    const Floats kept = splat(1) - top.a;
    if constexpr (mode == AlphaMode::additive)
      return {top.r + held.r, top.g + held.g, top.b + held.b, held.a};
    if constexpr (mode == AlphaMode::multiply) {
      return {held.r * (top.r + kept), held.g * (top.g + kept), held.b * (top.b + kept), held.a};
    }
    return {top.r + held.r * kept, top.g + held.g * kept, top.b + held.b * kept,
            top.a + held.a * kept};
  }
};

/// Vulkan's factors and operations. A term whose factor is `zero` is left out, even if it is NaN.
class FactorEquation {
 public:
  FactorEquation(const Blend& blend, const TexelFormat& format, const BatchColors& second)
      : blend_(blend),
        second_(second),
        channel_(format.channels[0]),
        blends_(blend.is_on() && !format.is_integer()) {}

  HWY_NOINLINE Floats4 operator()(const Floats4& fragment, const Floats4& stored,
                                  PackedLanes place) const {
    const Vector held = {stored.r, stored.g, stored.b, stored.a};
    Vector result = {fragment.r, fragment.g, fragment.b, fragment.a};
    if (blends_) {
      const auto& [r, g, b, a] = blend_.constant;
      // In the order of BlendFactor's colors.
      const std::array terms = {in_range(fragment), held,
                                in_range({splat(r), splat(g), splat(b), splat(a)}),
                                in_range(place.of(second_))};
      for (int c = 0; c < 4; ++c)
        result[c] = combined(c < 3 ? blend_.color : blend_.alpha, terms, c);
    }
    const auto written = [&](int c) HWY_ATTR {
      return (blend_.write_mask >> c & 1) != 0 ? result[c] : held[c];
    };
    return {written(0), written(1), written(2), written(3)};
  }

 private:
  using Vector = std::array<Floats, 4>;
  using Terms = std::array<Vector, 4>;
  enum Term { source, destination, constant, second_source };

  /// A normalized format clamps what enters the blender.
  HWY_INLINE Vector in_range(const Floats4& color) const {
    Vector values = {color.r, color.g, color.b, color.a};
    if (!channel_.is_normalized()) return values;
    const Floats least = splat(channel_.numeric == Numeric::snorm ? -1 : 0);
    for (Floats& value : values)
      value = clamp(hn::IfThenZeroElse(hn::IsNaN(value), value), least, splat(1));
    return values;
  }

  HWY_INLINE Floats weighted(Floats value, BlendFactor factor, const Terms& terms, int c) const {
    if (factor == BlendFactor::zero) return splat(0);
    if (factor == BlendFactor::one) return value;
    if (factor == BlendFactor::src_alpha_saturate) {
      return c == 3 ? value : value * at_most(terms[source][3], splat(1) - terms[destination][3]);
    }
    // The rest come in pairs: a value, and one minus it.
    struct Origin {
      Term term;
      bool is_alpha;
    };
    static constexpr std::array<Origin, 8> origins = {{{source, false},
                                                       {destination, false},
                                                       {source, true},
                                                       {destination, true},
                                                       {constant, false},
                                                       {constant, true},
                                                       {second_source, false},
                                                       {second_source, true}}};
    const int number = static_cast<int>(factor) - static_cast<int>(BlendFactor::src_color);
    const Origin origin = origins[number / 2];
    const Floats weight = terms[origin.term][origin.is_alpha ? 3 : c];
    if (number % 2 == 0) return value * weight;
    // The factors are clamped too, and one minus a negative value would pass 1.
    const Floats rest = splat(1) - weight;
    return value * (channel_.numeric == Numeric::snorm ? at_most(rest, splat(1)) : rest);
  }

  HWY_INLINE Floats combined(const BlendEquation& equation, const Terms& terms, int c) const {
    if (equation.op == BlendOp::min) return at_most(terms[source][c], terms[destination][c]);
    if (equation.op == BlendOp::max) return at_least(terms[source][c], terms[destination][c]);
    const Floats top = weighted(terms[source][c], equation.src, terms, c);
    const Floats below = weighted(terms[destination][c], equation.dst, terms, c);
    if (equation.op == BlendOp::add) return top + below;
    return equation.op == BlendOp::subtract ? top - below : below - top;
  }

  const Blend& blend_;
  const BatchColors& second_;
  Channel channel_;
  bool blends_;
};

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
