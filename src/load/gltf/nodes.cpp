#include "load/gltf/nodes.h"

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.h"

namespace graycard::gltf {
namespace {

constexpr int no_parent = -1;

glm::dmat4 parent_from_node(const tinygltf::Node& node, const NodeState& state) {
  if (node.matrix.empty()) return matrix_of(state);
  glm::dmat4 matrix(1);
  for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = node.matrix[i];
  return matrix;
}

/// A node in a cycle is among its own ancestors.
void refuse_cycle_above(const Document& document, const std::vector<int>& parents, int start) {
  std::vector<bool> seen(parents.size());
  for (int node = start; node != no_parent; node = parents[node]) {
    if (seen[node]) {
      document.fail(place_of("nodes", node),
                    "the node is in a cycle: it is its own descendant; nodes must form trees");
    }
    seen[node] = true;
  }
}

std::vector<int> find_parents(const Document& document) {
  const std::vector<tinygltf::Node>& nodes = document.model().nodes;
  std::vector<int> parents(nodes.size(), no_parent);
  for (int node = 0; node < static_cast<int>(nodes.size()); ++node) {
    for (const int child : nodes[node].children) {
      const int earlier = std::exchange(parents[child], node);
      if (earlier == no_parent) continue;
      document.fail(place_of("nodes", child),
                    fmt::format("the node is a child of both node {} and node {}; nodes must form "
                                "trees, with one parent each and no cycle",
                                earlier, node));
    }
  }
  return parents;
}

void append_tree(const Document& document, int node, int depth, std::vector<int>& order) {
  if (depth > limits::max_nesting) {
    document.fail(place_of("nodes", node),
                  fmt::format("nodes are nested more than {} deep; flatten the hierarchy",
                              limits::max_nesting));
  }
  order.push_back(node);
  for (const int child : document.model().nodes[node].children) {
    append_tree(document, child, depth + 1, order);
  }
}

/// Every node, each before its children.
std::vector<int> all_nodes(const Document& document, const std::vector<int>& parents) {
  const int count = static_cast<int>(parents.size());
  std::vector<int> order;
  for (int node = 0; node < count; ++node) {
    if (parents[node] == no_parent) append_tree(document, node, 1, order);
  }
  std::vector<bool> reached(count);
  for (const int node : order) reached[node] = true;
  for (int node = 0; node < count; ++node) {
    if (!reached[node]) refuse_cycle_above(document, parents, node);
  }
  return order;
}

std::vector<int> nodes_of_scene(const Document& document, int scene) {
  std::vector<int> order;
  std::vector<bool> listed(document.model().nodes.size());
  for (const int root : document.model().scenes[scene].nodes) {
    const std::size_t first = order.size();
    append_tree(document, root, 1, order);
    for (std::size_t i = first; i < order.size(); ++i) {
      if (listed[order[i]]) {
        document.fail(place_of("scenes", scene),
                      fmt::format("node {} is in the scene twice; list each root once, and only "
                                  "roots",
                                  order[i]));
      }
      listed[order[i]] = true;
    }
  }
  return order;
}

}  // namespace

glm::dmat4 matrix_of(const NodeState& state) {
  glm::dmat4 matrix(1);
  if (const auto& q = state.rotation; !q.empty()) {
    matrix = glm::mat4_cast(glm::normalize(glm::dquat(q[3], q[0], q[1], q[2])));
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (!state.scale.empty()) matrix[axis] *= state.scale[axis];
    if (!state.translation.empty()) matrix[3][axis] = state.translation[axis];
  }
  return matrix;
}

std::vector<NodeState> rest_states(const tinygltf::Model& model) {
  std::vector<NodeState> states;
  states.reserve(model.nodes.size());
  for (const tinygltf::Node& node : model.nodes) {
    states.push_back({node.translation, node.rotation, node.scale, node.weights});
  }
  return states;
}

Hierarchy place_nodes(const Document& document, const std::vector<NodeState>& states) {
  const tinygltf::Model& model = document.model();
  const std::vector<int> parents = find_parents(document);
  const std::vector<int> order = all_nodes(document, parents);

  Hierarchy hierarchy;
  std::vector<glm::dmat4>& matrices = hierarchy.model_from_node;
  matrices.resize(parents.size());
  for (const int node : order) {
    const glm::dmat4 local = parent_from_node(model.nodes[node], states[node]);
    matrices[node] = parents[node] == no_parent ? local : matrices[parents[node]] * local;
  }
  hierarchy.scene_nodes =
      model.scenes.empty() ? order : nodes_of_scene(document, std::max(model.defaultScene, 0));
  return hierarchy;
}

}  // namespace graycard::gltf
