#include "load/scene_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/files.h"
#include "core/json.h"
#include "core/json_strings.h"
#include "core/text.h"
#include "graycard/error.h"
#include "load/gltf/container.h"
#include "load/gltf/uri.h"
#include "load/model.h"
#include "load/obj/file_names.h"
#include "load/obj/mtl_file.h"
#include "load/recording/recording.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_path = 4096;

/// What is wrong with a file is for its loader to say.
void ignoring_errors(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error&) {
    return;
  }
}

bool is_plain_file(const fs::path& path) {
  std::error_code unreadable;
  return fs::is_regular_file(path, unreadable);
}

/// "/a/0/b=1" as {"a": {"b": 1}}. Indices are left out, as they say nothing of what a value is.
std::string override_as_json(std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == assignment.npos) return "";
  std::string json;
  for (const fs::path& part : fs::path(assignment.substr(0, equals))) {
    const std::string key = part.string();
    if (key.find_first_not_of("/-0123456789") != key.npos) json += "{" + json_string(key) + ":";
  }
  const std::string_view value = assignment.substr(equals + 1);
  const std::size_t first = value.find_first_not_of(' ');
  const bool may_be_json = first != value.npos && first == value.find_first_of("{[\"");
  return json + (may_be_json ? std::string(value) : json_string(value));
}

constexpr std::string_view possible_input = "an input";

/// What kind of file a string in a scene names. Empty for one that names none.
std::string_view kind_by_key(const JsonString& string) {
  const std::string_view key = string.key;
  if (string.is_key || key == "description" || key == "$schema" || key == "name") return "";
  if (key == "file" || key == "mips") return string.section == "meshes" ? "a mesh" : "a texture";
  if (string.text.find('.') == key.npos) return "";
  return key == "model" ? "a model" : possible_input;
}

std::string_view kind_by_extension(const fs::path& file) {
  const std::string extension = extension_of(file);
  if (is_model_file(file)) return "a model";
  if (extension == ".mtl") return "a material library";
  if (extension == ".bin") return "a buffer";
  return extension == ".json" ? "the JSON file" : "a texture or another file";
}

}  // namespace

std::vector<FileUse> SceneSurvey::files_of(const fs::path& scene,
                                           const std::vector<std::string>& overrides) {
  const FileContextScope unrecorded({});
  const fs::path document = document_of(scene);
  if (document != scene) {
    add(document, "the frame", scene);
  }
  recording_folder_.reset();
  look_into(document, true);
  // What the driver drew is part of a recording, and cannot be made again.
  const fs::path capture = document.parent_path() / "capture.png";
  if (document.filename() == "frame.json" && is_plain_file(capture))
    add(capture, "the driver's capture", scene);
  for (const std::string& assignment : overrides)
    scan_scene(override_as_json(assignment), document);
  return std::exchange(found_, {});
}

void SceneSurvey::add(const fs::path& file, std::string_view kind, const fs::path& owner) {
  found_.push_back({file, fmt::format("{} of {}", kind, owner.string())});
}

void SceneSurvey::look_into(const fs::path& file, bool is_scene) {
  if (recording_folder_ && !is_within(*recording_folder_, file)) return;
  // A pipe can be read only once.
  if (!is_plain_file(file) || !opened_.insert(identity_of(file)).second) return;
  ignoring_errors([&] {
    if (extension_of(file) == ".obj") return scan_obj(file);
    if (is_model_file(file)) return scan_gltf(file);
    if (is_scene) return scan_scene(read_text(file), file);
    scan_includes(file);
  });
}

/// Any other string that is the name of a file counts too, so a new key needs no mention here.
void SceneSurvey::scan_scene(std::string_view json, const fs::path& scene) {
  std::set<std::string_view> definitions;
  std::map<std::pair<std::string_view, std::string_view>, JsonString> by_kind_and_text;
  for_each_json_string(json, [&](const JsonString& string) {
    if (string.section == "passes" || string.section == "images" || string.section == "shaders") {
      recording_folder_ = scene.parent_path();
    }
    if (string.text.empty() || string.text.size() > longest_path) return;
    const std::string_view kind = kind_by_key(string);
    if (!kind.empty()) by_kind_and_text.try_emplace({kind, string.text}, string);
    if (string.is_key && string.text.find('.') != json.npos) definitions.insert(string.text);
  });
  for (const auto& entry : by_kind_and_text) {
    const std::string_view kind = entry.first.first;
    const JsonString& string = entry.second;
    // The name of a definition refers to that, even where it is "bricks.png".
    if (kind == possible_input && definitions.contains(string.text)) continue;
    ignoring_errors([&] {
      const fs::path file = resolve_path(scene.parent_path(), string.unescaped());
      if (kind == possible_input && !is_plain_file(file)) return;
      add(file, kind, scene);
      if (kind == possible_input || string.key == "model") look_into(file, false);
    });
  }
}

void SceneSurvey::scan_gltf(const fs::path& model) {
  const Bytes bytes = read_file(model);
  const std::string json = decode_text(gltf::split_chunks(bytes, model.string()).json);
  for_each_json_string(json, [&](const JsonString& string) {
    if (string.is_key || string.key != "uri" || string.text.size() > longest_path) return;
    if (string.text.starts_with("data:")) return;
    ignoring_errors([&] {
      const std::string uri = string.unescaped();
      for (const std::string& name : std::set{gltf::percent_decoded(uri), uri}) {
        add(resolve_path(model.parent_path(), name),
            string.section == "buffers" ? "a buffer" : "a texture", model);
      }
    });
  });
}

void SceneSurvey::scan_obj(const fs::path& model) {
  for (const fs::path& library : obj::libraries_of(model)) {
    add(library, "a material library", model);
    if (!is_plain_file(library)) continue;
    ignoring_errors([&] {
      for (const fs::path& texture : obj::textures_of(library)) add(texture, "a texture", model);
    });
  }
}

void SceneSurvey::scan_includes(const fs::path& source) {
  constexpr std::uintmax_t largest_source = 4 << 20;  // Anything larger is data.
  if (std::error_code unreadable; fs::file_size(source, unreadable) > largest_source) return;
  const Bytes bytes = read_file(source);
  const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  constexpr std::string_view directive = "include";
  for (auto at = text.find('#'); at != text.npos; at = text.find('#', at + 1)) {
    std::string_view line = text.substr(at + 1, longest_path);
    line = line.substr(0, line.find('\n'));
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    const std::size_t open = line.find_first_of("\"<");
    if (!line.starts_with(directive) || open == line.npos) continue;
    line.remove_prefix(open + 1);
    const fs::path file =
        resolve_path(source.parent_path(), line.substr(0, line.find_first_of("\">")));
    add(file, "an included file", source);
    look_into(file, false);
  }
}

SceneData with_sources(const std::function<SceneData()>& load) {
  ReadLog log;
  const FileContextScope logged({file_context().run, &log});
  SceneData scene = load();
  SourceFiles sources;
  for (const fs::path& file : log.paths()) {
    std::error_code ignored;
    sources.files.push_back({fs::absolute(file, ignored),
                             fmt::format("{} of {}", kind_by_extension(file), scene.file)});
  }
  scene.sources = std::make_shared<const SourceFiles>(std::move(sources));
  return scene;
}

}  // namespace graycard
