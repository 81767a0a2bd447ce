#include "range/frame/pass_bounds.h"

#include <atomic>
#include <limits>
#include <utility>

#include "core/execution.h"
#include "range/raster/rasterizers.h"

namespace graycard {
namespace {

/// Bytes of binned primitives. Past it, the pixels are drawn in two parts.
constexpr std::uint64_t bin_budget = std::uint64_t{256} << 20;
constexpr std::uint64_t no_budget = std::numeric_limits<std::uint64_t>::max();

}  // namespace

struct PassBounds::Request {
  std::size_t rasterizer;
  const PixelSet& wanted;
  Effort effort;
  const Sink& sink;
};

PassBounds::PassBounds(BoundedPass pass, bool has_lines, PassMemory& memory)
    : pass_(std::move(pass)), memory_(memory) {
  const DrawPass& work = pass_.shading.pass;
  const Profile& profile = pass_.shading.profile;
  const Viewport exact = {.screen_from_world = work.screen_from_world,
                          .samples = SamplePattern(work.samples),
                          .scissor = work.area,
                          .slack = pass_.errors.slack.across,
                          .names_planes = work.depth.has_value()};
  const bool only_ties = !profile.is_exact() && has_only_whole_pixels(exact);
  viewports_ = only_ties ? tie_viewports(exact) : legal_viewports(exact, has_lines, profile);
  if (work.list->draws.empty() && !pass_.loaded_depth) viewports_.resize(1, exact);
  usual_count_ = viewports_.size();
  if (!only_ties && usual_count_ > 1)
    std::ranges::copy(jittered_viewports(exact, profile), std::back_inserter(viewports_));
  viewports_[0].samples = with_near_misses(viewports_[0].samples);
  memory.workers.resize(thread_count({}));
}

/// As a full-screen pass has.
bool PassBounds::has_only_whole_pixels(const Viewport& exact) {
  const DrawPass& work = pass_.shading.pass;
  const std::vector<Draw>& draws = work.list->draws;
  const auto is_simple = [](const Draw& draw) {
    return draw.stage != nullptr && draw.mesh->primitive_count <= 2;
  };
  const auto is_none = [](glm::dvec2 slack) { return slack == glm::dvec2(0); };
  if (work.samples > 1 || pass_.loaded_depth || pass_.keeps_depth || draws.size() > 16 ||
      !std::ranges::all_of(draws, is_simple) || !std::ranges::all_of(exact.slack, is_none)) {
    return false;
  }
  memory_.bins.fill(pass_.shading.simd, draws, exact, no_budget);
  const std::vector<Primitive>& primitives = memory_.bins.slices()[0].list.primitives;
  std::size_t submitted = 0;
  for (const Draw& draw : draws) submitted += draw.mesh->primitive_count;
  return primitives.size() == submitted && std::ranges::all_of(primitives, is_on_whole_pixels);
}

void PassBounds::draw(std::size_t rasterizer, const PixelSet& wanted, Effort effort,
                      const Sink& sink) {
  const auto tiles = static_cast<std::size_t>(wanted.grid().count());
  if (memory_.signatures.size() < tiles) memory_.signatures.resize(tiles);
  if (!wanted.empty()) draw_part({rasterizer, wanted, effort, sink}, wanted.bounds());
}

void PassBounds::draw_part(const Request& request, const PixelBox& scissor) {
  const ShadingSetup& setup = pass_.shading;
  Viewport viewport = viewports_[request.rasterizer];
  viewport.scissor = scissor;
  if (!memory_.bins.fill(setup.simd, setup.pass.list->draws, viewport,
                         scissor.height() > 1 ? bin_budget : no_budget)) {
    const int middle = scissor.top + scissor.height() / 2;
    draw_part(request, {scissor.left, scissor.top, scissor.right, middle});
    draw_part(request, {scissor.left, middle, scissor.right, scissor.bottom});
    return;
  }

  const Visibility::Job job = {{setup.pass, viewport, pass_.errors.slack, setup.profile,
                                pass_.keeps_depth || pass_.loaded_depth},
                               request.rasterizer,
                               memory_.bins.slices(),
                               pass_.handlings,
                               pass_.has_late_verdicts,
                               pass_.loaded_depth.get(),
                               pass_.keeps_depth};
  const std::vector<int> tiles = request.wanted.used_tiles();
  std::atomic<std::size_t> next = 0;
  parallel_for_each(std::min(memory_.workers.size(), tiles.size()), [&](std::size_t thread) {
    std::unique_ptr<TileBounds>& worker = memory_.workers[thread];
    if (!worker) worker = std::make_unique<TileBounds>();
    for (std::size_t i = next++; i < tiles.size(); i = next++)
      draw_tile(request, job, tiles[i], *worker);
  });
}

void PassBounds::draw_tile(const Request& request, const Visibility::Job& job, int tile,
                           TileBounds& worker) {
  const PixelPoint origin = request.wanted.grid().origin(tile);
  TileBits rows = within(request.wanted.tile(tile), origin, job.viewport.scissor);
  if (is_empty(rows)) return;
  auto& signatures = memory_.signatures[tile];
  if (request.rasterizer > 0) {
    // Most pixels get the same fragments from every rasterizer, and need no shading again.
    worker.sign(job, origin, rows);
    for_each_pixel(TileBits(rows), [&](int pixel) {
      const std::uint32_t now = worker.signature(pixel);
      const bool repeats = now == std::exchange(signatures->latest[pixel], now);
      if (now == signatures->first[pixel] || (repeats && !pass_.keeps_depth))
        rows[pixel / tile_size] ^= std::uint64_t{1} << pixel % tile_size;
    });
    if (is_empty(rows)) return;
  }
  worker.draw(pass_, job, origin, rows, request.effort);
  if (request.rasterizer == 0) {
    if (!signatures) signatures = std::make_unique<PassMemory::Signatures>();
    for_each_pixel(rows, [&](int pixel) {
      signatures->first[pixel] = signatures->latest[pixel] = worker.signature(pixel);
    });
  }
  request.sink(origin, rows, worker);
}

}  // namespace graycard
