// Between values and the codes that a format holds for them.
#if defined(GRAYCARD_COLOR_CHANNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_COLOR_CHANNEL_INL_H
#undef GRAYCARD_COLOR_CHANNEL_INL_H
#else
#define GRAYCARD_COLOR_CHANNEL_INL_H
#endif

#include "color/curve-inl.h"
#include "color/rounding-inl.h"
#include "color/texel_format.h"
#include "core/lane_bits-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

HWY_INLINE std::int32_t highest_code(Channel channel) {
  const bool is_signed = channel.numeric == Numeric::snorm || channel.numeric == Numeric::sint ||
                         channel.numeric == Numeric::sscaled;
  return static_cast<std::int32_t>((std::int64_t{1} << (channel.bits - int{is_signed})) - 1);
}

/// Of a float that has no sign, and is NaN or has been rounded to `mantissa` bits.
HWY_INLINE Ints small_float_code(Floats value, int mantissa) {
  const Mask tiny = value < splat(0x1p-14F);
  const Floats steps = splat(static_cast<float>(1 << (14 + mantissa)));
  const Ints normal = hn::ShiftRightSame(bits_of(value) - splat_int(112 << 23), 23 - mantissa);
  const Ints code = select(tiny, truncate(hn::IfThenElseZero(tiny, value) * steps),
                           hn::Min(normal, splat_int(31 << mantissa)));
  return select(hn::IsNaN(value), splat_int(63 << (mantissa - 1)), code);
}

HWY_INLINE Floats small_float_value(Ints code, int mantissa) {
  const Ints moved = hn::ShiftLeftSame(code, 23 - mantissa);
  const Ints bias =
      select(as_mask(code < splat_int(31 << mantissa)), splat_int(112 << 23), splat_int(224 << 23));
  const Floats subnormal = to_floats(code) / splat(static_cast<float>(1 << (14 + mantissa)));
  return hn::IfThenElse(as_mask(code < splat_int(1 << mantissa)), subnormal,
                        from_bits(moved + bias));
}

/// With its sign extended, if it has one. A value out of range is clamped, and NaN gives 0 unless
/// the format has it.
HWY_INLINE Ints code_of(Channel channel, Floats value) {
  const std::int32_t highest = highest_code(channel);
  const auto top = static_cast<float>(highest);
  const auto nearest = [&](float low, float high, float scale) HWY_ATTR {
    const Floats scaled =
        clamp(hn::IfThenZeroElse(hn::IsNaN(value), value), splat(low), splat(high)) * splat(scale);
    return truncate(scaled + hn::CopySign(splat(0.5), scaled));
  };
  if (channel.bits == 32) return bits_of(value);
  switch (channel.numeric) {
    case Numeric::unorm:
      return channel.bits == 24 ? truncate(depth_code(saturate(value), top)) : nearest(0, 1, top);
    case Numeric::snorm:
      return nearest(-1, 1, top);
    case Numeric::uscaled:
      return nearest(0, top, 1);
    case Numeric::sscaled:
      return nearest(-top - 1, top, 1);
    case Numeric::uint:
      return select(as_mask(bits_of(value) < splat_int(0)), splat_int(highest),
                    hn::Min(bits_of(value), splat_int(highest)));
    case Numeric::sint:
      return hn::Max(hn::Min(bits_of(value), splat_int(highest)), splat_int(-highest - 1));
    case Numeric::srgb:
      return encode_code(srgb_code_table(), value);
    case Numeric::sfloat: {
      const Ints sign = hn::ShiftRight<16>(bits_of(value)) & splat_int(0x8000);
      return small_float_code(hn::Abs(round_to_half(value)), 10) |
             select(hn::IsNaN(value), splat_int(0), sign);
    }
    case Numeric::ufloat: {
      const int mantissa = channel.bits - 5;
      const Floats greatest = splat(static_cast<float>(65536 - (32768 >> mantissa)));
      const Mask finite = value < splat(std::numeric_limits<float>::infinity());
      const Floats rounded = round_to_small_float(clamp(value, splat(0), greatest), mantissa);
      return small_float_code(hn::IfThenElse(finite, rounded, hn::Abs(value)), mantissa);
    }
    default:
      return splat_int(0);
  }
}

/// A code with a shared exponent has that in the 5 bits above its own.
HWY_INLINE Floats value_of(Channel channel, Ints code) {
  const Floats top = splat(static_cast<float>(highest_code(channel)));
  if (channel.bits == 32 || channel.is_integer()) return from_bits(code);
  switch (channel.numeric) {
    case Numeric::unorm:
      return channel.bits == 8 ? to_floats(code) * splat(code_step) : to_floats(code) / top;
    case Numeric::snorm:
      return at_least(to_floats(code) / top, splat(-1));
    case Numeric::srgb: {
      Floats light, unused;
      decode_codes(srgb_code_table(), code, light, unused);
      return light;
    }
    case Numeric::sfloat:
      return hn::Or(small_float_value(code & splat_int(0x7fff), 10),
                    from_bits(hn::ShiftLeft<16>(code & splat_int(0x8000))));
    case Numeric::ufloat:
      return small_float_value(code, channel.bits - 5);
    case Numeric::shared_exponent:
      return to_floats(code & splat_int(511)) *
             from_bits(hn::ShiftLeft<23>(hn::ShiftRight<9>(code) + splat_int(127 - 15 - 9)));
    default:
      return to_floats(code);
  }
}

/// What a format gives for a channel that it lacks.
HWY_INLINE Floats absent_value(const TexelFormat& format, int channel) {
  if (channel < 3) return splat(0);
  return format.is_integer() ? from_bits(splat_int(1)) : splat(1);
}

HWY_NOINLINE inline Floats round_channel(const TexelFormat& format, int c, Floats value) {
  const Channel channel = format.channels[c];
  return channel ? value_of(channel, code_of(channel, value)) : absent_value(format, c);
}

/// What a color becomes when an image stores it and gives it back.
HWY_INLINE void round_to_format(const TexelFormat& format, Floats& r, Floats& g, Floats& b,
                                Floats& a) {
  const auto as_unorm8 = [](Floats value)
                             HWY_ATTR { return to_floats(unorm_code(value)) * splat(code_step); };
  // The commonest formats first, without a choice for each channel.
  const Channel alpha = format.channels[3];
  if (format.is_exact()) return;
  if (alpha.numeric == Numeric::sfloat) {
    for (Floats* channel : {&r, &g, &b, &a}) *channel = round_to_half(*channel);
  } else if (alpha && format.is_srgb()) {
    const CodeTable& table = srgb_code_table();
    Floats unused;
    decode_codes(table, encode_code(table, r) | hn::ShiftLeft<16>(encode_code(table, g)), r, g);
    decode_codes(table, encode_code(table, b), b, unused);
    a = as_unorm8(a);
  } else if (alpha.numeric == Numeric::unorm && alpha.bits == 8) {
    for (Floats* channel : {&r, &g, &b, &a}) *channel = as_unorm8(*channel);
  } else {
    int c = 0;
    for (Floats* channel : {&r, &g, &b, &a}) *channel = round_channel(format, c++, *channel);
  }
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
