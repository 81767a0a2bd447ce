// How far float arithmetic may leave the vertices of each of a pass's draws, and what they hand on.
#pragma once

#include "range/program/uncertain_program.h"
#include "range/raster/piece.h"

namespace graycard {

/// Of one input of a fragment program.
struct InputError {
  float of_vertices = 0;
  float magnitude = 0;  ///< Of the values that are interpolated.
};

struct DrawErrors {
  DrawErrors(const DrawPass& pass, const ErrorSources& sources);

  /// By the input of the draw's fragment program.
  const std::vector<InputError>& inputs_of(std::uint32_t draw) const {
    return inputs_[stage_of_draw_[draw]];
  }

  VertexSlack slack;
  /// By state, for built-in materials: the error of a world position that is held in floats.
  std::vector<float> world_errors;

 private:
  void add_built_in(const DrawPass& pass, std::size_t draw);

  std::vector<std::uint32_t> stage_of_draw_;
  std::vector<std::vector<InputError>> inputs_;
};

}  // namespace graycard
