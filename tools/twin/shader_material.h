// A material with a user's own shaders.
#pragma once

#include "twin/material.h"
#include "twin/user_uniforms.h"

namespace graycard::twin {

class GpuShaderMaterial {
 public:
  GpuShaderMaterial(Resources& resources, const Material& material, bool points);

  void bind() const;
  /// The object's draw, for when this material is bound.
  Command prepare(const Object& object, const GpuMesh& mesh) const;

 private:
  GLuint create_vertex_array(const GpuMesh& mesh) const;

  const SceneData& scene_;
  const ShaderMaterial& shaders_;
  bool float_matrices_;
  MaterialState state_;
  GLuint program_;
  UserUniforms uniforms_;
  std::vector<SampledTexture> textures_;
  GLuint white_;  ///< A buffer with the color of meshes that have none.
};

}  // namespace graycard::twin
