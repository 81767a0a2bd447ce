// How a tile treats a draw's primitives, which follows from their state.
#pragma once

#include "frame/frame.h"

namespace graycard {

struct Handling {
  Handling() = default;
  /// `pixels` are those of the tile that are wanted.
  Handling(const DrawState& state, const DrawPass& pass, const PixelBox& pixels);

  unsigned attachments = 0;  ///< A bit for each color attachment that it writes.
  bool drops = false;        ///< Samples, once they are shaded.
  bool shades = false;
  bool is_cut = false;  ///< By its scissor.
  /// Rasterizing only rejects what it can. The tests are made on the batch, before or after
  /// shading.
  bool tests_late = false;
  bool tests_after_shading = false;
  /// What is under a primitive may show in the result, so it must be written before the next comes.
  bool is_ordered = false;
  DepthState early;  ///< For rasterizing.
};

}  // namespace graycard
