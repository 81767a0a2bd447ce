// What a framebuffer does to colors: clearing, blending, rounding and the resolve.
#pragma once

#include "oracle/grid.h"
#include "scene/material.h"

namespace graycard::oracle {

/// Works on held values: premultiplied, and on `held_curve()`.
class Framebuffer {
 public:
  explicit Framebuffer(const ColorPipeline& pipeline);

  Curve output_curve() const { return output_curve_; }
  /// The output curve when blending is on encoded values, and otherwise linear.
  Curve held_curve() const { return pipeline_.encoded_blending ? output_curve_ : Curve::linear(); }

  /// `background` and `fragment` are light with straight alpha.
  Vec4 cleared(Vec4 background) const;
  Vec4 blended(AlphaMode mode, Vec4 fragment, Vec4 held) const;
  Vec4 resolved(const std::vector<Vec4>& samples) const;
  /// Light as it reads back after a post pass has written it.
  Vec4 rounded_light(Vec4 light) const;

 private:
  bool has_8_bits() const;
  bool clamps() const;
  Vec4 source(Vec4 light) const;
  Vec4 rounded(Vec4 held) const;

  ColorPipeline pipeline_;
  Curve output_curve_;
};

}  // namespace graycard::oracle
