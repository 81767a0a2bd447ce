// The section `meshes`.
#include <fmt/core.h>

#include <numeric>

#include "core/execution.h"
#include "core/files.h"
#include "core/limits.h"
#include "load/json/sections.h"
#include "scene/shapes.h"

namespace graycard {
namespace {

/// An attribute is absent or has one entry a position.
std::size_t attribute_size(const JsonValue& json, std::size_t vertices) {
  if (json && json.size() != vertices) {
    json.reject(fmt::format("one entry for each of the {} positions", vertices));
  }
  return json.size();
}

template <int length>
void read_attribute(const JsonValue& json, std::size_t vertices,
                    std::vector<glm::vec<length, float>>& target) {
  target.resize(attribute_size(json, vertices));
  for (std::size_t i = 0; i < target.size(); ++i) target[i] = vector_of<length>(json.at(i));
}

void read_indices(const JsonValue& json, Mesh& mesh) {
  const JsonValue indices = json["indices"];
  const std::size_t vertices = mesh.positions.size();
  const std::size_t count =
      indices ? indices.size(0, limits::max_mesh_primitives * mesh.corners()) : vertices;
  if (count % mesh.corners() != 0) {
    (indices ? indices : json["positions"])
        .reject(fmt::format("a multiple of {}, for whole {}", mesh.corners(),
                            mesh.topology == Topology::lines ? "lines" : "triangles"));
  }
  mesh.indices.resize(count);
  std::iota(mesh.indices.begin(), mesh.indices.end(), 0);
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const JsonValue index = indices.at(i);
    if (index.number() < 0 || index.number() >= static_cast<double>(vertices)) {
      index.fail(fmt::format("index {} is out of range; the mesh has {} positions, counted from 0",
                             index.number(), vertices));
    }
    mesh.indices[i] = index.integer(not_negative);
  }
}

Mesh read_inline_mesh(const JsonValue& json, const ColorPipeline& pipeline) {
  Mesh mesh;
  json["topology"].read_choice(mesh.topology, {{"triangles", Topology::triangles},
                                               {"lines", Topology::lines},
                                               {"points", Topology::points}});
  const std::size_t vertices = json["positions"].size(0, limits::max_mesh_vertices);
  read_attribute(json["positions"], vertices, mesh.positions);
  read_attribute(json["normals"], vertices, mesh.normals);
  read_attribute(json["uvs"], vertices, mesh.uvs[0]);
  read_attribute(json["uvs2"], vertices, mesh.uvs[1]);

  const JsonValue tangents = json["tangents"];
  mesh.tangents.resize(attribute_size(tangents, vertices));
  for (std::size_t i = 0; i < mesh.tangents.size(); ++i) {
    const JsonValue tangent = tangents.at(i);
    mesh.tangents[i] =
        tangent.size(3, 4) == 4 ? vector_of<4>(tangent) : glm::dvec4(vector_of<3>(tangent), 1);
  }
  const JsonValue colors = json["colors"];
  mesh.colors.resize(attribute_size(colors, vertices));
  for (std::size_t i = 0; i < mesh.colors.size(); ++i) {
    SceneColor color;
    read_color(colors.at(i), color);
    mesh.colors[i] = color.in(pipeline);
  }
  read_indices(json, mesh);
  return mesh;
}

template <Mesh (*make)()>
MeshDefinition shared_shape() {
  static const MeshDefinition mesh = std::make_shared<const Mesh>(make());
  return mesh;
}

MeshDefinition read_mesh(const JsonValue& json, AssetCache& assets, const ColorPipeline& pipeline) {
  json.check_keys({"positions", "normals", "tangents", "uvs", "uvs2", "colors", "indices",
                   "topology", "file", "shape"});
  const JsonValue file = json["file"];
  if (!file && !json["shape"]) {
    if (!json["positions"])
      json.fail(R"(the mesh is empty; give it "positions", "file" or "shape")");
    return std::make_shared<const Mesh>(read_inline_mesh(json, pipeline));
  }
  const std::string_view kind = file ? "a mesh from a file" : "a shape";
  json.refuse_keys(
      {"positions", "normals", "tangents", "uvs", "uvs2", "colors", "indices", "topology"}, kind);
  if (!file) {
    return json["shape"].choice<MeshDefinition (*)()>({{"quad", shared_shape<quad_mesh>},
                                                       {"cube", shared_shape<cube_mesh>},
                                                       {"sphere", shared_shape<sphere_mesh>}})();
  }
  json.refuse_keys({"shape"}, kind);
  const std::filesystem::path path = file.path();
  if (is_model_file(path) && extension_of(path) != ".obj") {
    file.fail(R"(a mesh's file must be an OBJ; give glTF as the "model" of an object)");
  }
  return blaming(file, [&] { return assets.obj_mesh(path); });
}

}  // namespace

Definitions<MeshDefinition> read_meshes(const JsonValue& json, SceneLoad& load) {
  const std::vector<std::pair<std::string, JsonValue>> entries = json.members();
  std::vector<MeshDefinition> loaded(entries.size());
  parallel_for_each(entries.size(), [&](std::size_t i) {
    loaded[i] = read_mesh(entries[i].second, load.assets, load.scene.pipeline);
  });
  Definitions<MeshDefinition> meshes;
  for (std::size_t i = 0; i < entries.size(); ++i) meshes[entries[i].first] = loaded[i];
  return meshes;
}

}  // namespace graycard
