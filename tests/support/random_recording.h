// Small random recordings and shader materials, written as text so that the loaders read them too.
// Their shaders are in tests/cases/shaders.
#pragma once

#include <cstdint>
#include <string>

#include "scene/scene_data.h"

namespace graycard::test {

enum class FrameKind {
  primitives,  ///< Topologies, indices, instances, vertex formats, viewports, lines and points.
  inputs,      ///< Interpolation, built-in variables, and shading by sample.
  tests,       ///< Depth, stencil and coverage.
  blending,    ///< Several attachments of any format.
  all_state,   ///< Those four together.
  sampling,
  transfers,
  materials,  ///< Not a recording, but a scene with shader materials.
};

std::string random_frame_text(std::uint64_t seed, FrameKind kind);
SceneData random_frame(std::uint64_t seed, FrameKind kind);

}  // namespace graycard::test
