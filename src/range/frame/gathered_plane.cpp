#include "range/frame/gathered_plane.h"

#include "core/execution.h"

namespace graycard {

GatheredPlane::GatheredPlane(const ImagePlane& plane, const PixelSet& wanted, int samples,
                             bool holds_words, Source source)
    : plane_(plane),
      wanted_(wanted),
      samples_(samples),
      holds_words_(holds_words),
      source_(std::move(source)),
      tiles_(wanted.grid().count()) {}

void GatheredPlane::add(PixelPoint origin, const TileBits& rows, const TileBounds& tile,
                        bool is_first) {
  const int number = wanted_.grid().number_at(origin);
  const TileBits& all = wanted_.tile(number);
  std::vector<Bounds>& values = tiles_[number];
  values.resize(std::size_t{1} * count_pixels(all) * samples_);
  for_each_place(all, rows, [&](int pixel, int place) {
    for (int sample = 0; sample < samples_; ++sample) {
      const Bounds value = source_(tile, pixel, sample);
      Bounds& known = values[place * samples_ + sample];
      known = is_first ? value : holds_words_ ? hull_of_words(known, value) : hull(known, value);
    }
  });
}

void GatheredPlane::store(Simd simd, ImageBounds& images) {
  const PlaneBounds plane = images.to_write(plane_);
  const std::vector<int> used = wanted_.used_tiles();
  parallel_for_each(used.size(), [&](std::size_t i) {
    const PixelPoint origin = wanted_.grid().origin(used[i]);
    const std::vector<Bounds> values = std::move(tiles_[used[i]]);
    for (int sample = 0; sample < samples_; ++sample) {
      int place = 0;
      for (int y = 0; y < tile_size; ++y) {
        const std::uint64_t columns = wanted_.tile(used[i])[y];
        std::array<Bounds, tile_size> row;
        for_each_bit(columns, [&](int x) { row[x] = values[place++ * samples_ + sample]; });
        plane.write(simd, sample, {origin.x, origin.y + y}, columns, row.data());
      }
    }
  });
}

GatheredPlane gather_samples(const ImagePlane& plane, const PixelSet& wanted,
                             std::size_t attachment, int samples,
                             const BoundedAttachment& bounded) {
  return {plane, wanted, samples, plane.format.is_integer(),
          [attachment, &bounded](const TileBounds& tile, int pixel, int sample) {
            const Bounds& value = tile.samples(attachment, pixel)[sample];
            return bounded.loaded && !tile.was_drawn(pixel) ? value
                                                            : bounded.target.to_write(value);
          }};
}

GatheredPlane gather_resolved(const ImagePlane& plane, const PixelSet& wanted,
                              std::size_t attachment, const Target& target) {
  return {plane, wanted, 1, plane.format.is_integer(),
          [attachment, &target](const TileBounds& tile, int pixel, int /*sample*/) {
            return target.to_write(target.mean_of(tile.samples(attachment, pixel)));
          }};
}

GatheredPlane gather_depth(const ImagePlane& plane, const PixelSet& wanted, int samples) {
  // Depths are never negative, so their bits are in order too.
  return {plane, wanted, samples, true, [samples](const TileBounds& tile, int pixel, int sample) {
            return as_bounds(tile.states()[pixel * samples + sample]);
          }};
}

}  // namespace graycard
