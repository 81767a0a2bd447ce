// A glTF or OBJ file, posed and flattened.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "load/asset_cache.h"
#include "scene/scene_data.h"

namespace graycard {

/// It looks down its own -Z, with +Y up.
struct ModelCamera {
  std::string name;
  glm::dmat4 model_from_camera{1};
  bool in_scene = true;  ///< False when no node of the file's scene has it.
  bool perspective = true;
  double fov_y = 45;             ///< Degrees.
  double height = 2;             ///< Of an orthographic view.
  std::optional<double> aspect;  ///< Width over height, where the file gives one.
  double near = 0.1;
  std::optional<double> far;  ///< Absent: infinite.
};

/// What a scene may call a light, a material or a texture of a model, in order to change it.
struct Label {
  std::optional<int> index;        ///< In the file's own list.
  std::vector<std::string> names;  ///< Some may be empty, and none need be unique.
};

struct ModelTexture {
  Label label;
  std::vector<std::pair<std::uint32_t, TextureRole>> uses;  ///< Into Model::materials.
};

/// All in the model's own space.
struct Model {
  std::vector<Material> materials;
  std::vector<Object> parts;  ///< In the file's order, indexing `materials`.
  /// Vertices without primitives, of which parts have kept only some. They count toward the bounds.
  std::vector<Object> extents;
  std::vector<Light> lights;
  std::vector<ModelCamera> cameras;    ///< In the order of the file's `cameras`.
  std::vector<Label> material_labels;  ///< One for each material.
  std::vector<Label> light_labels;     ///< One for each light.
  std::vector<ModelTexture> textures;
  std::vector<std::string> warnings;
  std::vector<std::string> caveats;  ///< As in SceneData.
};

struct Pose {
  /// By index or name. With a time and no animation named, the first one plays.
  std::optional<std::variant<int, std::string>> animation;
  std::optional<double> time;
};

/// By extension: .gltf, .glb or .obj.
bool is_model_file(const std::filesystem::path& path);

/// Whether a pose can change the model.
bool is_animated(const std::filesystem::path& path, AssetCache& assets);

Model load_model(const std::filesystem::path& path, const Pose& pose, AssetCache& assets);

/// All the faces of an OBJ file as one mesh. Its materials are not read.
Mesh load_obj_mesh(const std::filesystem::path& path);

/// A copy with tangents for a UV set; vertices on a mirror seam are split. Points and lines span no
/// surface, and get none.
Mesh with_tangents(const Mesh& mesh, int uv_set);

}  // namespace graycard
