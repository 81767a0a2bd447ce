// Texels as the sampler reads them.
#pragma once

#include <array>
#include <cstdint>

#include <span>

#include "color/code_table.h"
#include "color/color.h"
#include "core/large_array.h"
#include "graycard/image.h"

namespace graycard {

struct TexelRead {
  int level;
  int x;
  int y;
  float weight;
  LinearRgba value;  ///< As the filter receives it.
  int slice = 0;
};

/// A mip chain laid out for the sampler. Each level has a border of one texel, copied from its
/// opposite side, so that a bilinear footprint is always two adjacent texels in each of two
/// adjacent rows. The other wrap modes never give the border any weight.
class TexelStore {
 public:
  /// Texels are either decoded once, which makes them four times as large, or on every read. The
  /// sampler returns the same bits for both.
  enum class Layout { floats, codes };

  static constexpr int max_levels = 16;

  /// `levels` are rgba8, rgba16 or rgba32f; only rgba8 can stay as codes. Float texels are made
  /// finite, so that a weight of 0 always removes one.
  TexelStore(std::span<const Image* const> levels, Curve curve, Layout preferred);

  /// Without texels: see lay_out().
  TexelStore() = default;

  /// Adds a level. Returns how many texels all have so far, borders included.
  std::int32_t lay_out(int level_width, int level_height, int level_slices);

  /// The texel at `index`; one in a border is given as the one that it copies.
  TexelRead describe(std::int32_t index, float weight) const;

  int level_count = 0;
  /// By level.
  alignas(64) std::array<float, max_levels> width{};
  alignas(64) std::array<float, max_levels> height{};
  /// The index of texel (0, 0). Rows are width + 2 texels apart.
  alignas(64) std::array<std::int32_t, max_levels> origin{};

  /// Layers, faces, samples or a volume's depth, and how many texels apart they are.
  alignas(64) std::array<float, max_levels> slices{};
  alignas(64) std::array<std::int32_t, max_levels> slice_size{};

  bool is_volume = false;
  bool is_cube = false;  ///< A face's border is copied from its neighbors.
  bool is_integer = false;
  bool is_finite = true;
  bool is_normalized_depth = false;
  int samples = 1;
  /// 4, or 1 for red alone.
  int floats_a_texel = 4;

  /// One of these is set: floats, or four codes a texel.
  LargeArray<float> floats;
  LargeArray<std::int32_t> codes;
  const CodeTable* table = nullptr;
};

}  // namespace graycard
