// What one pass did at one pixel, as the kernels computed it.
#pragma once

#include <variant>
#include <vector>

#include "render/tile_renderer.h"
#include "shade/bound_program.h"
#include "shade/shading_trace.h"

namespace graycard {

/// One sample that a primitive covers. Colors are as the attachment holds them.
struct SampleEvent {
  int sample;
  float depth;
  float depth_before;
  bool passed;  ///< The depth test.
  LinearRgba before;
  LinearRgba after;
  bool masked = false;  ///< By gl_SampleMask, alpha-to-coverage or a discard.
  struct StencilEvent {
    int before;
    int after;
    bool passed;
  };
  std::optional<StencilEvent> stencil;
};

/// Where an output's NaN was first made.
struct NanSource {
  std::string output;
  std::string place;  ///< A line of a shader, or a shader.
  std::string cause;
};

struct FragmentEvent {
  std::uint32_t source;  ///< Into the scene's `objects`, or the pass's draws.
  std::uint32_t instance;
  std::uint32_t primitive;  ///< In its mesh.
  Topology topology;
  const DrawState* state;
  bool back_facing;
  bool discarded = false;  ///< By the shader, or by the alpha cutoff.
  std::vector<SampleEvent> samples;
  /// Also of a fragment that failed the depth test, which a frame would not shade. A shader that
  /// runs for each sample is shown at the first one that is covered.
  std::variant<std::monostate, ShadingTrace, ProgramTrace> shading;
  std::optional<NanSource> nan;
};

struct PassHistory {
  LinearRgba cleared;                    ///< Or loaded.
  std::vector<FragmentEvent> fragments;  ///< In drawing order.
  LinearRgba resolved;
};

/// For a pass whose scissor is the one pixel. Without an `attachment`, the colors are the depth and
/// the stencil.
PassHistory trace_pass(const Pass& pass, std::optional<std::size_t> attachment);

}  // namespace graycard
