// Pictures that are drawn by the rules and yet are of no use, and the likely cause.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "render/renderer.h"

namespace graycard {

/// For `image`, a rendering of the scene or of `region` in it, when it is empty or blown out. An
/// ordinary picture costs a look at a few of its pixels.
std::vector<std::string> picture_warnings(
    const SceneData& scene, const Image& image, const std::optional<Rect>& region,
    const Execution& execution,
    const std::shared_ptr<PreparedAssets>& assets = make_prepared_assets());

/// A rendering, and what it takes to draw variants of it.
struct FinishedPicture {
  const SceneData& scene;
  const Image& image;
  const std::optional<Rect>& region;
  const Execution& execution;
  const std::shared_ptr<PreparedAssets>& assets;
};

/// Each gives a cause and advice, or nothing for a picture that does not have its problem.
std::optional<std::string> explain_empty(const FinishedPicture& picture);
std::optional<std::string> explain_blown_out(const FinishedPicture& picture);

}  // namespace graycard
