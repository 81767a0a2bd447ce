// The values of a user's uniforms, taken by name from the loader and put where the driver wants
// them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "twin/user_program.h"

namespace graycard::twin {

/// Where the driver keeps a scalar, a vector, a matrix or an array of one of them.
struct UniformSlot {
  std::string name;  ///< Without its block's.
  Scalar scalar = Scalar::floating;
  int rows = 1;
  int columns = 1;
  int elements = 1;
  GLint location = -1;  ///< Of a loose one.
  // Of one in a block, in bytes.
  GLuint buffer = 0;
  int offset = 0;
  int array_stride = 0;
  int matrix_stride = 0;
  bool row_major = false;

  /// From 32-bit words without gaps, column by column. The program must be in use.
  void write(const void* words) const;
};

/// A sampler uniform, or an element of an array of them.
struct SamplerSlot {
  int texture_unit;
  std::uint32_t handle;  ///< Which of the material's or the draw's textures it reads.
  ImageType type;
};

class UserUniforms {
 public:
  /// Samplers get the texture units from `first_unit` on.
  UserUniforms(GLuint program, const BoundShader& vertex, const BoundShader& fragment,
               int first_unit);

  /// Puts the program in use, with these values.
  void bind() const;

  const std::vector<UniformSlot>& slots() const { return slots_; }
  const std::vector<SamplerSlot>& samplers() const { return samplers_; }

 private:
  void add_loose(const Resource& uniform, const BoundShader& shader);
  void add_block(const Resource& block, const BoundShader& shader);

  GLuint program_;
  int first_unit_;
  std::vector<UniformSlot> slots_;
  std::vector<SamplerSlot> samplers_;
  std::vector<Command> bindings_;
};

}  // namespace graycard::twin
