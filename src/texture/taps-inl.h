// Reads a footprint texel by texel, as the Vulkan specification describes it. That serves every
// kind of image and sampler, where fetch-inl.h serves the commonest in a quarter of the loads.
#if defined(GRAYCARD_TEXTURE_TAPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_TEXTURE_TAPS_INL_H
#undef GRAYCARD_TEXTURE_TAPS_INL_H
#else
#define GRAYCARD_TEXTURE_TAPS_INL_H
#endif

#include "texture/footprint-inl.h"
#include "texture/sampler.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

HWY_NOINLINE inline Floats4 texels_at(const TexelStore& store, Ints index) {
  if (store.codes) {
    const Ints codes = hn::GatherIndex(ints, store.codes.get(), index);
    Floats4 color;
    Floats unused;
    decode_codes(*store.table,
                 CodeQuad::code<0>(codes) | hn::ShiftLeft<16>(CodeQuad::code<1>(codes)), color.r,
                 color.g);
    decode_codes(*store.table, CodeQuad::code<2>(codes), color.b, unused);
    color.a = to_floats(CodeQuad::code<3>(codes)) * splat(code_step);
    return color;
  }
  const auto channel = [&](int c) HWY_ATTR {
    return hn::GatherIndex(floats, store.floats.get() + c, index * splat_int(store.floats_a_texel));
  };
  if (store.floats_a_texel == 4) return {channel(0), channel(1), channel(2), channel(3)};
  return {channel(0), splat(0), splat(0), store.is_integer ? from_bits(splat_int(1)) : splat(1)};
}

HWY_INLINE Floats4 select(Mask mask, const Floats4& yes, const Floats4& no) {
  return {hn::IfThenElse(mask, yes.r, no.r), hn::IfThenElse(mask, yes.g, no.g),
          hn::IfThenElse(mask, yes.b, no.b), hn::IfThenElse(mask, yes.a, no.a)};
}

/// A weight of 0 removes even an infinity or a NaN, and leaves an integer's bits as they are.
HWY_NOINLINE inline Floats4 mixed(const Floats4& from, const Floats4& to, Floats weight) {
  const auto mix = [&](Floats a, Floats b) HWY_ATTR {
    const Floats plain = lerp(a, b, weight);
    const Floats with_infinities = a * (splat(1) - weight) + b * weight;
    return hn::IfThenElse(hn::Abs(plain) < splat(std::numeric_limits<float>::infinity()), plain,
                          with_infinities);
  };
  return select(weight > splat(0),
                {mix(from.r, to.r), mix(from.g, to.g), mix(from.b, to.b), mix(from.a, to.a)}, from);
}

HWY_INLINE Mask compares(DepthTest test, Floats a, Floats b) {
  const Mask less = a < b;
  const Mask equal = a == b;
  const Mask greater = a > b;
  const std::array results = {
      less,           hn::Or(less, equal), greater,   hn::Or(greater, equal), equal,
      hn::Not(equal), mask_of(all_lanes),  mask_of(0)};
  return results[static_cast<int>(test)];
}

/// The two texels that a filter reads along one axis.
struct AxisTaps {
  /// `place` is in texels from the edge. Without `wrap`, the taps may be in the store's border.
  HWY_NOINLINE AxisTaps(Floats place, Floats size, std::optional<Wrap> wrap, Mask nearest,
                        Floats offset) {
    // Up to here whole numbers stay exact in what follows.
    const Floats reach = splat(0x1p22F);
    place = wrap ? clamp(place, hn::Neg(reach), reach) : clamp(place, splat(0), size);
    place = hn::IfThenElse(nearest, place, place - splat(0.5));
    const Floats first = hn::Floor(place);
    weight = hn::IfThenZeroElse(nearest, place - first);
    for (int tap = 0; tap < 2; ++tap) {
      Floats at = first + clamp(offset, hn::Neg(reach), reach) + splat(static_cast<float>(tap));
      inside[tap] = wrap == Wrap::border ? hn::And(at >= splat(0), at < size) : mask_of(all_lanes);
      if (wrap == Wrap::repeat) at = at - size * hn::Floor(at / size);
      if (wrap == Wrap::mirror) at = at - (size + size) * hn::Floor((at + size) / (size + size));
      if (wrap == Wrap::mirror || wrap == Wrap::mirror_once) at = at_least(at, splat(-1) - at);
      const Floats border = wrap ? splat(0) : hn::IfThenZeroElse(nearest, splat(1));
      index[tap] = truncate(clamp(at, hn::Neg(border), size - splat(1) + border));
    }
  }

  std::array<Ints, 2> index;
  std::array<Mask, 2> inside;
  Floats weight;  ///< Of the second.
};

/// One vector of fragments in one level.
class Taps {
 public:
  HWY_NOINLINE Taps(const SampledTexture& texture, const SampleExtras& extras, Floats u, Floats v,
                    int i, Ints level, Mask nearest)
      : store_(*texture.texels),
        sampler_(texture.sampler),
        extras_(extras),
        i_(i),
        level_(level),
        x_(axis(0, u, store_.width, sampler_.wrap[0], nearest)),
        y_(axis(1, v, store_.height, sampler_.wrap[1], nearest)),
        z_(store_.is_volume ? axis(2, third(), store_.slices, sampler_.wrap_depth, nearest)
                            : AxisTaps(third(), by_level(store_.slices, level), Wrap::clamp,
                                       mask_of(all_lanes), splat(0))) {}

  HWY_NOINLINE Floats4 filtered() const {
    const auto column = [&](int x, int z) HWY_ATTR {
      const Floats4 top = texel(x, 0, z);
      return any(y_.weight > splat(0)) ? mixed(top, texel(x, 1, z), y_.weight) : top;
    };
    const auto slice = [&](int z) HWY_ATTR {
      const Floats4 left = column(0, z);
      return any(x_.weight > splat(0)) ? mixed(left, column(1, z), x_.weight) : left;
    };
    const Floats4 near = slice(0);
    return any(z_.weight > splat(0)) ? mixed(near, slice(1), z_.weight) : near;
  }

  HWY_NOINLINE Floats4 gathered(int channel) const {
    const auto one = [&](int x, int y) HWY_ATTR {
      const Floats4 color = texel(x, y, 0);
      return std::array{color.r, color.g, color.b, color.a}[channel];
    };
    return {one(0, 1), one(1, 1), one(1, 0), one(0, 0)};
  }

  /// Adds the first lane's texels, whose weights sum to `share` unless some are a border color.
  HWY_NOINLINE void report(float share, std::vector<TexelRead>& out) const {
    for (int corner = 0; corner < 8; ++corner) {
      const std::array taps = {corner & 1, corner >> 1 & 1, corner >> 2};
      float weight = share;
      for (int a = 0; a < 3; ++a) {
        const AxisTaps& along = a == 0 ? x_ : a == 1 ? y_ : z_;
        weight *= taps[a] == 1 ? hn::GetLane(along.weight) : 1 - hn::GetLane(along.weight);
        if ((bits_of(along.inside[taps[a]]) & 1) == 0) weight = 0;
      }
      if (weight > 0)
        out.push_back(store_.describe(hn::GetLane(index_of(taps[0], taps[1], taps[2])), weight));
    }
  }

 private:
  HWY_INLINE Floats third() const {
    return extras_.w != nullptr ? load(&(*extras_.w)[i_]) : splat(0);
  }

  HWY_INLINE AxisTaps axis(int number, Floats coordinate,
                           const std::array<float, TexelStore::max_levels>& sizes, Wrap wrap,
                           Mask nearest) const {
    const Floats size = by_level(sizes, level_);
    const BatchFloats* offset = extras_.offset[number];
    return {sampler_.unnormalized ? coordinate : coordinate * size, size,
            store_.is_cube ? std::nullopt : std::optional(wrap), nearest,
            offset != nullptr ? to_floats(bits_of(load(&(*offset)[i_]))) : splat(0)};
  }

  HWY_INLINE Ints index_of(int x, int y, int z) const {
    const Ints stride = truncate(by_level(store_.width, level_)) + splat_int(2);
    return by_level(store_.origin, level_) + z_.index[z] * by_level(store_.slice_size, level_) +
           y_.index[y] * stride + x_.index[x];
  }

  HWY_NOINLINE Floats4 texel(int x, int y, int z) const {
    const auto& [r, g, b, a] = sampler_.border;
    Floats4 color =
        select(hn::And(hn::And(x_.inside[x], y_.inside[y]), z_.inside[z]),
               texels_at(store_, index_of(x, y, z)), {splat(r), splat(g), splat(b), splat(a)});
    if (extras_.reference == nullptr) return color;
    const Floats reference = load(&(*extras_.reference)[i_]);
    const Mask passes = compares(
        sampler_.compare, store_.is_normalized_depth ? saturate(reference) : reference, color.r);
    color.r = hn::IfThenElseZero(passes, splat(1));
    return color;
  }

  const TexelStore& store_;
  const Sampler& sampler_;
  const SampleExtras& extras_;
  int i_;
  Ints level_;
  AxisTaps x_, y_, z_;
};

/// Whether only Taps can read it.
HWY_INLINE bool needs_taps(const SampledTexture& texture, const SampleExtras& extras) {
  const TexelStore& store = *texture.texels;
  const Sampler& sampler = texture.sampler;
  return extras.w != nullptr || extras.reference != nullptr || extras.offset[0] != nullptr ||
         extras.gather || store.is_cube || store.is_integer || !store.is_finite ||
         store.floats_a_texel != 4 || sampler.unnormalized ||
         std::max(sampler.wrap[0], sampler.wrap[1]) > Wrap::mirror;
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
