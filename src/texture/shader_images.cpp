#include "texture/shader_images.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "texture/image_operands.h"

namespace graycard {
namespace {

using Kind = ImageOperation::Kind;

float as_word(int value) { return std::bit_cast<float>(value); }

void answer_query(const ImageOperation& access, const TexelStore& texels, const Lanes& lod,
                  int count, BatchColors& result) {
  for (int lane = 0; lane < count; ++lane) {
    const int level = lod ? std::bit_cast<int>(lod[lane]) : 0;
    std::array<int, 3> answer{};
    if (access.kind != Kind::size) {
      answer[0] = access.kind == Kind::levels ? texels.level_count : texels.samples;
    } else if (level >= 0 && level < texels.level_count) {
      const int slices = static_cast<int>(texels.slices[level]) / texels.samples;
      answer = {static_cast<int>(texels.width[level]), static_cast<int>(texels.height[level]),
                texels.is_cube ? slices / 6 : slices};
      if (access.type.shape == Dimensions::line) answer[1] = answer[2];
    }
    for (int c = 0; c < 3; ++c) result[c][lane] = as_word(answer[c]);
  }
}

/// The level that would be read, and the level of detail before any limit.
void answer_lod(Simd simd, SampledTexture texture, const SamplerArguments& arguments, int count,
                BatchColors& result) {
  const Sampler sampler = texture.sampler;
  texture.sampler.min_lod = Sampler().min_lod;
  texture.sampler.max_lod = Sampler().max_lod;
  SampleReport report;
  sample_texture(simd, texture, arguments.at, count, result, &report, &arguments.extras);
  const int last = sampler.mip_filter == MipFilter::none ? 0 : texture.texels->level_count - 1;
  for (int lane = 0; lane < count; ++lane) {
    const float limited = std::min(std::max(report.lod[lane], sampler.min_lod), sampler.max_lod);
    const float level = std::clamp(limited, 0.0F, static_cast<float>(last));
    result[0][lane] =
        sampler.mip_filter == MipFilter::nearest ? std::ceil(level + 0.5F) - 1 : level;
    result[1][lane] = report.lod[lane];
  }
}

}  // namespace

SampledTexture ShaderImages::texture_for(const ImageOperation& access, std::uint32_t image,
                                         std::uint32_t sampler) const {
  if (std::max(image, sampler) >= units_.size() || !units_[image].view) return {};
  const ViewTexels& view = *units_[image].view;
  SampledTexture texture = {view.texels, units_[sampler].sampler, units_[image].curves.after_filter,
                            access.channels == 2 ? 3 : access.channels};
  Sampler& state = texture.sampler;
  state.unnormalized |= access.type.shape == Dimensions::rectangle;
  if (state.unnormalized) state.min_lod = state.max_lod = 0;
  if (state.unnormalized || view.texels->is_integer) state.anisotropy = 1;
  if (view.texels->is_integer) {
    state.mag_filter = state.min_filter = Filter::nearest;
    state.mip_filter = std::min(state.mip_filter, MipFilter::nearest);
  }
  if (view.memory) {
    // The border color is a texel like any other: it has the format's channels, and is swizzled.
    std::array<float, 6> texel = {0, 0, 0, 1, 0, 1};
    for (int c = 0; c < 4; ++c) {
      if (view.view.format.channels[c]) texel[c] = state.border[c];
    }
    for (int c = 0; c < 4; ++c) {
      const float value = texel[static_cast<int>(view.view.swizzle[c])];
      state.border[c] = view.texels->is_integer ? as_word(static_cast<int>(value)) : value;
    }
  }
  return texture;
}

void ShaderImages::access(Simd simd, const ImageOperation& access, std::uint32_t image,
                          std::uint32_t sampler, const ImageOperands<Lanes>& operands, int count,
                          BatchColors& result) const {
  const SampledTexture texture = texture_for(access, image, sampler);
  if (!texture.texels) {
    result = {};
  } else if (access.kind >= Kind::size) {
    answer_query(access, *texture.texels, operands.lod, count, result);
  } else if (access.kind == Kind::fetch) {
    BatchColors places;
    find_texel_places(simd, access.type, *texture.texels, operands, count, places);
    fetch_texels(simd, texture, places, count, result);
  } else {
    SamplerArguments arguments;
    find_sampler_arguments(simd, access, *texture.texels, operands, count, arguments);
    if (access.kind == Kind::lod) return answer_lod(simd, texture, arguments, count, result);
    sample_texture(simd, texture, arguments.at, count, result, nullptr, &arguments.extras);
  }
}

std::optional<ImageRead> ShaderImages::trace(Simd simd, const ImageOperation& access,
                                             ImageOperands<Lanes> operands, int lane) const {
  operands.for_each([&](Lanes& operand) {
    if (operand.varies) operand = {operand.words + lane, false};
  });
  const auto image = std::bit_cast<std::uint32_t>(operands.image[0]);
  SampledTexture texture =
      texture_for(access, image, std::bit_cast<std::uint32_t>(operands.sampler[0]));
  if (!texture.texels || access.kind >= Kind::lod) return std::nullopt;
  texture.channels = 4;
  const TexelStore& texels = *texture.texels;

  ImageRead read = {access, units_[image].view.get(), image};
  for (const Lanes& coordinate : operands.coordinates) {
    if (!coordinate) break;
    read.coordinates.push_back(access.kind == Kind::fetch
                                   ? static_cast<float>(std::bit_cast<int>(coordinate[0]))
                                   : coordinate[0]);
  }
  BatchColors result;
  if (access.kind == Kind::fetch) {
    BatchColors places;
    find_texel_places(simd, access.type, texels, operands, 1, places);
    fetch_texels(simd, texture, places, 1, result);
    const auto place = [&](int axis) { return std::bit_cast<std::uint32_t>(places[axis][0]); };
    const std::uint32_t level = place(3);
    const auto fits = [&](int axis, const auto& sizes) {
      return static_cast<float>(place(axis)) < sizes[level];
    };
    if (level < static_cast<std::uint32_t>(texels.level_count) && fits(0, texels.width) &&
        fits(1, texels.height) && fits(2, texels.slices)) {
      const auto stride = static_cast<std::uint32_t>(texels.width[level]) + 2;
      read.texels = {texels.describe(
          texels.origin[level] + place(2) * texels.slice_size[level] + place(1) * stride + place(0),
          1)};
    }
  } else {
    SamplerArguments arguments;
    SampleReport report;
    find_sampler_arguments(simd, access, texels, operands, 1, arguments);
    sample_texture(simd, texture, arguments.at, 1, result, &report, &arguments.extras);
    read.lod = report.lod[0];
    read.texels = std::move(report.first_texels);
  }
  read.result = {result[0][0], result[1][0], result[2][0], result[3][0]};
  return read;
}

}  // namespace graycard
