#include "range/shading/thin_casters.h"

#include <limits>
#include <memory>

#include "core/execution.h"
#include "range/raster/rasterizers.h"
#include "range/raster/visibility.h"

namespace graycard {
namespace {

/// Up to a texel thick. Snapping changes such a triangle's slope, and with that its bias.
PixelSet near_thin_primitives(const Visibility::Job& job) {
  const PixelBox& map = job.viewport.scissor;
  PixelSet texels(map.right, map.bottom);
  for (const Slice& slice : job.slices) {
    for (const Primitive& primitive : slice.list.primitives) {
      if (is_sliver(primitive, subpixels / 4) || is_needle(primitive))
        texels.add(intersection(pixel_bounds(primitive, job.viewport.samples), map));
    }
  }
  return texels;
}

float nearest_depth(const Piece& piece, int pixel) {
  if (!piece.is_sliver) return piece.depth_at(pixel, 0).least;
  // Snapping decides a sliver's slope, so its bias may be next to nothing.
  const auto& [a, b, c] = piece.source.primitive->vertices;
  const int row = pixel / tile_size;
  const double error =
      (std::abs(piece.depth.y) + std::abs(piece.depth.z)) * piece.reach / subpixels;
  const double depth = glm::dot(piece.depth, glm::dvec3(1, pixel % tile_size, row)) - error;
  return std::clamp(static_cast<float>(depth), std::min({a.depth, b.depth, c.depth}),
                    std::max({a.depth, b.depth, c.depth}));
}

void include_tile(const Visibility::Job& job, PixelPoint origin, const TileBits& wanted,
                  Visibility& visibility, const ShadowDepths& depths) {
  const auto index_of = [&](int pixel) {
    const std::size_t row = origin.y + pixel / tile_size;
    return row * job.pass.area.right + origin.x + pixel % tile_size;
  };
  // No alpha is known here, so a mask would count as a hole.
  TileBits unmasked = wanted;
  visibility.start(job, origin, wanted);
  while (visibility.advance()) {
    for (const Fragment& fragment : visibility.fragments()) {
      const Piece& piece = visibility.piece_of(fragment);
      visibility.settle(fragment, ~0U, nullptr);
      if (job.handlings[piece.state].drops)
        unmasked[fragment.pixel / tile_size] &= ~(std::uint64_t{1} << fragment.pixel % tile_size);
      if (!piece.is_sliver && fragment.covered.certain != 0) continue;
      float& darkest = depths.darkest[index_of(fragment.pixel)];
      darkest = std::min(darkest, nearest_depth(piece, fragment.pixel));
    }
  }
  for_each_pixel(unmasked, [&](int pixel) {
    const std::size_t i = index_of(pixel);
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
  bins.fill(simd, casters.draws, viewport, std::numeric_limits<std::uint64_t>::max());
  const VertexSlack slack = {std::vector<glm::dvec2>(casters.draws.size()),
                             std::vector<float>(casters.draws.size())};
  std::vector<Handling> handlings;
  handlings.reserve(casters.states.size());
  for (const DrawState& state : casters.states) handlings.emplace_back(state, pass, pass.area);
  const Visibility::Job job = {
      {pass, viewport, slack, profile, true}, 0, bins.slices(), handlings, true, nullptr, false};

  const PixelSet wanted = near_thin_primitives(job);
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
