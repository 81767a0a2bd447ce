#include "load/gltf/instances.h"

#include <fmt/core.h>

#include "load/gltf/nodes.h"

namespace graycard::gltf {
namespace {

/// Null unless the node has at least one.
const tinygltf::Value::Object* instance_attributes(const Document& document, int node) {
  const tinygltf::Value* attributes =
      find_member(document.model().nodes[node].extensions, "EXT_mesh_gpu_instancing", "attributes");
  if (!attributes || !attributes->IsObject() || attributes->Size() == 0) return nullptr;
  return &attributes->Get<tinygltf::Value::Object>();
}

}  // namespace

std::size_t instance_count(const Document& document, int node) {
  const tinygltf::Value::Object* attributes = instance_attributes(document, node);
  if (!attributes) return 1;
  const auto accessor_of = [&](const tinygltf::Value& index) -> const tinygltf::Accessor& {
    return document.model().accessors[index.GetNumberAsInt()];
  };
  const std::string place = place_of("nodes", node) + "/extensions/EXT_mesh_gpu_instancing";
  const std::size_t count = accessor_of(attributes->begin()->second).count;
  std::size_t with_data = 0;
  for (const auto& [name, index] : *attributes) {
    const tinygltf::Accessor& accessor = accessor_of(index);
    if (accessor.count != count) {
      document.fail(place, fmt::format("{} has {} instances, and {} has {}; they must be equal",
                                       name, accessor.count, attributes->begin()->first, count));
    }
    if (accessor.bufferView >= 0) with_data += count;
    if (accessor.sparse.isSparse) with_data += accessor.sparse.count;
  }
  // The others all lie on one spot, where each would cost a whole layer of pixels.
  constexpr std::size_t max_without_data = 256;
  if (count > with_data + max_without_data) {
    document.fail(place, fmt::format("{} instances have no data, past the limit of {}; give the "
                                     "accessors a buffer view",
                                     count - with_data, max_without_data));
  }
  return count;
}

std::optional<std::vector<glm::dmat4>> read_instances(const Document& document,
                                                      Accessors& accessors, int node) {
  const tinygltf::Value::Object* attributes = instance_attributes(document, node);
  if (!attributes) return std::nullopt;
  const std::size_t count = instance_count(document, node);
  const auto read = [&](const std::string& name, int width) {
    const auto found = attributes->find(name);
    if (found == attributes->end()) return std::vector<float>();
    std::vector<float> values = accessors.floats(found->second.GetNumberAsInt(), width);
    if (values.size() != count * width) {
      document.fail(
          place_of("nodes", node),
          fmt::format("its instances' {} is also a Draco mesh's accessor; give it its own", name));
    }
    return values;
  };
  const std::vector<float> translations = read("TRANSLATION", 3);
  const std::vector<float> rotations = read("ROTATION", 4);
  const std::vector<float> scales = read("SCALE", 3);

  std::vector<glm::dmat4> matrices;
  matrices.reserve(count);
  NodeState state;
  for (std::size_t i = 0; i < count; ++i) {
    const auto take = [&](const std::vector<float>& all, std::vector<double>& one) {
      const std::size_t width = all.size() / count;
      one.assign(all.data() + i * width, all.data() + (i + 1) * width);
    };
    take(translations, state.translation);
    take(rotations, state.rotation);
    take(scales, state.scale);
    matrices.push_back(matrix_of(state));
  }
  return matrices;
}

}  // namespace graycard::gltf
