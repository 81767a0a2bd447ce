#include "twin/recording/vertices.h"

#include <algorithm>

#include "twin/recording/formats.h"
#include "twin/user_program.h"

namespace graycard::twin {
namespace {

/// Of the zeros that stand for what lies past the end of an attribute's data.
constexpr std::size_t max_padding = 64 << 20;

GLenum primitive_mode(Topology topology, Assembly assembly) {
  if (topology == Topology::points) return GL_POINTS;
  if (assembly == Assembly::loop) return GL_LINE_LOOP;
  if (assembly == Assembly::fan) return GL_TRIANGLE_FAN;
  if (topology == Topology::lines) return assembly == Assembly::strip ? GL_LINE_STRIP : GL_LINES;
  return assembly == Assembly::strip ? GL_TRIANGLE_STRIP : GL_TRIANGLES;
}

void add_attribute(GLuint array, GLuint location, const VertexAttribute& attribute,
                   std::size_t last_element, VertexBuffers& buffers) {
  const GlVertexFormat gl = gl_vertex_format(attribute.format);
  const GLuint buffer =
      buffers.get(attribute.data.bytes, last_element * attribute.stride + attribute.format.bytes);
  glVertexArrayVertexBuffer(array, location, buffer, 0, static_cast<GLsizei>(attribute.stride));
  if (attribute.divisor != 0) {
    require_extension("GL_ARB_instanced_arrays", "attributes with a divisor");
    glVertexArrayBindingDivisor(array, location, attribute.divisor);
  }
  if (attribute.format.is_integer()) {
    glVertexArrayAttribIFormat(array, location, gl.size, gl.type, 0);
  } else {
    glVertexArrayAttribFormat(array, location, gl.size, gl.type, gl.normalized ? GL_TRUE : GL_FALSE,
                              0);
  }
  glEnableVertexArrayAttrib(array, location);
}

GLuint create_recorded_array(const RecordedDraw& draw, GLuint program, VertexBuffers& buffers) {
  GLuint array = 0;
  glCreateVertexArrays(1, &array);
  const std::size_t last_vertex = *std::max_element(draw.indices->begin(), draw.indices->end());
  const std::vector<Port>& ports = draw.vertex.code->program.input_ports;
  for (std::size_t i = 0; i < draw.attributes.size(); ++i) {
    const std::optional<VertexAttribute>& attribute = draw.attributes[i];
    const int location = attribute ? attribute_location(program, ports[i]) : -1;
    if (!attribute || location < 0) continue;
    const std::size_t last_element =
        attribute->divisor == 0
            ? last_vertex
            : std::size_t{draw.first_instance} + (draw.instances - 1) / attribute->divisor;
    add_attribute(array, location, *attribute, last_element, buffers);
  }
  return array;
}

}  // namespace

GLuint VertexBuffers::get(std::span<const std::uint8_t> bytes, std::size_t least_size) {
  const std::size_t size = std::max(bytes.size(), least_size);
  if (size - bytes.size() > max_padding) refuse("vertices so far past the end of their data");
  GLuint& buffer = buffers_[{bytes.data(), bytes.size(), size}];
  if (buffer == 0) {
    std::vector<std::uint8_t> padded(bytes.begin(), bytes.end());
    padded.resize(size);
    buffer = create_buffer(padded.data(), size);
  }
  return buffer;
}

Command prepare_vertices(const RecordedDraw& draw, GLuint program, VertexBuffers& buffers) {
  if (draw.indices->empty() || draw.instances == 0) return [] {};
  const WrittenPrimitives& written = draw.written;
  const GLuint array = create_recorded_array(draw, program, buffers);
  const GLenum mode = primitive_mode(draw.topology, written.assembly);
  const auto count = static_cast<GLsizei>(written.count);
  const auto instances = static_cast<GLsizei>(draw.instances);
  if (written.index_bytes == 0) {
    return [=, &draw] {
      glBindVertexArray(array);
      glDrawArraysInstancedBaseInstance(mode, static_cast<GLint>(draw.written.first), count,
                                        instances, draw.first_instance);
    };
  }
  const std::size_t skipped = std::size_t{written.first} * written.index_bytes;
  glVertexArrayElementBuffer(array, buffers.get(written.indices.bytes.subspan(skipped)));
  const GLenum type = written.index_bytes == 1   ? GL_UNSIGNED_BYTE
                      : written.index_bytes == 2 ? GL_UNSIGNED_SHORT
                                                 : GL_UNSIGNED_INT;
  return [=, &draw] {
    glBindVertexArray(array);
    set_enabled(GL_PRIMITIVE_RESTART_FIXED_INDEX, draw.written.restart);
    glDrawElementsInstancedBaseVertexBaseInstance(mode, count, type, nullptr, instances,
                                                  draw.base_vertex, draw.first_instance);
  };
}

}  // namespace graycard::twin
