// How far a conforming GPU may stray at each stage. docs/validation.md gives the sources.
#pragma once

#include <string>
#include <string_view>

#include "raster/grid.h"

namespace graycard {

/// The defaults allow nothing: the range is then the exact rendering.
struct Profile {
  int snap_bits = subpixel_bits;  ///< The coarsest grid that vertices may snap to.
  int position_error = 0;         ///< In subpixels.
  bool snaps_before_clipping = false;
  bool mirrors_samples = false;      ///< The sample pattern may be upside down.
  bool varies_lines = false;         ///< Lines need not follow Direct3D's rules.
  bool varies_sample_depth = false;  ///< A sample may take the depth of its mirror image.
  float depth_error = 0;

  float texel_error = 0;       ///< In texels of the level that is read.
  float coordinate_error = 0;  ///< As a share of the texture's size.
  float lod_below = 0;
  float lod_above = 0;
  float decode_error = 0;  ///< In codes, when an sRGB texel is read.
  float filter_error = 0;  ///< In codes, when 8-bit linear values are filtered.

  float shader_error = 0;  ///< Relative.
  float shadow_error = 0;  ///< In texels of a shadow map.
  float write_error = 0;   ///< In codes, on each write to an 8-bit target; rounding included.
};

/// "portable", "d3d11", or the path of a JSON file. Throws Error for anything else.
Profile load_profile(const std::string& name);

/// Whether ValidateOptions::profile takes `name` for a profile of graycard's own, not for a path.
bool is_built_in_profile(std::string_view name);

}  // namespace graycard
