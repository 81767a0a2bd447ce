// Clear, blend and resolve on ranges of colors, with the rounding and clamping of every target that
// an engine may have chosen. Each step is monotonic, so the ends of a range give the next one's.
#pragma once

#include <span>

#include "color/code_table.h"
#include "range/profile.h"
#include "range/subject.h"
#include "render/color_tile.h"
#include "shade/shader.h"

namespace graycard {

/// Red, green, blue and alpha.
struct Bounds {
  Float4 low, high;
};

inline Float4 least_of(Float4 a, Float4 b) { return a < b ? a : b; }
inline Float4 most_of(Float4 a, Float4 b) { return a > b ? a : b; }
inline Bounds hull(const Bounds& a, const Bounds& b) {
  return {least_of(a.low, b.low), most_of(a.high, b.high)};
}

class Target {
 public:
  /// A scene's default framebuffer stands for whichever an engine would use: floats, halves, or,
  /// for an integer `capture` without post passes, 8 bits.
  Target(const Subject& subject, const Profile& profile, PixelFormat capture);

  /// The curve that its values are on.
  Curve held() const { return storage_.held; }

  /// `color` and `source` are on that curve, with straight alpha.
  Bounds cleared(const Bounds& color) const;
  Bounds blended(AlphaMode mode, const Bounds& source, const Bounds& stored) const;
  /// With the rounding of every write, unless the last one is the capture's own.
  Bounds resolved(std::span<const Bounds> samples) const;

  /// What `value` may have become once it is written and read again.
  Bounds stored(const Bounds& value) const { return rounded(clamped(value), 1); }

 private:
  enum class Steps { relative, srgb, even };

  Bounds clamped(const Bounds& value) const;
  Float4 step_at(Float4 value) const;
  Bounds rounded(const Bounds& value, float share) const;
  Float4 blend(AlphaMode mode, Float4 source, float alpha, Float4 stored) const;

  Storage storage_;
  Steps steps_ = Steps::relative;
  /// The distance between codes, and between floats from 1 to 2.
  Float4 even_steps_ = Float4{1, 1, 1, 1} * code_step;
  Float4 float_steps_ = Float4{1, 1, 1, 1} * 0x1p-10F;
  bool has_alpha_ = true;  ///< The one format without has no negative values either.
  bool must_clamp_ = false;
  bool is_the_capture_ = false;
  bool unpremultiplies_;
  float write_error_;
  int extra_alpha_factors_;
};

}  // namespace graycard
