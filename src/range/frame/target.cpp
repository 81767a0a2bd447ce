#include "range/frame/target.h"

#include <bit>
#include <cmath>

#include "color/code_table.h"
#include "color/curve.h"
#include "color/pixel_format.h"
#include "range/frame/blend_bounds.h"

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
  find_steps();
  if (format.is_exact()) {
    float_steps_ = ones * 0x1p-10F;
    if (may_have_8_bits) steps_ = holds_codes ? Steps::even : Steps::srgb;
  }
  const bool is_packed = format.channels[0].bits == 10 || format.channels[0].bits == 11;
  is_the_capture_ =
      may_have_8_bits && !is_packed && !scene.display &&
      (steps_ == Steps::even ? holds_codes : steps_ == Steps::srgb && output == Curve::srgb());
}

Target::Target(const Storage& storage, const Profile& profile, bool is_the_capture)
    : storage_(storage),
      is_integer_(storage.format.is_integer()),
      alpha_is_coverage_(false),
      is_the_capture_(is_the_capture),
      write_error_(profile.write_error) {
  find_steps();
}

void Target::find_steps() {
  const TexelFormat& format = storage_.format;
  has_alpha_ = static_cast<bool>(format.channels[3]);
  must_clamp_ = format.channels[0].is_normalized();
  if (must_clamp_) steps_ = format.is_srgb() ? Steps::srgb : Steps::even;
  for (int c = 0; c < 4; ++c) {
    const Channel channel = format.channels[c];
    if (channel.is_normalized()) {
      const int bits = channel.bits - (channel.numeric == Numeric::snorm ? 1 : 0);
      even_steps_[c] = static_cast<float>(1 / (std::ldexp(1.0, bits) - 1));
      // Drivers that round 8 bits to nearest may still truncate others.
      if (channel.bits != 8 && write_error_ > 0) even_steps_[c] /= std::min(write_error_, 1.0F);
      // Blending may work in halves, unless the target holds more than they do.
      if (bits > 10) float_steps_[c] = 0x1p-23F;
    } else if (channel.bits == 32) {
      float_steps_[c] = 0x1p-23F;
    } else if (channel.numeric == Numeric::ufloat) {
      float_steps_[c] = std::ldexp(1.0F, 5 - channel.bits);
    }
  }
}

Bounds Target::clamped(const Bounds& value) const {
  const Numeric numeric = storage_.format.channels[0].numeric;
  if (numeric == Numeric::ufloat) return {most_of(value.low, zeros), most_of(value.high, zeros)};
  if (numeric == Numeric::snorm) {
    return {least_of(most_of(value.low, -ones), ones), least_of(most_of(value.high, -ones), ones)};
  }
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
  const Float4 lowered = value.low - step_at(value.low) * error;
  Bounds wider = {value.low < zeros ? lowered : most_of(lowered, zeros),
                  value.high + step_at(value.high) * error};
  // Every format holds 0 and 1.
  if (value.low[3] >= 1 && (alpha_is_coverage_ || value.high[3] <= 1))
    wider.low[3] = wider.high[3] = 1;
  if (value.high[3] <= 0) wider.high[3] = std::min(float{wider.high[3]}, 0.0F);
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

Bounds Target::filled(const std::array<float, 4>& values) const {
  const auto value = std::bit_cast<Float4>(values);
  if (is_integer_) return {value, value};
  Bounds result = clamped({value, value});
  for (int c = 0; c < 4; ++c) {
    if (!storage_.format.channels[c]) result.low[c] = result.high[c] = c == 3 ? 1 : 0;
  }
  return result;
}

Bounds Target::blended(const Blend& blend, const Bounds& fragment, const Bounds& second,
                       const Bounds& stored) const {
  Bounds result = is_integer_ ? fragment : clamped(fragment);
  if (blend.is_on() && !is_integer_) {
    const auto constant = std::bit_cast<Float4>(blend.constant);
    BlendTerms terms = {result, stored, clamped({constant, constant}), clamped(second)};
    // A value that blending leaves alone is written back as it was.
    if (are_equal(clamped(blend_bounds(blend, terms)), stored)) return stored;
    // A normalized target may also blend in its own bits, rounding the source and each product.
    const bool fixed_point = steps_ == Steps::even;
    if (fixed_point) terms.source = clamped(rounded(terms.source, 0.5F));
    if (fixed_point) terms.constant = clamped(rounded(terms.constant, 0.5F));
    terms.destination = clamped(rounded(stored, 1));
    result = blend_bounds(blend, terms);
    result = clamped(fixed_point ? rounded(result, 0.5F) : result);
  }
  for (int c = 0; c < 4; ++c) {
    if ((blend.write_mask >> c & 1) != 0 && storage_.format.channels[c]) continue;
    result.low[c] = stored.low[c];
    result.high[c] = stored.high[c];
  }
  return result;
}

Bounds Target::mean_of(std::span<const Bounds> samples) const {
  const auto is_first = [&](const Bounds& sample) { return are_equal(sample, samples[0]); };
  if (storage_.first_sample_only || std::all_of(samples.begin() + 1, samples.end(), is_first))
    return samples[0];
  Bounds sum = {zeros, zeros};
  for (const Bounds& sample : samples) {
    const Bounds read = rounded(sample, 1);
    sum.low += on_curve(encode, storage_.resolve, read.low);
    sum.high += on_curve(encode, storage_.resolve, read.high);
  }
  const float share = 1 / static_cast<float>(samples.size());
  return {on_curve(decode, storage_.resolve, sum.low * share),
          on_curve(decode, storage_.resolve, sum.high * share)};
}

Bounds Target::resolved(std::span<const Bounds> samples) const {
  const Bounds mean = mean_of(samples);
  return is_the_capture_ && !(unpremultiplies_ && mean.low[3] < 1) ? mean : rounded(mean, 1);
}

Bounds Target::to_write(const Bounds& value, float more_codes) const {
  if (is_integer_ || write_error_ == 0) return value;
  // A float may be rounded either way. A code that is hit exactly stays, whatever the rounding.
  const bool is_float = steps_ == Steps::relative;
  const float steps = is_float ? 0.3F : (write_error_ - 0.5F) * 0.9F;
  const Bounds given = clamped(value);
  Bounds wider = rounded(given, (steps + more_codes) / write_error_);
  for (int c = 0; c < 4; ++c) {
    // So does a float that the format holds, unless it is made by a filter; and 0 and 1 always do.
    const auto lost_bits = static_cast<std::uint32_t>(float_steps_[c] * 0x1p23F) - 1;
    const auto stays = [&](float end) {
      return is_float && more_codes == 0 && (std::bit_cast<std::uint32_t>(end) & lost_bits) == 0;
    };
    const bool is_plain = given.low[c] == given.high[c] && (given.low[c] == 0 || given.low[c] == 1);
    if (is_plain || stays(given.low[c])) wider.low[c] = given.low[c];
    if (is_plain || stays(given.high[c])) wider.high[c] = given.high[c];
  }
  return wider;
}

}  // namespace graycard
