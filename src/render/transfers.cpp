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

void sample_for_blit(Simd simd, const Blit& blit, const ViewTexels& texels, PixelPoint first,
                     int count, BatchColors& colors, glm::vec2 offset) {
  const SampledTexture source = {texels.texels,
                                 {.mag_filter = blit.filter,
                                  .mip_filter = MipFilter::none,
                                  .wrap = {Wrap::clamp, Wrap::clamp},
                                  .wrap_depth = Wrap::clamp,
                                  .unnormalized = true}};
  TextureCoordinates at;
  at.u.fill(0);
  for (int i = 0; i < count; ++i)
    at.u[i] = static_cast<float>(blit_source(blit, 0, first.x + i)) + offset.x;
  at.v.fill(static_cast<float>(blit_source(blit, 1, first.y)) + offset.y);
  BatchFloats depth;
  depth.fill(source.texels->is_volume
                 ? blit.source_depth.value_or(static_cast<float>(blit.from.slice) + 0.5F)
                 : 0);
  static constexpr BatchFloats first_level{};
  const SampleExtras extras = {.w = &depth, .lod = &first_level};
  sample_texture(simd, source, at, count, colors, nullptr, &extras);
}

void run_blit(Simd simd, const BlitPass& blit, const PlaneRows& to, const PixelBox& area) {
  // A mean of codes is often a tie, which float rounding must not keep from going away from zero.
  const bool makes_ties = blit.filter == Filter::linear && to.format.channels[0].is_normalized();
  const bool has_fine_codes = to.format.channels[0].bits >= 16;
  parallel_for_ranges(area.height(), 16, [&](std::size_t begin, std::size_t end) {
    BatchColors colors{};
    for (int y = area.top + static_cast<int>(begin); y < area.top + static_cast<int>(end); ++y) {
      for (int left = area.left; left < area.right; left += batch_size) {
        const int count = std::min(batch_size, area.right - left);
        sample_for_blit(simd, blit, *blit.texels, {left, y}, count, colors);
        if (makes_ties) {
          for (BatchFloats& channel : colors) {
            for (int i = 0; i < count; ++i)
              channel[i] +=
                  has_fine_codes ? channel[i] * 0x1p-23F : std::copysign(0x1p-22F, channel[i]);
          }
        }
        to.write(simd, 0, {left, y}, count,
                 {colors[0].data(), colors[1].data(), colors[2].data(), colors[3].data()});
      }
    }
  });
}

}  // namespace graycard
