// The files that belong to a scene, which no output may replace.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/run_files.h"
#include "scene/scene_data.h"

namespace graycard {

/// Finds the files that scenes name without loading them: their models, buffers, material
/// libraries, textures and shaders, also those that nothing draws with. It looks only at the names,
/// so it is quick, and a mistake elsewhere in a file does not hide them.
class SceneSurvey {
 public:
  /// What the scene and its overrides name, leaving out the files that earlier calls have opened.
  std::vector<FileUse> files_of(const std::filesystem::path& scene,
                                const std::vector<std::string>& overrides);

 private:
  void look_into(const std::filesystem::path& file, bool is_scene);
  void add(const std::filesystem::path& file, std::string_view kind,
           const std::filesystem::path& owner);
  void scan_scene(std::string_view json, const std::filesystem::path& scene);
  void scan_gltf(const std::filesystem::path& model);
  void scan_obj(const std::filesystem::path& model);
  void scan_includes(const std::filesystem::path& source);

  std::set<std::filesystem::path> opened_;
  std::vector<FileUse> found_;
  /// If the scene is a recording, which may not have anything outside it read.
  std::optional<std::filesystem::path> recording_folder_;
};

/// What `load` returns, with every file that it read as its `sources`.
SceneData with_sources(const std::function<SceneData()>& load);

}  // namespace graycard
