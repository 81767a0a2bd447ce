// The depth test on depths that are known only within a range.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "scene/material.h"

namespace graycard {

struct DepthRange {
  float least;
  float most;
  /// Equal for depths that every GPU computes alike, so that they tie exactly; 0 when unknown.
  std::uint32_t plane;
};

/// The plane of one depth everywhere.
inline std::uint32_t flat_plane(float depth) { return std::bit_cast<std::uint32_t>(depth) + 1; }

enum class Outcome { never, maybe, always };

inline Outcome test_depth(DepthTest test, const DepthRange& depth, const DepthRange& stored) {
  constexpr unsigned less = 1;
  constexpr unsigned equal = 2;
  constexpr unsigned greater = 4;
  // In DepthTest's order.
  static constexpr std::array<unsigned, 8> passing = {
      less,           less | equal,           greater, greater | equal, equal,
      less | greater, less | equal | greater, 0};
  unsigned possible = equal;
  if (depth.plane != stored.plane) {
    possible = (depth.least < stored.most ? less : 0) | (depth.most > stored.least ? greater : 0) |
               (depth.least <= stored.most && depth.most >= stored.least ? equal : 0);
  }
  const unsigned passes = possible & passing[static_cast<int>(test)];
  if (passes == 0) return Outcome::never;
  return passes == possible ? Outcome::always : Outcome::maybe;
}

inline void write_depth(Outcome outcome, const DepthRange& depth, DepthRange& stored) {
  if (outcome == Outcome::always) {
    stored = depth;
  } else if (outcome == Outcome::maybe && depth.plane != stored.plane) {
    stored = {std::min(depth.least, stored.least), std::max(depth.most, stored.most), 0};
  }
}

}  // namespace graycard
