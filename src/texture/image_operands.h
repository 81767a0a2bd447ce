// From the operands of an image instruction to what the sampler takes.
#pragma once

#include "program/image_access.h"
#include "texture/sampler.h"

namespace graycard {

struct SamplerArguments {
  TextureCoordinates at;
  SampleExtras extras;
  /// What the extras point to.
  BatchFloats w, dw_dx, dw_dy, lod, bias, least_lod, reference;
  BatchVectors offset;
};

/// For sampling and gathering. A cube's direction becomes a face and a place on it, and an array's
/// layer a slice.
void find_sampler_arguments(Simd simd, const ImageOperation& access, const TexelStore& texels,
                            const ImageOperands<Lanes>& operands, int count, SamplerArguments& out);

/// For fetch_texels().
void find_texel_places(Simd simd, const ImageType& type, const TexelStore& texels,
                       const ImageOperands<Lanes>& operands, int count, BatchColors& places);

}  // namespace graycard
