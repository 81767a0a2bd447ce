// Clear, blend and resolve on ranges of colors, with the rounding and clamping of every target that
// an engine may have chosen. Each step is monotonic, so the ends of a range give the next one's.
#pragma once

#include <span>

#include "color/code_table.h"
#include "range/frame/bounds.h"
#include "range/profile.h"
#include "range/subject.h"
#include "render/color_tile.h"

namespace graycard {

class Target {
 public:
  /// A scene's default framebuffer stands for whichever an engine would use: floats, halves, or,
  /// for an integer `capture` without post passes, 8 bits.
  Target(const Subject& subject, const Profile& profile, PixelFormat capture);

  /// A recording says what each of its targets is.
  Target(const Storage& storage, const Profile& profile, bool is_the_capture);

  /// The curve that its values are on.
  Curve held() const { return storage_.held; }

  /// The least range that holds both.
  Bounds joined(const Bounds& a, const Bounds& b) const {
    return is_integer_ ? hull_of_words(a, b) : hull(a, b);
  }

  /// A scene's colors are on that curve, with straight alpha.
  Bounds cleared(const Bounds& color) const;
  Bounds blended(AlphaMode mode, const Bounds& source, const Bounds& stored) const;
  /// A recording's are as the attachment holds them.
  Bounds filled(const std::array<float, 4>& values) const;
  Bounds blended(const Blend& blend, const Bounds& fragment, const Bounds& second,
                 const Bounds& stored) const;

  /// With the rounding of every write, unless the last one is the capture's own.
  Bounds resolved(std::span<const Bounds> samples) const;
  /// Without the rounding of the last write.
  Bounds mean_of(std::span<const Bounds> samples) const;

  /// Ends that, rounded to nearest, hold all that a write of `value` may leave. `more_codes` are
  /// errors of what made it.
  Bounds to_write(const Bounds& value, float more_codes = 0) const;

  /// What `value` may have become once it is written and read again.
  Bounds stored(const Bounds& value) const { return rounded(clamped(value), 1); }

 private:
  enum class Steps { relative, srgb, even };

  void find_steps();
  Bounds clamped(const Bounds& value) const;
  Float4 step_at(Float4 value) const;
  Bounds rounded(const Bounds& value, float share) const;
  Float4 blend(AlphaMode mode, Float4 source, float alpha, Float4 stored) const;

  Storage storage_;
  Steps steps_ = Steps::relative;
  /// The distance between codes, and between floats from 1 to 2.
  Float4 even_steps_ = Float4{1, 1, 1, 1} * code_step;
  Float4 float_steps_ = Float4{1, 1, 1, 1} * 0x1p-10F;
  bool has_alpha_ = true;
  bool is_integer_ = false;
  bool alpha_is_coverage_ = true;  ///< So it is at most 1.
  bool must_clamp_ = false;
  bool is_the_capture_ = false;
  bool unpremultiplies_ = false;
  float write_error_;
  int extra_alpha_factors_ = 0;
};

}  // namespace graycard
