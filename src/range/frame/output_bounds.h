// From ranges of resolved colors to the legal range: the post passes, and the output stage.
#pragma once

#include <span>

#include "range/frame/target.h"
#include "range/legal_range.h"
#include "render/output.h"

namespace graycard {

class OutputBounds {
 public:
  OutputBounds(const FrameOutput& output, const Quirks& quirks, const Profile& profile,
               PixelFormat format, Simd simd);

  /// Gives `range` the `columns` of a tile's row, as LegalRange::include() does. `start` is in
  /// the output plane. `colors` are premultiplied, and only those columns are read.
  void write(PixelPoint start, std::uint64_t columns, const Bounds* colors, bool replaces,
             LegalRange& range) const;

 private:
  void finish_channel(std::span<float> values, float direction) const;

  Simd simd_;
  OutputStage stage_;
  bool unpremultiplies_;
  bool flips_;
  Curve encode_;
  Curve second_encode_;
  float write_error_;
  float margin_ = 0;  ///< The last conversion's error, less the rounding that follows here.
};

/// Runs the scene's post passes on rows of `width` colors that are on the target's curve.
void apply_post_to_bounds(const SceneData& scene, const Target& target, Simd simd, int width,
                          std::span<Bounds> colors);

}  // namespace graycard
