// The section `objects`.
#include <fmt/core.h>

#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "core/limits.h"
#include "load/json/model_changes.h"
#include "load/json/sections.h"
#include "scene/bounds.h"
#include "scene/camera.h"
#include "scene/shader.h"

namespace graycard {
namespace {

glm::dmat4 read_transform(const JsonValue& json) {
  glm::dmat4 matrix(1);
  if (json["matrix"]) {
    json.refuse_keys({"translation", "rotation", "scale"}, "an object that has a matrix");
    read_matrix(json["matrix"], matrix);
    if (glm::transpose(matrix)[3] != glm::dvec4(0, 0, 0, 1)) {
      json["matrix"].fail(
          "the bottom row is not 0, 0, 0, 1; matrices are column-major, with the translation in "
          "elements 12 to 14");
    }
    return matrix;
  }
  if (const JsonValue rotation = json["rotation"]) {
    if (!rotation.is_array() || rotation.size() != 4) rotation.reject("a quaternion [x, y, z, w]");
    glm::dvec4 q = vector_of<4>(rotation);
    const double length = glm::length(q);
    if (length == 0 || std::isinf(length)) {
      rotation.fail("this quaternion cannot be normalized; no rotation is [0, 0, 0, 1]");
    }
    q /= length;
    matrix = glm::mat4_cast(glm::dquat(q.w, q.x, q.y, q.z));
  }
  glm::dvec3 scale(1);
  glm::dvec3 translation(0);
  read_scale(json["scale"], scale);
  read_vector(json["translation"], translation);
  for (int axis = 0; axis < 3; ++axis) matrix[axis] *= scale[axis];
  matrix[3] = glm::dvec4(translation, 1);
  return matrix;
}

Pose read_pose(const JsonValue& json) {
  Pose pose;
  if (const JsonValue animation = json["animation"]; animation.is_string()) {
    pose.animation = animation.string();
  } else if (animation) {
    pose.animation = animation.integer(not_negative);
  }
  if (json["time"]) pose.time = json["time"].number();
  return pose;
}

class ObjectReader {
 public:
  ObjectReader(const Definitions<MeshDefinition>& meshes,
               const Definitions<MaterialDefinition>& materials,
               const Definitions<TextureDefinition>& textures, SceneLoad& load)
      : meshes_(meshes),
        materials_(materials),
        textures_(textures),
        load_(load),
        scene_(load.scene) {}

  void read(const JsonValue& json, std::uint32_t source) {
    json.check_keys({"mesh", "material", "model", "animation", "time", "lights", "materials",
                     "textures", "matrix", "translation", "rotation", "scale"});
    if (json["model"]) {
      json.refuse_keys({"mesh", "material"}, "an object that has a model");
      add_model(json, source);
    } else if (json["mesh"]) {
      json.refuse_keys({"animation", "time", "lights", "materials", "textures"},
                       "an object that has a mesh");
      const MeshDefinition& mesh = look_up(meshes_, json["mesh"], "mesh");
      const MaterialDefinition& material =
          json["material"] ? look_up(materials_, json["material"], "material") : default_material();
      count(json, *mesh);
      scene_.objects.push_back(object_of(mesh, material, read_transform(json), source));
    } else {
      json.fail(R"(the object has nothing to draw; give it "mesh" or "model")");
    }
  }

  /// Models are expanded last, when it is known that all their parts are within the limits.
  void finish() {
    std::vector<Object>& objects = scene_.objects;
    const auto meshes = std::ssize(objects);
    objects.reserve(objects_);
    for (const auto& [entry, world_from_model, source] : placements_) {
      for (const Object& part : entry->model->parts) {
        objects.push_back(object_of(part.mesh, entry->materials[part.material],
                                    world_from_model * part.world_from_mesh, source));
      }
      for (const Object& extent : entry->model->extents) {
        objects.push_back({extent.mesh,
                           material_for(*extent.mesh, entry->materials[extent.material]),
                           world_from_model * extent.world_from_mesh, source});
      }
    }
    std::inplace_merge(objects.begin(), objects.begin() + meshes, objects.end(),
                       [](const Object& a, const Object& b) { return a.source < b.source; });
  }

 private:
  struct Import {
    std::shared_ptr<const Model> model;
    std::vector<MaterialDefinition> materials;  ///< For each of the model's.
  };

  struct PlacedModel {
    const Import* entry = nullptr;
    glm::dmat4 world_from_model;
    std::uint32_t source = 0;
  };

  void count(const JsonValue& json, const Mesh& mesh) {
    primitives_ += mesh.primitive_count();
    if (primitives_ > limits::max_scene_primitives) {
      json.fail(fmt::format("the scene draws more than the limit of {} triangles, lines and points",
                            limits::max_scene_primitives));
    }
    if (++objects_ > limits::max_objects) {
      json.fail(fmt::format("the scene has more than the limit of {} objects and parts of models",
                            limits::max_objects));
    }
  }

  const MaterialDefinition& default_material() {
    if (!default_material_) {
      default_material_ = {static_cast<std::uint32_t>(scene_.materials.size()), {}};
      scene_.materials.push_back({.name = "default"});
    }
    return *default_material_;
  }

  /// The mesh as this material needs it: displaced, and with tangents.
  MeshDefinition fitted(MeshDefinition mesh, const MaterialDefinition& material) {
    if (material.displacement) {
      MeshDefinition& moved = displaced_[{mesh.get(), material.index}];
      if (!moved) moved = std::make_shared<const Mesh>(displaced(*mesh, *material.displacement));
      mesh = moved;
    }
    const Material& drawn = scene_.materials[material.index];
    const auto& normal_map = drawn.texture(TextureRole::normal);
    const bool needs_tangents =
        normal_map || (drawn.shader && drawn.shader->reads(MeshAttribute::tangent));
    if (drawn.shader && drawn.shader->reads(MeshAttribute::normal) && mesh->normals.empty()) {
      const std::string warning = fmt::format(
          "{}: the material \"{}\" reads normals, and one of its meshes has none; they are zero",
          scene_.file, drawn.name);
      if (said_.insert(warning).second) scene_.warnings.push_back(warning);
    }
    if (!needs_tangents || !mesh->tangents.empty() || mesh->topology != Topology::triangles)
      return mesh;
    const int uv_set = normal_map ? normal_map->uv_set : 0;
    MeshDefinition& framed = with_tangents_[{mesh.get(), uv_set}];
    if (!framed) framed = std::make_shared<const Mesh>(with_tangents(*mesh, uv_set));
    return framed;
  }

  /// Points and lines without tangents ignore a normal map, so they get a copy that has none.
  std::uint32_t material_for(const Mesh& mesh, const MaterialDefinition& definition) {
    const std::uint32_t material = definition.index;
    if (!mesh.tangents.empty() || !scene_.materials[material].texture(TextureRole::normal)) {
      return material;
    }
    const auto [entry, is_new] = unmapped_.try_emplace(material, scene_.materials.size());
    if (is_new) {
      Material copy = scene_.materials[material];
      copy.texture(TextureRole::normal).reset();
      scene_.materials.push_back(std::move(copy));
    }
    return entry->second;
  }

  Object object_of(const MeshDefinition& mesh, const MaterialDefinition& material,
                   const glm::dmat4& world_from_mesh, std::uint32_t source) {
    Object object = {fitted(mesh, material), material.index, world_from_mesh, source};
    if (mesh->origin != glm::dvec3(0)) {
      object.world_from_mesh[3] = world_from_mesh * glm::dvec4(mesh->origin, 1);
    }
    object.material = material_for(*object.mesh, material);
    return object;
  }

  bool is_bare_model(const JsonValue& file) const {
    // Its name need not be UTF-8.
    return !load_.bare_model.empty() &&
           json_string(file.string()) == json_string(load_.bare_model.filename().string());
  }

  std::shared_ptr<const Model> load_model_of(const JsonValue& file, const Pose& pose) {
    std::shared_ptr<const Model>& model = models_[{file.string(), pose.animation, pose.time}];
    if (model) return model;
    // A bare model's own messages already begin with its name.
    if (is_bare_model(file)) return model = load_.assets.model(load_.bare_model, pose);
    const std::filesystem::path path = file.path();
    if (!is_model_file(path)) file.reject("a .gltf, .glb or .obj file");
    return model = blaming(file, [&] { return load_.assets.model(path, pose); });
  }

  const Import& import(const JsonValue& file, const std::shared_ptr<const Model>& model,
                       const ModelChanges& changes, std::uint32_t source) {
    const bool is_changed = !changes.materials.empty() || !changes.textures.empty();
    Import& entry = imports_[{model.get(), is_changed ? std::optional(source) : std::nullopt}];
    if (entry.model) return entry;
    for (const Material& material : model->materials) {
      for (const std::optional<TextureBinding>& binding : material.textures) {
        if (!binding || !model_images_.insert(binding->texture.image.get()).second) continue;
        load_.count_texture_bytes(file, binding->texture.image->bytes().size());
      }
    }
    for (const std::string& warning : model->warnings) {
      if (said_.insert(warning).second) scene_.warnings.push_back(warning);
    }
    for (const std::string& caveat : model->caveats) {
      if (said_.insert(caveat).second) scene_.caveats.push_back(caveat);
    }
    entry = {model, add_model_materials(*model, changes, textures_, load_)};
    return entry;
  }

  void add_model(const JsonValue& json, std::uint32_t source) {
    const glm::dmat4 world_from_model = read_transform(json);
    const JsonValue file = json["model"];
    const std::shared_ptr<const Model> model = load_model_of(file, read_pose(json));
    ModelChanges changes = read_model_changes(json);
    if (is_bare_model(file)) add_bare_changes(*model, load_, changes);
    const Import& entry = import(file, model, changes, source);
    for (const Object& part : entry.model->parts) count(json, *part.mesh);
    placements_.push_back({&entry, world_from_model, source});
    const std::vector<Light> lights = changed_lights(*entry.model, changes);
    if (!entry.model->lights.empty()) load_.has_model_lights = true;
    if (scene_.lights.size() + lights.size() > limits::max_lights) {
      json.fail(fmt::format("the scene has more than the limit of {} lights", limits::max_lights));
    }
    for (Light light : lights) {
      light.position = world_from_model * glm::dvec4(light.position, 1);
      light.direction =
          unit_vector(glm::dmat3(world_from_model) * light.direction).value_or(light.direction);
      scene_.lights.push_back(light);
    }
    for (const ModelCamera& camera : entry.model->cameras) {
      if (load_.cameras.size() == limits::max_objects) break;
      load_.cameras.push_back({camera, world_from_model});
    }
  }

  const Definitions<MeshDefinition>& meshes_;
  const Definitions<MaterialDefinition>& materials_;
  const Definitions<TextureDefinition>& textures_;
  SceneLoad& load_;
  SceneData& scene_;
  std::uint64_t objects_ = 0;
  std::uint64_t primitives_ = 0;
  std::vector<PlacedModel> placements_;
  std::optional<MaterialDefinition> default_material_;
  std::map<std::pair<const Mesh*, std::uint32_t>, MeshDefinition> displaced_;
  std::map<std::pair<const Mesh*, int>, MeshDefinition> with_tangents_;
  std::map<std::uint32_t, std::uint32_t> unmapped_;
  std::map<std::tuple<std::string, decltype(Pose::animation), decltype(Pose::time)>,
           std::shared_ptr<const Model>>
      models_;
  /// Objects share a model's materials, unless they change them.
  std::map<std::pair<const Model*, std::optional<std::uint32_t>>, Import> imports_;
  std::set<const Image*> model_images_;
  std::set<std::string> said_;
};

/// Of the center of the object's bounding box, along the viewing direction.
double distance_of(const Object& object, const View& view) {
  const glm::dvec4 center(bounding_box({&object, 1}).center(), 1);
  const double distance =
      view.eye.w == 0 ? -glm::dot(view.eye, center) : (view.screen_from_world * center).w;
  return std::isnan(distance) ? 0 : distance;
}

void order_parts(std::span<Object> parts, const SceneData& scene) {
  const auto blended = std::stable_partition(parts.begin(), parts.end(), [&](const Object& part) {
    return !scene.materials[part.material].blends();
  });
  std::multimap<double, Object, std::greater<>> far_to_near;
  for (auto part = blended; part != parts.end(); ++part) {
    far_to_near.emplace(distance_of(*part, scene.view), *part);
  }
  std::transform(far_to_near.begin(), far_to_near.end(), blended,
                 [](const auto& entry) { return entry.second; });
}

}  // namespace

void read_objects(const JsonValue& json, const Definitions<MeshDefinition>& meshes,
                  const Definitions<MaterialDefinition>& materials,
                  const Definitions<TextureDefinition>& textures, SceneLoad& load) {
  ObjectReader reader(meshes, materials, textures, load);
  const std::size_t count = json.size(0, limits::max_objects);
  load.scene.objects.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) reader.read(json.at(i), i);
  reader.finish();
}

void order_model_parts(SceneData& scene) {
  for (auto first = scene.objects.begin(); first != scene.objects.end();) {
    const auto last = std::find_if(first, scene.objects.end(), [&](const Object& part) {
      return part.source != first->source;
    });
    if (last - first > 1) order_parts({first, last}, scene);
    first = last;
  }
}

}  // namespace graycard
