#include "render/transfers.h"

#include <cmath>
#include <cstring>

#include "core/execution.h"
#include "texture/sampler.h"

namespace graycard {

void run_copy(const Copy& copy, const PlaneRows& from, const PlaneRows& to, const PixelBox& area) {
  const int left = copy.source.x + area.left - copy.x;
  for (int sample = 0; sample < to.samples; ++sample) {
    for (int y = area.top; y < area.bottom; ++y) {
      std::memcpy(to.bytes_to_write_at(sample, {area.left, y}),
                  from.bytes_at(sample, {left, copy.source.y + y - copy.y}),
                  std::size_t{to.format.bytes} * area.width());
    }
  }
}

double blit_source(const Blit& blit, int axis, int pixel) {
  const double scale = static_cast<double>(blit.source[axis + 2] - blit.source[axis]) /
                       (blit.target[axis + 2] - blit.target[axis]);
  return blit.source[axis] + (pixel + 0.5 - blit.target[axis]) * scale;
}

void run_blit(Simd simd, const BlitPass& blit, const PlaneRows& to, const PixelBox& area) {
  const SampledTexture source = {blit.texels->texels,
                                 {.mag_filter = blit.filter,
                                  .mip_filter = MipFilter::none,
                                  .wrap = {Wrap::clamp, Wrap::clamp},
                                  .wrap_depth = Wrap::clamp,
                                  .unnormalized = true}};
  // A mean of codes is often a tie, which float rounding must not keep from going away from zero.
  const bool makes_ties = blit.filter == Filter::linear && to.format.channels[0].is_normalized();
  parallel_for_ranges(area.height(), 16, [&](std::size_t begin, std::size_t end) {
    TextureCoordinates at{};
    BatchFloats depth;
    depth.fill(source.texels->is_volume
                   ? blit.source_depth.value_or(static_cast<float>(blit.from.slice) + 0.5F)
                   : 0);
    const BatchFloats first_level{};
    const SampleExtras extras = {.w = &depth, .lod = &first_level};
    BatchColors colors{};
    for (int left = area.left; left < area.right; left += batch_size) {
      const int count = std::min(batch_size, area.right - left);
      for (int i = 0; i < count; ++i) at.u[i] = static_cast<float>(blit_source(blit, 0, left + i));
      for (int y = area.top + static_cast<int>(begin); y < area.top + static_cast<int>(end); ++y) {
        at.v.fill(static_cast<float>(blit_source(blit, 1, y)));
        sample_texture(simd, source, at, count, colors, nullptr, &extras);
        if (makes_ties) {
          for (BatchFloats& channel : colors) {
            for (int i = 0; i < count; ++i) channel[i] += std::copysign(0x1p-22F, channel[i]);
          }
        }
        to.write(simd, 0, {left, y}, count,
                 {colors[0].data(), colors[1].data(), colors[2].data(), colors[3].data()});
      }
    }
  });
}

}  // namespace graycard
