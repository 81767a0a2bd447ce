// A glTF file's scene, posed and flattened into parts.
#include "load/gltf/gltf_model.h"

#include <fmt/core.h>
#include <glm/matrix.hpp>

#include <map>
#include <tuple>

#include "core/limits.h"
#include "load/gltf/animation.h"
#include "load/gltf/cameras_and_lights.h"
#include "load/gltf/materials.h"
#include "load/gltf/skin.h"

namespace graycard::gltf {
namespace {

class Loader {
 public:
  Loader(const std::filesystem::path& path, const Pose& pose)
      : document_(path),
        states_(posed_states(document_, accessors_, pose)),
        hierarchy_(place_nodes(document_, states_)) {}

  Model load(AssetCache& assets) {
    check_limits();
    Model model;
    model.cameras = read_cameras(document_, hierarchy_);
    model.lights = read_lights(document_, hierarchy_);
    for (const int node : hierarchy_.scene_nodes) {
      if (document_.model().nodes[node].mesh >= 0) append_parts(node, model.parts);
    }
    if (model.parts.empty()) document_.warn("/scenes", "the scene has nothing to draw");
    model.materials = materials_.finish(views_, assets);
    model.warnings = document_.warnings();
    return model;
  }

 private:
  void check_limits() {
    const tinygltf::Model& file = document_.model();
    std::uint64_t count = 0;
    std::vector<bool> is_announced(file.meshes.size());
    for (const int node : hierarchy_.scene_nodes) {
      const int mesh = file.nodes[node].mesh;
      if (mesh < 0) continue;
      count += file.meshes[mesh].primitives.size();
      if (!is_announced[mesh]) primitives_.announce(mesh);
      is_announced[mesh] = true;
    }
    if (count > limits::max_objects) {
      document_.fail("/nodes", fmt::format("{} parts are past the limit of {}; merge some meshes",
                                           count, limits::max_objects));
    }
  }

  void append_parts(int node, std::vector<Object>& parts) {
    const int mesh = document_.model().nodes[node].mesh;
    const std::vector<tinygltf::Primitive>& primitives = document_.model().meshes[mesh].primitives;
    for (std::size_t i = 0; i < primitives.size(); ++i) {
      // The specification has a primitive without positions skipped.
      if (!primitives[i].attributes.contains("POSITION")) continue;
      Object part =
          read_part(node, primitives[i], place_of("meshes", mesh) + place_of("primitives", i));
      if (!part.mesh->indices.empty()) parts.push_back(std::move(part));
    }
  }

  Object read_part(int node, const tinygltf::Primitive& primitive, const std::string& place) {
    const glm::dmat4& model_from_node = hierarchy_.model_from_node[node];
    const int skin =
        primitive.attributes.contains("JOINTS_0") ? document_.model().nodes[node].skin : -1;
    Deformation deformation;
    if (!primitive.targets.empty()) deformation.morph_weights = states_[node].weights;
    // The joints alone place a skinned mesh, but its node still decides which side is the front.
    deformation.reverse_winding = skin >= 0 && glm::determinant(glm::dmat3(model_from_node)) < 0;

    const std::uint32_t material = materials_.use(primitive.material);
    std::shared_ptr<const Mesh>& mesh =
        meshes_[{&primitive, skin, deformation.reverse_winding, deformation.morph_weights}];
    if (!mesh) {
      if (skin >= 0) deformation.joints = joint_matrices(document_, accessors_, skin, hierarchy_);
      mesh = std::make_shared<const Mesh>(
          primitives_.read(primitive, materials_.needs(material), deformation, place));
    }
    return {mesh, material, skin >= 0 ? glm::dmat4(1) : model_from_node};
  }

  /// Nodes share a mesh when they agree in primitive, skin, winding and morph weights.
  using MeshKey = std::tuple<const tinygltf::Primitive*, int, bool, std::vector<double>>;

  Document document_;
  BufferViews views_{document_};
  Accessors accessors_{document_, views_};
  PrimitiveReader primitives_{document_, views_, accessors_};
  MaterialTable materials_{document_};
  std::vector<NodeState> states_;
  Hierarchy hierarchy_;
  std::map<MeshKey, std::shared_ptr<const Mesh>> meshes_;
};

}  // namespace

Model load(const std::filesystem::path& path, const Pose& pose, AssetCache& assets) {
  return Loader(path, pose).load(assets);
}

}  // namespace graycard::gltf
