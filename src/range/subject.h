// What a capture is held against: a scene, and what its engine may do that no scene can say.
#pragma once

#include "scene/scene_data.h"

namespace graycard {

/// The defaults are the correct engine.
struct Quirks {
  bool skips_late_decode = false;  ///< ColorPipeline::decode_after_filter never happens.
  Curve texel_decode;              ///< Filtered color texels are decoded by this as well.
  bool swaps_texels = false;       ///< Textures have red and blue exchanged.
  Curve fragment_encode;           ///< Fragments and the background are encoded by this,
  Curve fragment_decode;           ///< and then decoded by this.
  int extra_alpha_factors = 0;     ///< Blending multiplies color by alpha this many more times.
  Curve second_encode;             ///< The finished image is encoded by this as well.
};

struct Subject {
  SceneData scene;
  Quirks quirks;
};

}  // namespace graycard
