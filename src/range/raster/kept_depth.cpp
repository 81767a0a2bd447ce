#include "range/raster/kept_depth.h"

namespace graycard {

void KeptDepth::store(std::size_t rasterizer, PixelPoint origin, const TileBits& pixels,
                      std::span<const SampleState> states) {
  Layer& layer = tiles_[tile_at(origin)].emplace_back(Layer{rasterizer, pixels});
  layer.states.reserve(std::size_t{1} * count_pixels(pixels) * samples_);
  for_each_pixel(pixels, [&](int pixel) {
    const auto own = states.subspan(pixel * samples_, samples_);
    layer.states.insert(layer.states.end(), own.begin(), own.end());
  });
}

void KeptDepth::load(std::size_t rasterizer, PixelPoint origin, const TileBits& wanted,
                     std::span<SampleState> states) const {
  if (below_) below_->load(rasterizer, origin, wanted, states);
  for (const Layer& layer : tiles_[tile_at(origin)]) {
    if (layer.rasterizer != 0 && layer.rasterizer != rasterizer) continue;
    for_each_place(layer.pixels, wanted, [&](int pixel, int place) {
      std::copy_n(&layer.states[place * samples_], samples_, &states[pixel * samples_]);
    });
  }
}

}  // namespace graycard
