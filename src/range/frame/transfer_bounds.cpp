#include "range/frame/transfer_bounds.h"

#include <cstdlib>

#include "core/execution.h"
#include "range/frame/target.h"
#include "range/raster/rasterizers.h"
#include "render/transfers.h"
#include "texture/mip_chain.h"

namespace graycard {
namespace {

using BoundsRow = std::array<Bounds, tile_size>;

/// Where in its source a GPU may read: at the place, and unless that is a texel's center, beside
/// it.
std::vector<glm::vec2> read_offsets(const Blit& blit, const Profile& profile) {
  std::vector<glm::vec2> offsets = {glm::vec2(0)};
  // A place halfway between texels has few enough bits for any filter.
  const auto is_plain = [&](int axis) {
    const int from = std::abs(blit.source[axis + 2] - blit.source[axis]);
    const int to = std::abs(blit.target[axis + 2] - blit.target[axis]);
    return from == to || (from == 2 * to && blit.filter == Filter::linear);
  };
  if (is_plain(0) && is_plain(1)) return offsets;
  for (const SubpixelPoint way : diagonals) {
    const glm::vec2 size(std::max(blit.source[0], blit.source[2]),
                         std::max(blit.source[1], blit.source[3]));
    offsets.push_back(glm::vec2(way.x, way.y) *
                      (profile.texel_error + profile.coordinate_error * size));
  }
  return offsets;
}

/// Widens a row of a mip level by the filters other than the bilinear one.
void include_other_halvings(Simd simd, const Blit& blit, const PlaneBounds& source,
                            PixelPoint start, int count, BoundsRow& row) {
  const int width = blit.source[2];
  const int height = blit.source[3];
  std::array<std::array<Bounds, 3 * tile_size>, 3> above;
  for (int y = 0; y < 3 && 2 * start.y + y < height; ++y) {
    for (int x = 0; x <= 2 * count && 2 * start.x + x < width; x += tile_size) {
      source.read(simd, 0, {2 * start.x + x, 2 * start.y + y},
                  bit_range(0, std::min(tile_size, width - 2 * start.x - x)), &above[y][x]);
    }
  }
  for (const Halving halving : {Halving::area, Halving::pairs}) {
    const MipWeights down = mip_weights(height, start.y, halving);
    for (int i = 0; i < count; ++i) {
      const MipWeights across = mip_weights(width, start.x + i, halving);
      Bounds sum = {Float4{}, Float4{}};
      for (int tap = 0; tap < down.count * across.count; ++tap) {
        const int x = tap % across.count;
        const int y = tap / across.count;
        const auto weight = static_cast<float>(across.weights[x] * down.weights[y]);
        sum = {sum.low + above[y][2 * i + x].low * weight,
               sum.high + above[y][2 * i + x].high * weight};
      }
      row[i] = hull(row[i], sum);
    }
  }
}

}  // namespace

bool is_one_to_one(const Blit& blit) {
  const auto extent = [](const std::array<int, 4>& box) {
    return std::pair(std::abs(box[2] - box[0]), std::abs(box[3] - box[1]));
  };
  return extent(blit.source) == extent(blit.target) && !blit.source_depth;
}

void bound_copy(const Copy& copy, const PixelBox& area, ImageBounds& images) {
  const PlaneBounds from = images.to_read(copy.from);
  const PlaneBounds to = images.to_write(copy.to);
  run_copy(copy, from.low, to.low, area);
  run_copy(copy, from.high, to.high, area);
}

void bound_blit(Simd simd, const Profile& profile, const BlitPass& blit, const PixelBox& area,
                ImageBounds& images) {
  const ViewBounds& ends = images.refresh(simd, *blit.texels);
  const PlaneBounds from = images.to_read(blit.from);
  const PlaneBounds to = images.to_write(blit.to);
  const Target target(Storage(blit.to.format), profile, false);
  const std::vector<glm::vec2> offsets = read_offsets(blit, profile);
  const bool has_other_filters =
      blit.generates_mipmap && !blit.source_depth && profile.mip_error > 0 && offsets.size() > 1;
  const bool filters = blit.filter == Filter::linear && !is_one_to_one(blit);
  const bool converts = filters || blit.from.format != blit.to.format;
  // In steps of the target, beside its own rounding.
  float more_steps = blit.from.format.is_srgb() ? profile.decode_error : 0;
  if (filters)
    more_steps =
        blit.generates_mipmap || offsets.size() == 1 ? profile.mip_error : profile.filter_error;

  parallel_for_ranges(area.height(), 16, [&](std::size_t begin, std::size_t end) {
    BatchBounds read{};
    BoundsRow row;
    for (int y = area.top + static_cast<int>(begin); y < area.top + static_cast<int>(end); ++y) {
      for (int left = area.left; left < area.right; left += tile_size) {
        const int count = std::min(tile_size, area.right - left);
        for (const glm::vec2& offset : offsets) {
          sample_for_blit(simd, blit, ends.low, {left, y}, count, read.low, offset);
          sample_for_blit(simd, blit, ends.high, {left, y}, count, read.high, offset);
          for (int i = 0; i < count; ++i) {
            const Bounds here = bounds_at(read, i);
            row[i] = &offset == offsets.data() ? here : target.joined(row[i], here);
          }
        }
        if (has_other_filters) include_other_halvings(simd, blit, from, {left, y}, count, row);
        for (int i = 0; converts && i < count; ++i) row[i] = target.to_write(row[i], more_steps);
        to.write(simd, 0, {left, y}, bit_range(0, count), row.data());
      }
    }
  });
}

}  // namespace graycard
