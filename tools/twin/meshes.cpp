#include "twin/meshes.h"

namespace graycard::twin {
namespace {

/// The locations in surface.vert.
enum Attribute : GLuint { position, normal, tangent, uv0, uv1, color };

template <typename Element>
GLuint upload_buffer(GLenum target, const std::vector<Element>& elements) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, elements.size() * sizeof(Element), elements.data(), GL_STATIC_DRAW);
  return buffer;
}

/// An absent attribute reads as zero, which is what missing uvs are.
template <typename Floats>
void upload_attribute(GpuMesh& gpu, Attribute attribute, const std::vector<Floats>& values) {
  if (values.empty()) return;
  constexpr int floats = sizeof(Floats) / sizeof(float);
  gpu.attributes[attribute] = {upload_buffer(GL_ARRAY_BUFFER, values), floats};
  glVertexAttribPointer(attribute, floats, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(attribute);
}

GpuMesh upload(const Mesh& mesh) {
  GpuMesh gpu;
  if (mesh.topology == Topology::points) gpu.mode = GL_POINTS;
  if (mesh.topology == Topology::lines) gpu.mode = GL_LINES;
  gpu.last_vertex = static_cast<GLuint>(mesh.positions.size() - 1);
  gpu.index_count = static_cast<GLsizei>(mesh.indices.size());
  glGenVertexArrays(1, &gpu.vertex_array);
  glBindVertexArray(gpu.vertex_array);
  upload_attribute(gpu, position, mesh.positions);
  upload_attribute(gpu, normal, mesh.normals);
  upload_attribute(gpu, tangent, mesh.tangents);
  upload_attribute(gpu, uv0, mesh.uv_set(0));
  upload_attribute(gpu, uv1, mesh.uv_set(1));
  upload_attribute(gpu, color, mesh.colors);
  gpu.index_buffer = upload_buffer(GL_ELEMENT_ARRAY_BUFFER, mesh.indices);
  return gpu;
}

}  // namespace

void GpuMesh::draw() const {
  glBindVertexArray(vertex_array);
  glDrawRangeElements(mode, 0, last_vertex, index_count, GL_UNSIGNED_INT, nullptr);
}

const GpuMesh& Meshes::get(const Mesh& mesh) {
  const auto [entry, is_new] = meshes_.try_emplace(&mesh);
  if (is_new) entry->second = upload(mesh);
  return entry->second;
}

}  // namespace graycard::twin
