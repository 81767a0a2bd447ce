// Level of detail, the choice of levels, and anisotropy as in the Vulkan specification's example.
#include "texture/sampler.h"

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "texture/sampler.cpp"
#include <hwy/foreach_target.h>

#include "texture/byte_decoder-inl.h"
#include "texture/taps-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

constexpr int vectors_a_batch = batch_size / lanes;

/// What a batch reads. Finding all of it first lets the loads that follow overlap.
struct Reads {
  std::array<Footprints, vectors_a_batch> fine, coarse;
  BatchFloats coarse_weight;
  std::array<bool, vectors_a_batch> needs_coarse;
};

/// The levels that a vector of fragments reads, and how.
struct LevelChoice {
  HWY_INLINE LevelChoice(const TexelStore& texels, const Sampler& sampler, Floats unclamped) {
    const int last_level = sampler.mip_filter == MipFilter::none ? 0 : texels.level_count - 1;
    const Mask mag_nearest = mask_of(sampler.mag_filter == Filter::nearest ? all_lanes : 0);
    const Mask min_nearest = mask_of(sampler.min_filter == Filter::nearest ? all_lanes : 0);
    const Mask minified = unclamped > splat(0);
    nearest = hn::Or(hn::And(minified, min_nearest), hn::AndNot(minified, mag_nearest));
    Floats lod = clamp(unclamped, splat(0), splat(static_cast<float>(last_level)));
    if (sampler.mip_filter == MipFilter::nearest) lod = hn::Neg(hn::Floor(splat(0.5) - lod));
    fine = truncate(lod);
    coarse = hn::Min(fine + splat_int(1), splat_int(last_level));
    coarse_weight = lod - to_floats(fine);
  }

  Ints fine, coarse;
  Floats coarse_weight;
  Mask nearest;
};

template <bool ever_nearest>
void plan_reads(const TexelStore& texels, const Sampler sampler, const BatchFloats& u,
                const BatchFloats& v, const BatchFloats& lods, int count, Reads& reads) {
  for (int i = 0, n = 0; i < count; i += lanes, ++n) {
    const LevelChoice levels(texels, sampler, load(&lods[i]));
    const Floats folded_u = fold(load(&u[i]), sampler.wrap[0]);
    const Floats folded_v = fold(load(&v[i]), sampler.wrap[1]);

    find_footprints<ever_nearest>(texels, sampler, folded_u, folded_v, levels.fine, levels.nearest,
                                  reads.fine[n]);
    reads.needs_coarse[n] = any(levels.coarse_weight > splat(0));
    if (!reads.needs_coarse[n]) continue;
    find_footprints<ever_nearest>(texels, sampler, folded_u, folded_v, levels.coarse,
                                  levels.nearest, reads.coarse[n]);
    store(levels.coarse_weight, &reads.coarse_weight[i]);
  }
}

template <typename Fetcher, typename... Setup>
HWY_NOINLINE void read(const SampledTexture& texture, const Reads& reads, int count,
                       BatchColors& colors, const Setup&... setup) {
  const Fetcher fetcher{setup...};
  const TexelStore& texels = *texture.texels;
  const int channels = texture.channels;
  for (int i = 0, n = 0; i < count; i += lanes, ++n) {
    Floats4 color = fetcher.fetch(texels, channels, reads.fine[n]);
    if (reads.needs_coarse[n]) {
      color = lerp(color, fetcher.fetch(texels, channels, reads.coarse[n]),
                   load(&reads.coarse_weight[i]));
    }
    store4(color, colors, i);
  }
}

void report_first(const TexelStore& texels, const Reads& reads, std::vector<TexelRead>& out) {
  const auto add_level = [&](const Footprints& at, float share) {
    for (int corner = 0; corner < 4; ++corner) {
      const bool right = corner % 2 == 1;
      const bool bottom = corner >= 2;
      const float weight = share * (right ? at.across[0] : 1 - at.across[0]) *
                           (bottom ? at.down[0] : 1 - at.down[0]);
      if (weight > 0)
        out.push_back(texels.describe((bottom ? at.bottom : at.top)[0] + corner % 2, weight));
    }
  };
  const float coarse = reads.needs_coarse[0] ? reads.coarse_weight[0] : 0;
  add_level(reads.fine[0], 1 - coarse);
  if (coarse > 0) add_level(reads.coarse[0], coarse);
}

void filter_by_taps(const SampledTexture& texture, const SampleExtras& extras, const BatchFloats& u,
                    const BatchFloats& v, const BatchFloats& lod, int count, BatchColors& colors,
                    SampleReport* report) {
  for (int i = 0; i < count; i += lanes) {
    const auto taps_in = [&](Ints level, Mask nearest, float share) HWY_ATTR {
      const Taps taps(texture, extras, load(&u[i]), load(&v[i]), i, level, nearest);
      if (report != nullptr && i == 0) taps.report(share, report->first_texels);
      return extras.gather ? taps.gathered(*extras.gather) : taps.filtered();
    };
    if (extras.gather) {
      store4(taps_in(splat_int(0), mask_of(0), 1), colors, i);
      continue;
    }
    const LevelChoice levels(*texture.texels, texture.sampler, load(&lod[i]));
    const float coarse_share = hn::GetLane(levels.coarse_weight);
    Floats4 color = taps_in(levels.fine, levels.nearest, 1 - coarse_share);
    if (any(levels.coarse_weight > splat(0))) {
      color =
          mixed(color, taps_in(levels.coarse, levels.nearest, coarse_share), levels.coarse_weight);
    }
    store4(color, colors, i);
  }
}

void filter(const SampledTexture& texture, const BatchFloats& u, const BatchFloats& v,
            const BatchFloats& lod, int count, BatchColors& colors, SampleReport* report,
            const SampleExtras* extras) {
  if (extras != nullptr && needs_taps(texture, *extras)) {
    return filter_by_taps(texture, *extras, u, v, lod, count, colors, report);
  }
  const TexelStore& texels = *texture.texels;
  const Sampler& sampler = texture.sampler;
  Reads reads;
  if (sampler.mag_filter == Filter::linear && sampler.min_filter == Filter::linear) {
    plan_reads<false>(texels, sampler, u, v, lod, count, reads);
  } else {
    plan_reads<true>(texels, sampler, u, v, lod, count, reads);
  }
  if (report != nullptr) report_first(texels, reads, report->first_texels);

  if (texels.floats) return read<FloatFetcher>(texture, reads, count, colors);
#if HWY_TARGET == HWY_AVX3
  if (ByteDecoder::is_supported() && texture.channels > 1 &&
      texels.table->curve != Curve::linear()) {
    return read<ByteDecoder>(texture, reads, count, colors, *texels.table);
  }
#endif
  read<CodeFetcher>(texture, reads, count, colors);
}

/// The square of a difference's length in texels, kept positive and finite.
HWY_INLINE Floats texels_squared(const TexelStore& texels, const float* du, const float* dv) {
  const Floats x = load(du) * splat(texels.width[0]);
  const Floats y = load(dv) * splat(texels.height[0]);
  return clamp(x * x + y * y, splat(1e-30F), splat(1e30F));
}

HWY_INLINE Floats lod_of(Floats length_squared, const Sampler& sampler) {
  return splat(0.5) * log2(length_squared) + splat(sampler.lod_bias);
}

/// The shader's own bias and limit, and the sampler's limits.
void limit_lod(const Sampler& sampler, const SampleExtras& extras, int count, BatchFloats& lods) {
  for (int i = 0; i < count; i += lanes) {
    Floats lod = load(&lods[i]);
    Floats least = splat(sampler.min_lod);
    if (extras.bias != nullptr) lod = lod + load(&(*extras.bias)[i]);
    if (extras.least_lod != nullptr) least = at_least(load(&(*extras.least_lod)[i]), least);
    store(clamp(lod, least, splat(sampler.max_lod)), &lods[i]);
  }
}

void filter_isotropic(const SampledTexture& texture, const TextureCoordinates& at, int count,
                      BatchColors& colors, BatchFloats& lod, SampleReport* report,
                      const SampleExtras* extras) {
  const TexelStore& texels = *texture.texels;
  const BatchFloats* given = extras != nullptr ? extras->lod : nullptr;
  const bool has_depth = extras != nullptr && extras->dw_dx != nullptr;
  for (int i = 0; given != nullptr && i < count; i += lanes) {
    store(load(&(*given)[i]) + splat(texture.sampler.lod_bias), &lod[i]);
  }
  for (int i = 0; given == nullptr && i < count; i += lanes) {
    Floats along_x = texels_squared(texels, &at.du_dx[i], &at.dv_dx[i]);
    Floats along_y = texels_squared(texels, &at.du_dy[i], &at.dv_dy[i]);
    if (has_depth) {
      const Floats x = load(&(*extras->dw_dx)[i]) * splat(texels.slices[0]);
      const Floats y = load(&(*extras->dw_dy)[i]) * splat(texels.slices[0]);
      along_x = at_most(along_x + x * x, splat(1e30F));
      along_y = at_most(along_y + y * y, splat(1e30F));
    }
    store(lod_of(at_least(along_x, along_y), texture.sampler), &lod[i]);
  }
  if (extras != nullptr) limit_lod(texture.sampler, *extras, count, lod);
  filter(texture, at.u, at.v, lod, count, colors, report, extras);
}

void filter_anisotropic(const SampledTexture& texture, const TextureCoordinates& at, int count,
                        BatchColors& colors, BatchFloats& lod, SampleReport* report,
                        const SampleExtras* extras) {
  BatchFloats taps{};
  BatchFloats du, dv;
  Floats most_taps = splat(1);
  for (int i = 0; i < count; i += lanes) {
    const Floats along_x = texels_squared(*texture.texels, &at.du_dx[i], &at.dv_dx[i]);
    const Floats along_y = texels_squared(*texture.texels, &at.du_dy[i], &at.dv_dy[i]);
    const Floats major = at_least(along_x, along_y);
    const Floats ratio =
        at_most(hn::Sqrt(major / at_most(along_x, along_y)), splat(texture.sampler.anisotropy));
    const Floats eta = hn::IfThenElse(major > splat(1), ratio, splat(1));
    // Rounding must not add a tap to a whole ratio, such as that of a square footprint.
    const Floats needed = hn::Ceil(eta * splat(1 - 1e-5F));
    store(needed, &taps[i]);
    store(lod_of(major / (eta * eta), texture.sampler), &lod[i]);
    store(hn::IfThenElse(along_x > along_y, load(&at.du_dx[i]), load(&at.du_dy[i])), &du[i]);
    store(hn::IfThenElse(along_x > along_y, load(&at.dv_dx[i]), load(&at.dv_dy[i])), &dv[i]);
    most_taps = at_least(most_taps, hn::IfThenElseZero(hn::FirstN(floats, count - i), needed));
  }

  if (extras != nullptr) limit_lod(texture.sampler, *extras, count, lod);

  BatchFloats u, v;
  BatchColors tap_colors;
  const int tap_count = static_cast<int>(hn::GetLane(hn::MaxOfLanes(floats, most_taps)));
  for (int tap = 1; tap <= tap_count; ++tap) {
    const Floats number = splat(static_cast<float>(tap));
    for (int i = 0; i < count; i += lanes) {
      const Floats offset = number / (load(&taps[i]) + splat(1)) - splat(0.5);
      store(load(&at.u[i]) + offset * load(&du[i]), &u[i]);
      store(load(&at.v[i]) + offset * load(&dv[i]), &v[i]);
    }
    filter(texture, u, v, lod, count, tap == 1 ? colors : tap_colors,
           static_cast<float>(tap) <= taps[0] ? report : nullptr, extras);
    // A running mean, which leaves a constant color exactly as it is.
    for (int i = 0; tap > 1 && i < count; i += lanes) {
      const Floats share = hn::IfThenElseZero(number <= load(&taps[i]), splat(1) / number);
      const Floats4 mean = load4(colors, i);
      store4(texture.texels->is_finite ? lerp(mean, load4(tap_colors, i), share)
                                       : mixed(mean, load4(tap_colors, i), share),
             colors, i);
    }
  }
  if (report == nullptr) return;
  for (TexelRead& texel : report->first_texels) texel.weight /= taps[0];
}

void decode_channels(Curve curve, int channels, int count, BatchColors& colors) {
  for (int channel = 0; curve != Curve::linear() && channel < channels; ++channel) {
    for (int i = 0; i < count; i += lanes) {
      store(decode(curve, load(&colors[channel][i])), &colors[channel][i]);
    }
  }
}

void sample(const SampledTexture& texture, const TextureCoordinates& at, int count,
            BatchColors& colors, BatchFloats& lod, SampleReport* report,
            const SampleExtras* extras) {
  const bool has_footprint =
      extras == nullptr || (extras->lod == nullptr && extras->dw_dx == nullptr);
  if (texture.sampler.anisotropy > 1 && has_footprint) {
    filter_anisotropic(texture, at, count, colors, lod, report, extras);
  } else {
    filter_isotropic(texture, at, count, colors, lod, report, extras);
  }
  const bool gathers = extras != nullptr && extras->gather;
  decode_channels(texture.after_filter, !gathers ? 3 : extras->gather == 3 ? 0 : 4, count, colors);
}

void fetch(const SampledTexture& texture, const BatchColors& place, int count,
           BatchColors& colors) {
  const TexelStore& texels = *texture.texels;
  for (int i = 0; i < count; i += lanes) {
    Mask inside = mask_of(all_lanes);
    const auto within = [&](int axis, Ints size) HWY_ATTR {
      const Ints value = bits_of(load(&place[axis][i]));
      const Mask fits = as_mask(hn::And(value > splat_int(-1), value < size));
      inside = hn::And(inside, fits);
      return select(fits, value, splat_int(0));
    };
    const Ints level = within(3, splat_int(texels.level_count));
    const Ints width = truncate(by_level(texels.width, level));
    const Ints index =
        by_level(texels.origin, level) + within(0, width) +
        within(1, truncate(by_level(texels.height, level))) * (width + splat_int(2)) +
        within(2, truncate(by_level(texels.slices, level))) * by_level(texels.slice_size, level);
    store4(select(inside, texels_at(texels, index), {splat(0), splat(0), splat(0), splat(0)}),
           colors, i);
  }
  decode_channels(texture.after_filter, 3, count, colors);
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void sample_texture(Simd simd, const SampledTexture& texture, const TextureCoordinates& at,
                    int count, BatchColors& colors, SampleReport* report,
                    const SampleExtras* extras) {
  BatchFloats unwanted;
  GRAYCARD_KERNEL(simd, sample)
  (texture, at, count, colors, report != nullptr ? report->lod : unwanted, report, extras);
}

void fetch_texels(Simd simd, const SampledTexture& texture, const BatchColors& place, int count,
                  BatchColors& colors) {
  GRAYCARD_KERNEL(simd, fetch)(texture, place, count, colors);
}

void sample_texture_at(Simd simd, const SampledTexture& texture, const BatchFloats& u,
                       const BatchFloats& v, const BatchFloats& lod, int count,
                       BatchColors& colors) {
  GRAYCARD_KERNEL(simd, filter)(texture, u, v, lod, count, colors, nullptr, nullptr);
}

}  // namespace graycard
#endif
