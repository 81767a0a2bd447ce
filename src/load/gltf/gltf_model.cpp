// A glTF file's scene, posed and flattened into parts.
#include "load/gltf/gltf_model.h"

#include <fmt/core.h>
#include <glm/matrix.hpp>

#include <bit>
#include <map>
#include <mutex>
#include <set>
#include <tuple>

#include "core/limits.h"
#include "load/gltf/animation.h"
#include "load/gltf/cameras_and_lights.h"
#include "load/gltf/instances.h"
#include "load/gltf/materials.h"
#include "load/gltf/skin.h"

namespace graycard::gltf {
namespace {

/// What a part costs the budget: about the words that it takes here and in the renderer.
constexpr std::uint64_t numbers_per_part = 128;

/// Vertices that any model may place for its bounds alone.
constexpr std::uint64_t free_extent_vertices = 4'000'000;

/// A point or a line covers pixels even when its vertices are all zero, unlike a triangle.
std::uint64_t drawing_cost(const Mesh& mesh) {
  const std::size_t weight = mesh.topology == Topology::triangles ? 1 : 16;
  return std::max(mesh.positions.size(), weight * mesh.primitive_count());
}

}  // namespace

class Reader::Loader {
 public:
  explicit Loader(const std::filesystem::path& path) : document_(path) {}

  bool is_animated() const { return !document_.model().animations.empty(); }

  Model load(const Pose& pose, AssetCache& assets) {
    budget_.start_pose();
    primitives_.start_pose();
    states_ = posed_states(document_, accessors_, pose);
    hierarchy_ = place_nodes(document_, states_);
    joints_.clear();
    skinned_meshes_.clear();
    excerpts_.clear();
    check_limits();

    Model model;
    model.cameras = read_cameras(document_, hierarchy_);
    add_lights(document_, hierarchy_, model);
    for (const int node : hierarchy_.scene_nodes) {
      if (document_.model().nodes[node].mesh >= 0) append_parts(node, model.parts);
    }
    if (model.parts.empty()) document_.warn("/scenes", "the scene has nothing to draw");
    add_extents(model);
    materials_.finish(views_, assets, model);
    model.warnings = document_.warnings();
    model.caveats = document_.caveats();
    return model;
  }

 private:
  /// Parts share a mesh when they agree in primitive, skin, winding and morph weights.
  using MeshKey = std::tuple<int, int, bool, std::vector<double>>;

  /// A run of parts, one an instance, whose mesh has only some of its accessor's vertices.
  struct Excerpt {
    int node = 0;
    std::size_t primitive = 0;
    std::size_t first_part = 0;
    std::size_t parts = 0;
  };

  void check_limits() {
    const tinygltf::Model& file = document_.model();
    std::uint64_t count = 0;
    std::vector<bool> is_announced(file.meshes.size());
    for (const int node : hierarchy_.scene_nodes) {
      const int mesh = file.nodes[node].mesh;
      if (mesh < 0) continue;
      count += std::max<std::size_t>(file.meshes[mesh].primitives.size(), 1) *
               std::max<std::size_t>(instance_count(document_, node), 1);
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
    if (primitives.empty()) return;
    const auto instances = read_instances(document_, accessors_, node);
    const std::size_t copies = instances ? instances->size() : 1;
    const std::string node_place = place_of("nodes", node);
    for (std::size_t i = 0; i < primitives.size(); ++i) {
      // The specification has a primitive without positions skipped.
      if (!primitives[i].attributes.contains("POSITION")) continue;
      const Object part =
          read_part(node, primitives[i], place_of("meshes", mesh) + place_of("primitives", i));
      if (part.mesh->indices.empty()) continue;
      budget_.decode(copies * numbers_per_part, node_place);
      budget_.draw(copies * drawing_cost(*part.mesh), node_place);
      if (primitives_.leaves_out_vertices(primitives[i], materials_.needs(part.material))) {
        excerpts_.push_back({node, i, parts.size(), copies});
      }
      if (!instances) {
        parts.push_back(part);
        continue;
      }
      for (const glm::dmat4& instance : *instances) {
        parts.push_back({part.mesh, part.material, part.world_from_mesh * instance});
      }
    }
  }

  /// Places each common accessor once wherever its parts are, so that a model has the same bounds
  /// whether or not its primitives share vertices. Parts that are moved apart would make that
  /// quadratic, and then only their own vertices count.
  void add_extents(Model& model) {
    using Vertices = std::tuple<int, int, std::vector<double>>;  // Accessor, skin, morph weights.
    using Placement = std::array<std::uint64_t, 16>;
    struct Extent {
      const Excerpt* excerpt = nullptr;
      std::set<Placement> placements;
      std::vector<const Object*> parts;
    };
    if (excerpts_.empty()) return;
    std::map<Vertices, Extent> extents;
    std::uint64_t cost = 0;
    std::uint64_t largest = 0;
    for (const Excerpt& excerpt : excerpts_) {
      const tinygltf::Primitive& primitive = primitive_of(excerpt);
      const int accessor = primitive.attributes.at("POSITION");
      Extent& extent = extents[{accessor, skin_of(excerpt.node, primitive),
                                morph_weights(excerpt.node, primitive)}];
      extent.excerpt = &excerpt;
      largest = std::max<std::uint64_t>(largest, accessors_.count(accessor));
      for (const Object& part : std::span(model.parts).subspan(excerpt.first_part, excerpt.parts)) {
        if (!extent.placements.insert(std::bit_cast<Placement>(part.world_from_mesh)).second) {
          continue;
        }
        extent.parts.push_back(&part);
        cost += accessors_.count(accessor);
      }
    }
    std::uint64_t allowance = free_extent_vertices + largest;
    for (const Object& part : model.parts) allowance += part.mesh->positions.size();
    if (cost > allowance) return;

    for (const auto& [vertices, extent] : extents) {
      const auto& [accessor, skin, weights] = vertices;
      const Deformation deformation = {weights, skin >= 0 ? &joints_of(skin) : nullptr};
      std::shared_ptr<const Mesh> skinned;
      std::shared_ptr<const Mesh>& mesh = skin >= 0 ? skinned : extent_meshes_[{accessor, weights}];
      if (!mesh) {
        mesh = std::make_shared<const Mesh>(primitives_.read_extent(
            primitive_of(*extent.excerpt), deformation, place_of("nodes", extent.excerpt->node)));
      }
      for (const Object* part : extent.parts) {
        model.extents.push_back({mesh, part->material, part->world_from_mesh});
      }
    }
  }

  const tinygltf::Primitive& primitive_of(const Excerpt& excerpt) const {
    const tinygltf::Model& file = document_.model();
    return file.meshes[file.nodes[excerpt.node].mesh].primitives[excerpt.primitive];
  }

  int skin_of(int node, const tinygltf::Primitive& primitive) const {
    return primitive.attributes.contains("JOINTS_0") ? document_.model().nodes[node].skin : -1;
  }

  /// One for each of the primitive's targets at most.
  std::vector<double> morph_weights(int node, const tinygltf::Primitive& primitive) const {
    const tinygltf::Model& file = document_.model();
    const std::vector<double>& own = states_[node].weights;
    const std::vector<double>& all = own.empty() ? file.meshes[file.nodes[node].mesh].weights : own;
    return {all.data(), all.data() + std::min(all.size(), primitive.targets.size())};
  }

  const std::vector<glm::dmat4>& joints_of(int skin) {
    if (!joints_.contains(skin)) {
      joints_.emplace(skin, joint_matrices(document_, accessors_, skin, hierarchy_));
    }
    return joints_[skin];
  }

  Object read_part(int node, const tinygltf::Primitive& primitive, const std::string& place) {
    const glm::dmat4& model_from_node = hierarchy_.model_from_node[node];
    const int skin = skin_of(node, primitive);
    budget_.decode(2 * primitive.targets.size(), place);
    Deformation deformation;
    deformation.morph_weights = morph_weights(node, primitive);
    // The joints alone place a skinned mesh, but its node still decides which side is the front.
    deformation.reverse_winding = skin >= 0 && glm::determinant(glm::dmat3(model_from_node)) < 0;

    const std::uint32_t material = materials_.use(primitive.material);
    const MeshNeeds& needs = materials_.needs(material);
    const MeshKey key(primitives_.identify(primitive, needs), skin, deformation.reverse_winding,
                      deformation.morph_weights);
    std::shared_ptr<const Mesh>& mesh = (skin >= 0 ? skinned_meshes_ : meshes_)[key];
    if (!mesh) {
      if (skin >= 0) deformation.joints = &joints_of(skin);
      mesh = std::make_shared<const Mesh>(primitives_.read(primitive, needs, deformation, place));
    }
    return {mesh, material, skin >= 0 ? glm::dmat4(1) : model_from_node};
  }

  Document document_;
  Budget budget_{document_};
  BufferViews views_{document_, budget_};
  Accessors accessors_{document_, views_, budget_};
  PrimitiveReader primitives_{document_, views_, accessors_, budget_};
  MaterialTable materials_{document_};
  std::map<MeshKey, std::shared_ptr<const Mesh>> meshes_;
  /// By accessor and morph weights.
  std::map<std::pair<int, std::vector<double>>, std::shared_ptr<const Mesh>> extent_meshes_;

  // Of the pose being read.
  std::vector<NodeState> states_;
  Hierarchy hierarchy_;
  std::vector<Excerpt> excerpts_;
  std::map<int, std::vector<glm::dmat4>> joints_;
  std::map<MeshKey, std::shared_ptr<const Mesh>> skinned_meshes_;
};

struct Reader::State {
  explicit State(const std::filesystem::path& file)
      : path(file), loader(std::make_unique<Loader>(file)), is_animated(loader->is_animated()) {}

  std::filesystem::path path;
  std::mutex mutex;
  std::unique_ptr<Loader> loader;
  bool is_animated;
};

Reader::Reader(const std::filesystem::path& path) : state_(std::make_unique<State>(path)) {}
Reader::Reader(Reader&& other) noexcept = default;
Reader::~Reader() = default;

bool Reader::is_animated() const { return state_->is_animated; }

Model Reader::read(const Pose& pose, AssetCache& assets) const {
  const std::lock_guard lock(state_->mutex);
  // A file's bytes are kept only when it has other poses, and reading it did not fail.
  std::unique_ptr<Loader> loader = std::move(state_->loader);
  if (!loader) loader = std::make_unique<Loader>(state_->path);
  Model model = loader->load(pose, assets);
  if (state_->is_animated) state_->loader = std::move(loader);
  return model;
}

}  // namespace graycard::gltf
