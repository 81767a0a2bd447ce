#include "range/target.h"

#include <bit>
#include <cmath>

#include "color/code_table.h"
#include "color/curve.h"
#include "color/pixel_format.h"

namespace graycard {
namespace {

constexpr Float4 zeros = {0, 0, 0, 0};
constexpr Float4 ones = {1, 1, 1, 1};

Float4 saturated(Float4 value) { return least_of(most_of(value, zeros), ones); }

/// The distance between the sRGB codes around a value, by eighths of an octave.
class SrgbSteps {
 public:
  SrgbSteps() {
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const float top =
          std::min(std::bit_cast<float>(static_cast<std::uint32_t>(first + i + 1) << shift), 1.0F);
      steps_[i] =
          top - static_cast<float>(decode(Curve::srgb(), encode(Curve::srgb(), top) - 1.0 / 255));
    }
  }

  float at(float light) const {
    return steps_[std::clamp(std::bit_cast<std::int32_t>(light) >> shift, first, last) - first];
  }

 private:
  static constexpr int shift = 20;
  static constexpr int first = (127 - 9) * 8;  ///< Below 2^-9 the curve is straight.
  static constexpr int last = 127 * 8;
  std::array<float, last - first + 1> steps_{};
};

const SrgbSteps& srgb_steps() {
  static const SrgbSteps steps;
  return steps;
}

Float4 on_curve(double (*apply)(Curve, double), Curve curve, Float4 value) {
  if (curve == Curve::linear()) return value;
  for (int c = 0; c < 3; ++c) value[c] = static_cast<float>(apply(curve, value[c]));
  return value;
}

bool are_equal(const Bounds& a, const Bounds& b) {
  const auto same = (a.low == b.low) & (a.high == b.high);
  return (same[0] & same[1] & same[2] & same[3]) != 0;
}

}  // namespace

Target::Target(const Subject& subject, const Profile& profile, PixelFormat capture)
    : storage_(subject.scene.pipeline),
      unpremultiplies_(subject.scene.output.alpha == OutputAlpha::straight),
      write_error_(profile.write_error),
      extra_alpha_factors_(subject.quirks.extra_alpha_factors) {
  const SceneData& scene = subject.scene;
  const Curve output = scene.pipeline.output_curve();
  const bool holds_codes = storage_.held == output;
  const bool may_have_8_bits = !is_float(capture) && scene.post.empty() && write_error_ > 0;
  const TexelFormat& format = storage_.format;
  must_clamp_ = format.channels[0].is_normalized();
  if (must_clamp_) {
    steps_ = format.is_srgb() ? Steps::srgb : Steps::even;
  } else if (format.is_exact() && may_have_8_bits) {
    steps_ = holds_codes ? Steps::even : Steps::srgb;
  }
  const bool is_packed = format.channels[0].bits == 10 || format.channels[0].bits == 11;
  for (int c = 0; c < 4 && is_packed; ++c) {
    const int bits = format.channels[c].bits;
    if (must_clamp_) even_steps_[c] = 1 / static_cast<float>((1 << bits) - 1);
    if (!must_clamp_ && c < 3) float_steps_[c] = 1 / static_cast<float>(1 << (bits - 5));
  }
  has_alpha_ = static_cast<bool>(format.channels[3]);
  is_the_capture_ =
      may_have_8_bits && !is_packed && !scene.display &&
      (steps_ == Steps::even ? holds_codes : steps_ == Steps::srgb && output == Curve::srgb());
}

Bounds Target::clamped(const Bounds& value) const {
  if (!has_alpha_) return {most_of(value.low, zeros), most_of(value.high, zeros)};
  if (must_clamp_) return {saturated(value.low), saturated(value.high)};
  if (steps_ == Steps::relative) return value;
  return {least_of(value.low, ones), most_of(value.high, zeros)};
}

Float4 Target::step_at(Float4 value) const {
  // A small float may be truncated.
  const Float4 half = most_of(value, -value) * (float_steps_ / 0.6F) + float_steps_ * 0x1p-14F;
  if (steps_ == Steps::relative) return half;
  if (steps_ == Steps::even) return most_of(half, even_steps_);
  const SrgbSteps& steps = srgb_steps();
  return most_of(half,
                 Float4{steps.at(value[0]), steps.at(value[1]), steps.at(value[2]), code_step});
}

Bounds Target::rounded(const Bounds& value, float share) const {
  const float error = write_error_ * share;
  Bounds wider = {most_of(value.low - step_at(value.low) * error, least_of(value.low, zeros)),
                  value.high + step_at(value.high) * error};
  if (value.low[3] >= 1) wider.low[3] = wider.high[3] = 1;
  if (value.high[3] <= 0) wider.high[3] = 0;
  return wider;
}

Bounds Target::cleared(const Bounds& color) const {
  const Bounds source = clamped(color);
  const float alpha = std::clamp(source.high[3], 0.0F, 1.0F);
  Bounds result = {source.low * alpha, source.high * alpha};
  result.low[3] = result.high[3] = has_alpha_ ? alpha : 1;
  return result;
}

Float4 Target::blend(AlphaMode mode, Float4 source, float alpha, Float4 stored) const {
  const int factors = (mode == AlphaMode::premultiplied ? 0 : 1) + extra_alpha_factors_;
  for (int i = 0; i < factors; ++i) source *= alpha;
  Float4 result = source + stored;
  if (mode == AlphaMode::multiply) result = stored * (source + (1 - alpha));
  if (mode == AlphaMode::blend || mode == AlphaMode::premultiplied) {
    result = source + stored * (1 - alpha);
    result[3] = stored[3] + alpha * (1 - stored[3]);
  } else {
    result[3] = stored[3];
  }
  return result;
}

Bounds Target::blended(AlphaMode mode, const Bounds& fragment, const Bounds& stored) const {
  Bounds source = clamped(fragment);
  if (mode == AlphaMode::opaque || mode == AlphaMode::mask) {
    source.low[3] = source.high[3] = 1;
    return source;
  }
  // A value that blending leaves alone is written back as it was.
  const bool adds_light = mode == AlphaMode::premultiplied || extra_alpha_factors_ < 0;
  const float share = adds_light ? 1 : std::clamp(source.high[3] * 255, 0.0F, 1.0F);
  // A linear 8-bit target may also blend in 8 bits, rounding the source and each product.
  const bool fixed_point = steps_ == Steps::even;
  if (fixed_point) source = rounded(source, 0.5F * share);
  const Bounds below = rounded(stored, share);
  const float least = std::clamp(source.low[3], 0.0F, 1.0F);
  const float most = std::clamp(source.high[3], 0.0F, 1.0F);
  const Bounds result = {
      least_of(blend(mode, source.low, least, below.low), blend(mode, source.low, most, below.low)),
      most_of(blend(mode, source.high, least, below.high),
              blend(mode, source.high, most, below.high))};
  return clamped(fixed_point ? rounded(result, 0.5F * share) : result);
}

Bounds Target::resolved(std::span<const Bounds> samples) const {
  Bounds mean = samples[0];
  if (!std::all_of(samples.begin() + 1, samples.end(),
                   [&](const Bounds& s) { return are_equal(s, mean); })) {
    Bounds sum = {zeros, zeros};
    for (const Bounds& sample : samples) {
      const Bounds read = rounded(sample, 1);
      sum.low += on_curve(encode, storage_.resolve, read.low);
      sum.high += on_curve(encode, storage_.resolve, read.high);
    }
    const float share = 1 / static_cast<float>(samples.size());
    mean = {on_curve(decode, storage_.resolve, sum.low * share),
            on_curve(decode, storage_.resolve, sum.high * share)};
  }
  return is_the_capture_ && !(unpremultiplies_ && mean.low[3] < 1) ? mean : rounded(mean, 1);
}

}  // namespace graycard
