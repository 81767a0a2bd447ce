// Mip chains, level of detail and filtering.
#pragma once

#include "oracle/grid.h"
#include "scene/material.h"

namespace graycard::oracle {

/// The stored values of an rgba8, rgba16 or rgba32f image, where the highest code is 1.
Picture picture_of(const Image& image);

Vec4 bilinear(const Picture& picture, Vec2 uv, const std::array<Wrap, 2>& wrap);

/// A texture as one role of one material reads it.
class MipTexture {
 public:
  MipTexture(const Material& material, TextureRole role, const ColorPipeline& pipeline);
  MipTexture(const Texture& texture, bool is_color, const ColorPipeline& pipeline);

  const std::vector<Picture>& levels() const { return levels_; }
  Curve after_filter() const { return after_filter_; }

  /// `ddx` and `ddy` are the changes of `uv` over one pixel.
  Vec4 sample(Vec2 uv, Vec2 ddx, Vec2 ddy) const;

 private:
  Vec4 tap(Vec2 uv, double lod) const;
  Vec4 filter(int level, Filter kind, Vec2 uv) const;

  Sampler sampler_;
  std::vector<Picture> levels_;  ///< As the filter meets them.
  Curve after_filter_;
};

}  // namespace graycard::oracle
