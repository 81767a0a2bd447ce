// How far a conforming GPU may stray at each stage. docs/validation.md gives the sources.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "raster/grid.h"

namespace graycard {

/// The defaults allow nothing: the range is then the exact rendering.
struct Profile {
  bool is_exact() const { return position_error == 0; }

  int snap_bits = subpixel_bits;  ///< The coarsest grid that vertices may snap to.
  int position_error = 0;         ///< In subpixels.
  /// Vertices go to the nearest point of the finest grid or of the coarsest, and nowhere between.
  bool rounds_vertices = false;
  bool snaps_before_clipping = false;
  bool mirrors_samples = false;      ///< The sample pattern may be upside down.
  bool varies_lines = false;         ///< Lines need not follow Direct3D's rules.
  bool varies_sample_depth = false;  ///< A sample may take the depth of its mirror image.
  float depth_error = 0;

  float texel_error = 0;       ///< In texels of the level that is read.
  float coordinate_error = 0;  ///< As a share of the texture's size.
  /// Of a level of detail that comes from derivatives, and of one that a shader gives.
  float lod_below = 0;
  float lod_above = 0;
  float given_lod_error = 0;
  /// These five are in codes.
  float decode_error = 0;  ///< When an sRGB texel is read.
  float filter_error = 0;  ///< When 8-bit linear values are filtered.
  float mip_error = 0;     ///< For each level that a driver generates.
  float lossy_error = 0;   ///< Between two decoders of a JPEG file.
  float block_error = 0;   ///< In the palette of a compressed block.

  float shader_error = 0;  ///< Relative, of a built-in material's color.
  float cosine_error = 0;  ///< Relative, of the squared cosine in a built-in material's highlight.
  float shadow_error = 0;  ///< In texels of a shadow map.
  float write_error = 0;   ///< In codes, on each write to an 8-bit target; rounding included.
};

/// A built-in profile, or the path of a JSON file. Throws Error for anything else.
Profile load_profile(const std::string& name);

/// Whether ValidateOptions::profile takes `name` for a profile of graycard's own, not for a path.
bool is_built_in_profile(const std::string& name);

/// Those of the profiles, and of the APIs that stand for one.
std::vector<std::string_view> profile_names();

}  // namespace graycard
