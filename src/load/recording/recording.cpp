#include "load/recording/recording.h"

#include <algorithm>

#include "core/limits.h"
#include "graycard/error.h"
#include "load/recording/sections.h"

namespace graycard {
namespace {

RecordedOutput read_recorded_output(const JsonValue& json, const RecordingLoad& load) {
  if (!json) load.root.fail(R"(the recording has no "output"; name the image that is its picture)");
  RecordedOutput output = {read_plane(json, load, {"flip_y", "alpha", "encoding"})};
  TexelFormat& format = output.plane.format;
  if (load.image_of(output.plane).samples > 1)
    json.fail("this image has several samples a pixel; resolve it first");
  if (format.bc != 0) json.fail("a compressed image cannot be the output; blit it to another");

  bool is_encoded = format.is_srgb() ||
                    (format.channels[0].numeric == Numeric::unorm && !format.is_depth_stencil);
  if (json.is_object()) {
    json["flip_y"].read(output.flip_y);
    json["alpha"].read_choice(output.opaque, {{"keep", false}, {"none", true}});
    json["encoding"].read_choice(is_encoded, {{"srgb", true}, {"linear", false}});
  }
  output.holds_codes = is_encoded && !format.is_srgb();
  for (Channel& channel : format.channels) {
    if (!is_encoded && channel.numeric == Numeric::srgb) channel.numeric = Numeric::unorm;
  }
  return output;
}

void apply_overrides(JsonDocument& document, const std::vector<std::string>& overrides) {
  for (const std::string& assignment : overrides) {
    for (const char* key : {"/output/width=", "/output/height=", "/output/samples="}) {
      if (!assignment.starts_with(key)) continue;
      throw Error(
          document.name(),
          "a recording's size and samples are those of its images, and cannot be overridden");
    }
    document.set(assignment);
  }
}

}  // namespace

std::filesystem::path document_of(const std::filesystem::path& path) {
  std::error_code unreadable;
  const std::filesystem::path inside = path / "frame.json";
  return std::filesystem::exists(inside, unreadable) ? inside : path;
}

bool is_within(const std::filesystem::path& folder, const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  std::error_code failure;
  const fs::path outer = fs::canonical(folder.empty() ? "." : folder, failure);
  if (failure) return false;
  const fs::path inner = fs::weakly_canonical(fs::absolute(path, failure), failure);
  return !failure &&
         std::mismatch(outer.begin(), outer.end(), inner.begin(), inner.end()).first == outer.end();
}

bool is_recording(const JsonDocument& document) {
  const JsonValue root = document.root();
  return root.is_object() && (root["passes"] || root["images"]) && !root["objects"];
}

SceneData load_recording(JsonDocument& document, const std::vector<std::string>& overrides) {
  apply_overrides(document, overrides);
  const JsonValue root = document.root();
  root.check_version(1);
  root.check_keys(
      {"version", "buffers", "images", "samplers", "shaders", "pipelines", "passes", "output"});

  RecordingLoad load(root, document.folder());
  for (const auto& [name, json] : root["images"].members()) {
    load.images[name] = load.recording.images.size();
    load.recording.images.push_back(read_frame_image(name, json, load.data));
  }
  for (const auto& [name, json] : root["samplers"].members())
    load.samplers[name] = read_frame_sampler(json);
  for (const auto& [name, json] : root["shaders"].members()) {
    if (!json.is_string()) json.check_keys({"file", "entry_point", "defines", "constants"});
    load.shaders.emplace(name, json);
  }
  for (const auto& [name, json] : root["pipelines"].members()) {
    check_draw_keys(json, true);
    load.pipelines.emplace(name, json);
  }
  load.recording.output = read_recorded_output(root["output"], load);
  const std::size_t passes = root["passes"].size(0, limits::max_frame_steps);
  for (std::size_t i = 0; i < passes; ++i) read_pass(root["passes"].at(i), i, load);

  const Rect size = load.rect_of(load.recording.output.plane);
  return {.file = document.name(),
          .output = {size.width, size.height},
          .recording = std::make_shared<Recording>(std::move(load.recording))};
}

}  // namespace graycard
