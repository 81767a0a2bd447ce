// A module's types. A value of any of them is a flat list of scalars, and so of words.
#pragma once

#include <map>
#include <vector>

#include "program/interface.h"
#include "program/spirv/module.h"

namespace graycard::spirv {

struct Type {
  bool is_sequence() const {
    return op == spv::OpTypeVector || op == spv::OpTypeMatrix || op == spv::OpTypeArray ||
           op == spv::OpTypeRuntimeArray;
  }
  /// The type of one part of a composite, and the word at which that starts.
  std::pair<const Type*, std::uint32_t> part(std::uint32_t index) const;

  Id id = 0;
  spv::Op op = spv::OpTypeVoid;
  /// Of a scalar, or of the scalars in a sequence.
  Scalar scalar = Scalar::floating;
  int bits = 32;
  /// A struct's members; or one, for a sequence's element and for what a pointer points to.
  std::vector<const Type*> parts;
  std::uint32_t count = 0;  ///< Of a sequence.
  ImageType image;
  /// A sampled image is two, its handles. A type that is too large for a value stops counting.
  std::uint32_t words = 0;
  int depth = 0;
};

class Types {
 public:
  explicit Types(const Module& module) : module_(module) {}

  /// `length` is that of an array.
  void add(const Instruction& instruction, std::uint32_t length);
  const Type& operator[](Id id) const;

  /// As the decorations say. Where there are none, by the rules of std430 for a storage buffer, and
  /// otherwise of std140.
  Layout layout_of(const Type& type, bool is_storage = false);

 private:
  struct Rules {
    std::uint32_t least_alignment;  ///< Of arrays, matrices' columns and structs.
    std::optional<std::uint32_t> matrix_stride;
    bool row_major = false;
  };

  Layout layout_by(const Type& type, const Rules& rules);
  void lay_out_members(const Type& type, const Rules& rules, Layout& layout);

  const Module& module_;
  std::map<Id, Type> types_;
  std::uint32_t layout_parts_ = 0;
};

}  // namespace graycard::spirv
