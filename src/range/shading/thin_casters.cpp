#include "range/shading/thin_casters.h"

#include <memory>

#include "core/execution.h"
#include "range/raster/rasterizers.h"
#include "range/raster/visibility.h"

namespace graycard {
namespace {

/// In bytes. A map with more triangles than fit is left to the shifts.
constexpr std::uint64_t casters_budget = std::uint64_t{256} << 20;

/// Needles, and triangles up to a texel thick, whose slope and so whose bias snapping changes.
PixelSet near_thin_triangles(const Visibility::Job& job) {
  const PixelBox& map = job.viewport.scissor;
  PixelSet texels(map.right, map.bottom);
  for (const Slice& slice : job.slices) {
    for (const Primitive& primitive : slice.list.primitives) {
      if (!is_sliver(primitive, subpixels / 4) && !is_needle(primitive)) continue;
      const PixelBox box = intersection(pixel_bounds(primitive, job.viewport.samples), map);
      const std::array<Edge, 3> edges = triangle_edges(primitive);
      for (int y = box.top; y < box.bottom; ++y) {
        const PixelBox row =
            part_near(edges, {box.left, y, box.right, y + 1}, job.profile.position_error);
        if (!row.empty()) texels.add(row);
      }
    }
  }
  return texels;
}

void include_tile(const Visibility::Job& job, PixelPoint origin, const TileBits& wanted,
                  Visibility& visibility, const ShadowDepths& depths) {
  // No alpha is known here, so a texel that a mask may cover is left to the shifts.
  TileBits unmasked = wanted;
  visibility.start(job, origin, wanted);
  while (visibility.advance()) {
    for (const Fragment& fragment : visibility.fragments()) {
      visibility.settle(fragment, ~0U, nullptr);
      if (job.handlings[visibility.piece_of(fragment).state].drops)
        unmasked[fragment.pixel / tile_size] &= ~(std::uint64_t{1} << fragment.pixel % tile_size);
    }
  }
  for_each_pixel(unmasked, [&](int pixel) {
    const std::size_t row = origin.y + pixel / tile_size;
    const std::size_t i = row * job.pass.area.right + origin.x + pixel % tile_size;
    const DepthRange& depth = visibility.states()[pixel].depth;
    depths.lightest[i] = std::max(depths.lightest[i], depth.most);
    depths.darkest[i] = std::min(depths.darkest[i], depth.least);
  });
}

void include_on_grid(Simd simd, const DrawPass& pass, const Profile& profile, int snap_bits,
                     const ShadowDepths& depths) {
  const DrawList& casters = *pass.list;
  const Viewport viewport = {.screen_from_world = pass.screen_from_world,
                             .samples = with_near_misses(SamplePattern(1)),
                             .scissor = pass.area,
                             .rules = {.snap_bits = snap_bits}};
  Bins bins;
  if (!bins.fill(simd, casters.draws, viewport, casters_budget)) return;
  const VertexSlack slack = {std::vector<glm::dvec2>(casters.draws.size()),
                             std::vector<float>(casters.draws.size())};
  std::vector<Handling> handlings;
  handlings.reserve(casters.states.size());
  for (const DrawState& state : casters.states) handlings.emplace_back(state, pass, pass.area);
  const Visibility::Job job = {
      {pass, viewport, slack, profile, true}, 0, bins.slices(), handlings, true, nullptr, false};

  const PixelSet wanted = near_thin_triangles(job);
  const std::vector<int> tiles = wanted.used_tiles();
  parallel_for_ranges(tiles.size(), 8, [&](std::size_t begin, std::size_t end) {
    const auto visibility = std::make_unique<Visibility>();
    for (std::size_t i = begin; i < end; ++i)
      include_tile(job, wanted.grid().origin(tiles[i]), wanted.tile(tiles[i]), *visibility, depths);
  });
}

}  // namespace

void include_thin_casters(Simd simd, const DrawPass& pass, const Profile& profile,
                          const ShadowDepths& depths) {
  include_on_grid(simd, pass, profile, subpixel_bits, depths);
  // What has no area on a fine grid may have one on a coarse grid.
  if (profile.snap_bits < subpixel_bits)
    include_on_grid(simd, pass, profile, profile.snap_bits, depths);
}

}  // namespace graycard
