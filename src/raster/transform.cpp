// The vertex kernel.
#include "raster/transform.h"

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/transform.cpp"
#include <hwy/foreach_target.h>

#include "core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

constexpr hn::ScalableTag<double> doubles;
constexpr hn::Rebind<float, hn::ScalableTag<double>> narrow_floats;
constexpr hn::Rebind<std::int32_t, hn::ScalableTag<double>> narrow_ints;
using Doubles = hn::Vec<hn::ScalableTag<double>>;

HWY_INLINE Doubles wide(double value) { return hn::Set(doubles, value); }

HWY_INLINE Doubles to_subpixels(Doubles pixels, double addend) {
  return (pixels * wide(subpixels) + wide(addend)) - wide(addend);
}

template <bool has_w>
void transform_as(const Cluster& cluster, const glm::dmat4 m, double addend, ScreenVertices& out) {
  const float* xs = cluster.coordinates[0].data();
  const float* ys = cluster.coordinates[1].data();
  const float* zs = cluster.coordinates[2].data();
  const std::size_t count = cluster.coordinates[0].size();
  for (std::size_t i = 0; i < count; i += hn::Lanes(doubles)) {
    const Doubles px = hn::PromoteTo(doubles, hn::LoadU(narrow_floats, xs + i));
    const Doubles py = hn::PromoteTo(doubles, hn::LoadU(narrow_floats, ys + i));
    const Doubles pz = hn::PromoteTo(doubles, hn::LoadU(narrow_floats, zs + i));
    const auto row = [&](int r) HWY_ATTR {
      Doubles last = wide(m[3][r]);
      if (has_w) last = last * hn::PromoteTo(doubles, hn::LoadU(narrow_floats, &cluster.w[i]));
      return (wide(m[0][r]) * px + wide(m[1][r]) * py) + (wide(m[2][r]) * pz + last);
    };
    const Doubles x = row(0);
    const Doubles y = row(1);
    const Doubles z = row(2);
    const Doubles w = row(3);

    const Doubles reach = w * wide(guard_band);
    const auto usable = hn::And(w > wide(least_w), w < wide(1 / least_w));
    const auto inside = hn::And(hn::And(hn::And(z >= wide(0), z <= w), usable),
                                hn::And(hn::Abs(x) <= reach, hn::Abs(y) <= reach));
    const Doubles inverse_w = hn::IfThenElseZero(inside, wide(1) / w);
    const Doubles snapped_x =
        hn::IfThenElse(inside, to_subpixels(x * inverse_w, addend), wide(ScreenVertices::outside));
    const Doubles snapped_y = hn::IfThenElseZero(inside, to_subpixels(y * inverse_w, addend));
    hn::StoreU(hn::DemoteTo(narrow_ints, snapped_x), narrow_ints, &out.x[i]);
    hn::StoreU(hn::DemoteTo(narrow_ints, snapped_y), narrow_ints, &out.y[i]);
    hn::StoreU(hn::DemoteTo(narrow_floats, z * inverse_w), narrow_floats, &out.depth[i]);
    hn::StoreU(hn::DemoteTo(narrow_floats, inverse_w), narrow_floats, &out.inverse_w[i]);
  }
}

void transform(const Cluster& cluster, const glm::dmat4& m, double addend, ScreenVertices& out) {
  (cluster.w.empty() ? transform_as<false> : transform_as<true>)(cluster, m, addend, out);
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void transform_cluster(Simd simd, const Cluster& cluster, const glm::dmat4& screen_from_mesh,
                       int snap_bits, ScreenVertices& vertices) {
  GRAYCARD_KERNEL(simd, transform)(cluster, screen_from_mesh, snapping_addend(snap_bits), vertices);
}

std::optional<ScreenVertex> snap(const glm::dvec4& position, int bits) {
  if (!(position.w > least_w && position.w < 1 / least_w)) return std::nullopt;
  const double inverse_w = 1 / position.w;
  const auto to_subpixels = [&](double value) {
    const double pixels = std::clamp<double>(value * inverse_w, -guard_band, guard_band);
    return static_cast<std::int32_t>((pixels * subpixels + snapping_addend(bits)) -
                                     snapping_addend(bits));
  };
  return ScreenVertex{to_subpixels(position.x), to_subpixels(position.y),
                      static_cast<float>(std::clamp(position.z * inverse_w, 0.0, 1.0)),
                      static_cast<float>(inverse_w)};
}

}  // namespace graycard
#endif
