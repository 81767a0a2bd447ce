// The section `camera`.
#include <fmt/core.h>

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

#include "load/json/sections.h"
#include "scene/camera.h"

namespace graycard {
namespace {

enum class CameraType { perspective, orthographic, pixels, matrix, model };

double aspect_of(const Output& output) { return static_cast<double>(output.width) / output.height; }

glm::dmat3 read_axes(const JsonValue& json, const glm::dvec3& back) {
  if (!json["up"]) return upright_camera_axes(back);
  const std::optional<glm::dmat3> axes = camera_axes(back, vector_of<3>(json["up"]));
  if (!axes) json["up"].fail("up is zero or along the line of sight; give a direction across it");
  return *axes;
}

void read_placement(const JsonValue& json, const SceneData& scene, Camera& camera) {
  glm::dvec3 target(0);
  read_vector(json["target"], target);
  if (!json["position"]) {
    camera.axes = read_axes(json, {0, 0, 1});
    frame_objects(camera, scene.objects, aspect_of(scene.output));
    if (!json["target"]) return;
  }
  read_vector(json["position"], camera.position);
  const std::optional<glm::dvec3> back = unit_vector(camera.position - target);
  if (!back) json["position"].fail("the position is the target; move one of them");
  camera.axes = read_axes(json, *back);
}

Camera read_lens_camera(const JsonValue& json, bool perspective, const SceneData& scene) {
  Camera camera{.perspective = perspective};
  json["fov_y"].read(camera.fov_y, {0.001, 179.999});
  read_placement(json, scene, camera);
  json["height"].read(camera.height, positive);
  json["near"].read(camera.near, perspective ? positive : NumberRange());
  json["far"].read(camera.far, perspective ? positive : NumberRange());
  if (camera.near == camera.far || (camera.near > camera.far && scene.output.clear_depth != 0)) {
    json[json["far"] ? "far" : "near"].fail(
        fmt::format("near is {} and far is {}; far must be greater, or smaller for reversed depth "
                    "with /output/clear_depth 0",
                    camera.near, camera.far));
  }
  return camera;
}

View read_matrix_camera(const JsonValue& json, const Output& output) {
  glm::dmat4 view(1);
  glm::dmat4 projection(1);
  ClipSpace clip_space = ClipSpace::opengl;
  read_matrix(json["view"], view);
  read_matrix(json["projection"], projection);
  json["clip_space"].read_choice(
      clip_space,
      {{"opengl", ClipSpace::opengl}, {"d3d", ClipSpace::d3d}, {"vulkan", ClipSpace::vulkan}});
  const std::optional<View> result = view_of(view, projection, clip_space, output);
  if (!result) json.fail("view and projection are singular; check that both are column-major");
  return *result;
}

const PlacedCamera& choose_camera(const JsonValue& json, const std::vector<PlacedCamera>& cameras) {
  if (cameras.empty()) json.fail("no model in the scene has a camera; use another type");
  const JsonValue name = json["name"];
  if (!name) {
    const auto first = std::find_if(cameras.begin(), cameras.end(),
                                    [](const PlacedCamera& each) { return each.camera.in_scene; });
    int index = first == cameras.end() ? 0 : static_cast<int>(first - cameras.begin());
    json["index"].read(index, {0, static_cast<double>(cameras.size() - 1)});
    return cameras[index];
  }
  json.refuse_keys({"index"}, "a camera chosen by name");
  std::vector<std::string_view> names;
  for (const PlacedCamera& placed : cameras) {
    if (placed.camera.name == name.string()) return placed;
    if (!placed.camera.name.empty()) names.emplace_back(placed.camera.name);
  }
  name.reject_name("camera", names);
}

Camera read_model_camera(const JsonValue& json, SceneLoad& load) {
  const auto& [source, world_from_model] = choose_camera(json, load.cameras);
  const glm::dmat4 world_from_camera = world_from_model * source.model_from_camera;
  const std::optional<glm::dvec3> back = unit_vector(world_from_camera[2]);
  const std::optional<glm::dmat3> axes =
      back ? camera_axes(*back, world_from_camera[1]) : std::nullopt;
  if (!axes) json.fail("the model's camera is scaled to nothing; choose another camera");

  const Output& output = load.scene.output;
  if (source.aspect && std::abs(*source.aspect / aspect_of(output) - 1) > 0.01) {
    load.scene.warnings.push_back(json.message(
        fmt::format("the model's camera is made for {:.0f}x{}, but the image is {}x{}; the view "
                    "keeps its height, so set the size to see its whole width and no more",
                    *source.aspect * output.height, output.height, output.width, output.height)));
  }
  // glTF ignores the scale of a camera's node, but a scaled model must keep its picture.
  const double scale = glm::length(world_from_camera[2]) / glm::length(source.model_from_camera[2]);
  return {world_from_camera[3],
          *axes,
          source.perspective,
          source.fov_y,
          source.height * scale,
          source.near * scale,
          source.far.value_or(HUGE_VAL) * scale};
}

CameraType read_type(const JsonValue& json) {
  json.check_keys({"type", "position", "target", "up", "fov_y", "height", "near", "far", "view",
                   "projection", "clip_space", "name", "index"});
  CameraType type = json["name"] || json["index"] ? CameraType::model : CameraType::perspective;
  json["type"].read_choice(type, {{"perspective", CameraType::perspective},
                                  {"orthographic", CameraType::orthographic},
                                  {"pixels", CameraType::pixels},
                                  {"matrix", CameraType::matrix},
                                  {"model", CameraType::model}});
  const auto only_for = [&](bool applies, JsonValue::Names keys) {
    if (applies) return;
    const std::string name = json["type"]                ? json["type"].string()
                             : type == CameraType::model ? "model"
                                                         : "perspective";
    json.refuse_keys(keys, "a camera of type " + name);
  };
  only_for(type == CameraType::perspective || type == CameraType::orthographic,
           {"position", "target", "up", "near", "far"});
  only_for(type == CameraType::perspective, {"fov_y"});
  only_for(type == CameraType::orthographic, {"height"});
  only_for(type == CameraType::matrix, {"view", "projection", "clip_space"});
  only_for(type == CameraType::model, {"name", "index"});
  return type;
}

}  // namespace

View read_camera(const JsonValue& json, bool prefer_model, SceneLoad& load) {
  const SceneData& scene = load.scene;
  const CameraType type = !json && prefer_model ? CameraType::model : read_type(json);
  if (type == CameraType::pixels) return pixel_view(scene.output.width, scene.output.height);
  if (type == CameraType::matrix) return read_matrix_camera(json, scene.output);
  Camera camera;
  if (type == CameraType::model) {
    camera = read_model_camera(json, load);
  } else if (json) {
    camera = read_lens_camera(json, type == CameraType::perspective, scene);
  } else {
    camera = default_camera(scene.objects, aspect_of(scene.output));
  }
  return view_of(camera, scene.output.width, scene.output.height);
}

}  // namespace graycard
