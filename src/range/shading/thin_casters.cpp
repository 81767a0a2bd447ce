#include "range/shading/thin_casters.h"

#include <limits>
#include <memory>

#include "core/execution.h"
#include "range/raster/rasterizers.h"
#include "range/raster/visibility.h"

namespace graycard {
namespace {

PixelSet near_thin_primitives(const Visibility::Job& job) {
  const PixelBox& map = job.viewport.scissor;
  PixelSet texels(map.right, map.bottom);
  for (const Slice& slice : job.slices) {
    for (const Primitive& primitive : slice.list.primitives) {
      if (is_sliver(primitive, job.profile.position_error) || is_needle(primitive))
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

void include_on_grid(Simd simd, const DrawPass& pass, const Profile& profile, int snap_bits,
                     std::span<float> depths) {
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
    for (std::size_t i = begin; i < end; ++i) {
      const PixelPoint origin = wanted.grid().origin(tiles[i]);
      visibility->start(job, origin, wanted.tile(tiles[i]));
      while (visibility->advance()) {
        for (const Fragment& fragment : visibility->fragments()) {
          const Piece& piece = visibility->piece_of(fragment);
          if (!piece.is_sliver && fragment.covered.certain != 0) continue;
          const std::size_t row = origin.y + fragment.pixel / tile_size;
          float& depth = depths[row * pass.area.right + origin.x + fragment.pixel % tile_size];
          depth = std::min(depth, nearest_depth(piece, fragment.pixel));
        }
      }
    }
  });
}

}  // namespace

void include_thin_casters(Simd simd, const DrawPass& pass, const Profile& profile,
                          std::span<float> depths) {
  include_on_grid(simd, pass, profile, subpixel_bits, depths);
  // What has no area on a fine grid may have one on a coarse grid.
  if (profile.snap_bits < subpixel_bits)
    include_on_grid(simd, pass, profile, profile.snap_bits, depths);
}

}  // namespace graycard
