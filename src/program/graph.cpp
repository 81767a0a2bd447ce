#include "program/graph.h"

#include <algorithm>

#include "program/scalar_ops.h"

namespace graycard {
namespace {

/// A power of two, far from the ends of the range. Multiplying by that gives a division's bits.
bool has_exact_reciprocal(std::uint32_t bits) {
  const std::uint32_t exponent = bits >> 23 & 255;
  return (bits & 0x7fffff) == 0 && exponent > 1 && exponent < 253;
}

}  // namespace

Graph::Graph(bool for_errors) : keeps_errors(for_errors) {
  word(0);
  word(~0U);
  append(Op::constant, {}, 0);
}

Value Graph::word(std::uint32_t bits) { return make(Op::constant, {}, bits); }

std::optional<std::uint32_t> Graph::constant_of(Value value) const {
  if (value == no_value || nodes[value].op != Op::constant) return std::nullopt;
  return nodes[value].immediate;
}

Value Graph::append(Op op, std::span<const Value> used, std::uint32_t immediate) {
  Node node = {.op = op,
               .hoisted = can_hoist(op),
               .relaxed = relaxed,
               .immediate = immediate,
               .first_operand = static_cast<std::uint32_t>(operands.size()),
               .operand_count = static_cast<std::uint32_t>(used.size()),
               .line = line};
  for (const Value operand : used) {
    operands.push_back(operand);
    if (operand == no_value) continue;
    node.hoisted = node.hoisted && nodes[operand].hoisted;
    // The masks of the places that lead here are nested, and the later one is the narrower.
    node.defined_for = std::max(node.defined_for, nodes[operand].defined_for);
  }
  nodes.push_back(node);
  return static_cast<Value>(nodes.size() - 1);
}

Value Graph::make(Op op, std::initializer_list<Value> used, std::uint32_t immediate) {
  if (!is_pure(op)) return append(op, used, immediate);
  Key key = {static_cast<std::uint32_t>(op), immediate, no_value, no_value, no_value};
  std::copy(used.begin(), used.end(), key.begin() + 2);
  if (const auto value = simplified(op, key[2], key[3], key[4])) return *value;
  if (used.size() == 2) {
    if (const auto value = fused(op, key[2], key[3])) return *value;
    if (const auto value = fused(op, key[3], key[2])) return *value;
  }

  const bool hoisted = can_hoist(op) && std::all_of(used.begin(), used.end(), [&](Value value) {
                         return nodes[value].hoisted;
                       });
  const auto [entry, is_new] = (hoisted ? hoisted_ : recent_).try_emplace(key);
  if (is_new) entry->second = append(op, used, immediate);
  nodes[entry->second].relaxed |= relaxed;
  return entry->second;
}

std::optional<Value> Graph::simplified(Op op, Value a, Value b, Value c) {
  const std::optional<std::uint32_t> first = constant_of(a);
  const std::optional<std::uint32_t> second = constant_of(b);
  if (has_scalar_form(op) && first && (second || b == no_value)) {
    return word(evaluate(op, *first, second.value_or(0)));
  }
  const auto without = [&](std::uint32_t neutral) -> std::optional<Value> {
    if (second == neutral) return a;
    if (first == neutral) return b;
    return std::nullopt;
  };
  switch (op) {
    case Op::multiply:
      return without(std::bit_cast<std::uint32_t>(1.0F));
    case Op::subtract:
      if (second == 0U) return a;
      break;
    case Op::divide:
      if (second && has_exact_reciprocal(*second)) {
        return make(Op::multiply, {a, number(1 / std::bit_cast<float>(*second))});
      }
      break;
    case Op::from_unsigned:
      // Hashes end so. Without the top bit, the signed conversion is the same and far cheaper.
      if (right_shift_of(a)) return make(Op::from_int, {a});
      break;
    case Op::int_multiply:
      return without(1);
    case Op::int_add:
      return without(0);
    case Op::bit_and:
      return first == 0U || second == 0U ? never : without(~0U);
    case Op::bit_or:
      if (const auto whole = reunited(a, b)) return whole;
      if (const auto whole = reunited(b, a)) return whole;
      return without(0);
    case Op::and_not:
      if (first == 0U || second == ~0U) return never;
      if (second == 0U) return a;
      break;
    case Op::select:
      if (first) return *first != 0 ? b : c;
      if (b == c) return b;
      break;
    case Op::as_float:
      if (first) return a;
      if (nodes[a].op == Op::float_bits) return operands_of(a)[0];
      break;
    case Op::float_bits:
      if (first || nodes[a].op == Op::load) return a;
      if (nodes[a].op == Op::as_float) return operands_of(a)[0];
      break;
    default:
      break;
  }
  return std::nullopt;
}

/// The count, from 1 to 31, if `value` is an unsigned shift to the right by a constant.
std::optional<std::uint32_t> Graph::right_shift_of(Value value) const {
  if (nodes[value].op != Op::shift_right) return std::nullopt;
  const std::uint32_t count = constant_of(operands_of(value)[1]).value_or(0) % 32;
  return count == 0 ? std::nullopt : std::optional(count);
}

/// One operation for a commutative `op` and what computes `a`, with the same bits. It costs about
/// as much as `op` alone, so nothing is lost if `a` has other uses.
std::optional<Value> Graph::fused(Op op, Value a, Value b) {
  if (nodes[a].hoisted || nodes[a].operand_count == 0) return std::nullopt;
  const Value source = operands_of(a)[0];
  if (op == Op::bit_xor && source == b) {
    if (const auto count = right_shift_of(a)) return make(Op::xor_shift, {b}, *count);
  }
  if (op == Op::int_multiply && nodes[a].op == Op::xor_shift) {
    return make(Op::xor_shift_multiply, {source, b}, nodes[a].immediate);
  }
  // With a power of two, the product makes no NaN that would have to be explained.
  if (op == Op::multiply && nodes[a].op == Op::from_int &&
      has_exact_reciprocal(constant_of(b).value_or(0))) {
    if (const auto count = right_shift_of(source)) {
      return make(Op::from_high_bits, {operands_of(source)[0], b}, *count);
    }
  }
  return std::nullopt;
}

/// The mask that a branch split into `a`, which took it, and `b`, which did not.
std::optional<Value> Graph::reunited(Value a, Value b) const {
  if (nodes[b].op != Op::and_not) return std::nullopt;
  const Value whole = operands_of(b)[0];
  const Value condition = operands_of(b)[1];
  if (whole == always && a == condition) return whole;
  if (nodes[a].op == Op::bit_and && operands_of(a)[0] == whole && operands_of(a)[1] == condition) {
    return whole;
  }
  return std::nullopt;
}

Value Graph::join(Value mask, Value value, Value otherwise, Value all) {
  if (const auto same = simplified(Op::select, mask, value, otherwise)) return *same;
  const Value joined = append(Op::select, std::array{mask, value, otherwise});
  // What the operands were defined for says nothing here: their paths have ended.
  nodes[joined].defined_for = nodes[joined].hoisted ? always : all;
  return joined;
}

void Graph::guard(Value mask) {
  if (mask == guard_) return;
  append(Op::guard, std::array{mask});
  guard_ = mask;
  recent_.clear();
}

std::size_t Graph::begin_loop(Value mask) {
  guard(always);
  loops.push_back({.begin = append(Op::loop_begin, {}, loops.size())});
  carry(loops.size() - 1, mask, always);
  return loops.size() - 1;
}

Value Graph::carry(std::size_t loop, Value first, Value defined_for) {
  const Value value = append(Op::carried, {}, loop);
  nodes[value].defined_for = defined_for;
  loops[loop].carried.push_back({value, first, value});
  return value;
}

void Graph::set_next(std::size_t loop, Value carried, Value next) {
  // All are assigned at the loop's end, one after another, so none may be read there.
  Value source = next;
  while (nodes[source].op == Op::as_float) source = operands_of(source)[0];
  if (next != carried && nodes[source].op == Op::carried) next = append(Op::copy, std::array{next});
  std::vector<Loop::Carried>& all = loops[loop].carried;
  std::partition_point(all.begin(), all.end(), [&](const Loop::Carried& each) {
    return each.value < carried;
  })->next = next;
}

void Graph::end_loop(std::size_t loop) {
  loops[loop].end = append(Op::loop_end, std::array{loops[loop].carried[0].value}, loop);
  recent_.clear();
}

}  // namespace graycard
