#include "texture/texel_store.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "color/curve.h"
#include "core/execution.h"

namespace graycard {
namespace {

/// Small enough that the difference of two stays finite.
constexpr double largest_texel = 1e37;

float finite_texel(double value) {
  // Adding zero makes -0 into +0, which a filter with a weight of 0 would also do.
  return std::isnan(value)
             ? 0
             : static_cast<float>(std::clamp(value, -largest_texel, largest_texel)) + 0.0F;
}

class RowDecoder {
 public:
  RowDecoder(PixelFormat format, const CodeTable& table) : format_(format), table_(table) {
    if (format != PixelFormat::rgba16) return;
    deep_light_.resize(65536);
    for (std::size_t code = 0; code < deep_light_.size(); ++code) {
      deep_light_[code] =
          static_cast<float>(decode(table.curve, static_cast<double>(code) / 65535));
    }
  }

  void operator()(std::span<const std::uint8_t> row, float* out) const {
    if (format_ == PixelFormat::rgba8) {
      convert<std::uint8_t>(
          row, out, [&](int code) { return table_.light[code]; },
          [](float code) { return code * code_step; });
    } else if (format_ == PixelFormat::rgba16) {
      convert<std::uint16_t>(
          row, out, [&](int code) { return deep_light_[code]; },
          [](float code) { return code / 65535; });
    } else {
      convert<float>(
          row, out, [&](float value) { return finite_texel(decode(table_.curve, value)); },
          finite_texel);
    }
  }

 private:
  template <typename Channel, typename Color, typename Alpha>
  static void convert(std::span<const std::uint8_t> row, float* out, Color color, Alpha alpha) {
    std::array<Channel, 4> texel{};
    for (std::size_t at = 0; at < row.size(); at += sizeof texel, out += 4) {
      std::memcpy(texel.data(), &row[at], sizeof texel);
      out[0] = color(texel[0]);
      out[1] = color(texel[1]);
      out[2] = color(texel[2]);
      out[3] = alpha(texel[3]);
    }
  }

  PixelFormat format_;
  const CodeTable& table_;
  std::vector<float> deep_light_;
};

/// Fills one level and its border. A texel is `words` of Word.
template <int words, typename Word, typename Convert>
void fill_level(const Image& level, Word* origin, const Convert& convert) {
  const std::ptrdiff_t width = level.width();
  const int height = level.height();
  const std::size_t rows_a_task = 1 + 32768 / width;
  parallel_for_ranges(height + 2, rows_a_task, [&](std::size_t begin, std::size_t end) {
    for (int y = static_cast<int>(begin) - 1; y < static_cast<int>(end) - 1; ++y) {
      Word* row = origin + y * (width + 2) * words;
      convert(level.row((y + height) % height), row);
      std::copy_n(row + (width - 1) * words, words, row - words);
      std::copy_n(row, words, row + width * words);
    }
  });
}

}  // namespace

TexelStore::TexelStore(std::span<const Image* const> levels, Curve curve, Layout preferred)
    : table(&code_table(curve)) {
  // The largest chain has under 2^29 texels.
  std::int32_t count = 0;
  for (const Image* level : levels) count = lay_out(level->width(), level->height(), 1);

  if (preferred == Layout::codes && levels[0]->format() == PixelFormat::rgba8) {
    codes = make_large_array<std::int32_t>(count);
    for (int i = 0; i < level_count; ++i) {
      fill_level<1>(*levels[i], &codes[origin[i]],
                    [](std::span<const std::uint8_t> row, void* out) {
                      std::memcpy(out, row.data(), row.size());
                    });
    }
  } else {
    floats = make_large_array<float>(std::size_t{4} * count);
    const RowDecoder decoder(levels[0]->format(), *table);
    for (int i = 0; i < level_count; ++i) {
      fill_level<4>(*levels[i], &floats[std::size_t{4} * origin[i]], decoder);
    }
  }
}

std::int32_t TexelStore::lay_out(int level_width, int level_height, int level_slices) {
  const int i = level_count++;
  const int stride = level_width + 2;
  const std::int32_t start = i == 0 ? 0
                                    : origin[i - 1] - static_cast<int>(width[i - 1]) - 3 +
                                          slice_size[i - 1] * static_cast<int>(slices[i - 1]);
  width[i] = static_cast<float>(level_width);
  height[i] = static_cast<float>(level_height);
  slices[i] = static_cast<float>(level_slices);
  slice_size[i] = stride * (level_height + 2);
  origin[i] = start + stride + 1;
  return start + slice_size[i] * level_slices;
}

TexelRead TexelStore::describe(std::int32_t index, float weight) const {
  const auto stride_of = [&](int level) { return static_cast<int>(width[level]) + 2; };
  const auto start_of = [&](int level) { return origin[level] - stride_of(level) - 1; };
  int level = level_count - 1;
  while (start_of(level) > index) --level;
  const auto wrapped = [&](int bordered, float size) {
    if (is_cube) return std::clamp(bordered - 1, 0, static_cast<int>(size) - 1);
    return (bordered - 1 + static_cast<int>(size)) % static_cast<int>(size);
  };
  const int offset = (index - start_of(level)) % slice_size[level];

  std::array<float, 4> value = {0, 0, 0, 1};
  if (floats) {
    std::copy_n(&floats[std::size_t{1} * floats_a_texel * index], floats_a_texel, value.begin());
  } else {
    RowDecoder(PixelFormat::rgba8, *table)(
        {reinterpret_cast<const std::uint8_t*>(&codes[index]), 4}, value.data());
  }
  return {level,
          wrapped(offset % stride_of(level), width[level]),
          wrapped(offset / stride_of(level), height[level]),
          weight,
          {value[0], value[1], value[2], value[3]},
          (index - start_of(level)) / slice_size[level]};
}

}  // namespace graycard
