#pragma once

#include <string>
#include <vector>

#include "load/load.h"

namespace graycard::test {

inline SceneData scene_from(std::string_view json, std::vector<std::string> overrides = {},
                            const std::filesystem::path& folder = ".") {
  AssetCache assets;
  return parse_scene(json, folder, {.overrides = std::move(overrides)}, assets);
}

}  // namespace graycard::test
