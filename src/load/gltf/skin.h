#pragma once

#include <glm/mat4x4.hpp>

#include <vector>

#include "load/gltf/accessors.h"
#include "load/gltf/nodes.h"
#include "scene/mesh.h"

namespace graycard::gltf {

/// For each joint of a skin, from a mesh as it was bound to the model's space.
std::vector<glm::dmat4> joint_matrices(const Document& document, Accessors& accessors, int skin,
                                       const Hierarchy& hierarchy);

/// One JOINTS_n and WEIGHTS_n: four of each for every vertex.
struct Influences {
  std::vector<std::uint32_t> joints;
  std::vector<float> weights;
};

/// Moves the mesh into the model's space. Every joint with a weight must be in range.
void apply_skin(Mesh& mesh, const std::vector<Influences>& sets,
                const std::vector<glm::dmat4>& joints);

}  // namespace graycard::gltf
