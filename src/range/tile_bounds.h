// The range of colors at some of one tile's pixels, for one rasterizer.
#pragma once

#include "range/fragment_bounds.h"
#include "range/target.h"
#include "range/visibility.h"

namespace graycard {

/// All that tiles need of a subject.
struct BoundedScene {
  BoundedScene(const Subject& subject, const ShadingSetup& setup, PixelFormat capture);

  ShadingSetup shading;
  Target target;
  std::vector<ProbedShader> shaders;  ///< By state.
  LinearRgba background;
};

/// One thread's working memory.
class TileBounds {
 public:
  /// Finds the signatures of the `wanted` pixels, and nothing else.
  void sign(const Visibility::Frame& frame, PixelPoint origin, const TileBits& wanted);
  /// Finds their colors too.
  void draw(const BoundedScene& scene, const Visibility::Frame& frame, PixelPoint origin,
            const TileBits& wanted);

  std::uint32_t signature(int pixel) const { return visibility_.signature(pixel); }
  /// Premultiplied, and on the target's curve.
  Bounds resolved(int pixel) const {
    return scene_->target.resolved(std::span(colors_).subspan(pixel * samples_, samples_));
  }

 private:
  void to_target_curve(int count);
  Bounds bounds_at(int index) const;
  void clear(const TileBits& wanted);
  std::size_t fill_batch(std::size_t begin);
  void write(std::size_t begin, std::size_t end);

  const BoundedScene* scene_ = nullptr;
  int samples_ = 1;
  Visibility visibility_;
  FragmentBounds shader_;
  FragmentBatch batch_;
  std::uint32_t batch_state_ = 0;
  BatchBounds bounds_{};
  std::vector<Bounds> colors_;  ///< By pixel, then sample.
};

}  // namespace graycard
