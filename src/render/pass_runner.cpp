#include "render/pass_runner.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <limits>

#include "core/execution.h"

namespace graycard {
namespace {

/// Cuts a box of more than one pixel across its longer side.
std::array<PixelBox, 2> halves(const PixelBox& box) {
  std::array parts = {box, box};
  if (box.width() > box.height()) {
    parts[0].right = parts[1].left = box.left + box.width() / 2;
  } else {
    parts[0].bottom = parts[1].top = box.top + box.height() / 2;
  }
  return parts;
}

}  // namespace

void PassRunner::run(const Pass& pass, const TileSink& sink) {
  const PixelBox& box = pass.viewport.scissor;
  // Primitives piled on a few pixels do not get fewer in a smaller part.
  const bool divisible = std::max(box.width(), box.height()) > tile_size / 4;
  const std::uint64_t budget = divisible ? budget_ : std::numeric_limits<std::uint64_t>::max();
  if (bins_.fill(pass.simd, pass.work.list->draws, pass.viewport, budget))
    return draw_tiles(pass, sink);
  for (const PixelBox& half : halves(box)) {
    Pass part = pass;
    part.viewport.scissor = half;
    run(part, sink);
  }
}

void PassRunner::draw_tiles(const Pass& pass, const TileSink& sink) {
  const TileGrid grid(pass.viewport.scissor);
  const std::size_t count = std::min(thread_count({}), grid.count());
  std::vector<std::unique_ptr<TileRenderer>>& workers = workers_[pass.work.samples];
  if (workers.size() < count) workers.resize(count);
  // Tiles are taken in order, so threads work side by side and share texels in the last cache. And
  // when one fails, all before it have been taken, so the first to fail is the same in every run.
  std::atomic<int> next = 0;
  std::vector<std::pair<int, std::exception_ptr>> failures(count, {grid.count(), nullptr});
  parallel_for_each(count, [&](std::size_t i) {
    std::unique_ptr<TileRenderer>& worker = workers[i];
    for (int tile = next++; tile < grid.count(); tile = next++) {
      try {
        if (!worker) worker = std::make_unique<TileRenderer>(pass.viewport.samples);
        worker->begin(pass, grid.origin(tile));
        for (const Slice& slice : bins_.slices()) worker->draw(slice.list, slice.bin(tile));
        worker->finish();
        sink(*worker);
      } catch (...) {
        failures[i] = {tile, std::current_exception()};
        next = grid.count();
      }
    }
  });
  const auto first =
      std::min_element(failures.begin(), failures.end(),
                       [](const auto& a, const auto& b) { return a.first < b.first; });
  if (first->second) std::rethrow_exception(first->second);
}

}  // namespace graycard
