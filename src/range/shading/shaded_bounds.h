// The seam between drawing ranges and shading them: a batch of fragments in, ranges of colors out.
#pragma once

#include "range/raster/visibility.h"
#include "range/shading/batch_bounds.h"

namespace graycard {

/// A thorough look tries errors in many more combinations, and costs about ten times as much.
enum class Effort { usual, thorough };

/// Of its spans and coverage nothing is filled in.
struct UncertainBatch : FragmentBatch {
  /// By fragment: how far from its center a GPU may take its attributes, in pixels.
  BatchFloats reach{};
  bool is_of_first_rasterizer = true;
  Effort effort = Effort::usual;
};

struct ShadedBounds {
  /// By attachment, with straight alpha. An integer's ends are words.
  std::array<BatchBounds, max_color_attachments> colors;
  /// Only a user's shader fills the rest, as far as its Shader::Effects say.
  BatchBounds second_source;
  BatchFloats least_depth, exact_depth, most_depth;
  std::array<SampleOutcomes, batch_size> kept;
};

}  // namespace graycard
