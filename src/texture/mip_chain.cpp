// Mip chains. Unrounded texels are doubles, eight times the size of the usual image, so they stream
// through several levels a row at a time and only every third level is held whole.
#include "texture/mip_chain.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <span>

#include "core/execution.h"
#include "texture/texel_codec.h"

namespace graycard {
namespace {

constexpr int levels_per_sweep = 3;
/// Rows of a sweep's last level in one task. Neighboring tasks repeat up to 7 rows of its source.
constexpr std::size_t band_rows = 8;

void halve_row(std::span<const Texel> row, Halving halving, std::span<Texel> halved) {
  const int width = static_cast<int>(row.size());
  if (width == 1) {
    halved[0] = row[0];
    return;
  }
  for (std::size_t x = 0; x < halved.size(); ++x) {
    const Texel* from = &row[2 * x];
    if (width % 2 == 0) {
      halved[x] = (from[0] + from[1]) * 0.5;
    } else {
      const auto weights = mip_weights(width, static_cast<int>(x), halving).weights;
      halved[x] = from[0] * weights[0] + from[1] * weights[1] + from[2] * weights[2];
    }
  }
}

/// An unrounded level. `row` may use the buffer that it is given, which has the level's width.
struct Source {
  int width;
  int height;
  std::function<std::span<const Texel>(int y, std::span<Texel> buffer)> row;
};

/// One task's share of a sweep: rows `begin` to `end` of the last level, and the rows above them.
class Band {
 public:
  Band(const Source& source, std::span<Image> levels, const TexelCodec& codec, Halving halving,
       int begin, int end)
      : source_(source), buffer_(source.width), codec_(codec), halving_(halving) {
    const bool is_last = end == levels.back().height();
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const std::size_t halvings = levels.size() - 1 - i;
      const std::vector<Texel> row(levels[i].width());
      stages_.push_back({&levels[i], begin << halvings,
                         is_last ? levels[i].height() : end << halvings, row, row});
    }
  }

  std::span<const Texel> last_level_row(int y) { return row(stages_.size() - 1, y); }

 private:
  struct Stage {
    Image* image;
    /// The rows that this band stores. With an odd height it also computes some of the next band's.
    int begin;
    int end;
    std::vector<Texel> sum;
    /// Row `halved_y` of the level above, at this level's width. Odd heights use some rows twice.
    std::vector<Texel> halved;
    int halved_y = -1;
  };

  std::span<const Texel> row(std::size_t level, int y) {
    Stage& stage = stages_[level];
    const MipWeights rows =
        mip_weights(level == 0 ? source_.height : stages_[level - 1].image->height(), y, halving_);
    for (int i = 0; i < rows.count; ++i) {
      const int above = 2 * y + i;
      if (stage.halved_y != above) {
        halve_row(level == 0 ? source_.row(above, buffer_) : row(level - 1, above), halving_,
                  stage.halved);
        stage.halved_y = above;
      }
      const double weight = rows.weights[i];
      for (std::size_t x = 0; x < stage.sum.size(); ++x) {
        stage.sum[x] = i == 0 ? stage.halved[x] * weight : stage.sum[x] + stage.halved[x] * weight;
      }
    }
    if (y >= stage.begin && y < stage.end) codec_.encode_row(stage.sum, stage.image->row(y));
    return stage.sum;
  }

  const Source& source_;
  std::vector<Texel> buffer_;
  const TexelCodec& codec_;
  Halving halving_;
  std::vector<Stage> stages_;
};

/// Fills `levels`, which follow `source`, and returns the last of them unrounded.
Source sweep(const Source& source, std::span<Image> levels, const TexelCodec& codec,
             Halving halving) {
  const int width = levels.back().width();
  const int height = levels.back().height();
  std::vector<Texel> last(static_cast<std::size_t>(width) * height);
  parallel_for_ranges(height, band_rows, [&](int begin, int end) {
    Band band(source, levels, codec, halving, begin, end);
    for (int y = begin; y < end; ++y) std::ranges::copy(band.last_level_row(y), &last[y * width]);
  });
  return {width, height, [width, texels = std::move(last)](int y, std::span<Texel> /*buffer*/) {
            return std::span(texels).subspan(y * width, width);
          }};
}

}  // namespace

MipWeights mip_weights(int size, int i, Halving halving) {
  if (size == 1) return {1, {1}};
  if (size % 2 == 0) return {2, {0.5, 0.5}};
  if (halving == Halving::pairs) return {3, {0.5, 0.5, 0}};
  const int half = size / 2;
  if (halving == Halving::bilinear) {
    const double from_middle = (i + 0.5) / half - 0.5;
    return {3,
            {std::max(-from_middle, 0.0), 1 - std::abs(from_middle), std::max(from_middle, 0.0)}};
  }
  const double whole = size;
  return {3, {(half - i) / whole, half / whole, (i + 1) / whole}};
}

std::vector<Image> build_mip_levels(const Image& top, Curve curve, Halving halving) {
  std::vector<Image> levels;
  for (int width = top.width(), height = top.height(); width > 1 || height > 1;) {
    width = std::max(1, width / 2);
    height = std::max(1, height / 2);
    levels.emplace_back(width, height, top.format(), curve);
  }
  if (levels.empty()) return levels;

  const TexelCodec codec(top.format(), curve);
  Source source{top.width(), top.height(), [&](int y, std::span<Texel> buffer) {
                  codec.decode_row(top.row(y), buffer);
                  return buffer;
                }};
  for (std::span<Image> rest = levels; !rest.empty();) {
    const std::size_t count = std::min<std::size_t>(levels_per_sweep, rest.size());
    source = sweep(source, rest.first(count), codec, halving);
    rest = rest.subspan(count);
  }
  return levels;
}

}  // namespace graycard
