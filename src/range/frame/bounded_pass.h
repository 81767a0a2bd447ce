// A pass with all that its tiles need to draw ranges.
#pragma once

#include <variant>

#include "range/frame/image_bounds.h"
#include "range/frame/target.h"
#include "range/program/program_bounds.h"

namespace graycard {

struct BoundedAttachment {
  Target target;
  std::optional<PlaneBounds> loaded;  ///< What the pass draws over.
};

struct BoundedPass {
  /// The caller adds the attachments, and what the depth and stencil start from.
  BoundedPass(const ShadingSetup& setup, const ErrorSources& sources);

  ShadingSetup shading;
  DrawErrors errors;
  /// By state.
  std::vector<Handling> handlings;
  std::vector<std::variant<std::monostate, ProbedMaterial, ProbedProgram>> shaders;
  bool has_late_verdicts = false;

  /// Absent where the pass has none, or nothing reads it.
  std::array<std::optional<BoundedAttachment>, max_color_attachments> attachments;
  std::shared_ptr<const KeptDepth> loaded_depth;
  bool keeps_depth = false;
};

}  // namespace graycard
