// The ways in which a material is shaded again, to find how far each kind of error moves its color.
#pragma once

#include <vector>

#include "range/sampling_errors.h"
#include "raster/grid.h"
#include "shade/material_shader.h"

namespace graycard {

/// The defaults shade exactly, with the lightest legal shadows.
struct Probe {
  SubpixelPoint shift{0, 0};  ///< Attributes are taken this far from the pixel's center.
  SamplingError sampling;
  /// Bit 4 r + c: channel c of the shader's read r is raised by its error.
  std::uint32_t raised = 0;
  bool darkest_shadows = false;
};

/// One kind of error. Kinds are independent, so their effects add up.
struct ProbeGroup {
  std::vector<Probe> probes;
  bool both_ways = false;  ///< The opposite errors, with the opposite effects, are legal too.
};

std::vector<ProbeGroup> probes_for(const MaterialShader& shader, bool has_shadows,
                                   const Profile& profile);

}  // namespace graycard
