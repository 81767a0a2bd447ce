// Holds a capture against one suspect after another.
#pragma once

#include <optional>
#include <tuple>

#include "diagnose/fault_forms.h"
#include "range/range_renderer.h"

namespace graycard {

/// A capture that has failed. All of it must outlive the trial.
struct Evidence {
  const SceneData& scene;
  const Profile& profile;
  Capture capture;
  const PixelSet& checked;
  const PixelSet& outside;
  Simd simd;
  std::shared_ptr<PreparedAssets> assets;
};

class Trial {
 public:
  /// Suspects with equal keys read the same texels, which take long to prepare and are only kept
  /// until the key changes.
  using TexelKey = std::vector<std::tuple<const Image*, MipFilter, double, double>>;
  static TexelKey texel_key(const SceneData& scene);

  explicit Trial(const Evidence& evidence);

  /// Tries a few telling pixels. If they are legal, returns how far a sample of the capture is from
  /// the suspect's exact rendering, as a mean in 8-bit codes.
  std::optional<double> screen(const Suspect& suspect);

  /// Whether every pixel is legal.
  bool confirm(const Suspect& suspect);

 private:
  /// The capture and sets of its pixels, with a read-back's faults undone.
  struct View {
    Image image;
    PixelSet checked, telling, sample;
  };

  const View& view_for(const Suspect& suspect);
  void prepare(const SceneData& scene);
  RangeRenderer renderer_for(const Suspect& suspect, const Profile& profile);
  bool is_legal(RangeRenderer& renderer, const View& view, PixelSet pixels);

  const Evidence& evidence_;
  std::array<std::optional<View>, 4> views_;
  LegalRange range_;
  RangeMemory memory_;
  TexelKey texel_key_;
  std::shared_ptr<PreparedAssets> assets_;
  std::vector<double> light_key_;
  std::shared_ptr<const ShadowBounds> shadows_;
};

}  // namespace graycard
