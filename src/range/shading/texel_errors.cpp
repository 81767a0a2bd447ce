#include "range/shading/texel_errors.h"

#include <bit>

namespace graycard {
namespace {

float coding_error(Coding coding, const Profile& profile) {
  if (coding == Coding::exact) return 0;
  return coding == Coding::lossy ? profile.lossy_error : profile.block_error;
}

}  // namespace

TexelErrors texel_errors_of(const Texture& texture, const TextureCurves& curves,
                            const Profile& profile, PreparedAssets& assets, Simd simd) {
  const Image& image = *texture.image;
  TexelErrors errors = {.has_8_bits = image.format() == PixelFormat::rgba8,
                        .is_encoded = curves.before_filter != Curve::linear(),
                        .coding = coding_error(texture.coding, profile)};
  if (!texture.generates_mips() || profile.mip_error == 0) return errors;
  errors.drift = profile.mip_error;
  if (std::has_single_bit<unsigned>(image.width()) && std::has_single_bit<unsigned>(image.height()))
    return errors;
  for (const Halving halving : {Halving::bilinear, Halving::pairs})
    errors.other_chains.push_back(assets.texels(texture, curves, simd, halving));
  return errors;
}

TexelErrors texel_errors_of(const ViewTexels& texels, const Profile& profile) {
  const TexelFormat& format = texels.view.format;
  const bool has_palettes = coding_of(format) == Coding::blocks;
  const Channel first = format.channels[0];
  return {.has_8_bits = first.is_normalized() && !has_palettes && first.bits <= 8,
          .is_encoded = format.is_srgb(),
          .is_filtered = first.bits <= 16 && !format.is_depth_stencil,
          .coding = coding_error(has_palettes ? Coding::blocks : texels.memory->description.coding,
                                 profile)};
}

}  // namespace graycard
