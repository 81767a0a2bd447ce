// The kernels of sampling_errors.h.
#include "range/shading/sampling_errors.h"

#include "color/code_table.h"
#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "range/shading/sampling_errors.cpp"
#include <hwy/foreach_target.h>

#include "core/vector_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

using Level = SamplingError::Level;

/// At most this many places along each axis stand for all texels within reach.
constexpr int most_places = 8;

HWY_INLINE bool has_given_lod(const UncertainRead& read) {
  return read.extras != nullptr && read.extras->lod != nullptr;
}

/// With every bias, and before any limit.
HWY_INLINE Floats isotropic_lod(const UncertainRead& read, int i) {
  const TexelStore& texels = *read.texture.texels;
  const SampleExtras extras = read.extras != nullptr ? *read.extras : SampleExtras();
  const auto squared = [&](const BatchFloats& du, const BatchFloats& dv,
                           const BatchFloats* dw) HWY_ATTR {
    const Floats x = load(&du[i]) * splat(texels.width[0]);
    const Floats y = load(&dv[i]) * splat(texels.height[0]);
    const Floats z = dw != nullptr ? load(&(*dw)[i]) * splat(texels.slices[0]) : splat(0);
    return clamp(x * x + y * y + z * z, splat(1e-30F), splat(1e30F));
  };
  const TextureCoordinates& at = read.at;
  Floats lod = extras.lod != nullptr
                   ? load(&(*extras.lod)[i])
                   : splat(0.5) * log2(at_least(squared(at.du_dx, at.dv_dx, extras.dw_dx),
                                                squared(at.du_dy, at.dv_dy, extras.dw_dy)));
  if (extras.bias != nullptr) lod = lod + load(&(*extras.bias)[i]);
  return lod + splat(read.texture.sampler.lod_bias);
}

HWY_INLINE Floats chosen_lod(const UncertainRead& read, Level level, int i) {
  const Floats exact = isotropic_lod(read, i);
  if (level == Level::exact) return exact;
  const Profile& profile = read.profile;
  Floats below = splat(profile.lod_below);
  Floats above = splat(profile.lod_above);
  if (has_given_lod(read)) {
    // A whole level has no fraction to lose.
    below = above = hn::IfThenZeroElse(exact == hn::Floor(exact), splat(profile.given_lod_error));
  }
  const Floats lowest = exact - below;
  const Floats highest = exact + above;
  if (level == Level::lowest) return lowest;
  if (level == Level::highest) return highest;
  // Just past 0 the minifying filter takes over, and the lowest end has the magnifying one.
  const Floats whole = level == Level::first_whole ? hn::Ceil(lowest) : hn::Floor(highest);
  return clamp(at_least(whole, splat(1e-6F)), lowest, highest);
}

HWY_INLINE Floats within_chain(const SampledTexture& texture, Floats lod) {
  const Sampler& sampler = texture.sampler;
  const int last = sampler.mip_filter == MipFilter::none ? 0 : texture.texels->level_count - 1;
  return clamp(clamp(lod, splat(sampler.min_lod), splat(sampler.max_lod)), splat(0),
               splat(static_cast<float>(last)));
}

void move_coordinates(const UncertainRead& read, const SamplingError& error,
                      TextureCoordinates& moved, BatchFloats& lods) {
  const TextureCoordinates& at = read.at;
  const bool anisotropic = read.texture.sampler.anisotropy > 1;
  const glm::vec2 offset = error.footprint_offset;
  const glm::vec2 on_screen = error.in_texture ? glm::vec2(0) : error.toward;
  const Floats scale = splat(error.footprint_scale);
  for (int i = 0; i < read.count; i += lanes) {
    const Floats lod = chosen_lod(read, error.level, i);
    store(lod, &lods[i]);
    const Floats texel_error =
        exp2(hn::Ceil(within_chain(read.texture, lod))) * splat(read.profile.texel_error);

    const auto move = [&](const float* from, const float* from_dx, const float* from_dy, int axis,
                          float* to, float* to_dx, float* to_dy) HWY_ATTR {
      const float size = texels_a_unit(read.texture, axis);
      const Floats dx = load(from_dx);
      const Floats dy = load(from_dy);
      Floats value = load(from);
      if (error.toward != glm::vec2(0)) {
        const Floats way =
            dx * splat(on_screen.x) + dy * splat(on_screen.y) + splat(error.toward[axis] * 1e-20F);
        // The last term is the interpolator's: a few last places of a float.
        const Floats by = texel_error / splat(size) + splat(read.profile.coordinate_error) +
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
    move(&at.u[i], &at.du_dx[i], &at.du_dy[i], 0, &moved.u[i], &moved.du_dx[i], &moved.du_dy[i]);
    move(&at.v[i], &at.dv_dx[i], &at.dv_dy[i], 1, &moved.v[i], &moved.dv_dx[i], &moved.dv_dy[i]);
  }
}

/// That of the footprint's minor axis, from the area of its parallelogram.
HWY_INLINE Floats finest_anisotropic_level(const UncertainRead& read, int i) {
  const TextureCoordinates& at = read.at;
  const TexelStore& texels = *read.texture.texels;
  const Floats area =
      hn::Abs(load(&at.du_dx[i]) * load(&at.dv_dy[i]) - load(&at.du_dy[i]) * load(&at.dv_dx[i])) *
      splat(texels.width[0] * texels.height[0]);
  const Floats major = isotropic_lod(read, i);
  const Floats minor = log2(clamp(area, splat(1e-30F), splat(1e30F))) - major;
  return hn::Floor(clamp(minor, major - log2(splat(read.texture.sampler.anisotropy)), major));
}

/// Returns how many places the batch needs along each axis.
std::array<int, 2> find_places(const UncertainRead& read, Level level,
                               const std::array<BatchFloats, 2>& reach,
                               std::optional<float> least_texels,
                               std::array<TexelPlaces, 2>& places, BatchFloats& lods) {
  std::array<int, 2> counts = {0, 0};
  // Such a filter may give nearly all of its weight to any one of the nearest texels.
  const bool is_anisotropic = read.texture.sampler.anisotropy > 1 && !has_given_lod(read);
  const Floats least_reach = splat(is_anisotropic ? 1 : 0);
  for (int i = 0; i < read.count; i += lanes) {
    const Floats lod =
        is_anisotropic ? finest_anisotropic_level(read, i) : chosen_lod(read, level, i);
    store(lod, &lods[i]);
    const Floats level_scale = exp2(hn::Neg(hn::Floor(within_chain(read.texture, lod))));
    const std::array sizes = {
        at_least(hn::Floor(splat(texels_a_unit(read.texture, 0)) * level_scale), splat(1)),
        at_least(hn::Floor(splat(texels_a_unit(read.texture, 1)) * level_scale), splat(1))};
    const std::array texels = {at_least(load(&reach[0][i]) * sizes[0], least_reach),
                               at_least(load(&reach[1][i]) * sizes[1], least_reach)};
    const auto leaves_texel = [&](const BatchFloats& at, int axis) HWY_ATTR {
      const Floats place = load(&at[i]) * sizes[axis];
      return hn::Floor(place - texels[axis]) < hn::Floor(place + texels[axis]);
    };
    const Mask is_far =
        hn::And(least_texels ? at_least(texels[0], texels[1]) > splat(*least_texels)
                             : hn::Or(leaves_texel(read.at.u, 0), leaves_texel(read.at.v, 1)),
                hn::FirstN(floats, read.count - i));
    for (int axis = 0; axis < 2; ++axis) {
      const Floats at = load(&(axis == 0 ? read.at.u : read.at.v)[i]);
      const Floats radius = hn::IfThenElseZero(is_far, clamp(texels[axis], splat(0), splat(1e6F)));
      const Floats size = sizes[axis];
      const Floats stride = at_least(hn::Ceil(radius * splat(2.0F / (most_places - 2))), splat(1));
      store(at - radius / size, &places[axis].first[i]);
      store(at + radius / size, &places[axis].last[i]);
      store((hn::Floor(at * size - radius - splat(0.5)) + splat(0.5)) / size,
            &places[axis].center[i]);
      store(stride / size, &places[axis].step[i]);
      const Floats needed =
          hn::IfThenElseZero(is_far, hn::Ceil(splat(2) * radius / stride) + splat(2));
      counts[axis] =
          std::max(counts[axis], static_cast<int>(hn::GetLane(hn::MaxOfLanes(floats, needed))));
    }
  }
  return counts;
}

void go_to_place(const TexelPlaces& places, int number, int count, BatchFloats& out) {
  for (int i = 0; i < count; i += lanes) {
    const Floats place =
        load(&places.center[i]) + load(&places.step[i]) * splat(static_cast<float>(number));
    store(clamp(place, load(&places.first[i]), load(&places.last[i])), &out[i]);
  }
}

/// What one code of an sRGB texel is worth at this light. The curve's slope is 2.275 light^(7/12),
/// which this never falls below.
HWY_INLINE Floats srgb_slope(Floats light) {
  const Floats root = hn::Sqrt(positive(light));
  return at_least(root * (splat(2) + hn::Sqrt(root)) * splat(2.275F / 3), splat(1 / 12.92F));
}

void raise_values(const UncertainRead& read, const TexelErrors& errors, int channel,
                  BatchFloats& values) {
  const Profile& profile = read.profile;
  const bool is_encoded = errors.is_encoded && channel < 3;
  const float filter = errors.is_filtered ? profile.filter_error : 0;
  const float coding = channel < 3 ? errors.coding : 0;
  for (int i = 0; i < read.count; i += lanes) {
    const Floats value = load(&values[i]);
    Floats codes = splat(0);
    if (errors.drift > 0) {
      codes = splat(errors.drift) * within_chain(read.texture, isotropic_lod(read, i));
    }
    // Sixteen fixed bits, each of eight products truncated.
    Floats error = splat(filter * 0x1p-14F);
    if (!errors.has_8_bits) {
      if (errors.is_filtered) error = error + hn::Abs(value) * splat(profile.shader_error);
      error = error + splat(coding * code_step) * (is_encoded ? srgb_slope(value) : splat(1));
      if (channel == 3)
        error = error + splat(errors.coding * code_step) * value * (splat(1) - value);
    } else if (is_encoded) {
      error = error + srgb_slope(value) *
                          (at_least(codes, splat(profile.decode_error)) + splat(coding)) *
                          splat(code_step);
    } else {
      // Texels that are all 0 or all 1 filter to exactly that.
      error = clamp(splat(8) * at_most(value, splat(1) - value), splat(0),
                    (codes + splat(filter)) * splat(code_step)) +
              splat(coding * code_step);
    }
    store(value + error, &values[i]);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

namespace {

/// `lods` have every bias in them.
void sample_at_lods(const UncertainRead& read, const TextureCoordinates& at,
                    const BatchFloats& lods, BatchColors& colors) {
  if (read.extras == nullptr)
    return sample_texture_at(read.simd, read.texture, at.u, at.v, lods, read.count, colors);
  SampledTexture texture = read.texture;
  texture.sampler.lod_bias = 0;
  SampleExtras extras = *read.extras;
  extras.lod = &lods;
  extras.bias = nullptr;
  sample_texture(read.simd, texture, at, read.count, colors, nullptr, &extras);
}

}  // namespace

void sample_with_error(const UncertainRead& read, const SamplingError& error, BatchColors& colors) {
  TextureCoordinates moved;
  BatchFloats lods;
  GRAYCARD_KERNEL(read.simd, move_coordinates)(read, error, moved, lods);
  if (read.texture.sampler.anisotropy > 1 && error.level == SamplingError::Level::exact) {
    sample_texture(read.simd, read.texture, moved, read.count, colors, nullptr, read.extras);
  } else {
    sample_at_lods(read, moved, lods, colors);
  }
}

bool include_texels_within(const UncertainRead& read, SamplingError::Level level,
                           const std::array<BatchFloats, 2>& reach,
                           std::optional<float> least_texels, BatchBounds& bounds) {
  std::array<TexelPlaces, 2> places;
  BatchFloats lods;
  const auto [columns, rows] =
      GRAYCARD_KERNEL(read.simd, find_places)(read, level, reach, least_texels, places, lods);
  TextureCoordinates at;
  BatchColors colors;
  for (int row = 0; row < rows; ++row) {
    GRAYCARD_KERNEL(read.simd, go_to_place)(places[1], row, read.count, at.v);
    for (int column = 0; column < columns; ++column) {
      GRAYCARD_KERNEL(read.simd, go_to_place)(places[0], column, read.count, at.u);
      sample_at_lods(read, at, lods, colors);
      for (int i = 0; i < read.count; ++i) {
        if (places[0].first[i] == places[0].last[i] && places[1].first[i] == places[1].last[i])
          continue;
        for (int c = 0; c < read.texture.channels; ++c) {
          bounds.low[c][i] = std::min(bounds.low[c][i], colors[c][i]);
          bounds.high[c][i] = std::max(bounds.high[c][i], colors[c][i]);
        }
      }
    }
  }
  return rows > 0;
}

void add_value_error(const UncertainRead& read, const TexelErrors& errors, int channel,
                     BatchFloats& values) {
  GRAYCARD_KERNEL(read.simd, raise_values)(read, errors, channel, values);
}

}  // namespace graycard
#endif
