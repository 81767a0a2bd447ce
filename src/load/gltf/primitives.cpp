// One glTF primitive as a mesh: attributes, morph targets, skin and topology.
#include "load/gltf/primitives.h"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <algorithm>
#include <cstring>
#include <numeric>

#include "core/limits.h"
#include "load/gltf/draco.h"
#include "load/gltf/skin.h"
#include "load/gltf/vertex_selection.h"
#include "load/model.h"

namespace graycard::gltf {
namespace {

using Indices = std::vector<std::uint32_t>;

Topology topology_of(int mode) {
  if (mode == TINYGLTF_MODE_POINTS) return Topology::points;
  return mode < TINYGLTF_MODE_TRIANGLES ? Topology::lines : Topology::triangles;
}

/// Indices left over after the last whole primitive draw nothing, as on a GPU.
std::size_t primitive_count(int mode, std::size_t indices) {
  const auto corners = static_cast<std::size_t>(topology_of(mode));
  if (mode == TINYGLTF_MODE_LINE || mode == TINYGLTF_MODE_TRIANGLES) return indices / corners;
  if (indices < corners) return 0;
  return mode == TINYGLTF_MODE_LINE_LOOP ? indices : indices - corners + 1;
}

/// Strips, fans and loops as lists, with the corners in the order that the specification gives.
Indices as_list(int mode, Indices indices) {
  const std::size_t count = primitive_count(mode, indices.size());
  Indices list;
  switch (mode) {
    case TINYGLTF_MODE_LINE_LOOP:
    case TINYGLTF_MODE_LINE_STRIP:
      for (std::size_t i = 0; i < count; ++i) {
        list.insert(list.end(), {indices[i], indices[(i + 1) % indices.size()]});
      }
      return list;
    case TINYGLTF_MODE_TRIANGLE_STRIP:
      for (std::size_t i = 0; i < count; ++i) {
        list.insert(list.end(), {indices[i], indices[i + 1 + i % 2], indices[i + 2 - i % 2]});
      }
      return list;
    case TINYGLTF_MODE_TRIANGLE_FAN:
      for (std::size_t i = 0; i < count; ++i) {
        list.insert(list.end(), {indices[i + 1], indices[i + 2], indices[0]});
      }
      return list;
    default:
      indices.resize(count * static_cast<std::size_t>(topology_of(mode)));
      return indices;
  }
}

/// The vertex data of one primitive.
struct Attributes {
  const Document& document;
  Accessors& accessors;
  const tinygltf::Primitive& primitive;
  const std::vector<double>& morph_weights;
  const std::string& place;
  std::size_t vertex_count;  ///< In the accessors.
  Accessors::Selection selection = nullptr;

  /// The accessor that `from` gives a name, checked to have one element a vertex.
  std::optional<int> find(const std::map<std::string, int>& from, const std::string& name) const {
    const auto found = from.find(name);
    if (found == from.end()) return std::nullopt;
    if (const std::size_t count = accessors.count(found->second); count != vertex_count) {
      document.fail(place, fmt::format("{} in accessor {} has {} elements, and POSITION has {}; "
                                       "they must be equal",
                                       name, found->second, count, vertex_count));
    }
    return found->second;
  }

  /// Adds `weight` times an accessor, which may lack the last of a `Vector`'s components.
  template <typename Vector>
  void add(int accessor, int least_width, double weight, std::vector<Vector>& sums) const {
    const int width = std::clamp(accessors.width(accessor), least_width, Vector::length());
    const std::vector<float> values = accessors.floats(accessor, width, selection);
    for (std::size_t vertex = 0; vertex < sums.size(); ++vertex) {
      for (int i = 0; i < width; ++i) sums[vertex][i] += weight * values[vertex * width + i];
    }
  }

  /// With its morph targets applied; empty when the primitive lacks it. A missing alpha is 1.
  template <typename Vector>
  std::vector<Vector> read(const std::string& name, int least_width = Vector::length()) const {
    const std::optional<int> base = find(primitive.attributes, name);
    if (!base) return {};
    const int width = std::clamp(accessors.width(*base), least_width, Vector::length());
    const std::vector<float> values = accessors.floats(*base, width, selection);
    std::vector<Vector> result(values.size() / width, Vector(1));
    for (std::size_t vertex = 0; vertex < result.size(); ++vertex) {
      std::memcpy(&result[vertex][0], &values[vertex * width], width * sizeof(float));
    }
    bool is_morphed = false;
    for (std::size_t i = 0; i < std::min(primitive.targets.size(), morph_weights.size()); ++i) {
      if (morph_weights[i] == 0) continue;
      if (const std::optional<int> target = find(primitive.targets[i], name)) {
        add(*target, std::min(least_width, 3), morph_weights[i], result);
        is_morphed = true;
      }
    }
    // After all the targets, as the specification says.
    if (is_morphed && name == "COLOR_0") {
      for (Vector& color : result) color = glm::clamp(color, 0.0F, 1.0F);
    }
    return result;
  }

  std::vector<Influences> influences(std::size_t joint_count) const {
    std::vector<Influences> sets;
    while (const auto joints = find(primitive.attributes, fmt::format("JOINTS_{}", sets.size()))) {
      const auto weights = find(primitive.attributes, fmt::format("WEIGHTS_{}", sets.size()));
      if (!weights) {
        document.fail(
            place, fmt::format("JOINTS_{0} needs WEIGHTS_{0}; export the file again", sets.size()));
      }
      sets.push_back(
          {accessors.integers(*joints, 4, selection), accessors.floats(*weights, 4, selection)});
      const Influences& set = sets.back();
      for (std::size_t i = 0; i < set.joints.size(); ++i) {
        if (set.weights[i] == 0 || set.joints[i] < joint_count) continue;
        document.fail(place, fmt::format("joint index {} is out of range; the skin has {} joints",
                                         set.joints[i], joint_count));
      }
    }
    return sets;
  }

  Mesh vertices(const MeshNeeds& needs) const {
    Mesh mesh;
    mesh.positions = read<glm::vec3>("POSITION");
    mesh.normals = read<glm::vec3>("NORMAL");
    // The specification has tangents ignored without normals.
    if (needs.tangent_uv_set && !mesh.normals.empty()) mesh.tangents = read<glm::vec4>("TANGENT");
    for (int set = 0; set < 2; ++set) {
      mesh.uvs[set] = read<glm::vec2>(fmt::format("TEXCOORD_{}", needs.texcoords[set]));
    }
    for (const glm::vec4& color : read<glm::vec4>("COLOR_0", 3)) {
      mesh.colors.push_back({color.r, color.g, color.b, color.a});
    }
    return mesh;
  }

  Indices indices() const {
    if (primitive.indices >= 0) return accessors.integers(primitive.indices, 1);
    Indices all(vertex_count);
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  void check(const Indices& list) const {
    for (const std::uint32_t index : list) {
      if (index < vertex_count) continue;
      document.fail(place,
                    fmt::format("vertex index {} is out of range; the primitive has {} vertices",
                                index, vertex_count));
    }
  }
};

}  // namespace

PrimitiveReader::PrimitiveReader(const Document& document, BufferViews& views, Accessors& accessors,
                                 Budget& budget)
    : document_(document),
      views_(views),
      accessors_(accessors),
      budget_(budget),
      common_positions_(find_common_positions(document.model())) {}

int PrimitiveReader::identify(const tinygltf::Primitive& primitive, const MeshNeeds& needs) {
  if (const auto known = identities_.find(&primitive); known != identities_.end()) {
    return known->second;
  }
  Recipe recipe(primitive.attributes, primitive.targets, primitive.indices, primitive.mode,
                draco_view(primitive), needs.texcoords, needs.tangent_uv_set);
  const int next = static_cast<int>(recipes_.size());
  return identities_[&primitive] = recipes_.try_emplace(std::move(recipe), next).first->second;
}

bool PrimitiveReader::selects_vertices(const tinygltf::Primitive& primitive) const {
  return primitive.indices >= 0 && common_positions_[primitive.attributes.at("POSITION")] &&
         !draco_view(primitive);
}

bool PrimitiveReader::leaves_out_vertices(const tinygltf::Primitive& primitive,
                                          const MeshNeeds& needs) const {
  const std::map<std::string, int>& attributes = primitive.attributes;
  // A mesh whose tangents are generated is bounded by its corners, common vertices or not.
  const bool gets_tangents = needs.tangent_uv_set &&
                             topology_of(primitive.mode) == Topology::triangles &&
                             !(attributes.contains("NORMAL") && attributes.contains("TANGENT"));
  return selects_vertices(primitive) && !gets_tangents &&
         document_.model().accessors[attributes.at("POSITION")].bufferView >= 0;
}

Mesh PrimitiveReader::read_extent(const tinygltf::Primitive& primitive,
                                  const Deformation& deformation, const std::string& place) {
  const std::size_t vertex_count = accessors_.count(primitive.attributes.at("POSITION"));
  const Attributes attributes = {document_, accessors_,  primitive, deformation.morph_weights,
                                 place,     vertex_count};
  Mesh mesh;
  mesh.topology = Topology::points;
  mesh.positions = attributes.read<glm::vec3>("POSITION");
  if (deformation.joints) {
    apply_skin(mesh, attributes.influences(deformation.joints->size()), *deformation.joints);
  }
  return mesh;
}

void PrimitiveReader::count(Totals& totals, std::uint64_t vertices, std::uint64_t primitives,
                            const std::string& place) const {
  totals.vertices += vertices;
  totals.primitives += primitives;
  if (totals.vertices > limits::max_mesh_vertices ||
      totals.primitives > limits::max_mesh_primitives) {
    document_.fail(place, fmt::format("the meshes are past the limit of {} vertices or {} "
                                      "primitives; split the model",
                                      limits::max_mesh_vertices, limits::max_mesh_primitives));
  }
}

void PrimitiveReader::announce(int mesh) {
  const std::vector<tinygltf::Primitive>& primitives = document_.model().meshes[mesh].primitives;
  for (std::size_t i = 0; i < primitives.size(); ++i) {
    const tinygltf::Primitive& primitive = primitives[i];
    const auto positions = primitive.attributes.find("POSITION");
    if (positions == primitive.attributes.end()) continue;
    const std::size_t vertices = accessors_.count(positions->second);
    const std::size_t indices =
        primitive.indices >= 0 ? accessors_.count(primitive.indices) : vertices;
    // How many vertices a selection has shows only when its indices are read.
    const bool is_selection = selects_vertices(primitive) && vertices <= limits::max_mesh_vertices;
    count(announced_, is_selection ? 0 : vertices, primitive_count(primitive.mode, indices),
          place_of("meshes", mesh) + place_of("primitives", i));
  }
}

Mesh PrimitiveReader::read(const tinygltf::Primitive& primitive, const MeshNeeds& needs,
                           const Deformation& deformation, const std::string& place) {
  std::optional<Indices> decoded =
      decode_draco(primitive, document_, views_, accessors_, budget_, place);
  const int mode = decoded ? TINYGLTF_MODE_TRIANGLES : primitive.mode;
  const std::size_t vertex_count = accessors_.count(primitive.attributes.at("POSITION"));
  const std::size_t index_count = decoded                  ? decoded->size()
                                  : primitive.indices >= 0 ? accessors_.count(primitive.indices)
                                                           : vertex_count;
  const std::size_t primitives = primitive_count(mode, index_count);
  const bool selects = selects_vertices(primitive);
  count(read_, selects ? 0 : vertex_count, primitives, place);

  Attributes attributes = {document_, accessors_,  primitive, deformation.morph_weights,
                           place,     vertex_count};
  const auto read_indices = [&] {
    budget_.decode(primitives * static_cast<std::size_t>(topology_of(mode)), place);
    Indices list = as_list(mode, decoded ? std::move(*decoded) : attributes.indices());
    attributes.check(list);
    return list;
  };
  Indices indices;
  Indices selection;
  if (selects) {
    indices = read_indices();
    selection = select_vertices(indices);
    attributes.selection = &selection;
    count(read_, selection.size(), 0, place);
  }
  Mesh mesh = attributes.vertices(needs);
  mesh.topology = topology_of(mode);
  mesh.indices = selects ? std::move(indices) : read_indices();
  if (deformation.joints) {
    apply_skin(mesh, attributes.influences(deformation.joints->size()), *deformation.joints);
  }
  if (deformation.reverse_winding && mesh.topology == Topology::triangles) {
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
      std::swap(mesh.indices[i + 1], mesh.indices[i + 2]);
    }
  }
  if (!needs.tangent_uv_set || !mesh.tangents.empty()) return mesh;
  // Each corner may become a vertex of its own.
  constexpr std::uint64_t numbers_per_vertex = 12;
  budget_.decode(std::max(mesh.indices.size(), mesh.positions.size()) * numbers_per_vertex, place);
  return with_tangents(mesh, *needs.tangent_uv_set);
}

}  // namespace graycard::gltf
