// A user's program as an ensemble runs it, with what is uncertain about the images that it reads.
#pragma once

#include <map>

#include "core/once_cache.h"
#include "range/shading/texel_errors.h"
#include "shade/bound_program.h"

namespace graycard {

/// The ends of the range of an image that the frame has drawn.
struct ViewBounds {
  ViewTexels low, high;
};

/// Translated with ProgramOptions::keeps_errors.
using ErrorPrograms = OnceCache<std::shared_ptr<const ShaderCode>, Program>;

/// What a pass's shaders are made ready from.
struct ErrorSources {
  Simd simd;
  const Profile& profile;
  PreparedAssets& assets;
  ErrorPrograms& programs;
  const std::map<const ViewTexels*, ViewBounds>& views;
};

struct UncertainUnit {
  TexelErrors errors;
  const ViewBounds* bounds = nullptr;  ///< Null if the frame has not drawn into it.
};

struct UncertainProgram {
  UncertainProgram(const BoundProgram& exact, const ErrorSources& sources);

  const BoundProgram* bound;
  std::shared_ptr<const Program> program;
  std::vector<UncertainUnit> units;  ///< By handle.
};

}  // namespace graycard
