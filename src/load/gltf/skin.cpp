// Linear blend skinning.
#include "load/gltf/skin.h"

#include <fmt/core.h>
#include <glm/mat3x3.hpp>

#include "scene/vectors.h"

namespace graycard::gltf {
namespace {

/// Quantized weights need not sum to 1, so they are scaled to. Without any, a vertex stays put.
glm::dmat4 blend(const std::vector<Influences>& sets, const std::vector<glm::dmat4>& joints,
                 std::size_t vertex) {
  glm::dmat4 sum(0);
  double total = 0;
  for (const Influences& set : sets) {
    for (std::size_t i = vertex * 4; i < vertex * 4 + 4; ++i) {
      const double weight = set.weights[i];
      if (weight == 0) continue;
      sum += joints[set.joints[i]] * weight;
      total += weight;
    }
  }
  return total == 0 ? glm::dmat4(1) : sum / total;
}

}  // namespace

std::vector<glm::dmat4> joint_matrices(const Document& document, Accessors& accessors, int skin,
                                       const Hierarchy& hierarchy) {
  const tinygltf::Skin& entry = document.model().skins[skin];
  std::vector<float> inverse_binds;
  if (entry.inverseBindMatrices >= 0) {
    inverse_binds = accessors.floats(entry.inverseBindMatrices, 16);
    if (inverse_binds.size() / 16 < entry.joints.size()) {
      document.fail(place_of("skins", skin),
                    fmt::format("it has {} joints and {} inverse bind matrices; it needs one each",
                                entry.joints.size(), inverse_binds.size() / 16));
    }
  }
  std::vector<glm::dmat4> matrices;
  for (std::size_t joint = 0; joint < entry.joints.size(); ++joint) {
    glm::dmat4 joint_from_mesh(1);
    for (int i = 0; i < 16 && !inverse_binds.empty(); ++i) {
      joint_from_mesh[i / 4][i % 4] = inverse_binds[joint * 16 + i];
    }
    matrices.push_back(hierarchy.model_from_node[entry.joints[joint]] * joint_from_mesh);
  }
  return matrices;
}

void apply_skin(Mesh& mesh, const std::vector<Influences>& sets,
                const std::vector<glm::dmat4>& joints) {
  for (std::size_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
    const glm::dmat4 matrix = blend(sets, joints, vertex);
    mesh.positions[vertex] = matrix * glm::dvec4(mesh.positions[vertex], 1);
    if (mesh.normals.empty()) continue;

    // The cofactors are the inverse transpose times the determinant, and exist when it is zero.
    const glm::dmat3 m(matrix);
    const glm::dmat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]),
                               glm::cross(m[0], m[1]));
    const double sign = glm::dot(m[0], cofactors[0]) < 0 ? -1 : 1;
    mesh.normals[vertex] = unit_or_zero(cofactors * glm::dvec3(mesh.normals[vertex]) * sign);
    if (mesh.tangents.empty()) continue;
    glm::vec4& tangent = mesh.tangents[vertex];
    tangent = glm::dvec4(unit_or_zero(m * glm::dvec3(tangent)), tangent.w * sign);
  }
}

}  // namespace graycard::gltf
