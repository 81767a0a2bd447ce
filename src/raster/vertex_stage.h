// The seam between assembly and a user's vertex shader.
#pragma once

#include <glm/mat4x4.hpp>

#include <vector>

#include "program/executor.h"
#include "raster/clustered_mesh.h"
#include "raster/grid.h"
#include "scene/pipeline_state.h"

namespace graycard {

inline constexpr float max_point_size = 1024;

class VertexStage;

/// One thread's.
struct ShadedVertices {
  Cluster positions;               ///< In clip space.
  std::vector<float> point_sizes;  ///< Empty if all are 1.
  Executor executor;
  const VertexStage* bound = nullptr;  ///< Whose program the executor has.
};

class VertexStage {
 public:
  virtual ~VertexStage() = default;

  /// Gives each of the cluster's vertices its position, and `varying_count` floats of `varyings`.
  virtual void run(Simd simd, const Cluster& cluster, std::uint32_t instance, ShadedVertices& out,
                   float* varyings) const = 0;

  RasterState raster;
  /// To what View::screen_from_world gives, before the viewport's range of depths.
  glm::dmat4 screen_from_clip{1};
  PixelBox scissor{};
  int varying_count = 0;  ///< A multiple of 4.
};

}  // namespace graycard
