// An OBJ file as one mesh, or as a model with a part for each material.
#include "load/obj/obj_model.h"

#include <map>

#include "load/obj/materials.h"
#include "load/obj/meshes.h"

namespace graycard {

Mesh load_obj_mesh(const std::filesystem::path& path) {
  obj::Geometry geometry = obj::read_geometry(path);
  obj::fill_in_normals(geometry);
  // A mesh has one topology: faces if there are any, else lines, else points.
  Topology topology = Topology::points;
  for (const obj::Element& element : geometry.elements) {
    topology = std::max(topology, element.topology);
  }
  std::erase_if(geometry.elements, [&](const obj::Element& e) { return e.topology != topology; });
  return obj::build_mesh(geometry, geometry.elements);
}

Model obj::load(const std::filesystem::path& path, AssetCache& assets) {
  Geometry geometry = read_geometry(path);
  fill_in_normals(geometry);
  Model model;
  model.warnings = geometry.warnings;
  model.materials = read_materials(path, geometry, assets, model.warnings);

  std::vector<std::vector<Element>> parts;
  std::map<std::pair<std::uint32_t, Topology>, std::size_t> part_of;
  for (const Element& element : geometry.elements) {
    const auto [entry, is_new] =
        part_of.try_emplace({element.material, element.topology}, parts.size());
    if (is_new) parts.emplace_back();
    parts[entry->second].push_back(element);
  }
  for (const std::vector<Element>& elements : parts) {
    const std::uint32_t material = elements.front().material;
    Mesh mesh = build_mesh(geometry, elements);
    if (model.materials[material].texture(TextureRole::normal)) mesh = with_tangents(mesh, 0);
    model.parts.push_back({std::make_shared<const Mesh>(std::move(mesh)), material});
  }
  return model;
}

}  // namespace graycard
