#include "load/load.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/execution.h"
#include "core/limits.h"
#include "core/text.h"
#include "load/assignments.h"
#include "load/json/model_changes.h"
#include "load/json/sections.h"
#include "load/recording/recording.h"
#include "load/scene_files.h"
#include "load/studio.h"

namespace graycard {
namespace {

Output read_output(const JsonValue& json) {
  json.check_keys({"width", "height", "samples", "background", "clear_depth", "alpha"});
  Output output;
  json["width"].read(output.width, {1, limits::max_image_side});
  json["height"].read(output.height, {1, limits::max_image_side});
  if (json["samples"]) output.samples = json["samples"].integer_among({1, 2, 4, 8, 16});
  read_color(json["background"], output.background);
  json["clear_depth"].read(output.clear_depth, zero_to_one);
  json["alpha"].read_choice(output.alpha, {{"straight", OutputAlpha::straight},
                                           {"premultiplied", OutputAlpha::premultiplied},
                                           {"none", OutputAlpha::none}});
  return output;
}

/// What needs no other file comes first, so that a mistake in it is reported at once.
void read_settings(const JsonValue& root, SceneData& scene) {
  root.check_version(1);
  root.check_keys({"version", "output", "camera", "ambient", "lights", "environment", "textures",
                   "materials", "meshes", "objects", "color_pipeline", "post", "display"});
  scene.output = read_output(root["output"]);
  scene.pipeline = read_color_pipeline(root["color_pipeline"]);
  scene.post = read_post(root["post"]);
  scene.display = read_display(root["display"], scene.warnings);
  read_color(root["ambient"], scene.ambient);
  scene.lights = read_lights(root["lights"]);
}

void read_scene(const JsonValue& root, bool is_bare_model, SceneLoad& load) {
  SceneData& scene = load.scene;
  read_settings(root, scene);
  Members texture_entries = root["textures"].members();
  Members material_entries = root["materials"].members();
  if (is_bare_model) set_aside_model_changes(root, material_entries, texture_entries, load);
  const Definitions<TextureDefinition> textures = read_textures(texture_entries, load);
  scene.environment = read_environment(root["environment"], load);
  const Definitions<MaterialDefinition> materials =
      read_materials(material_entries, textures, scene);
  read_objects(root["objects"], read_meshes(root["meshes"], load), materials, textures, load);
  warn_of_two_channel_normals(scene);

  const bool has_own_camera =
      is_bare_model && std::any_of(load.cameras.begin(), load.cameras.end(),
                                   [](const PlacedCamera& each) { return each.camera.in_scene; });
  scene.view = read_camera(root["camera"], has_own_camera, load);
  order_model_parts(scene);

  if (!is_bare_model) return;
  if (!has_own_camera && !root["output"]["background"]) {
    scene.output.background = studio_background();
  }
  if (!load.has_model_lights && !root["lights"] && !root["environment"] && !root["ambient"]) {
    add_studio_lighting(scene);
  }
}

SceneData scene_of(JsonDocument& document, const LoadOptions& options, AssetCache& assets,
                   const std::filesystem::path& bare_model = {}) {
  SceneLoad load{.assets = assets, .bare_model = bare_model};
  load.scene.file = document.name();
  run_with(options.execution, [&] {
    if (is_recording(document)) {
      load.scene = load_recording(document, options.overrides);
      return;
    }
    apply_assignments(options.overrides, document, load);
    read_scene(document.root(), !bare_model.empty(), load);
  });
  return std::move(load.scene);
}

}  // namespace

SceneData load_scene(const std::filesystem::path& path, const LoadOptions& options,
                     AssetCache& assets) {
  if (const std::filesystem::path file = document_of(path); !is_model_file(file)) {
    if (std::error_code unreadable; std::filesystem::is_directory(file, unreadable)) {
      throw Error(file.string(),
                  "it is a folder without a frame.json; name a scene, a model or a recording");
    }
    JsonDocument document(file);
    return scene_of(document, options, assets);
  }
  // A model is a scene with one object, so that overrides apply to it as to any other.
  JsonDocument document(
      fmt::format(R"({{"objects": [{{"model": {}}}]}})", json_string(path.filename().string())),
      path.string(), path.parent_path());
  return scene_of(document, options, assets, path);
}

SceneData parse_scene(std::string_view json, const std::filesystem::path& folder,
                      const LoadOptions& options, AssetCache& assets) {
  JsonDocument document(decode_text(json), "<scene>", folder);
  return scene_of(document, options, assets);
}

Scene Scene::load(const std::filesystem::path& path, const LoadOptions& options) {
  AssetCache assets;
  return SceneAccess::wrap(with_sources([&] { return load_scene(path, options, assets); }));
}

Scene Scene::parse(std::string_view json, const std::filesystem::path& folder,
                   const LoadOptions& options) {
  AssetCache assets;
  return SceneAccess::wrap(
      with_sources([&] { return parse_scene(json, folder, options, assets); }));
}

int Scene::width() const { return data_->output.width; }
int Scene::height() const { return data_->output.height; }
const std::vector<std::string>& Scene::warnings() const { return data_->warnings; }

}  // namespace graycard
