// The node hierarchy and its transforms.
#pragma once

#include <glm/mat4x4.hpp>

#include <vector>

#include "load/gltf/document.h"

namespace graycard::gltf {

/// What an animation can change of a node. Each part is empty where the file leaves it out.
struct NodeState {
  std::vector<double> translation;
  std::vector<double> rotation;  ///< x, y, z, w.
  std::vector<double> scale;
  std::vector<double> weights;  ///< Of its mesh's morph targets; empty for the mesh's own.
};

/// Scale, then rotation, then translation.
glm::dmat4 matrix_of(const NodeState& state);

std::vector<NodeState> rest_states(const tinygltf::Model& model);

struct Hierarchy {
  std::vector<glm::dmat4> model_from_node;  ///< For every node of the file.
  std::vector<int> scene_nodes;             ///< Those in its scene, each before its children.
};

/// Throws unless the nodes form trees that are within the limit on nesting.
Hierarchy place_nodes(const Document& document, const std::vector<NodeState>& states);

}  // namespace graycard::gltf
