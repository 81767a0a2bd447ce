// The kernels of sampling_errors.h.
#include "range/sampling_errors.h"

#include "color/code_table.h"
#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "range/sampling_errors.cpp"
#include <hwy/foreach_target.h>

#include "core/vector_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

using Level = SamplingError::Level;

HWY_INLINE Floats isotropic_lod(const SampledTexture& texture, const TextureCoordinates& at,
                                int i) {
  const auto squared = [&](const BatchFloats& du, const BatchFloats& dv) HWY_ATTR {
    const Floats x = load(&du[i]) * splat(texture.texels->width[0]);
    const Floats y = load(&dv[i]) * splat(texture.texels->height[0]);
    return clamp(x * x + y * y, splat(1e-30F), splat(1e30F));
  };
  return splat(0.5) * log2(at_least(squared(at.du_dx, at.dv_dx), squared(at.du_dy, at.dv_dy))) +
         splat(texture.sampler.lod_bias);
}

HWY_INLINE Floats chosen_lod(Floats exact, Level level, const Profile& profile) {
  if (level == Level::exact) return exact;
  const Floats lowest = exact - splat(profile.lod_below);
  const Floats highest = exact + splat(profile.lod_above);
  if (level == Level::lowest) return lowest;
  if (level == Level::highest) return highest;
  // Just past 0 the minifying filter takes over, and the lowest end has the magnifying one.
  const Floats whole = level == Level::first_whole ? hn::Ceil(lowest) : hn::Floor(highest);
  return clamp(at_least(whole, splat(1e-6F)), lowest, highest);
}

void move_coordinates(const SampledTexture& texture, const TextureCoordinates& at,
                      const SamplingError& error, const Profile& profile, int count,
                      TextureCoordinates& moved, BatchFloats& lods) {
  const TexelStore& texels = *texture.texels;
  const bool anisotropic = texture.sampler.anisotropy > 1;
  const glm::vec2 offset = error.footprint_offset;
  const Floats scale = splat(error.footprint_scale);
  for (int i = 0; i < count; i += lanes) {
    const Floats lod = chosen_lod(isotropic_lod(texture, at, i), error.level, profile);
    store(lod, &lods[i]);
    const Floats coarser_level =
        clamp(hn::Ceil(lod), splat(0), splat(static_cast<float>(texels.level_count - 1)));
    const Floats texel_error = exp2(coarser_level) * splat(profile.texel_error);

    const auto move = [&](const float* from, const float* from_dx, const float* from_dy, float size,
                          int axis, float* to, float* to_dx, float* to_dy) HWY_ATTR {
      const Floats dx = load(from_dx);
      const Floats dy = load(from_dy);
      Floats value = load(from);
      if (error.toward != glm::vec2(0)) {
        const Floats way = dx * splat(error.toward.x) + dy * splat(error.toward.y) +
                           splat(error.toward[axis] * 1e-20F);
        // The last term is the interpolator's: a few last places of a float.
        const Floats by = texel_error / splat(size) + splat(profile.coordinate_error) +
                          hn::Abs(value) * splat(0x1p-21F);
        value = hn::IfThenElse(way < splat(0), value - by, value + by);
      }
      if (anisotropic) {
        value = value + (dx * splat(offset.x) + dy * splat(offset.y)) +
                splat(error.texel_offset[axis] / size);
      }
      store(value, to);
      store(dx * scale, to_dx);
      store(dy * scale, to_dy);
    };
    move(&at.u[i], &at.du_dx[i], &at.du_dy[i], texels.width[0], 0, &moved.u[i], &moved.du_dx[i],
         &moved.du_dy[i]);
    move(&at.v[i], &at.dv_dx[i], &at.dv_dy[i], texels.height[0], 1, &moved.v[i], &moved.dv_dx[i],
         &moved.dv_dy[i]);
  }
}

HWY_INLINE Floats value_error(TexelPrecision precision, const Profile& profile, Floats value) {
  if (precision == TexelPrecision::linear8) {
    // Texels that are all 0 or all 1 filter to exactly that.
    return clamp(splat(8) * at_most(value, splat(1) - value), splat(0),
                 splat(profile.filter_error * code_step));
  }
  // Sixteen fixed bits, each of eight products truncated.
  const Floats fixed_point = splat(profile.filter_error * 0x1p-14F);
  if (precision == TexelPrecision::fine)
    return fixed_point + hn::Abs(value) * splat(profile.shader_error);
  // The slope of the sRGB curve is 2.275 light^(7/12), which this never falls below.
  const Floats root = hn::Sqrt(positive(value));
  const Floats slope =
      at_least(root * (splat(2) + hn::Sqrt(root)) * splat(2.275F / 3), splat(1 / 12.92F));
  return fixed_point + slope * splat(profile.decode_error * code_step);
}

void raise_values(TexelPrecision precision, const Profile& profile, int count,
                  BatchFloats& values) {
  for (int i = 0; i < count; i += lanes) {
    store(load(&values[i]) + value_error(precision, profile, load(&values[i])), &values[i]);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void sample_with_error(Simd simd, const SampledTexture& texture, const TextureCoordinates& at,
                       const SamplingError& error, const Profile& profile, int count,
                       BatchColors& colors) {
  TextureCoordinates moved;
  BatchFloats lods;
  GRAYCARD_KERNEL(simd, move_coordinates)(texture, at, error, profile, count, moved, lods);
  if (texture.sampler.anisotropy > 1 && error.level == SamplingError::Level::exact) {
    sample_texture(simd, texture, moved, count, colors);
  } else {
    sample_texture_at(simd, texture, moved.u, moved.v, lods, count, colors);
  }
}

void add_value_error(Simd simd, TexelPrecision precision, const Profile& profile, int count,
                     BatchFloats& values) {
  GRAYCARD_KERNEL(simd, raise_values)(precision, profile, count, values);
}

}  // namespace graycard
#endif
