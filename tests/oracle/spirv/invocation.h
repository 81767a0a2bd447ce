// The state of one invocation, and its pointers.
#pragma once

#include "oracle/spirv/evaluator.h"

namespace graycard::oracle::spirv {

/// To a part of a variable, or of a buffer.
struct Pointer {
  Id type = 0;
  Id variable = 0;
  std::size_t start = 0;  ///< A variable's scalar, or a buffer's byte.
  const Layout* layout = nullptr;
  std::uint32_t buffer = 0;
  bool is_block_array = false;
};

/// SPIR-V has no recursion, so each id needs only one place.
struct Invocation {
  int number = 0;
  std::vector<Scalars> values;  ///< By id. A variable's is its content.
  std::vector<Pointer> pointers;
  std::size_t next = 0;
  Id block = 0;
  /// For each call under way, its place and its block.
  std::vector<std::pair<std::size_t, Id>> calls;
  bool ended = false;
  bool discarded = false;
};

/// An index out of range is the nearest element.
Pointer pointer_to_part(const Module& module, Pointer pointer, std::int64_t index);
Scalars load(const Module& module, const BoundShader& shader, const Invocation& self,
             const Pointer& pointer);
void store(Invocation& self, const Pointer& pointer, std::span<const double> value);

}  // namespace graycard::oracle::spirv
