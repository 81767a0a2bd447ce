// A fragment program's interpolated inputs, and the way of its outputs back to the batch.
#pragma once

#include <glm/vec2.hpp>

#include "program/executor.h"
#include "shade/invocations.h"
#include "shade/varyings.h"

namespace graycard {

/// How a draw's fragments see their primitive and their image.
struct FragmentSetting {
  int samples = 1;
  /// Every input is taken at each sample in turn.
  bool sample_shading = false;
  bool last_vertex_provokes = false;
  /// The image's height, if the shader counts y from its bottom.
  std::optional<int> flipped_height;
  DepthBias bias;
  float highest_depth_code = 0;  ///< As DepthTile::highest_code.
};

struct InterpolationPlan {
  const Program& program;
  const VaryingSlots& slots;
  const FragmentSetting& setting;
  /// Where in the pixel the inputs are taken, and where gl_FragCoord is.
  glm::vec2 input_place;
  glm::vec2 fragment_place;
};

/// Fills the inputs that are no built-ins, and Builtin::frag_coord and Builtin::w_slope.
void interpolate_inputs(Simd simd, const InterpolationPlan& plan, const Invocations& invocations,
                        Executor& executor);

/// As ShaderResults::kept, from two of an executor's results. Either may be absent.
void find_kept_samples(Simd simd, const Lanes& sample_mask, const Lanes& discarded, int count,
                       BatchFloats& kept);

/// Copies an output to the places of the invocations' fragments in the batch.
void collect_output(Simd simd, const Lanes& output, const Invocations& invocations, bool in_quads,
                    BatchFloats& values);

}  // namespace graycard
