#include "twin/draw_list.h"

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

namespace graycard::twin {
namespace {

/// The image's top row goes to OpenGL's row 0. Read-back then needs no flip, and fill rule, sample
/// positions and quads lie as they do in Direct3D.
glm::dmat4 clip_from_screen(const Target& target) {
  glm::dmat4 matrix(1);
  matrix[0].x = 2.0 / target.width;
  matrix[1].y = 2.0 / target.height;
  matrix[3] = {-1, -1, 0, 1};
  if (!clips_depth_at_zero()) {
    matrix[2].z = 2;
    matrix[3].z = -1;
  }
  return matrix;
}

/// With `in_floats`, as the product of a view matrix and a projection that are floats already.
glm::dmat4 clip_from_world(const View& view, const Target& target, bool in_floats) {
  const glm::dmat4 exact = clip_from_screen(target) * view.screen_from_world;
  if (!in_floats || glm::determinant(view.view_from_world) == 0) return exact;
  return glm::mat4(exact * glm::inverse(view.view_from_world)) * glm::mat4(view.view_from_world);
}

/// The inverse transpose up to a positive factor. From cofactors, so that a flattened object has
/// one too, and scaled to fit floats.
glm::mat3 normal_matrix(const glm::dmat3& m, bool mirrored) {
  const glm::dmat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]),
                             glm::cross(m[0], m[1]));
  const double size =
      glm::length(cofactors[0]) + glm::length(cofactors[1]) + glm::length(cofactors[2]);
  return size > 0 ? cofactors / (mirrored ? -size : size) : cofactors;
}

}  // namespace

DrawList::DrawList(Resources& resources, const View& view, const Target& target, Pass pass)
    : resources_(resources),
      pass_(pass),
      clip_from_world_(clip_from_world(view, target, resources.practice.float_matrices)) {
  for (const Object& object : resources.scene.objects) {
    const Material& material = resources.scene.materials[object.material];
    const bool casts_shadow =
        !material.shader && !material.blends() && object.mesh->topology == Topology::triangles;
    if (object.mesh->indices.empty() || (pass == Pass::shadow && !casts_shadow)) continue;

    const bool mirrored = glm::determinant(glm::dmat3(object.world_from_mesh)) < 0;
    // To OpenGL the image is upside down, so its counter-clockwise is clockwise.
    commands_.emplace_back([mirrored] { glFrontFace(mirrored ? GL_CCW : GL_CW); });
    if (material.shader) {
      add_shaded(object, material);
    } else {
      add_built_in(object, material, mirrored);
    }
  }
}

template <typename AnyMaterial>
void DrawList::bind(const AnyMaterial& material) {
  if (bound_ != &material) commands_.emplace_back([&material] { material.bind(); });
  bound_ = &material;
}

void DrawList::add_built_in(const Object& object, const Material& material, bool mirrored) {
  const Mesh& mesh = *object.mesh;
  const VertexLayout layout{mesh.topology == Topology::triangles, !mesh.normals.empty(),
                            !mesh.colors.empty()};
  const GpuMaterial& gpu =
      materials_.try_emplace({object.material, layout}, resources_, material, layout, pass_)
          .first->second;
  bind(gpu);
  const glm::mat4 to_clip = resources_.practice.float_matrices
                                ? clip_from_world_
                                : clip_from_world_ * object.world_from_mesh;
  commands_.emplace_back([&gpu, &gpu_mesh = resources_.meshes.get(mesh), mirrored, to_clip,
                          world_from_mesh = glm::mat4(object.world_from_mesh),
                          normals = normal_matrix(glm::dmat3(object.world_from_mesh), mirrored)] {
    gpu.set_transforms(to_clip, world_from_mesh, normals, mirrored);
    gpu_mesh.draw();
  });
}

void DrawList::add_shaded(const Object& object, const Material& material) {
  const bool points = object.mesh->topology == Topology::points;
  const GpuShaderMaterial& gpu =
      shader_materials_.try_emplace({object.material, points}, resources_, material, points)
          .first->second;
  bind(gpu);
  commands_.push_back(gpu.prepare(object, resources_.meshes.get(*object.mesh)));
}

}  // namespace graycard::twin
