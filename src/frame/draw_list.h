// The draws of one pass, in the form that tiles draw.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "raster/assemble.h"
#include "raster/depth_tile.h"
#include "scene/material.h"
#include "shade/shader.h"

namespace graycard {

/// All that is fixed while consecutive primitives are drawn.
struct DrawState {
  DepthState depth;
  /// A scene's way to blend, and to discard by alpha.
  AlphaMode alpha_mode = AlphaMode::opaque;
  float alpha_cutoff = 0;
  std::shared_ptr<const Shader> shader;  ///< Null if only depth and stencil are drawn.
  /// One a color attachment, in place of the alpha mode's.
  std::vector<Blend> blends;
  std::optional<Stencil> stencil;
  std::optional<PixelBox> scissor;
  bool alpha_to_coverage = false;
  std::uint32_t sample_mask = ~0U;
  std::string name;  ///< Of the material or the draw.
};

/// The first three run in parallel, in drawing order.
struct DrawList {
  std::vector<Draw> draws;
  /// Only the built-in materials need more of one than its `source`.
  std::vector<Instance> instances;
  std::vector<std::uint32_t> state_of_draw;
  std::vector<DrawState> states;
  /// What the draws point to, unless a scene or its assets hold it.
  std::vector<std::shared_ptr<const void>> holdings;
};

}  // namespace graycard
