// Meshes in vertex buffers.
#pragma once

#include <array>
#include <map>

#include "scene/mesh.h"
#include "twin/context.h"

namespace graycard::twin {

struct GpuMesh {
  struct Attribute {
    GLuint buffer = 0;  ///< 0 if the mesh lacks it.
    int floats = 0;
  };

  std::array<Attribute, 6> attributes;  ///< In the order of MeshAttribute.
  GLuint index_buffer = 0;
  GLuint vertex_array = 0;  ///< For surface.vert.
  GLenum mode = GL_TRIANGLES;
  GLuint last_vertex = 0;
  GLsizei index_count = 0;

  void draw() const;
};

/// Uploads each mesh once.
class Meshes {
 public:
  const GpuMesh& get(const Mesh& mesh);

 private:
  std::map<const Mesh*, GpuMesh> meshes_;
};

}  // namespace graycard::twin
