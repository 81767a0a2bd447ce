#include "range/range_renderer.h"

#include <atomic>
#include <limits>
#include <utility>

#include "core/execution.h"
#include "range/rasterizers.h"
#include "render/post.h"

namespace graycard {
namespace {

/// Bytes of binned primitives. Past it, the pixels are drawn in two parts.
constexpr std::uint64_t bin_budget = std::uint64_t{256} << 20;

TileBits within(TileBits rows, PixelPoint origin, const PixelBox& scissor) {
  const PixelBox box = intersection(tile_box(origin), scissor);
  if (box.empty()) return {};
  for (int y = 0; y < tile_size; ++y) {
    const bool inside = origin.y + y >= box.top && origin.y + y < box.bottom;
    rows[y] &= inside ? bit_range(box.left - origin.x, box.right - origin.x) : 0;
  }
  return rows;
}

}  // namespace

struct RangeRenderer::Job {
  std::size_t rasterizer;
  const PixelSet& wanted;
  bool replaces;
  LegalRange& range;
};

RangeRenderer::RangeRenderer(const Subject& subject, const Profile& profile, PixelFormat format,
                             Simd simd, PreparedAssets& assets,
                             std::shared_ptr<const ShadowBounds>& shadows, RangeMemory& memory)
    : scene_(subject.scene),
      prepared_(scene_, assets, simd),
      shadows_(shadows ? shadows : std::make_shared<ShadowBounds>(prepared_, profile, simd)),
      bounded_(subject, {simd, prepared_, *shadows_, profile, subject.quirks}, format),
      output_(subject, profile, format,
              scene_.post.empty() ? bounded_.target.held() : Curve::linear(), simd),
      viewports_(legal_viewports(scene_, profile)),
      memory_(memory) {
  shadows = shadows_;
  memory.signatures.resize(TileGrid(viewports_[0].scissor).count());
  memory.workers.resize(thread_count({}));
  if (!scene_.post.empty())
    memory.frame.resize(std::size_t{1} * scene_.output.width * scene_.output.height);
}

void RangeRenderer::draw_first(const PixelSet& wanted, bool replaces, LegalRange& range) {
  if (!wanted.empty()) draw(0, wanted, replaces, range);
}

void RangeRenderer::draw_others(PixelSet& wanted, const Capture* capture, LegalRange& range) {
  for (std::size_t i = 1; i < viewports_.size() && !wanted.empty(); ++i) {
    draw(i, wanted, false, range);
    if (capture != nullptr) range.keep_outside(*capture, wanted);
  }
}

void RangeRenderer::draw(std::size_t rasterizer, const PixelSet& wanted, bool replaces,
                         LegalRange& range) {
  if (scene_.post.empty()) return draw_part({rasterizer, wanted, replaces, range}, wanted.bounds());
  const PixelSet read = wanted.grown(post_reach(scene_.post));
  draw_part({rasterizer, read, replaces, range}, read.bounds());
  // The passes cost more than a rasterizer does, and only the first and the whole range matter.
  if (rasterizer == 0 || rasterizer + 1 == viewports_.size()) finish_post(wanted, replaces, range);
}

void RangeRenderer::draw_part(const Job& job, const PixelBox& scissor) {
  const ShadingSetup& setup = bounded_.shading;
  Viewport viewport = viewports_[job.rasterizer];
  viewport.scissor = scissor;
  const bool divisible = scissor.height() > 1;
  if (!memory_.bins.fill(setup.simd, prepared_.objects.draws, viewport,
                         divisible ? bin_budget : std::numeric_limits<std::uint64_t>::max())) {
    const int middle = scissor.top + scissor.height() / 2;
    draw_part(job, {scissor.left, scissor.top, scissor.right, middle});
    draw_part(job, {scissor.left, middle, scissor.right, scissor.bottom});
    return;
  }

  const Visibility::Frame frame = {prepared_.objects, viewport, memory_.bins.slices(),
                                   setup.profile, scene_.output.clear_depth};
  const std::vector<int> tiles = job.wanted.used_tiles();
  std::atomic<std::size_t> next = 0;
  parallel_for_each(std::min(memory_.workers.size(), tiles.size()), [&](std::size_t thread) {
    std::unique_ptr<TileBounds>& worker = memory_.workers[thread];
    if (!worker) worker = std::make_unique<TileBounds>();
    for (std::size_t i = next++; i < tiles.size(); i = next++)
      draw_tile(job, frame, tiles[i], *worker);
  });
}

void RangeRenderer::draw_tile(const Job& job, const Visibility::Frame& frame, int tile,
                              TileBounds& worker) {
  const PixelPoint origin = job.wanted.grid().origin(tile);
  TileBits rows = within(job.wanted.tile(tile), origin, frame.viewport.scissor);
  if (is_empty(rows)) return;
  auto& signatures = memory_.signatures[tile];
  if (job.rasterizer > 0) {
    // Most pixels get the same fragments from every rasterizer, and need no shading again.
    worker.sign(frame, origin, rows);
    for_each_pixel(TileBits(rows), [&](int pixel) {
      const std::uint32_t now = worker.signature(pixel);
      if (now == std::exchange(signatures->latest[pixel], now) || now == signatures->first[pixel]) {
        rows[pixel / tile_size] ^= std::uint64_t{1} << pixel % tile_size;
      }
    });
    if (is_empty(rows)) return;
  }
  worker.draw(bounded_, frame, origin, rows);
  if (job.rasterizer == 0) {
    if (!signatures) signatures = std::make_unique<RangeMemory::Signatures>();
    for_each_pixel(rows, [&](int pixel) {
      signatures->first[pixel] = signatures->latest[pixel] = worker.signature(pixel);
    });
  }

  for (int y = 0; y < tile_size; ++y) {
    if (rows[y] == 0) continue;
    std::array<Bounds, tile_size> colors;
    for_each_bit(rows[y], [&](int x) { colors[x] = worker.resolved(y * tile_size + x); });
    if (scene_.post.empty()) {
      output_.write({origin.x, origin.y + y}, rows[y], colors.data(), job.replaces, job.range);
      continue;
    }
    Bounds* kept = &memory_.frame[std::size_t{1} * (origin.y + y) * scene_.output.width + origin.x];
    for_each_bit(rows[y], [&](int x) {
      kept[x] = job.rasterizer == 0 ? colors[x] : hull(kept[x], colors[x]);
    });
  }
}

void RangeRenderer::finish_post(const PixelSet& wanted, bool replaces, LegalRange& range) {
  PixelBox box = grown(wanted.bounds(), post_reach(scene_.post), wanted.image());
  box.left -= box.left % tile_size;
  std::vector<Bounds> colors(std::size_t{1} * box.width() * box.height());
  const auto color_at = [&](int x, int y) {
    return &colors[std::size_t{1} * (y - box.top) * box.width() + x - box.left];
  };
  for (int y = box.top; y < box.bottom; ++y) {
    std::copy_n(&memory_.frame[std::size_t{1} * y * scene_.output.width + box.left], box.width(),
                color_at(box.left, y));
  }
  apply_post_to_bounds(scene_, bounded_.target, bounded_.shading.simd, box.width(), colors);

  const std::vector<int> tiles = wanted.used_tiles();
  parallel_for_each(tiles.size(), [&](std::size_t i) {
    const PixelPoint origin = wanted.grid().origin(tiles[i]);
    for (int y = 0; y < tile_size; ++y) {
      const std::uint64_t columns = wanted.tile(tiles[i])[y];
      if (columns != 0)
        output_.write({origin.x, origin.y + y}, columns, color_at(origin.x, origin.y + y), replaces,
                      range);
    }
  });
}

}  // namespace graycard
