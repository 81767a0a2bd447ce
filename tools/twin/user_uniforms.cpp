#include "twin/user_uniforms.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace graycard::twin {
namespace {

/// A value in one of the loader's buffers.
struct Given {
  const Layout* layout;  ///< Null if there is none.
  std::size_t offset;

  Given element(std::size_t index) const {
    return {layout->parts.data(), offset + index * layout->stride};
  }
};

/// Follows a path such as ".lamps[1].tint".
Given follow(Given value, const std::string& path) {
  for (std::size_t at = 0, end = 0; at < path.size(); at = end) {
    end = std::min(path.find_first_of(".[", at + 1), path.size());
    const std::string step = path.substr(at + 1, end - at - 1);
    if (path[at] == '[') {
      value = value.element(std::stoul(step));
      continue;
    }
    const std::vector<Layout>& members = value.layout->parts;
    const auto member = std::find_if(members.begin(), members.end(),
                                     [&](const Layout& each) { return each.name == step; });
    if (member == members.end()) return {};
    value = {&*member, value.offset + member->offset};
  }
  return value;
}

/// OpenGL names an array by its first element.
std::string without_first_index(std::string name) {
  if (name.ends_with("[0]")) name.resize(name.size() - 3);
  return name;
}

void gather(Given value, std::span<const std::uint8_t> bytes, std::vector<std::uint32_t>& words) {
  if (value.layout->is_sequence()) {
    for (std::size_t i = 0; i < value.layout->count; ++i) gather(value.element(i), bytes, words);
    return;
  }
  std::uint32_t& word = words.emplace_back(0);
  if (value.offset + 4 <= bytes.size()) std::memcpy(&word, &bytes[value.offset], 4);
}

std::vector<std::uint32_t> words_of(Given value, std::span<const std::uint8_t> bytes) {
  std::vector<std::uint32_t> words;
  gather(value, bytes, words);
  return words;
}

const Layout& innermost(const Layout& layout) {
  return layout.is_sequence() ? innermost(layout.parts[0]) : layout;
}

UniformSlot slot_of(const Resource& uniform, const std::string& name, const Layout& layout) {
  UniformSlot slot{.name = name,
                   .scalar = innermost(layout).scalar,
                   .elements = uniform[GL_ARRAY_SIZE],
                   .location = uniform[GL_LOCATION],
                   .offset = uniform[GL_OFFSET],
                   .array_stride = uniform[GL_ARRAY_STRIDE],
                   .matrix_stride = uniform[GL_MATRIX_STRIDE],
                   .row_major = uniform[GL_IS_ROW_MAJOR] != 0};
  for (const Layout* part = &layout; part->is_sequence(); part = part->parts.data()) {
    if (part->kind == Layout::Kind::matrix) slot.columns = static_cast<int>(part->count);
    if (part->kind == Layout::Kind::vector) slot.rows = static_cast<int>(part->count);
  }
  return slot;
}

void write_loose(const UniformSlot& slot, const void* words) {
  constexpr std::array floats = {glUniform1fv, glUniform2fv, glUniform3fv, glUniform4fv};
  constexpr std::array ints = {glUniform1iv, glUniform2iv, glUniform3iv, glUniform4iv};
  constexpr std::array uints = {glUniform1uiv, glUniform2uiv, glUniform3uiv, glUniform4uiv};
  constexpr std::array matrices = {glUniformMatrix2fv,   glUniformMatrix2x3fv, glUniformMatrix2x4fv,
                                   glUniformMatrix3x2fv, glUniformMatrix3fv,   glUniformMatrix3x4fv,
                                   glUniformMatrix4x2fv, glUniformMatrix4x3fv, glUniformMatrix4fv};
  if (slot.columns > 1) {
    matrices[(slot.columns - 2) * 3 + slot.rows - 2](slot.location, slot.elements, GL_FALSE,
                                                     static_cast<const GLfloat*>(words));
  } else if (slot.scalar == Scalar::floating) {
    floats[slot.rows - 1](slot.location, slot.elements, static_cast<const GLfloat*>(words));
  } else if (slot.scalar == Scalar::unsigned_integer) {
    uints[slot.rows - 1](slot.location, slot.elements, static_cast<const GLuint*>(words));
  } else {
    ints[slot.rows - 1](slot.location, slot.elements, static_cast<const GLint*>(words));
  }
}

}  // namespace

void UniformSlot::write(const void* words) const {
  if (buffer == 0) return write_loose(*this, words);
  const int row_step = row_major ? matrix_stride : 4;
  const int column_step = row_major ? 4 : matrix_stride;
  for (std::ptrdiff_t i = 0; i < std::ptrdiff_t{rows} * columns * elements; ++i) {
    const GLintptr at = offset + i % rows * row_step + i / rows % columns * column_step +
                        i / rows / columns * array_stride;
    glNamedBufferSubData(buffer, at, 4, static_cast<const char*>(words) + 4 * i);
  }
}

UserUniforms::UserUniforms(GLuint program, const BoundShader& vertex, const BoundShader& fragment,
                           int first_unit)
    : program_(program), first_unit_(first_unit) {
  const auto reader_of = [&](const Resource& resource) -> const BoundShader& {
    return resource[GL_REFERENCED_BY_FRAGMENT_SHADER] != 0 ? fragment : vertex;
  };
  for (const Resource& uniform : active_resources(program, GL_UNIFORM)) {
    if (uniform[GL_LOCATION] >= 0) add_loose(uniform, reader_of(uniform));
  }
  for (const GLenum interface : {GL_UNIFORM_BLOCK, GL_SHADER_STORAGE_BLOCK}) {
    for (const Resource& block : active_resources(program, interface)) {
      add_block(block, reader_of(block));
    }
  }
}

void UserUniforms::add_loose(const Resource& uniform, const BoundShader& shader) {
  const std::string name = without_first_index(uniform.name());
  const std::string root = name.substr(0, name.find_first_of(".["));
  const Program& loaded = shader.code->program;
  for (const Uniform& each : loaded.uniforms) {
    if (each.buffer != loose_buffer || each.name != root) continue;
    const Given value = follow({&each.layout, each.layout.offset}, name.substr(root.size()));
    if (value.layout == nullptr) continue;
    UniformSlot slot = slot_of(uniform, name, *value.layout);
    std::vector<std::uint32_t> words = words_of(value, shader.buffers[loose_buffer].bytes);
    if (const Layout& leaf = innermost(*value.layout); leaf.is_handle()) {
      slot.scalar = Scalar::integer;
      words.resize(slot.elements);
      for (std::uint32_t& word : words) {
        samplers_.push_back({first_unit_ + static_cast<int>(samplers_.size()), word, leaf.image});
        word = samplers_.back().texture_unit;
      }
    }
    slots_.push_back(slot);
    bindings_.emplace_back([slot, words] { slot.write(words.data()); });
  }
}

void UserUniforms::add_block(const Resource& block, const BoundShader& shader) {
  const std::string full_name = block.name();
  const std::string name = full_name.substr(0, full_name.find('['));
  const std::size_t element = name == full_name ? 0 : std::stoul(full_name.substr(name.size() + 1));
  const std::vector<Uniform>& loaded = shader.code->program.uniforms;
  const auto found = std::find_if(loaded.begin(), loaded.end(),
                                  [&](const Uniform& each) { return each.block_name == name; });
  const std::span<const std::uint8_t> given = found == loaded.end()
                                                  ? std::span<const std::uint8_t>()
                                                  : shader.buffers[found->buffer + element].bytes;

  // A storage block has no size of its own, so its bytes go as they are.
  const bool is_storage = block.interface == GL_SHADER_STORAGE_BLOCK;
  std::vector<std::uint8_t> bytes;
  if (is_storage) bytes.assign(given.begin(), given.end());
  bytes.resize(std::max<std::size_t>(bytes.size(), block[GL_BUFFER_DATA_SIZE]));
  const GLuint buffer = create_buffer(bytes.data(), bytes.size());
  (is_storage ? glShaderStorageBlockBinding : glUniformBlockBinding)(program_, block.index,
                                                                     block.index);
  bindings_.emplace_back([=, binding = block.index] {
    glBindBufferBase(is_storage ? GL_SHADER_STORAGE_BUFFER : GL_UNIFORM_BUFFER, binding, buffer);
  });
  if (is_storage || found == loaded.end()) return;

  for (const Resource& member : block.members()) {
    std::string path = without_first_index(member.name());
    if (path.starts_with(name + ".")) path.erase(0, name.size() + 1);
    const Given value = follow({&found->layout, 0}, "." + path);
    if (value.layout == nullptr) continue;
    UniformSlot& slot = slots_.emplace_back(slot_of(member, path, *value.layout));
    slot.buffer = buffer;
    slot.write(words_of(value, given).data());
  }
}

void UserUniforms::bind() const {
  glUseProgram(program_);
  run(bindings_);
}

}  // namespace graycard::twin
