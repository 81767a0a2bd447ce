#include "texture/view_texels.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <cstring>

#include "color/curve.h"
#include "core/execution.h"
#include "image/bcn/blocks.h"
#include "texture/cube_edges.h"
#include "texture/texel_rows.h"

namespace graycard {
namespace {

/// BC7 comes out as codes, and the others as linear floats.
Image decompressed(const TexelFormat& format, const std::uint8_t* bytes, int width, int height) {
  Image image =
      decode_blocks({bytes, format.size_of(width, height)}, block_format_of(format), width, height,
                    format.bc == 7 ? PixelFormat::rgba8 : PixelFormat::rgba32f);
  if (format.bc == 7 || !format.is_srgb()) return image;
  parallel_for_ranges(height, 16, [&](std::size_t begin, std::size_t end) {
    for (auto y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
      auto* row = reinterpret_cast<float*>(image.row(y).data());
      for (int i = 0; i < 4 * width; ++i) {
        if (i % 4 != 3) row[i] = static_cast<float>(decode(Curve::srgb(), double{row[i]}));
      }
    }
  });
  return image;
}

TexelFormat uncompressed(const TexelFormat& format) {
  if (format.bc == 0) return format;
  if (format.bc != 7) return texel_format_of(FramebufferFormat::float32);
  return texel_format_of(format.is_srgb() ? FramebufferFormat::srgb8 : FramebufferFormat::unorm8);
}

class StoreFiller {
 public:
  StoreFiller(Simd simd, ImageMemory& memory, const ImageView& view, TexelStore& store)
      : simd_(simd),
        memory_(memory),
        view_(view),
        format_(uncompressed(view.format)),
        store_(store) {}

  void fill() {
    const ImageDescription& image = memory_.description;
    store_.is_volume = image.is_volume;
    store_.is_cube = view_.is_cube;
    store_.is_integer = format_.is_integer();
    store_.is_normalized_depth = image.format.has_depth() && format_.channels[0].is_normalized();
    store_.samples = image.samples;
    std::size_t count = 0;
    for (int level = view_.first_level; level < view_.first_level + view_.levels; ++level) {
      count =
          store_.lay_out(image.width_at(level), image.height_at(level),
                         image.is_volume ? image.slices_at(level) : view_.layers * image.samples);
    }

    const Curve curve = format_.is_srgb() ? Curve::srgb() : Curve::linear();
    const bool is_unswizzled = view_.swizzle == ImageView().swizzle;
    const bool has_codes = format_ == texel_format_of(FramebufferFormat::srgb8) ||
                           format_ == texel_format_of(FramebufferFormat::unorm8);
    store_.table = &code_table(curve);
    if (has_codes && is_unswizzled && !view_.is_cube &&
        faster_layout(static_cast<std::int64_t>(count) * 3 / 4, curve, simd_) ==
            TexelStore::Layout::codes) {
      store_.codes = make_large_array<std::int32_t>(count);
    } else {
      if (is_unswizzled && !format_.channels[1]) store_.floats_a_texel = 1;
      store_.floats = make_large_array<float>(count * store_.floats_a_texel);
    }

    for (int level = 0; level < store_.level_count; ++level) {
      for (int slice = 0; slice < static_cast<int>(store_.slices[level]); ++slice)
        fill_slice(level, slice);
    }
    store_.is_finite = is_finite_;
    if (view_.is_cube) join_cube_faces(store_);
  }

 private:
  void fill_slice(int level, int slice) {
    const auto width = static_cast<int>(store_.width[level]);
    const auto height = static_cast<int>(store_.height[level]);
    const std::uint8_t* bytes =
        memory_.read(view_.first_level + level, view_.first_layer + slice / store_.samples) +
        view_.format.size_of(width, height) * (slice % store_.samples);
    Image decoded;
    if (view_.format.bc != 0) {
      decoded = decompressed(view_.format, bytes, width, height);
      bytes = decoded.bytes().data();
    }

    const std::size_t texel_bytes = store_.codes ? 4 : 4 * store_.floats_a_texel;
    auto* const texels = store_.codes ? reinterpret_cast<std::uint8_t*>(store_.codes.get())
                                      : reinterpret_cast<std::uint8_t*>(store_.floats.get());
    const std::ptrdiff_t origin = store_.origin[level] + slice * store_.slice_size[level];
    parallel_for_ranges(height + 2, 1 + 32768 / width, [&](std::size_t begin, std::size_t end) {
      std::vector<float> values;
      for (int y = static_cast<int>(begin) - 1; y < static_cast<int>(end) - 1; ++y) {
        const std::uint8_t* from = bytes + format_.size_of(width, (y + height) % height);
        std::uint8_t* row = texels + (origin + y * (width + 2)) * texel_bytes;
        if (store_.codes) {
          std::memcpy(row, from, width * texel_bytes);
        } else {
          convert_row(from, width, values, reinterpret_cast<float*>(row));
        }
        std::memcpy(row - texel_bytes, row + (width - 1) * texel_bytes, texel_bytes);
        std::memcpy(row + width * texel_bytes, row, texel_bytes);
      }
    });
  }

  void convert_row(const std::uint8_t* from, int width, std::vector<float>& values, float* out) {
    // A row for each Swizzle.
    const std::size_t stride = width + 16;
    if (values.empty()) {
      values.resize(6 * stride);
      std::fill_n(&values[5 * stride], stride, store_.is_integer ? std::bit_cast<float>(1) : 1);
    }
    const int channels = store_.floats_a_texel;
    Channels rows{};
    for (int c = 0; c < channels; ++c) rows[c] = &values[c * stride];
    unpack_texels(simd_, format_, from, width, rows);
    for (int c = 0; c < channels; ++c) {
      const float* row = &values[static_cast<int>(view_.swizzle[c]) * stride];
      for (int x = 0; x < width; ++x) out[x * channels + c] = row[x];
    }
    const Numeric numeric = format_.channels[0].numeric;
    // The difference of two texels must be finite too.
    const auto is_moderate = [](float value) { return std::abs(value) <= 1e37F; };
    if ((numeric == Numeric::sfloat || numeric == Numeric::ufloat) &&
        !std::all_of(out, out + width * channels, is_moderate)) {
      is_finite_ = false;
    }
  }

  Simd simd_;
  ImageMemory& memory_;
  const ImageView& view_;
  TexelFormat format_;
  TexelStore& store_;
  std::atomic<bool> is_finite_ = true;
};

}  // namespace

TexelStore::Layout faster_layout(std::int64_t texels, Curve curve, Simd simd) {
  const int most_as_floats =
      curve == Curve::linear() || simd == Simd::avx512 ? 512 * 512 : 1024 * 1024;
  return texels <= most_as_floats ? TexelStore::Layout::floats : TexelStore::Layout::codes;
}

void ViewTexels::refresh(Simd simd) {
  if (!memory || (texels && version == memory->version(view.first_level, view.levels))) return;
  texels.reset();
  const auto store = std::make_shared<TexelStore>();
  StoreFiller(simd, *memory, view, *store).fill();
  texels = store;
  version = memory->version(view.first_level, view.levels);
}

}  // namespace graycard
