// One reader for each section of a JSON scene. Each accepts an absent section.
#pragma once

#include <functional>
#include <set>

#include "graycard/error.h"
#include "load/json/values.h"
#include "load/model.h"
#include "scene/displacement.h"

namespace graycard {

/// A camera of one of the scene's models.
struct PlacedCamera {
  ModelCamera camera;
  glm::dmat4 world_from_model{1};
};

/// The key that names an image's file, and the one, if any, that names a layer of it.
struct ImageKeys {
  JsonValue file;
  std::optional<JsonValue> layer;
};

/// A scene while it is being read.
struct SceneLoad {
  AssetCache& assets;
  std::filesystem::path bare_model;  ///< Set when the scene is nothing but this model file.
  SceneData scene;
  std::vector<PlacedCamera> cameras;
  std::set<ImageKey> counted_images;
  std::uint64_t texture_bytes = 0;
  /// The entries of `materials` and `textures` that change the bare model and define nothing.
  Members bare_materials;
  Members bare_textures;
  bool has_model_lights = false;  ///< Even if they were all removed.

  /// Counts toward limits::max_texture_bytes.
  void count_texture_bytes(const JsonValue& cause, std::uint64_t bytes);
  /// Counts the images that the keys name, from their headers, and then decodes them in parallel.
  std::vector<std::shared_ptr<const DecodedImage>> images(const std::vector<ImageKeys>& keys);
};

/// Runs `load`, and puts the key that names a file in front of what is wrong with that file.
template <typename Load>
auto blaming(const JsonValue& key, Load load) {
  try {
    return load();
  } catch (const Error& error) {
    key.fail(error.what());
  }
}

struct TextureDefinition {
  Texture texture;
  JsonValue json;
  std::shared_ptr<const DecodedImage> file;  ///< Null for inline pixels.
};

struct MaterialDefinition {
  std::uint32_t index = 0;  ///< Into SceneData::materials.
  std::optional<Displacement> displacement;
};

using MeshDefinition = std::shared_ptr<const Mesh>;

ColorPipeline read_color_pipeline(const JsonValue& json);
std::vector<PostPass> read_post(const JsonValue& json);
std::optional<DisplayCurve> read_display(const JsonValue& json, std::vector<std::string>& warnings);

/// What becomes of the keys that only other types of light have.
enum class OtherKeys { refuse, skip };

/// `light` with the keys that are present changed.
Light read_light(const JsonValue& json, Light light = {}, OtherKeys others = OtherKeys::refuse);
std::vector<Light> read_lights(const JsonValue& json);
std::optional<Environment> read_environment(const JsonValue& json, SceneLoad& load);

Definitions<TextureDefinition> read_textures(const Members& entries, SceneLoad& load);
/// Of normal maps that store only x and y, as BC5 does.
void warn_of_two_channel_normals(SceneData& scene);
/// Changes the keys that are present in each of `textures`.
void change_textures(const JsonValue& json, const std::vector<Texture*>& textures, SceneLoad& load);

/// Adds to the scene's materials and warnings.
Definitions<MaterialDefinition> read_materials(const Members& entries,
                                               const Definitions<TextureDefinition>& textures,
                                               SceneData& scene);
/// Changes the keys that are present in each material that an entry is paired with. A texture is
/// one of the scene's, or else what `find_texture` makes of its name.
void change_materials(const std::vector<std::pair<JsonValue, MaterialDefinition*>>& changes,
                      const Definitions<TextureDefinition>& textures,
                      const std::function<Texture(const JsonValue&)>& find_texture,
                      SceneData& scene);

Definitions<MeshDefinition> read_meshes(const JsonValue& json, SceneLoad& load);

/// Adds the objects, and the materials, lights and cameras of their models.
void read_objects(const JsonValue& json, const Definitions<MeshDefinition>& meshes,
                  const Definitions<MaterialDefinition>& materials,
                  const Definitions<TextureDefinition>& textures, SceneLoad& load);
/// Within each model: opaque parts first, then blended ones from far to near. Needs the view.
void order_model_parts(SceneData& scene);

/// Needs the objects. An absent camera is the first of a model if `prefer_model`, or frames them.
View read_camera(const JsonValue& json, bool prefer_model, SceneLoad& load);

}  // namespace graycard
