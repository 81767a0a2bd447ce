// What a shader sees of an image, in the form that the sampler reads.
#pragma once

#include <memory>

#include "texture/image_memory.h"
#include "texture/texel_store.h"

namespace graycard {

struct ViewTexels {
  /// Brings `texels` up to date with the image.
  void refresh(Simd simd);

  std::shared_ptr<const TexelStore> texels;
  /// Null for a scene's texture, whose texels never change.
  std::shared_ptr<ImageMemory> memory;
  ImageView view;
  std::uint64_t version = 0;
};

/// Floats skip the decoding but take four times the cache. They pay for longer where decoding is
/// slow: on a curve, and without AVX-512's table in registers.
TexelStore::Layout faster_layout(std::int64_t texels, Curve curve, Simd simd);

}  // namespace graycard
