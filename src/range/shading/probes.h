// The ways in which a material is shaded or a texture is read again, to find how far each kind of
// error moves its color.
#pragma once

#include <optional>
#include <vector>

#include "range/shading/sampling_errors.h"
#include "range/shading/shaded_bounds.h"
#include "raster/grid.h"
#include "shade/material_shader.h"

namespace graycard {

/// The defaults shade exactly, with the lightest legal shadows.
struct Probe {
  /// Attributes are taken as far from the pixel's center as they may be, in this direction.
  SubpixelPoint shift{0, 0};
  SamplingError sampling;
  /// Each read gives the least (-1) or the greatest (1) of the texels that a shift may reach.
  int extreme = 0;
  /// Which of TexelErrors::other_chains is read, where there are any.
  std::optional<int> chain;
  /// The one read that has the errors above. Without it, all have.
  std::optional<std::size_t> only_read;
  /// Bit 4 r + c: channel c of the shader's read r is raised by its error.
  std::uint32_t raised = 0;
  bool darkest_shadows = false;
  glm::vec3 displacement{0};  ///< Of the surface, in the world.
  float cosine_error = 0;
};

/// One kind of error. Kinds are independent, so their effects add up.
struct ProbeGroup {
  std::vector<Probe> probes;
  bool both_ways = false;  ///< The opposite errors, with the opposite effects, are legal too.
};

/// What decides, beside the shader itself, which probes it needs.
struct ProbeNeeds {
  bool has_shadows;
  bool has_other_chains;
  float world_error;  ///< Of a position that an engine holds in floats.
};

std::vector<ProbeGroup> probes_for(const MaterialShader& shader, const ProbeNeeds& needs,
                                   const Profile& profile, Effort effort);

/// The kinds of error in one read by this sampler, apart from those of its texels' values.
/// With `across_chains`, each level of detail is read from each of the other chains too.
std::vector<ProbeGroup> probes_for(const Sampler& sampler, bool has_derivatives,
                                   bool across_chains);

}  // namespace graycard
