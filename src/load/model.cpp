// Picks the reader for a model file.
#include "load/model.h"

#include "core/files.h"
#include "graycard/error.h"
#include "load/gltf/gltf_model.h"
#include "load/obj/obj_model.h"

namespace graycard {

bool is_model_file(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".gltf" || extension == ".glb" || extension == ".obj";
}

Model load_model(const std::filesystem::path& path, const Pose& pose, AssetCache& assets) {
  if (!is_model_file(path)) {
    throw Error(path.string(), "not a kind of model that can be read; use .gltf, .glb or .obj");
  }
  if (extension_of(path) != ".obj") return gltf::load(path, pose, assets);
  if (pose.animation) {
    throw Error(path.string(), "an OBJ file has no animations; remove \"animation\"");
  }
  return obj::load(path, assets);
}

}  // namespace graycard
