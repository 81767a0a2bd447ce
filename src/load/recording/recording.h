// frame.json and the files beside it.
#pragma once

#include <filesystem>

#include "core/json.h"
#include "scene/scene_data.h"

namespace graycard {

/// For a folder, its frame.json; any other path as it is.
std::filesystem::path document_of(const std::filesystem::path& path);

/// Whether `path` is inside `folder`, once every link is followed.
bool is_within(const std::filesystem::path& folder, const std::filesystem::path& path);

/// Rather than a scene.
bool is_recording(const JsonDocument& document);

/// `overrides` are as LoadOptions'.
SceneData load_recording(JsonDocument& document, const std::vector<std::string>& overrides);

}  // namespace graycard
