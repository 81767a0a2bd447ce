// The depth and stencil tests on values that are known only within a range.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "scene/pipeline_state.h"

namespace graycard {

struct DepthRange {
  float least;
  float most;
  /// Equal for depths that every GPU computes alike, so that they tie exactly; 0 when unknown.
  std::uint32_t plane;
};

struct StencilRange {
  std::uint8_t least = 0;
  std::uint8_t most = 0;
};

struct SampleState {
  DepthRange depth;
  StencilRange stencil;
};

/// The plane of one depth everywhere.
inline std::uint32_t flat_plane(float depth) { return std::bit_cast<std::uint32_t>(depth) + 1; }

/// The least of two is the outcome of both together.
enum class Outcome { never, maybe, always };

/// Of a comparison, given the orders that its two values may be in.
inline Outcome outcome_of(DepthTest test, bool may_be_less, bool may_equal, bool may_be_greater) {
  constexpr unsigned less = 1;
  constexpr unsigned equal = 2;
  constexpr unsigned greater = 4;
  // In DepthTest's order.
  static constexpr std::array<unsigned, 8> passing = {
      less,           less | equal,           greater, greater | equal, equal,
      less | greater, less | equal | greater, 0};
  const unsigned possible =
      (may_be_less ? less : 0) | (may_equal ? equal : 0) | (may_be_greater ? greater : 0);
  const unsigned passes = possible & passing[static_cast<int>(test)];
  if (passes == 0) return Outcome::never;
  return passes == possible ? Outcome::always : Outcome::maybe;
}

inline Outcome test_depth(DepthTest test, const DepthRange& depth, const DepthRange& stored) {
  if (depth.plane == stored.plane && depth.plane != 0) return outcome_of(test, false, true, false);
  return outcome_of(test, depth.least < stored.most,
                    depth.least <= stored.most && depth.most >= stored.least,
                    depth.most > stored.least);
}

inline void write_depth(Outcome outcome, const DepthRange& depth, DepthRange& stored) {
  if (outcome == Outcome::always) {
    stored = depth;
  } else if (outcome == Outcome::maybe) {
    stored = {std::min(depth.least, stored.least), std::max(depth.most, stored.most),
              depth.plane == stored.plane ? depth.plane : 0};
  }
}

/// Tests and writes for a fragment that has `reached` the test, and whose depth test has the
/// outcome `depth`. Returns that of the stencil test.
Outcome run_stencil(const StencilFace& face, Outcome reached, Outcome depth, StencilRange& stored);

}  // namespace graycard
