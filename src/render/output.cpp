// Alpha, the output curve, the display curve and rounding, in that order.
#include "render/output.h"

#include <bit>
#include <cstring>

#include "color/pixel_format.h"
#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/output.cpp"
#include <hwy/foreach_target.h>

#include "color/curve-inl.h"
#include "core/lane_bits-inl.h"
#include "core/vector3-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

HWY_INLINE Mask unordered(Floats a, Floats b) { return hn::Or(hn::IsNaN(a), hn::IsNaN(b)); }

HWY_INLINE Floats without_nan(Floats value) { return hn::IfThenZeroElse(hn::IsNaN(value), value); }

/// Loads a vector of pixels, of which the first `left` count, and applies the alpha mode.
HWY_INLINE Floats4 take_pixels(const std::array<const float*, 4>& channels, OutputAlpha alpha,
                               int i, int left, int& nans) {
  Floats4 color = {load(channels[0] + i), load(channels[1] + i), load(channels[2] + i),
                   load(channels[3] + i)};
  // The sum is a quick test: it is NaN whenever a channel is.
  const Floats sum = (color.r + color.g) + (color.b + color.a);
  if (HWY_UNLIKELY(!all(sum == sum))) {  // NOLINT(misc-redundant-expression)
    const Mask bad = hn::Or(unordered(color.r, color.g), unordered(color.b, color.a));
    nans += std::popcount(bits_of(hn::And(bad, hn::FirstN(floats, left))));
    color = {without_nan(color.r), without_nan(color.g), without_nan(color.b),
             without_nan(color.a)};
  }
  if (alpha == OutputAlpha::none) color.a = splat(1);
  if (alpha == OutputAlpha::straight && !all(color.a == splat(1))) {
    const auto straight = [&](Floats value) HWY_ATTR {
      return hn::IfThenElseZero(color.a > splat(0), value / color.a);
    };
    color = {straight(color.r), straight(color.g), straight(color.b), color.a};
  }
  return color;
}

int write_codes(const OutputStage& stage, const std::array<const float*, 4> channels, int count,
                std::uint8_t* out) {
  const CodeTable& table = *stage.codes;
  const OutputAlpha alpha = stage.alpha;
  const bool blue_first = stage.format == PixelFormat::bgra8;
  const hn::ScalableTag<std::uint32_t> words;
  int nans = 0;
  for (int i = 0; i < count; i += lanes) {
    const Floats4 color = take_pixels(channels, alpha, i, count - i, nans);
    const auto word = [&](Ints code) HWY_ATTR { return hn::BitCast(words, code); };
    const auto pixels =
        word(encode_code(table, blue_first ? color.b : color.r)) |
        hn::ShiftLeft<8>(word(encode_code(table, color.g))) |
        hn::ShiftLeft<16>(word(encode_code(table, blue_first ? color.r : color.b))) |
        hn::ShiftLeft<24>(word(unorm_code(color.a)));
    auto* target = reinterpret_cast<std::uint32_t*>(out) + i;
    if (HWY_LIKELY(count - i >= lanes)) {
      hn::StoreU(pixels, words, target);
    } else {
      std::array<std::uint32_t, lanes> tail;
      hn::StoreU(pixels, words, tail.data());
      std::memcpy(target, tail.data(), sizeof(std::uint32_t) * (count - i));
    }
  }
  return nans;
}

HWY_INLINE Floats displayed(const std::vector<float>& positions, const std::vector<float>& values,
                            Floats signal) {
  const auto at = [](const std::vector<float>& table, Ints index)
                      HWY_ATTR { return hn::GatherIndex(floats, table.data(), index); };
  // A binary search for the last segment that starts at or before the signal.
  const auto last_segment = static_cast<std::int32_t>(positions.size()) - 2;
  Ints segment = hn::Zero(ints);
  for (auto step = static_cast<std::int32_t>(std::bit_floor(positions.size() - 2)); step > 0;
       step /= 2) {
    const Ints candidate = hn::Min(segment + splat_int(step), splat_int(last_segment));
    segment = select(at(positions, candidate) <= signal, candidate, segment);
  }
  const Ints next = segment + splat_int(1);
  const Floats along =
      saturate((signal - at(positions, segment)) / (at(positions, next) - at(positions, segment)));
  return hn::IfThenElse(along < splat(1), lerp(at(values, segment), at(values, next), along),
                        at(values, next));
}

HWY_NOINLINE Floats stored_value(const OutputStage& stage, int channel, Floats value) {
  const bool has_display = !stage.positions.empty();
  const bool wants_light = is_float(stage.format);
  const bool encodes = !stage.already_encoded && (has_display || !wants_light);
  if (encodes) value = encode(stage.curve, value);
  if (has_display) value = displayed(stage.positions, stage.values[channel], value);
  return wants_light && (encodes || stage.already_encoded) ? decode(stage.curve, value) : value;
}

int write_any(const OutputStage& stage, const std::array<const float*, 4>& channels, int count,
              std::uint8_t* out) {
  const std::size_t pixel_bytes = bytes_per_pixel(stage.format);
  int nans = 0;
  for (int i = 0; i < count; i += lanes) {
    const Floats4 color = take_pixels(channels, stage.alpha, i, count - i, nans);
    std::array<float, 4 * lanes> values;
    hn::StoreInterleaved4(stored_value(stage, 0, color.r), stored_value(stage, 1, color.g),
                          stored_value(stage, 2, color.b), color.a, floats, values.data());
    const std::size_t pixels = std::min(lanes, count - i);
    pack_pixels(stage.format, std::span(values).first(4 * pixels),
                {out + i * pixel_bytes, pixels * pixel_bytes});
  }
  return nans;
}

int write(const OutputStage& stage, const std::array<const float*, 4>& channels, int count,
          std::uint8_t* out) {
  return stage.codes != nullptr ? write_codes(stage, channels, count, out)
                                : write_any(stage, channels, count, out);
}

void decode_all(Curve curve, std::span<float> values) {
  for (std::size_t i = 0; i < values.size(); i += lanes)
    store(decode(curve, load(&values[i])), &values[i]);
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

OutputStage::OutputStage(const FrameOutput& output, PixelFormat pixel_format)
    : format(pixel_format),
      alpha(output.alpha),
      curve(output.curve),
      already_encoded(output.held != Curve::linear()) {
  if (is_float(format) && alpha == OutputAlpha::straight) alpha = OutputAlpha::premultiplied;
  if (output.display) {
    for (const double position : output.display->positions)
      positions.push_back(static_cast<float>(position));
    for (const std::array<double, 3>& value : output.display->values) {
      for (int channel = 0; channel < 3; ++channel)
        values[channel].push_back(static_cast<float>(value[channel]));
    }
  } else if (format == PixelFormat::rgba8 || format == PixelFormat::bgra8) {
    codes = &code_table(already_encoded ? Curve::linear() : curve);
  }
}

int write_pixels(Simd simd, const OutputStage& stage, const std::array<const float*, 4>& channels,
                 int count, std::uint8_t* out) {
  return GRAYCARD_KERNEL(simd, write)(stage, channels, count, out);
}

void decode_values(Simd simd, Curve curve, std::span<float> values) {
  GRAYCARD_KERNEL(simd, decode_all)(curve, values);
}

}  // namespace graycard
#endif
