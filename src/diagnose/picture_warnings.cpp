#include "diagnose/picture_warnings.h"

#include <fmt/core.h>

#include "core/execution.h"

namespace graycard {

std::vector<std::string> picture_warnings(const SceneData& scene, const Image& image,
                                          const std::optional<Rect>& region,
                                          const Execution& execution,
                                          const std::shared_ptr<PreparedAssets>& assets) {
  std::vector<std::string> warnings;
  // The causes are found from the camera and the lights, which a shader may use in any way.
  if (scene.has_programs()) return warnings;
  run_with(execution, [&] {
    const FinishedPicture picture{scene, image, region, execution, assets};
    // In this order, since white objects on a white background look like none.
    if (const auto excess = explain_blown_out(picture)) {
      warnings.push_back(fmt::format("{}: the picture is blown out: {}", scene.file, *excess));
    } else if (const auto cause = explain_empty(picture)) {
      warnings.push_back(fmt::format("{}: the picture is empty: {}", scene.file, *cause));
    }
  });
  return warnings;
}

}  // namespace graycard
