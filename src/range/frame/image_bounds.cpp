#include "range/frame/image_bounds.h"

#include <bit>

#include "core/execution.h"
#include "render/frame_runner.h"

namespace graycard {
namespace {

/// The pixels from the first of some columns to the last.
struct TileRowPart {
  explicit TileRowPart(std::uint64_t columns)
      : first(std::countr_zero(columns)), count(tile_size - std::countl_zero(columns) - first) {}

  Channels channels() {
    return {&values[0][first], &values[1][first], &values[2][first], &values[3][first]};
  }

  int first;
  int count;
  std::array<std::array<float, tile_size + 16>, 4> values{};
};

SampleState as_state(const Bounds& value) {
  const auto stencil = [](float word) {
    return static_cast<std::uint8_t>(std::bit_cast<std::uint32_t>(word));
  };
  const auto depth = [](float stored) { return stored > 0 ? std::min(stored, 1.0F) : 0; };
  const float least = depth(value.low[0]);
  const float most = depth(value.high[0]);
  return {{least, most, least == most ? flat_plane(least) : 0},
          {stencil(value.low[1]), stencil(value.high[1])}};
}

}  // namespace

Bounds as_bounds(const SampleState& state) {
  const auto word = [](std::uint32_t stencil) { return std::bit_cast<float>(stencil); };
  return {Float4{state.depth.least, word(state.stencil.least)},
          Float4{state.depth.most, word(state.stencil.most)}};
}

void PlaneBounds::read(Simd simd, int sample, PixelPoint start, std::uint64_t columns,
                       Bounds* values, int stride) const {
  if (columns == 0) return;
  TileRowPart row(columns);
  for (const auto& [plane, end] : {std::pair(&low, &Bounds::low), {&high, &Bounds::high}}) {
    plane->read(simd, sample, {start.x + row.first, start.y}, row.count, row.channels());
    for_each_bit(columns, [&, to = end](int x) {
      values[x * stride].*to =
          Float4{row.values[0][x], row.values[1][x], row.values[2][x], row.values[3][x]};
    });
  }
}

void PlaneBounds::read_visible(Simd simd, PixelPoint start, std::uint64_t columns,
                               Bounds* values) const {
  read(simd, 0, start, columns, values);
  if (!low.format.is_integer() && !low.format.is_depth_stencil) return;
  for_each_bit(columns, [&](int x) {
    for (Float4* end : {&values[x].low, &values[x].high}) {
      auto channels = std::bit_cast<std::array<float, 4>>(*end);
      make_visible(low.format, 1, {channels.data(), &channels[1], &channels[2], &channels[3]});
      *end = std::bit_cast<Float4>(channels);
    }
  });
}

void PlaneBounds::write(Simd simd, int sample, PixelPoint start, std::uint64_t columns,
                        const Bounds* values, int stride) const {
  if (columns == 0) return;
  TileRowPart row(columns);
  const PixelPoint first = {start.x + row.first, start.y};
  for (const auto& [plane, end] : {std::pair(&low, &Bounds::low), {&high, &Bounds::high}}) {
    if (std::popcount(columns) < row.count)
      plane->read(simd, sample, first, row.count, row.channels());
    for_each_bit(columns, [&, from = end](int x) {
      for (int c = 0; c < 4; ++c) row.values[c][x] = (values[x * stride].*from)[c];
    });
    plane->write(simd, sample, first, row.count, read_only(row.channels()));
  }
}

ImageBounds::ImageBounds(const Frame& frame) {
  for (const std::shared_ptr<ImageMemory>& image : frame.images) {
    low_.add_image(image->description);
    high_.add_image(image->description);
  }
}

PlaneBounds ImageBounds::to_read(const ImagePlane& plane) const {
  return {PlaneRows::to_read(low_, plane), PlaneRows::to_read(high_, plane)};
}

PlaneBounds ImageBounds::to_write(const ImagePlane& plane) {
  depths_.erase(key_of(plane));
  const PixelBox all = low_.box_of(plane);
  return {PlaneRows::to_write(low_, plane, all, true),
          PlaneRows::to_write(high_, plane, all, true)};
}

const ViewBounds& ImageBounds::refresh(Simd simd, const ViewTexels& view) {
  const auto end_in = [&](const Frame& frame) {
    return ViewTexels{.memory = frame.images[view.view.image], .view = view.view};
  };
  ViewBounds& bounds =
      views_.try_emplace(&view, ViewBounds{end_in(low_), end_in(high_)}).first->second;
  bounds.low.refresh(simd);
  bounds.high.refresh(simd);
  return bounds;
}

std::shared_ptr<const KeptDepth> ImageBounds::depth_of(Simd simd, const ImagePlane& plane) {
  std::shared_ptr<const KeptDepth>& known = depths_[key_of(plane)];
  if (known) return known;
  const PlaneBounds bounds = to_read(plane);
  const int samples = bounds.low.samples;
  const PixelBox box = low_.box_of(plane);
  PixelSet all(box.right, box.bottom);
  all.add(box);
  const auto depth = std::make_shared<KeptDepth>(box, samples, nullptr);
  parallel_for_each(all.grid().count(), [&](std::size_t number) {
    const auto tile = static_cast<int>(number);
    const PixelPoint origin = all.grid().origin(tile);
    std::vector<Bounds> values(tile_pixels * samples);
    for (int i = 0; i < tile_size * samples; ++i) {
      const int y = i / samples;
      bounds.read(simd, i % samples, {origin.x, origin.y + y}, all.tile(tile)[y],
                  &values[y * tile_size * samples + i % samples], samples);
    }
    std::vector<SampleState> states(values.size());
    std::transform(values.begin(), values.end(), states.begin(), as_state);
    depth->store(0, origin, all.tile(tile), states);
  });
  return known = depth;
}

}  // namespace graycard
