// A program while it is being built: scalar operations in order, each naming the ones that it uses.
// There are no branches. Every invocation computes everything, and masks choose among the results.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "program/image_access.h"
#include "program/op.h"

namespace graycard {

/// The number of the node that computes it.
using Value = std::uint32_t;
inline constexpr Value never = 0;   ///< The constant 0, and the mask of no invocation.
inline constexpr Value always = 1;  ///< All ones.
inline constexpr Value unset = 2;   ///< Zero too: what a variable holds before it is written.
inline constexpr Value no_value = ~0U;

struct Node {
  Op op;
  /// It depends only on constants and on what is bound.
  bool hoisted = false;
  bool relaxed = false;  ///< As Step's.
  std::uint32_t immediate = 0;
  std::uint32_t first_operand = 0;
  std::uint32_t operand_count = 0;
  /// The invocations that have a meaningful value here, whether or not they are running. A
  /// derivative may use those.
  Value defined_for = always;
  SourceLine line;
};

struct Loop {
  struct Carried {
    Value value;
    Value first;
    Value next;
  };

  Value begin;
  Value end = no_value;
  /// The first is the mask of the invocations that are still in the loop.
  std::vector<Carried> carried;
};

class Graph {
 public:
  explicit Graph(bool for_errors = false);

  Value word(std::uint32_t bits);
  Value number(float value) { return word(std::bit_cast<std::uint32_t>(value)); }
  std::optional<std::uint32_t> constant_of(Value value) const;

  /// Integer constants are folded, and a value that is at hand is not made again. Floats are never
  /// folded: only the executor computes with them.
  Value make(Op op, std::initializer_list<Value> operands, std::uint32_t immediate = 0);
  /// As it is. Operands may be no_value.
  Value append(Op op, std::span<const Value> operands, std::uint32_t immediate = 0);

  /// Where paths meet: `value` for the invocations in `mask`, and `otherwise` for the rest of
  /// `all`.
  Value join(Value mask, Value value, Value otherwise, Value all);

  /// What follows may be skipped when no invocation is in `mask`.
  void guard(Value mask);

  /// Returns the loop's number. Its carried value 0 starts as `mask`.
  std::size_t begin_loop(Value mask);
  /// Adds a value that starts as `first`, and keeps it unless set_next() is called.
  Value carry(std::size_t loop, Value first, Value defined_for);
  void set_next(std::size_t loop, Value carried, Value next);
  void end_loop(std::size_t loop);

  std::span<const Value> operands_of(Value value) const {
    return std::span(operands).subspan(nodes[value].first_operand, nodes[value].operand_count);
  }

  std::vector<Node> nodes;
  std::vector<Value> operands;
  std::vector<Loop> loops;
  /// Of the nodes to come.
  SourceLine line;
  bool relaxed = false;
  const bool keeps_errors;  ///< As ProgramOptions'.

 private:
  using Key = std::array<std::uint32_t, 5>;

  bool can_hoist(Op op) const {
    return is_pure(op) && !(keeps_errors && (computes_float(op) || op == Op::image));
  }
  std::optional<Value> simplified(Op op, Value a, Value b, Value c);
  std::optional<Value> fused(Op op, Value a, Value b);
  std::optional<std::uint32_t> right_shift_of(Value value) const;
  std::optional<Value> reunited(Value a, Value b) const;

  std::map<Key, Value> hoisted_;
  /// Since the last guard. One that may have been skipped is of no use after the next.
  std::map<Key, Value> recent_;
  Value guard_ = always;
};

}  // namespace graycard
