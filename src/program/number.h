// Arithmetic that builds a graph, so that a function of the shading language reads as its formula.
#pragma once

#include <vector>

#include "program/graph.h"

namespace graycard {

/// A value with its graph. The operators are those of floats, and of bits.
struct Number {
  Graph* graph;
  Value value;

  Number operator()(Op op) const { return {graph, graph->make(op, {value})}; }
  Number operator()(Op op, Number b) const { return {graph, graph->make(op, {value, b.value})}; }
  Number operator()(Op op, std::uint32_t b) const { return (*this)(op, word(b)); }
  Number word(std::uint32_t bits) const { return {graph, graph->word(bits)}; }
  Number number(float x) const { return {graph, graph->number(x)}; }
};

using Numbers = std::vector<Number>;

inline constexpr std::uint32_t sign_bit = 0x80000000;

inline Number operator+(Number a, Number b) { return a(Op::add, b); }
inline Number operator-(Number a, Number b) { return a(Op::subtract, b); }
inline Number operator*(Number a, Number b) { return a(Op::multiply, b); }
inline Number operator/(Number a, Number b) { return a(Op::divide, b); }
inline Number operator<(Number a, Number b) { return a(Op::less, b); }
inline Number operator+(float a, Number b) { return b.number(a) + b; }
inline Number operator-(float a, Number b) { return b.number(a) - b; }
inline Number operator*(float a, Number b) { return b.number(a) * b; }
inline Number operator/(float a, Number b) { return b.number(a) / b; }
inline Number operator<(float a, Number b) { return b.number(a) < b; }
inline Number operator-(Number a, float b) { return a - a.number(b); }
inline Number operator<(Number a, float b) { return a < a.number(b); }
inline Number operator-(Number a) { return a(Op::bit_xor, sign_bit); }
inline Number operator&(Number a, Number b) { return a(Op::bit_and, b); }
inline Number operator|(Number a, Number b) { return a(Op::bit_or, b); }
inline Number operator~(Number a) { return a.word(~0U)(Op::and_not, a); }

inline Number absolute(Number a) { return a(Op::and_not, sign_bit); }

inline Number choose(Number condition, Number yes, Number no) {
  return {yes.graph, yes.graph->make(Op::select, {condition.value, yes.value, no.value})};
}

inline Number clamped(Number x, Number low, Number high) {
  return {x.graph, x.graph->make(Op::clamp, {x.value, low.value, high.value})};
}

inline Number clamped(Number x, float low, float high) {
  return clamped(x, x.number(low), x.number(high));
}

inline Number unsigned_less(Number a, Number b) {
  return a(Op::bit_xor, sign_bit)(Op::int_less, b(Op::bit_xor, sign_bit));
}

/// The products are summed from the first to the last.
inline Number dot_product(const Numbers& a, const Numbers& b) {
  Number sum = a.at(0) * b.at(0);
  for (std::size_t i = 1; i < a.size(); ++i) sum = sum + a[i] * b.at(i);
  return sum;
}

}  // namespace graycard
