// Draws the legal range of a scene or a recording, only at the pixels that are asked for. Each
// rasterizer can only widen it, so a pixel that is inside after a few needs none of the others.
#pragma once

#include <functional>
#include <memory>

#include "range/frame/frame_bounds.h"
#include "range/frame/output_bounds.h"

namespace graycard {

/// What outlasts one subject.
struct RangeMemory {
  PassMemory passes;
  ErrorPrograms programs;
  /// The whole image before the post passes, if there are any.
  std::vector<Bounds> frame;
};

/// More outside pixels than this are no matter of errors that met in a rare way, and get no second
/// look.
inline std::uint64_t most_stragglers(const PixelSet& checked) {
  return std::max<std::uint64_t>(checked.count() / 100, 256);
}

class RangeRenderer {
 public:
  /// Is told of each pixel that the first rasterizer has drawn. Called from several threads.
  using Witness = std::function<void(int x, int y, Doubt)>;

  /// All of the arguments must outlive it. `shadows` are drawn if they are null, and else trusted
  /// to be this subject's.
  RangeRenderer(const Subject& subject, const Profile& profile, PixelFormat format, Simd simd,
                PreparedAssets& assets, std::shared_ptr<const ShadowBounds>& shadows,
                RangeMemory& memory);

  /// By graycard's own rasterizer. With `replaces`, what `range` held there is forgotten.
  void draw_first(const PixelSet& wanted, bool replaces, LegalRange& range,
                  const Witness& witness = {});

  /// By the others, at pixels that the last draw_first() has had. Given a capture, each pixel
  /// leaves `wanted` as soon as the range holds it. A `sample` is drawn too, whatever the capture
  /// holds there; where primitives are many, only by the two rasterizers that move them most.
  void draw_others(PixelSet& wanted, const Capture* capture, LegalRange& range,
                   const PixelSet* sample = nullptr);

  /// Draws again, thoroughly, at pixels that are outside after draw_others(). Each leaves `outside`
  /// as soon as the range holds it. Only draw_first() may follow it.
  void look_again(PixelSet& outside, const Capture& capture, LegalRange& range);

  /// Of a Doubt's material or draw.
  std::string name_of(std::uint32_t state) const;

 private:
  PixelSet in_plane(const PixelSet& pixels) const;
  /// All of a recording but what it leaves in `last_`.
  void draw_steps(const PixelSet& wanted, Effort effort, bool replaces, LegalRange& range);
  void draw(std::size_t rasterizer, const PixelSet& wanted, Effort effort, bool replaces,
            LegalRange& range, const Witness& witness);
  void encode_planes(const PixelSet& wanted, bool replaces, LegalRange& range) const;
  void finish_post(const Target& target, const PixelSet& wanted, bool replaces, LegalRange& range);

  const SceneData& scene_;
  Simd simd_;
  Frame frame_;
  std::shared_ptr<const ShadowBounds> shadows_;
  OutputBounds output_;
  RangeMemory& memory_;
  /// A recording's steps. A scene has only its shadow maps before its one pass.
  std::optional<FrameBounds> steps_;
  /// The pass that makes the picture, unless a copy or a blit does, and its attachment that is.
  std::optional<PassBounds> last_;
  std::size_t picture_ = 0;
};

}  // namespace graycard
