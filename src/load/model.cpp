// Picks the reader for a model file.
#include "load/model.h"

#include <map>

#include "core/files.h"
#include "graycard/error.h"
#include "load/gltf/gltf_model.h"
#include "load/obj/obj_model.h"

namespace graycard {
namespace {

bool is_gltf_file(const std::filesystem::path& path) {
  return is_model_file(path) && extension_of(path) != ".obj";
}

/// For a format that does not number them: materials and textures count in the order of their first
/// use, and a texture has the name of its file.
void label_by_use(Model& model, const AssetCache& assets) {
  model.material_labels.resize(model.materials.size());
  int materials = 0;
  std::map<const Image*, std::size_t> textures;
  for (const Object& part : model.parts) {
    if (model.material_labels[part.material].index) continue;
    const Material& material = model.materials[part.material];
    model.material_labels[part.material] = {materials++,
                                            {material.name.empty() ? "default" : material.name}};
    for (int role = 0; role < texture_role_count; ++role) {
      const std::optional<TextureBinding>& binding = material.textures[role];
      if (!binding) continue;
      const Image* image = binding->texture.image.get();
      const auto [entry, is_new] = textures.try_emplace(image, textures.size());
      if (is_new) {
        model.textures.push_back(
            {{static_cast<int>(entry->second), {assets.file_of(*image).filename().string()}}, {}});
      }
      model.textures[entry->second].uses.emplace_back(part.material,
                                                      static_cast<TextureRole>(role));
    }
  }
}

}  // namespace

bool is_model_file(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".gltf" || extension == ".glb" || extension == ".obj";
}

bool is_animated(const std::filesystem::path& path, AssetCache& assets) {
  return is_gltf_file(path) && assets.gltf_reader(path)->is_animated();
}

Model load_model(const std::filesystem::path& path, const Pose& pose, AssetCache& assets) {
  if (!is_model_file(path)) {
    throw Error(path.string(), "not a kind of model that can be read; use .gltf, .glb or .obj");
  }
  if (is_gltf_file(path)) return assets.gltf_reader(path)->read(pose, assets);
  if (pose.animation) {
    throw Error(path.string(), "an OBJ file has no animations; remove \"animation\"");
  }
  Model model = obj::load(path, assets);
  label_by_use(model, assets);
  return model;
}

}  // namespace graycard
