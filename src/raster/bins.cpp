#include "raster/bins.h"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "core/execution.h"
#include "raster/edges.h"

namespace graycard {
namespace {

/// Enough slices to keep every thread busy to the end, but each worth a task.
constexpr std::uint64_t slices_a_thread = 16;
constexpr std::uint64_t least_slice_primitives = 1024;

class Budget {
 public:
  explicit Budget(std::uint64_t bytes) : limit_(bytes) {}
  void spend(std::uint64_t bytes) { spent_ += bytes; }
  bool exceeded() const { return spent_ > limit_; }

 private:
  std::uint64_t limit_;
  std::atomic<std::uint64_t> spent_ = 0;
};

struct Placement {
  std::uint32_t tile;
  std::uint32_t primitive;
};

/// Fills one slice.
class SliceBinner {
 public:
  SliceBinner(Simd simd, const Viewport& viewport, Budget& budget, Slice& slice)
      : viewport_(viewport),
        grid_(viewport.scissor),
        budget_(budget),
        slice_(slice),
        assembler_(simd, viewport, slice.list) {
    slice.list.clear();
    placements_.reserve(slice.entries.size());
  }

  /// Adds the draw's clusters that start from its primitive `begin` up to `end`.
  void add(const Draw& draw, std::uint32_t number, std::uint64_t begin, std::uint64_t end) {
    assembler_.begin_draw(draw, number);
    const auto clusters_before = [](std::uint64_t n) {
      return (n + cluster_primitives - 1) / cluster_primitives;
    };
    const std::vector<Primitive>& primitives = slice_.list.primitives;
    for (auto i = clusters_before(begin); i < clusters_before(end) && !budget_.exceeded(); ++i) {
      const std::uint64_t bytes_before = bytes();
      const std::size_t first = primitives.size();
      assembler_.add_cluster(i);
      for (std::size_t added = first; added < primitives.size(); ++added) place(added);
      budget_.spend(bytes() - bytes_before);
    }
  }

  /// A counting sort by tile, which is stable.
  void finish() {
    // Counts go two entries ahead: summing moves them one back, and placing moves them home.
    std::vector<std::uint32_t>& starts = slice_.starts;
    starts.assign(grid_.count() + 2, 0);
    for (const Placement& placement : placements_) ++starts[placement.tile + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    slice_.entries.resize(placements_.size());
    for (const Placement& placement : placements_) {
      slice_.entries[starts[placement.tile + 1]++] = placement.primitive;
    }
  }

 private:
  std::uint64_t bytes() const {
    return slice_.list.bytes() + placements_.size() * (sizeof(Placement) + sizeof(std::uint32_t));
  }

  void place(std::size_t index) {
    const Primitive& primitive = slice_.list.primitives[index];
    const PixelBox pixels =
        intersection(pixel_bounds(primitive, viewport_.samples), assembler_.scissor());
    const auto tile_of = [](int pixel) {
      return static_cast<int>(static_cast<unsigned>(pixel) / tile_size);
    };
    const PixelBox tiles = {tile_of(pixels.left), tile_of(pixels.top),
                            tile_of(pixels.right - 1) + 1, tile_of(pixels.bottom - 1) + 1};
    if (tiles.width() * tiles.height() <= 2) {
      place_in(tiles.left, tiles.top, index);
      if (tiles.width() * tiles.height() == 2) place_in(tiles.right - 1, tiles.bottom - 1, index);
    } else if (primitive.shape == Shape::triangle) {
      place_where_inside(triangle_edges(primitive), tiles, index);
    } else {
      place_where_inside(quad_edges(primitive), tiles, index);
    }
  }

  template <std::size_t count>
  void place_where_inside(const std::array<Edge, count>& edges, const PixelBox& tiles,
                          std::size_t index) {
    for (int row = tiles.top; row < tiles.bottom; ++row) {
      for (int column = tiles.left; column < tiles.right; ++column) {
        const PixelBox tile = tile_box({column * tile_size, row * tile_size});
        if (std::none_of(edges.begin(), edges.end(),
                         [&](const Edge& edge) { return edge.excludes(tile); })) {
          place_in(column, row, index);
        }
      }
    }
  }

  void place_in(int column, int row, std::size_t index) {
    placements_.push_back(
        {static_cast<std::uint32_t>(grid_.number(column, row)), static_cast<std::uint32_t>(index)});
  }

  const Viewport& viewport_;
  TileGrid grid_;
  Budget& budget_;
  Slice& slice_;
  std::vector<Placement> placements_;
  Assembler assembler_;
};

}  // namespace

bool Bins::fill(Simd simd, std::span<const Draw> draws, const Viewport& viewport,
                std::uint64_t budget) {
  std::vector<std::uint64_t>& before = primitives_before_;
  before.assign(1, 0);
  for (const Draw& draw : draws) before.push_back(before.back() + draw.mesh->primitive_count);
  const std::uint64_t total = before.back();
  const std::uint64_t most_slices = slices_a_thread * thread_count({});
  slices_.resize(std::clamp<std::uint64_t>(total / least_slice_primitives, 1, most_slices));

  Budget shared_budget(budget);
  parallel_for_each(slices_.size(), [&](std::size_t i) {
    const std::uint64_t begin = total * i / slices_.size();
    const std::uint64_t end = total * (i + 1) / slices_.size();
    SliceBinner binner(simd, viewport, shared_budget, slices_[i]);
    std::size_t draw = std::upper_bound(before.begin(), before.end(), begin) - before.begin() - 1;
    for (; before[draw] < end; ++draw) {
      binner.add(draws[draw], static_cast<std::uint32_t>(draw),
                 std::max(begin, before[draw]) - before[draw],
                 std::min(end, before[draw + 1]) - before[draw]);
    }
    binner.finish();
  });
  if (!shared_budget.exceeded()) return true;
  slices_.clear();
  return false;
}

}  // namespace graycard
