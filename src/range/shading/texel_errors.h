// What a GPU may hold in place of a texture's exact texels, and how exactly it filters them.
#pragma once

#include <memory>
#include <vector>

#include "frame/prepared_assets.h"
#include "range/profile.h"
#include "texture/view_texels.h"

namespace graycard {

struct TexelErrors {
  bool has_8_bits = false;
  bool is_encoded = false;  ///< Red, green and blue are decoded before they are filtered.
  bool is_filtered = true;  ///< By a filter with fewer bits than a float.
  float coding = 0;         ///< In codes: how far decoders of its file or its blocks differ.
  float drift = 0;          ///< In codes a level, if the driver generates its mipmaps.
  /// Then also what a driver's other filters make of odd sizes: none, or two.
  std::vector<std::shared_ptr<const TexelStore>> other_chains;
};

/// For a scene's texture.
TexelErrors texel_errors_of(const Texture& texture, const TextureCurves& curves,
                            const Profile& profile, PreparedAssets& assets, Simd simd);

/// For a view of a recording's image. What the frame draws into that has a range of its own.
TexelErrors texel_errors_of(const ViewTexels& texels, const Profile& profile);

}  // namespace graycard
