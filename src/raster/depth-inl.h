// A primitive's depth at a block's samples, and the depth test.
#if defined(GRAYCARD_RASTER_DEPTH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_RASTER_DEPTH_INL_H
#undef GRAYCARD_RASTER_DEPTH_INL_H
#else
#define GRAYCARD_RASTER_DEPTH_INL_H
#endif

#include <bit>
#include <cmath>
#include <limits>

#include "color/rounding-inl.h"
#include "core/lane_bits-inl.h"
#include "raster/depth_tile.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

constexpr BlockOf<float> block_columns = {{0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3}};
constexpr BlockOf<float> block_rows = {{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3}};

/// The corner of the first block that `bounds` touches.
HWY_INLINE PixelPoint first_block(const PixelBox& bounds) {
  return {bounds.left & -block_size, bounds.top & -block_size};
}

HWY_INLINE bool is_biased(const DepthBias& bias) { return bias.constant != 0 || bias.slope != 0; }

/// A depth from 0 to 1 as the buffer holds it: see DepthTile::highest_code.
HWY_INLINE Floats as_stored(Floats depth, float highest_code) {
  return HWY_LIKELY(highest_code == 0) ? depth
                                       : depth_code(depth, highest_code) / splat(highest_code);
}

/// A triangle is small if it spans less than this many subpixels each way. Its edge values then fit
/// 32 bits, and floats are precise enough to set up its depth.
constexpr std::int32_t small_extent = 16 * subpixels;

template <typename T>
struct DepthTerms {
  T at_anchor, along_x, along_y;
};

/// For float, double or vectors. `xs` and `ys` are the anchor, then the second and third vertex, in
/// subpixels from the first; `pixel` is `subpixels` in that type.
template <typename T>
HWY_INLINE DepthTerms<T> depth_terms(const std::array<T, 3>& xs, const std::array<T, 3>& ys,
                                     const std::array<T, 3>& depths, T area, T pixel) {
  const T to_second = depths[1] - depths[0];
  const T to_third = depths[2] - depths[0];
  const T dx = (to_second * ys[2] - to_third * ys[1]) / area;
  const T dy = (to_third * xs[1] - to_second * xs[2]) / area;
  return {depths[0] + (dx * xs[0] + dy * ys[0]), dx * pixel, dy * pixel};
}

/// Set up at a point close to the pixels, so that floats suffice from there. A primitive has the
/// same depths on every path, so that drawing it again passes an `equal` test.
class DepthPlane {
 public:
  HWY_INLINE explicit DepthPlane(const DepthTerms<float>& terms)
      : depth_(splat(terms.at_anchor)), dx_(splat(terms.along_x)), dy_(splat(terms.along_y)) {}

  HWY_INLINE DepthPlane(const Primitive& primitive, PixelPoint anchor, const DepthBias& bias,
                        float highest_code)
      : DepthPlane(is_small(primitive) ? set_up<float>(primitive, anchor, bias, highest_code)
                                       : set_up<double>(primitive, anchor, bias, highest_code)) {}

  /// `x` and `y` are pixels from the anchor.
  HWY_INLINE Floats at(Floats x, Floats y) const { return saturate(depth_ + (dx_ * x + dy_ * y)); }

 private:
  static bool is_small(const Primitive& primitive) {
    const auto& [a, b, c] = primitive.vertices;
    return std::max({a.x, b.x, c.x}) - std::min({a.x, b.x, c.x}) < small_extent &&
           std::max({a.y, b.y, c.y}) - std::min({a.y, b.y, c.y}) < small_extent;
  }

  template <typename T>
  HWY_INLINE static DepthTerms<float> set_up(const Primitive& primitive, PixelPoint anchor,
                                             const DepthBias& bias, float highest_code) {
    const auto& [a, b, c] = primitive.vertices;
    auto [depth, dx, dy] =
        depth_terms<T>({T(anchor.x * subpixels - a.x), T(b.x - a.x), T(c.x - a.x)},
                       {T(anchor.y * subpixels - a.y), T(b.y - a.y), T(c.y - a.y)},
                       {a.depth, b.depth, c.depth}, T(signed_area(a, b, c)), subpixels);
    if (is_biased(bias) && primitive.shape == Shape::triangle) {
      const auto greatest = std::bit_cast<std::uint32_t>(std::max({a.depth, b.depth, c.depth}));
      const T unit = highest_code > 0 ? 1 / (highest_code + 1)
                                      : std::bit_cast<float>(greatest & 0x7f800000) * 0x1p-23F;
      const T offset = bias.constant * unit + bias.slope * std::max(std::abs(dx), std::abs(dy));
      const bool is_clamped =
          bias.clamp > 0 ? offset > bias.clamp : bias.clamp < 0 && offset < bias.clamp;
      depth += is_clamped ? bias.clamp : offset;
    }
    return {static_cast<float>(depth), static_cast<float>(dx), static_cast<float>(dy)};
  }

  Floats depth_, dx_, dy_;
};

/// Depths from 0 to 1 are ordered as their bits are, so each of the eight tests asks whether the
/// difference of the bits lies in a range. Shifting the range to start at the least integer makes
/// that one comparison.
class DepthComparison {
 public:
  HWY_INLINE explicit DepthComparison(DepthTest test) {
    constexpr std::uint32_t far = 1U << 30;
    // The first difference that passes and how many do, in DepthTest's order.
    static constexpr std::array<std::array<std::uint32_t, 2>, 8> ranges = {{{-far, far},
                                                                            {-far, far + 1},
                                                                            {1, far},
                                                                            {0, far},
                                                                            {0, 1},
                                                                            {1, -1U},
                                                                            {-far, 2 * far},
                                                                            {0, 0}}};
    const auto [first, count] = ranges[static_cast<int>(test)];
    constexpr std::uint32_t least = 1U << 31;
    shift_ = hn::Set(words, least - first);
    limit_ = splat_int(static_cast<std::int32_t>(least + count));
  }

  HWY_INLINE Mask passes(Floats depth, Floats stored) const {
    const auto difference = hn::BitCast(words, depth) - hn::BitCast(words, stored);
    return as_mask(hn::BitCast(ints, difference + shift_) < limit_);
  }

 private:
  static constexpr hn::ScalableTag<std::uint32_t> words{};

  hn::Vec<hn::ScalableTag<std::uint32_t>> shift_;
  Ints limit_;
};

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
