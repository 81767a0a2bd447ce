#include "range/frame/output_bounds.h"

#include "color/pixel_format.h"
#include "core/execution.h"
#include "range/shading/batch_bounds.h"
#include "render/post.h"

namespace graycard {
namespace {

/// In 8-bit codes.
float code_size(PixelFormat format) {
  if (format == PixelFormat::rgba16) return 1.0F / 257;
  if (format == PixelFormat::rgb10a2) return 255.0F / 1023;
  return format == PixelFormat::xr_bias ? 0.5F : 1;
}

FrameOutput encoded_already(FrameOutput output) {
  output.held = output.curve;
  return output;
}

Bounds straight(const Bounds& color) {
  if (color.low[3] >= 1) return color;
  if (color.high[3] <= 0) return {Float4{}, Float4{}};
  // Where alpha may round to 0, so may the color, and it may be anything just above.
  const float least = std::max(color.low[3], 1e-9F);
  Bounds result = {color.low[3] > 0 ? color.low / std::min(color.high[3], 1.0F) : Float4{},
                   color.high / least};
  result.low[3] = color.low[3];
  result.high[3] = color.high[3];
  return result;
}

/// Calls `visit(value, pixel, channel)` for each channel of each pixel, in parallel.
template <typename Visit>
void for_each_value(PlanarImage& image, Visit visit) {
  parallel_for_ranges(image.height, 16, [&](std::size_t begin, std::size_t end) {
    for (std::size_t y = begin; y < end; ++y) {
      for (int channel = 0; channel < 4; ++channel) {
        float* row = image.row(channel, static_cast<int>(y));
        for (int x = 0; x < image.width; ++x) visit(row[x], y * image.width + x, channel);
      }
    }
  });
}

/// For each run of a pass, which channels take their high ends. The extremes of a pass that mixes
/// channels lie at any corner of the range.
std::vector<unsigned> corners_for(const PostPass& pass) {
  const auto* tone_map = std::get_if<ToneMapPass>(&pass);
  if (tone_map == nullptr || tone_map->curve != ToneMap::pbr_neutral) return {0, 15};
  return {0, 1, 2, 3, 4, 5, 6, 15};
}

}  // namespace

OutputBounds::OutputBounds(const FrameOutput& output, const Quirks& quirks, const Profile& profile,
                           PixelFormat format, Simd simd)
    : simd_(simd),
      stage_(is_float(format) ? output : encoded_already(output), format),
      unpremultiplies_(stage_.alpha == OutputAlpha::straight),
      flips_(output.flip_y),
      second_encode_(quirks.second_encode),
      write_error_(profile.write_error * code_step) {
  if (unpremultiplies_) stage_.alpha = OutputAlpha::premultiplied;
  if (is_float(format)) return;
  if (output.held == Curve::linear()) encode_ = stage_.curve;
  const float rounding = output.display ? 0 : code_size(format) / 2;
  margin_ = std::max(profile.write_error - rounding, 0.0F) * code_step;
}

void OutputBounds::finish_channel(std::span<float> values, float direction) const {
  apply_curves(simd_, encode_, {}, values);
  if (second_encode_ != Curve::linear()) {
    for (float& value : values) value += direction * write_error_;
    apply_curves(simd_, second_encode_, {}, values);
  }
  for (float& value : values) value += direction * margin_;
}

void OutputBounds::write(PixelPoint start, std::uint64_t columns, const Bounds* colors,
                         bool replaces, LegalRange& range) const {
  // The columns are packed together, with room for a vector past them.
  using Rows = std::array<std::array<float, tile_size + 16>, 4>;
  std::array<Rows, 2> ends{};
  int count = 0;
  for_each_bit(columns, [&](int x) {
    Bounds color = unpremultiplies_ ? straight(colors[x]) : colors[x];
    if (color.low[3] < 1 && color.high[3] > 0) {
      color.low[3] -= margin_;
      color.high[3] += margin_;
    }
    for (int c = 0; c < 4; ++c) {
      ends[0][c][count] = color.low[c];
      ends[1][c][count] = color.high[c];
    }
    ++count;
  });

  std::array<std::array<std::uint8_t, tile_size * sizeof(Float4)>, 2> pixels;
  for (int end = 0; end < 2; ++end) {
    Rows& rows = ends[end];
    for (int c = 0; c < 3; ++c) finish_channel(std::span(rows[c]).first(count), end == 0 ? -1 : 1);
    write_pixels(simd_, stage_, {rows[0].data(), rows[1].data(), rows[2].data(), rows[3].data()},
                 count, pixels[end].data());
  }
  if (flips_) start.y = range.low().height() - 1 - start.y;
  range.include(start, columns, pixels[0].data(), pixels[1].data(), replaces);
}

void apply_post_to_bounds(const SceneData& scene, const Target& target, Simd simd, int width,
                          std::span<Bounds> colors) {
  PlanarImage image;
  image.resize(width, static_cast<int>(colors.size() / width));
  std::vector<Bounds> results(colors.size());
  Curve held = target.held();
  for (const PostPass& pass : scene.post) {
    for (const unsigned corner : corners_for(pass)) {
      for_each_value(image, [&](float& value, std::size_t i, int c) {
        value = (corner >> c & 1) != 0 ? colors[i].high[c] : colors[i].low[c];
      });
      apply_curves(simd, {}, held, {image.row(0, 0), image.row(3, 0)});
      apply_post({&pass, 1}, FramebufferFormat::float32, simd, image);
      for_each_value(image, [&](float value, std::size_t i, int c) {
        Bounds& result = results[i];
        result.low[c] = corner == 0 ? value : std::min(value, float{result.low[c]});
        result.high[c] = corner == 0 ? value : std::max(value, float{result.high[c]});
      });
    }
    parallel_for_ranges(colors.size(), 1 << 14, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) colors[i] = target.stored(results[i]);
    });
    held = Curve::linear();
  }
}

}  // namespace graycard
