// Each pixel's result is a fixed sequence of operations on its neighborhood, so neither the vector
// width, the threads nor the image's origin can change it.
#include "render/post.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/math.h"
#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/post.cpp"
#include <hwy/foreach_target.h>

#include "color/channel-inl.h"
#include "render/post_tone_map-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

/// out[x] = the sum over i in -radius..radius of weights[|i|] * lines[radius + i][x], from the
/// outside in. `count` is a multiple of PlanarImage::row_multiple.
void weigh_lines(std::span<const float> weights, const float* const* lines, int count, float* out) {
  const int radius = static_cast<int>(weights.size()) - 1;
  const float* const* center = lines + radius;
  // Four sums at once, since each addition has to wait for the one before.
  for (int x = 0; x < count; x += 4 * lanes) {
    Floats sums[4] = {splat(0), splat(0), splat(0), splat(0)};
    for (int i = radius; i > 0; --i) {
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) {
        const int at = x + k * lanes;
        sums[k] += splat(weights[i]) * (load(center[-i] + at) + load(center[i] + at));
      }
    }
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
      const int at = x + k * lanes;
      store(sums[k] + splat(weights[0]) * load(center[0] + at), out + at);
    }
  }
}

/// NaN gives 0, so that bloom does not spread it.
void keep_excess(float threshold, std::span<float> row) {
  for (std::size_t x = 0; x < row.size(); x += lanes) {
    store(positive(load(&row[x]) - splat(threshold)), &row[x]);
  }
}

void add_scaled(std::span<const float> row, float scale, float* to) {
  for (std::size_t x = 0; x < row.size(); x += lanes) {
    store(load(to + x) + splat(scale) * load(&row[x]), to + x);
  }
}

/// The end of every pass, and all of those that look at one pixel.
void finish_row(float scale, std::optional<ToneMap> curve, const TexelFormat& format,
                PlanarImage& image, int y) {
  float* const rows[] = {image.row(0, y), image.row(1, y), image.row(2, y), image.row(3, y)};
  for (int x = 0; x < image.width; x += lanes) {
    Floats r = load(rows[0] + x) * splat(scale);
    Floats g = load(rows[1] + x) * splat(scale);
    Floats b = load(rows[2] + x) * splat(scale);
    Floats a = load(rows[3] + x);
    if (curve) tone_map(*curve, r, g, b);
    round_to_format(format, r, g, b, a);
    store(r, rows[0] + x);
    store(g, rows[1] + x);
    store(b, rows[2] + x);
    store(a, rows[3] + x);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {
namespace {

constexpr std::size_t rows_per_task = 16;

int gaussian_radius(double sigma) { return static_cast<int>(std::ceil(3 * sigma)); }

/// From the center outward. Weights of zero are left off, since zero times infinity is NaN.
std::vector<float> gaussian_weights(double sigma) {
  std::vector<double> bell = {1};
  double total = 1;
  for (int i = 1; i <= gaussian_radius(sigma); ++i) {
    bell.push_back(math::exp(-0.5 * (i / sigma) * (i / sigma)));
    total += 2 * bell.back();
  }
  std::vector<float> weights(bell.size());
  for (std::size_t i = 0; i < bell.size(); ++i) weights[i] = static_cast<float>(bell[i] / total);
  while (weights.back() == 0) weights.pop_back();
  // The center takes what the kernel's own sum leaves of 1, so that opaque stays exactly opaque.
  float sides = 0;
  for (std::size_t i = weights.size() - 1; i > 0; --i) sides += 2 * weights[i];
  weights[0] = 1 - sides;
  return weights;
}

class PassRunner {
 public:
  PassRunner(FramebufferFormat format, Simd simd, PlanarImage& image)
      : format_(format),
        simd_(resolve(simd)),
        image_(image),
        stride_(static_cast<int>(image.stride)) {}

  void operator()(const ExposurePass& pass) {
    finish(static_cast<float>(math::exp2(pass.stops)), std::nullopt);
  }

  void operator()(const ToneMapPass& pass) { finish(1, pass.curve); }

  void operator()(const BlurPass& pass) { spread(pass.sigma, PlanarImage::channels, nullptr); }

  void operator()(const BloomPass& pass) { spread(pass.sigma, pass.intensity == 0 ? 0 : 3, &pass); }

 private:
  void finish(float scale, std::optional<ToneMap> curve) {
    parallel_for_ranges(image_.height, rows_per_task, [&](int begin, int end) {
      const auto kernel = GRAYCARD_KERNEL(simd_, finish_row);
      for (int y = begin; y < end; ++y) kernel(scale, curve, texel_format_of(format_), image_, y);
    });
  }

  /// Blurs the first `channels` planes or, given `bloom`, adds their glow to them.
  void spread(double sigma, int channels, const BloomPass* bloom) {
    const std::vector<float> weights = gaussian_weights(sigma);
    image_.scratch.resize(image_.stride * image_.height);
    for (int channel = 0; channel < channels; ++channel) {
      parallel_for_ranges(image_.height, rows_per_task, [&](int begin, int end) {
        blur_across(weights, bloom, channel, begin, end);
      });
      parallel_for_ranges(image_.height, rows_per_task, [&](int begin, int end) {
        blur_down(weights, bloom, channel, begin, end);
      });
    }
    if (format_ != FramebufferFormat::float32) finish(1, std::nullopt);
  }

  /// From a plane into the scratch plane.
  void blur_across(std::span<const float> weights, const BloomPass* bloom, int channel, int begin,
                   int end) {
    const int radius = static_cast<int>(weights.size()) - 1;
    std::vector<float> padded(stride_ + 2 * radius);
    std::vector<const float*> lines(2 * radius + 1);
    for (std::size_t i = 0; i < lines.size(); ++i) lines[i] = &padded[i];
    float* const row = &padded[radius];
    for (int y = begin; y < end; ++y) {
      std::copy_n(image_.row(channel, y), image_.width, row);
      if (bloom != nullptr) {
        GRAYCARD_KERNEL(simd_, keep_excess)
        (static_cast<float>(bloom->threshold), {row, image_.stride});
      }
      std::fill_n(padded.data(), radius, row[0]);
      std::fill(row + image_.width, row + stride_ + radius, row[image_.width - 1]);
      GRAYCARD_KERNEL(simd_, weigh_lines)(weights, lines.data(), stride_, scratch_row(y));
    }
  }

  /// From the scratch plane back into a plane.
  void blur_down(std::span<const float> weights, const BloomPass* bloom, int channel, int begin,
                 int end) {
    const int radius = static_cast<int>(weights.size()) - 1;
    std::vector<const float*> lines;
    for (int y = begin - radius; y < end + radius; ++y) {
      lines.push_back(scratch_row(std::clamp(y, 0, image_.height - 1)));
    }
    std::vector<float> glow(stride_);
    for (int y = begin; y < end; ++y) {
      float* const row = image_.row(channel, y);
      float* const blurred = bloom != nullptr ? glow.data() : row;
      GRAYCARD_KERNEL(simd_, weigh_lines)(weights, &lines[y - begin], stride_, blurred);
      if (bloom != nullptr) {
        GRAYCARD_KERNEL(simd_, add_scaled)(glow, static_cast<float>(bloom->intensity), row);
      }
    }
  }

  float* scratch_row(int y) { return &image_.scratch[y * image_.stride]; }

  FramebufferFormat format_;
  Simd simd_;
  PlanarImage& image_;
  int stride_;
};

}  // namespace

int post_reach(std::span<const PostPass> passes) {
  int reach = 0;
  for (const PostPass& pass : passes) {
    if (const auto* blur = std::get_if<BlurPass>(&pass)) reach += gaussian_radius(blur->sigma);
    if (const auto* bloom = std::get_if<BloomPass>(&pass)) reach += gaussian_radius(bloom->sigma);
  }
  return reach;
}

void apply_post(std::span<const PostPass> passes, FramebufferFormat format, Simd simd,
                PlanarImage& image) {
  PassRunner runner(format, simd, image);
  for (const PostPass& pass : passes) std::visit(runner, pass);
}

}  // namespace graycard
#endif
