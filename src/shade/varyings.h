// Where the values that pass from a vertex program to a fragment program are kept.
#pragma once

#include <optional>
#include <vector>

#include "program/program.h"

namespace graycard {

/// A vertex has a row of slots: those in perspective, then the linear ones, then the flat ones. The
/// first two kinds are padded to a multiple of 4, and so is the whole.
struct VaryingSlots {
  /// For a vertex program alone.
  VaryingSlots() = default;
  VaryingSlots(const Program& vertex, const Program& fragment);

  /// By slot, which of the vertex program's outputs it holds. The others hold 0.
  std::vector<std::optional<std::size_t>> outputs;
  int first_linear = 0;  ///< If there are any, this one holds the w of the position.
  int first_flat = 0;
  /// By the fragment program's input; -1 for a built-in.
  std::vector<int> slot_of_input;
};

}  // namespace graycard
