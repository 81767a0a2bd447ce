// A material as a specialized program, textures, uniforms and fixed-function state.
#pragma once

#include <array>
#include <tuple>
#include <vector>

#include "twin/lighting.h"
#include "twin/meshes.h"
#include "twin/program.h"
#include "twin/target.h"
#include "twin/textures.h"

namespace graycard::twin {

/// What the passes of one scene share.
struct Resources {
  const SceneData& scene;
  Faults faults;
  Practice practice;
  TargetFormat target_format;
  Lighting lighting;
  Textures textures;
  Meshes meshes;
  Programs programs;
};

/// What a shader needs to know of a mesh.
struct VertexLayout {
  bool triangles;
  bool normals;
  bool colors;

  bool operator<(const VertexLayout& other) const {
    return std::tie(triangles, normals, colors) <
           std::tie(other.triangles, other.normals, other.colors);
  }
};

enum class Pass { color, shadow };

/// The fixed-function state of any material in the color pass.
class MaterialState {
 public:
  MaterialState(const Resources& resources, const Material& material);

  void set() const;

 private:
  const Material& material_;
  std::array<GLenum, 4> blend_factors_;
};

/// A built-in material for one pass and one layout.
class GpuMaterial {
 public:
  GpuMaterial(Resources& resources, const Material& material, VertexLayout layout, Pass pass);

  /// The shadow pass has one fixed-function state for all materials, and sets it itself.
  void bind() const;
  /// `to_clip` starts from the mesh, or with Practice::float_matrices from the world.
  void set_transforms(const glm::mat4& to_clip, const glm::mat4& world_from_mesh,
                      const glm::mat3& normal_matrix, bool mirrored) const;

 private:
  struct Uniform {
    GLint location;
    glm::vec4 value;
  };

  void add_maps(Resources& resources, const std::vector<TextureRole>& roles);
  void add_uniforms(const ColorPipeline& pipeline);

  const Material& material_;
  Pass pass_;
  MaterialState state_;
  GLuint program_;
  std::vector<SampledTexture> maps_;
  std::vector<Uniform> uniforms_;
  GLint to_clip_;
  GLint world_from_mesh_;
  GLint normal_matrix_;
  GLint handedness_;
};

/// Sets up output.glsl, which every shader that draws into the scene's target ends with.
void specialize_output(Defines& defines, const TargetFormat& format);
/// Tells a shader what the alpha mode asks of it.
void specialize_alpha(Defines& defines, const Material& material, const Faults& faults);

}  // namespace graycard::twin
