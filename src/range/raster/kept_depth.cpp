#include "range/raster/kept_depth.h"

#include <algorithm>

namespace graycard {

void KeptDepth::store(std::size_t rasterizer, PixelPoint origin, const TileBits& pixels,
                      std::span<const SampleState> states) {
  std::vector<std::shared_ptr<const Layer>>& layers = tiles_[grid_.number_at(origin)];
  const auto is_covered = [&](const std::shared_ptr<const Layer>& old) {
    return std::ranges::equal(old->pixels, pixels, [](std::uint64_t was, std::uint64_t now) {
      return (was & ~now) == 0;
    });
  };
  if (rasterizer == 0) std::erase_if(layers, is_covered);
  Layer layer = {rasterizer, pixels};
  layer.states.reserve(std::size_t{1} * count_pixels(pixels) * samples_);
  for_each_pixel(pixels, [&](int pixel) {
    const auto own = states.subspan(pixel * samples_, samples_);
    layer.states.insert(layer.states.end(), own.begin(), own.end());
  });
  layers.push_back(std::make_shared<Layer>(std::move(layer)));
}

void KeptDepth::load(std::size_t rasterizer, PixelPoint origin, const TileBits& wanted,
                     std::span<SampleState> states) const {
  for (const std::shared_ptr<const Layer>& each : tiles_[grid_.number_at(origin)]) {
    const Layer& layer = *each;
    if (layer.rasterizer != 0 && layer.rasterizer != rasterizer) continue;
    for_each_place(layer.pixels, wanted, [&](int pixel, int place) {
      std::copy_n(&layer.states[place * samples_], samples_, &states[pixel * samples_]);
    });
  }
}

}  // namespace graycard
