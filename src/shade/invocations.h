// The invocations of a fragment program that a batch needs: its fragments, or for a program that
// takes derivatives, the whole 2x2 quads around them.
#pragma once

#include "raster/fragments.h"

namespace graycard {

struct Invocations {
  /// One primitive's. Each starts where the one before ends.
  struct Group {
    const Pending* source;
    int end;
  };

  /// Takes all of the batch's fragments, in their order.
  void take_fragments(const FragmentBatch& batch);
  /// Takes as many of those after the ones that it has as fit, which is at least one span's.
  void take_quads(const FragmentBatch& batch);

  PixelPoint origin;
  int count = 0;
  BatchOf<std::int32_t> pixels;  ///< As FragmentBatch has them.
  int group_count = 0;
  std::array<Group, batch_size> groups;

  /// The batch's fragments that are among them.
  int first_fragment = 0;
  int fragments_end = 0;

  /// For quads, the invocations of one span, which are at most a block's pixels.
  struct Piece {
    int first_fragment;
    int first_lane;
  };
  int piece_count = 0;
  std::array<Piece, batch_size / 4> pieces;
  /// By fragment of the batch, its invocation within its piece. Those past the last are in range
  /// too.
  BatchOf<std::int32_t> lanes{};

 private:
  int next_run_ = 0;
  int next_span_ = 0;
};

}  // namespace graycard
