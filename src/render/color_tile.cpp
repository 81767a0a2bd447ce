// Blending in float, as if each fragment were written on its own.
#include "render/color_tile.h"

#include <bit>
#include <cstring>

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/color_tile.cpp"
#include <hwy/foreach_target.h>

#include "color/channel-inl.h"
#include "render/blend_equations-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats4 load_pixels(const ColorTile::Block& block, int i) {
  return {load(&block[0][i]), load(&block[1][i]), load(&block[2][i]), load(&block[3][i])};
}

HWY_INLINE void store_pixels(const Floats4& color, ColorTile::Block& block, int i) {
  store(color.r, &block[0][i]);
  store(color.g, &block[1][i]);
  store(color.b, &block[2][i]);
  store(color.a, &block[3][i]);
}

HWY_NOINLINE Floats4 rounded(const TexelFormat& format, Floats4 color) {
  round_to_format(format, color.r, color.g, color.b, color.a);
  return color;
}

/// A fragment's color as it enters the blender.
HWY_NOINLINE Floats4 as_source(const Storage& storage, Floats4 color) {
  const bool clamps = storage.format.channels[0].is_normalized();
  for (Floats* channel : {&color.r, &color.g, &color.b}) {
    *channel = encode(storage.held, clamps ? saturate(*channel) : *channel);
  }
  return color;
}

/// How many of a block's samples need their own write; splits the block if this is the first time.
HWY_INLINE int samples_to_write(const PixelMask* coverage, int block, ColorTile& tile) {
  if (tile.split[block]) return tile.samples;
  unsigned uneven = 0;
  for (int sample = 1; sample < tile.samples; ++sample) uneven |= coverage[sample] ^ coverage[0];
  if (uneven == 0) return 1;
  for (int i = 0; i < block_pixels; i += lanes) {
    const Floats4 color = load_pixels(tile.at(block, 0), i);
    for (int sample = 1; sample < tile.samples; ++sample)
      store_pixels(color, tile.at(block, sample), i);
  }
  tile.split[block] = true;
  return tile.samples;
}

/// Rounds each result to `format`, if there is one. `plain` is without one, and with one sample.
template <bool plain, typename Equation>
void blend_spans(const Equation& equation, const TexelFormat* format, const FragmentBatch& batch,
                 const BatchColors& colors, ColorTile& tile) {
  ColorTile::Block* blocks = tile.blocks.data();
  int next = 0;
  for (int span = 0, count = batch.span_count; span < count; ++span) {
    const auto [block, pixels] = batch.spans[span];
    const PixelMask* coverage = &batch.coverage[plain ? span : span * tile.samples];
    const int samples = plain ? 1 : samples_to_write(coverage, block, tile);
    for (int i = 0; i < block_pixels; i += lanes) {
      const unsigned bits = pixels >> i & all_lanes;
      if (lanes < 8 && bits == 0) continue;
      const PackedLanes place = {next, bits};
      const Floats4 source = place.of(colors);
      next += std::popcount(bits);
      for (int sample = 0; sample < samples; ++sample) {
        ColorTile::Block& target = blocks[sample * tile_blocks + block];
        const Floats4 held = load_pixels(target, i);
        Floats4 result = equation(source, held, place);
        if (!plain && format != nullptr) result = rounded(*format, result);
        const Mask covered = mask_of(coverage[sample] >> i);
        store_pixels(
            {hn::IfThenElse(covered, result.r, held.r), hn::IfThenElse(covered, result.g, held.g),
             hn::IfThenElse(covered, result.b, held.b), hn::IfThenElse(covered, result.a, held.a)},
            target, i);
      }
    }
  }
}

const TexelFormat* rounding_of(const Storage& storage) {
  return storage.format.is_exact() ? nullptr : &storage.format;
}

template <AlphaMode mode>
void blend_as(const TexelFormat* format, const FragmentBatch& batch, const BatchColors& colors,
              ColorTile& tile) {
  if (format == nullptr && tile.samples == 1) {
    blend_spans<true>(ModeEquation<mode>(), format, batch, colors, tile);
  } else {
    blend_spans<false>(ModeEquation<mode>(), format, batch, colors, tile);
  }
}

void blend_by_mode(const Storage& storage, AlphaMode mode, const FragmentBatch& batch,
                   BatchColors& colors, ColorTile& tile) {
  const bool replaces = mode == AlphaMode::opaque || mode == AlphaMode::mask;
  const TexelFormat* format = rounding_of(storage);
  if (storage.held != Curve::linear() || format != nullptr) {
    for (int i = 0; i < batch.count; i += lanes) {
      // A color that replaces another is rounded here, in full vectors and once for all samples.
      const Floats4 source = as_source(storage, load4(colors, i));
      store4(replaces ? rounded(storage.format, source) : source, colors, i);
    }
  }
  switch (mode) {
    case AlphaMode::blend:
      return blend_as<AlphaMode::blend>(format, batch, colors, tile);
    case AlphaMode::premultiplied:
      return blend_as<AlphaMode::premultiplied>(format, batch, colors, tile);
    case AlphaMode::additive:
      return blend_spans<false>(ModeEquation<AlphaMode::additive>(), format, batch, colors, tile);
    case AlphaMode::multiply:
      return blend_spans<false>(ModeEquation<AlphaMode::multiply>(), format, batch, colors, tile);
    default:
      return blend_as<AlphaMode::opaque>(nullptr, batch, colors, tile);
  }
}

void blend_by_factors(const Storage& storage, const Blend& blend, const FragmentBatch& batch,
                      const BatchColors& colors, const BatchColors& second, ColorTile& tile) {
  blend_spans<false>(FactorEquation(blend, storage.format, second), rounding_of(storage), batch,
                     colors, tile);
}

HWY_INLINE Floats4 as_cleared(const Storage& storage, const Floats4& color) {
  return rounded(storage.format, premultiplied(as_source(storage, color)));
}

HWY_INLINE void fill_with(const Floats4& held, ColorTile& tile) {
  for (ColorTile::Block& block : std::span(tile.blocks).first(tile_blocks)) {
    for (int i = 0; i < block_pixels; i += lanes) store_pixels(held, block, i);
  }
  tile.split.fill(false);
}

void clear(const Storage& storage, LinearRgba color, ColorTile& tile) {
  fill_with(as_cleared(storage, {splat(color.r), splat(color.g), splat(color.b), splat(color.a)}),
            tile);
}

void fill(const Storage& storage, const std::array<float, 4>& values, ColorTile& tile) {
  const auto& [r, g, b, a] = values;
  fill_with(rounded(storage.format, {splat(r), splat(g), splat(b), splat(a)}), tile);
}

void clear_row(const Storage& storage, int row, const BatchColors& colors, ColorTile& tile) {
  for (int i = 0; i < tile_blocks_across * block_pixels; i += lanes) {
    const int block = row * tile_blocks_across + i / block_pixels;
    store_pixels(as_cleared(storage, load4(colors, i)), tile.at(block, 0), i % block_pixels);
    tile.split[block] = false;
  }
}

/// Samples that agree resolve to exactly their value, as they would if the block were not split.
HWY_INLINE Floats mean_of_samples(const ColorTile& tile, int block, int channel, int i,
                                  Curve curve) {
  const Floats first = load(&tile.at(block, 0)[channel][i]);
  Mask agree = mask_of(all_lanes);
  Floats sum = encode(curve, first);
  for (int sample = 1; sample < tile.samples; ++sample) {
    const Floats value = load(&tile.at(block, sample)[channel][i]);
    agree = hn::And(agree, value == first);
    sum = sum + encode(curve, value);
  }
  return hn::IfThenElse(agree, first,
                        decode(curve, sum * splat(1.0F / static_cast<float>(tile.samples))));
}

/// A mean of 8-bit codes is a multiple of 1/16 code, and often a tie. Lifting it by far less than
/// that, but by more than float rounding, makes ties go up, as they do in mipmaps.
HWY_INLINE Floats4 with_ties_lifted(const Storage& storage, const Floats4& mean) {
  const bool is_srgb = storage.format.is_srgb();
  const Channel red = storage.format.channels[0];
  if (!red.is_normalized()) return mean;
  if (!is_srgb && (red.numeric != Numeric::unorm || red.bits != 8)) {
    // Other codes move away from zero by half of that sixteenth.
    const auto moved = [&](int c, Floats value) HWY_ATTR {
      const Channel channel = storage.format.channels[c];
      if (!channel || (c < 3 && storage.resolve != Curve::linear())) return value;
      return value +
             hn::CopySign(splat(1.0F / 32 / static_cast<float>(highest_code(channel))), value);
    };
    return {moved(0, mean.r), moved(1, mean.g), moved(2, mean.b), moved(3, mean.a)};
  }
  const Floats lift = splat(1 + 0x1p-14F);
  const bool averaged_codes = storage.resolve == (is_srgb ? Curve::srgb() : Curve::linear());
  // Below this, sRGB is a straight line, so a mean of light is a mean of codes too.
  const Floats straight_below = splat(is_srgb && storage.resolve == Curve::linear() ? 0.0031F : 0);
  const auto color = [&](Floats value) HWY_ATTR {
    return averaged_codes ? value * lift
                          : hn::IfThenElse(value < straight_below, value * lift, value);
  };
  return {color(mean.r), color(mean.g), color(mean.b), mean.a * lift};
}

void resolve_block(const Storage& storage, int block, ColorTile& tile) {
  for (int i = 0; i < block_pixels; i += lanes) {
    const auto mean_by = [&](Curve curve) HWY_ATTR __attribute__((always_inline)) {
      return Floats4{mean_of_samples(tile, block, 0, i, curve),
                     mean_of_samples(tile, block, 1, i, curve),
                     mean_of_samples(tile, block, 2, i, curve),
                     mean_of_samples(tile, block, 3, i, Curve::linear())};
    };
    Floats4 mean =
        storage.resolve == Curve::linear() ? mean_by(Curve::linear()) : mean_by(storage.resolve);
    if (!storage.format.is_exact()) {
      mean = rounded(storage.format, with_ties_lifted(storage, mean));
    }
    store_pixels(mean, tile.at(block, 0), i);
  }
}

/// Copies one channel of a row of blocks to rows of pixels.
HWY_INLINE void copy_to_rows(const ColorTile::Block* blocks, int channel, float* rows,
                             std::size_t stride) {
#if HWY_TARGET == HWY_AVX3
  for (int block = 0; block < tile_blocks_across; block += 4, rows += lanes) {
    const auto in = [&](int i) HWY_ATTR { return load(blocks[block + i][channel].data()).raw; };
    const __m512 upper_left = _mm512_shuffle_f32x4(in(0), in(1), 0x44);
    const __m512 upper_right = _mm512_shuffle_f32x4(in(2), in(3), 0x44);
    const __m512 lower_left = _mm512_shuffle_f32x4(in(0), in(1), 0xee);
    const __m512 lower_right = _mm512_shuffle_f32x4(in(2), in(3), 0xee);
    store(Floats{_mm512_shuffle_f32x4(upper_left, upper_right, 0x88)}, rows);
    store(Floats{_mm512_shuffle_f32x4(upper_left, upper_right, 0xdd)}, rows + stride);
    store(Floats{_mm512_shuffle_f32x4(lower_left, lower_right, 0x88)}, rows + 2 * stride);
    store(Floats{_mm512_shuffle_f32x4(lower_left, lower_right, 0xdd)}, rows + 3 * stride);
  }
#else
  for (int block = 0; block < tile_blocks_across; ++block, rows += block_size) {
    GRAYCARD_UNROLL
    for (int y = 0; y < block_size; ++y) {
      std::memcpy(rows + y * stride, &blocks[block][channel][y * block_size],
                  block_size * sizeof(float));
    }
  }
#endif
}

void resolve_row(const Storage& storage, int row, ColorTile& tile, const PlanarRows& out) {
  const int first = row * tile_blocks_across;
  if (tile.samples > 1 && !storage.first_sample_only) {
    for (int block = first; block < first + tile_blocks_across; ++block) {
      if (tile.split[block]) resolve_block(storage, block, tile);
    }
  }
  for (int channel = 0; channel < 4; ++channel) {
    copy_to_rows(&tile.at(first, 0), channel, out.channels[channel], out.stride);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void clear_color(Simd simd, const Storage& storage, LinearRgba color, ColorTile& tile) {
  GRAYCARD_KERNEL(simd, clear)(storage, color, tile);
}

void fill_color(Simd simd, const Storage& storage, const std::array<float, 4>& values,
                ColorTile& tile) {
  GRAYCARD_KERNEL(simd, fill)(storage, values, tile);
}

void clear_block_row(Simd simd, const Storage& storage, int row, const BatchColors& colors,
                     ColorTile& tile) {
  GRAYCARD_KERNEL(simd, clear_row)(storage, row, colors, tile);
}

void blend_fragments(Simd simd, const Storage& storage, AlphaMode mode, const FragmentBatch& batch,
                     BatchColors& colors, ColorTile& tile) {
  GRAYCARD_KERNEL(simd, blend_by_mode)(storage, mode, batch, colors, tile);
}

void blend_fragments(Simd simd, const Storage& storage, const Blend& blend,
                     const FragmentBatch& batch, const BatchColors& colors,
                     const BatchColors& second, ColorTile& tile) {
  GRAYCARD_KERNEL(simd, blend_by_factors)(storage, blend, batch, colors, second, tile);
}

void resolve_block_row(Simd simd, const Storage& storage, int row, ColorTile& tile,
                       const PlanarRows& out) {
  GRAYCARD_KERNEL(simd, resolve_row)(storage, row, tile, out);
}

}  // namespace graycard
#endif
