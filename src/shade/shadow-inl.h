// Percentage-closer filtering (Reeves, Salesin and Cook, "Rendering Antialiased Shadows with Depth
// Maps", 1987).
#if defined(GRAYCARD_SHADE_SHADOW_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_SHADE_SHADOW_INL_H
#undef GRAYCARD_SHADE_SHADOW_INL_H
#else
#define GRAYCARD_SHADE_SHADOW_INL_H
#endif

#include "core/vector3-inl.h"
#include "shade/lighting.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

/// The share of the light that reaches each point, from 0 to 1.
HWY_NOINLINE inline Floats unshadowed(const ShadowMap& map, const Floats3& position,
                                      const Floats3& to_light) {
  const Floats3 point = position + to_light * splat(map.offset);
  const auto row = [&](int r) HWY_ATTR {
    const glm::mat4& m = map.screen_from_shading;
    return dot(splat(glm::vec3(m[0][r], m[1][r], m[2][r])), point) + splat(m[3][r]);
  };
  const Floats w = row(3);
  const Floats depth = at_most(row(2) / w, splat(1));

  // n x n bilinear comparisons a texel apart read n + 1 texels a side, and weight only the
  // outermost.
  const int n = map.filter;
  const Floats size = splat(static_cast<float>(map.size));
  const auto start = [&](int r) HWY_ATTR {
    return clamp(row(r) / w - splat(0.5F * static_cast<float>(n)), splat(-16), size);
  };
  const auto weight = [n](int tap, Floats fraction) HWY_ATTR {
    if (n == 0 || (tap > 0 && tap < n)) return splat(1);
    return tap == 0 ? splat(1) - fraction : fraction;
  };
  const auto in_map = [&](Floats index)
                          HWY_ATTR { return hn::And(index >= splat(0), index < size); };
  const auto index_of = [&](Floats index)
                            HWY_ATTR { return truncate(clamp(index, splat(0), size - splat(1))); };

  const Floats x = start(0);
  const Floats y = start(1);
  Floats blocked = splat(0);
  for (int down = 0; down <= n; ++down) {
    const Floats texel_y = hn::Floor(y) + splat(static_cast<float>(down));
    const Ints row_start = index_of(texel_y) * splat_int(map.size);
    Floats in_row = splat(0);
    for (int across = 0; across <= n; ++across) {
      const Floats texel_x = hn::Floor(x) + splat(static_cast<float>(across));
      const Floats stored = hn::GatherIndex(floats, map.depth, row_start + index_of(texel_x));
      in_row = in_row + hn::IfThenElseZero(hn::And(in_map(texel_x), depth > stored),
                                           weight(across, x - hn::Floor(x)));
    }
    blocked =
        blocked + hn::IfThenElseZero(in_map(texel_y), in_row * weight(down, y - hn::Floor(y)));
  }
  const Floats lit = positive(splat(1) - blocked / splat(static_cast<float>(n == 0 ? 1 : n * n)));
  return hn::IfThenElse(w > splat(0), lit, splat(1));
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
