// Scenes from files and from text.
#pragma once

#include <filesystem>
#include <string_view>

#include "load/asset_cache.h"
#include "scene/scene_data.h"

namespace graycard {

/// Scene::load, sharing what `assets` has already read.
SceneData load_scene(const std::filesystem::path& path, const LoadOptions& options,
                     AssetCache& assets);

/// Scene::parse, likewise.
SceneData parse_scene(std::string_view json, const std::filesystem::path& folder,
                      const LoadOptions& options, AssetCache& assets);

}  // namespace graycard
