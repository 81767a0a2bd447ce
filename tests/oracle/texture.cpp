#include "oracle/texture.h"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "oracle/color.h"

namespace graycard::oracle {
namespace {

bool holds_color(const Material& material, TextureRole role) {
  return role == TextureRole::color || role == TextureRole::specular ||
         role == TextureRole::emissive || role == TextureRole::lightmap ||
         (role == TextureRole::occlusion && material.model != ShadingModel::pbr);
}

Curve curve_of(const Texture& texture, bool is_color, const ColorPipeline& pipeline) {
  if (!is_color) return texture.color_space.value_or(Curve::linear());
  if (pipeline.gamma_space || pipeline.decode == Curve::linear()) return Curve::linear();
  const bool is_float = texture.image->format() == PixelFormat::rgba32f;
  const Curve stated = texture.color_space.value_or(is_float ? Curve::linear() : Curve::srgb());
  return stated == Curve::srgb() ? pipeline.decode : stated;
}

/// How much of texel `i` lies between `from` and `to`.
double overlap(int i, double from, double to) {
  return std::min(i + 1.0, to) - std::max<double>(i, from);
}

Picture halved(const Picture& above) {
  Picture level(std::max(above.width / 2, 1), std::max(above.height / 2, 1), Vec4(0));
  const Vec2 box = Vec2(above.width, above.height) / Vec2(level.width, level.height);
  for (int y = 0; y < level.height; ++y) {
    for (int x = 0; x < level.width; ++x) {
      const Vec2 from = Vec2(x, y) * box;
      const Vec2 to = from + box;
      for (int j = static_cast<int>(from.y); j < to.y && j < above.height; ++j) {
        for (int i = static_cast<int>(from.x); i < to.x && i < above.width; ++i) {
          const double area = overlap(i, from.x, to.x) * overlap(j, from.y, to.y);
          level.at(x, y) += above.at(i, j) * area / (box.x * box.y);
        }
      }
    }
  }
  return level;
}

Vec4 stored_as(PixelFormat format, Vec4 value) {
  if (format == PixelFormat::rgba32f) return glm::vec4(value);
  return round_to_codes(value, format == PixelFormat::rgba8 ? 255 : 65535);
}

/// Every level as a file would hold it.
std::vector<Picture> stored_levels(const Texture& texture, Curve averaged_after) {
  std::vector<Picture> levels = {picture_of(*texture.image)};
  for (const auto& given : texture.mips) levels.push_back(picture_of(*given));
  if (!texture.mips.empty()) return levels;

  Picture unrounded = levels[0];
  for (Vec4& texel : unrounded.values) texel = to_light(averaged_after, texel);
  while (unrounded.width > 1 || unrounded.height > 1) {
    unrounded = halved(unrounded);
    levels.push_back(unrounded);
    for (Vec4& texel : levels.back().values) {
      texel = stored_as(texture.image->format(), from_light(averaged_after, texel));
    }
  }
  return levels;
}

int wrapped(double index, int size, Wrap wrap) {
  if (!std::isfinite(index)) return 0;
  if (wrap == Wrap::clamp) return static_cast<int>(std::clamp(index, 0.0, size - 1.0));
  const int period = wrap == Wrap::mirror ? 2 * size : size;
  const int i = (static_cast<int>(std::fmod(index, period)) + period) % period;
  return i < size ? i : period - 1 - i;
}

Vec4 texel_at(const Picture& picture, double x, double y, const std::array<Wrap, 2>& wrap) {
  return picture.at(wrapped(x, picture.width, wrap[0]), wrapped(y, picture.height, wrap[1]));
}

template <typename Channel>
Picture picture_from(const Image& image, double one) {
  Picture picture(image.width(), image.height());
  for (std::size_t i = 0; i < picture.values.size(); ++i) {
    std::array<Channel, 4> pixel{};
    std::memcpy(pixel.data(), &image.bytes()[i * sizeof pixel], sizeof pixel);
    picture.values[i] = Vec4(pixel[0], pixel[1], pixel[2], pixel[3]) / one;
  }
  return picture;
}

}  // namespace

Picture picture_of(const Image& image) {
  if (image.format() == PixelFormat::rgba8) return picture_from<std::uint8_t>(image, 255);
  if (image.format() == PixelFormat::rgba16) return picture_from<std::uint16_t>(image, 65535);
  return picture_from<float>(image, 1);
}

Vec4 bilinear(const Picture& picture, Vec2 uv, const std::array<Wrap, 2>& wrap) {
  const Vec2 place = uv * Vec2(picture.width, picture.height) - 0.5;
  const double x = std::floor(place.x);
  const double y = std::floor(place.y);
  const double right = place.x - x;
  const double down = place.y - y;
  return texel_at(picture, x, y, wrap) * (1 - right) * (1 - down) +
         texel_at(picture, x + 1, y, wrap) * right * (1 - down) +
         texel_at(picture, x, y + 1, wrap) * (1 - right) * down +
         texel_at(picture, x + 1, y + 1, wrap) * right * down;
}

MipTexture::MipTexture(const Material& material, TextureRole role, const ColorPipeline& pipeline)
    : MipTexture(material.texture(role)->texture, holds_color(material, role), pipeline) {}

MipTexture::MipTexture(const Texture& texture, bool is_color, const ColorPipeline& pipeline) {
  const Curve curve = curve_of(texture, is_color, pipeline);
  sampler_ = texture.sampler;
  levels_ = stored_levels(texture, is_color && pipeline.encoded_mipmaps ? Curve::linear() : curve);
  if (is_color && pipeline.decode_after_filter) {
    after_filter_ = curve;
    return;
  }
  for (Picture& level : levels_) {
    for (Vec4& texel : level.values) texel = to_light(curve, texel);
  }
}

Vec4 MipTexture::sample(Vec2 uv, Vec2 ddx, Vec2 ddy) const {
  const Vec2 size(levels_[0].width, levels_[0].height);
  const double rho_x = glm::length(ddx * size);
  const double rho_y = glm::length(ddy * size);
  const double rho_max = std::max(rho_x, rho_y);
  const double rho_min = std::min(rho_x, rho_y);
  const double eta = rho_max > 1 ? std::min<double>(sampler_.anisotropy, rho_max / rho_min) : 1;
  const double lod = std::log2(rho_max / eta) + sampler_.lod_bias;

  const double taps = std::ceil(eta);
  Vec4 sum(0);
  for (int i = 1; i <= taps; ++i) {
    sum += tap(uv + (i / (taps + 1) - 0.5) * (rho_x > rho_y ? ddx : ddy), lod);
  }
  return to_light(after_filter_, sum / taps);
}

Vec4 MipTexture::tap(Vec2 uv, double lod) const {
  if (!(lod > 0)) return filter(0, sampler_.mag_filter, uv);
  if (sampler_.mip_filter == MipFilter::none) return filter(0, sampler_.min_filter, uv);
  lod = std::min(lod, levels_.size() - 1.0);
  if (sampler_.mip_filter == MipFilter::nearest) {
    return filter(static_cast<int>(std::ceil(lod + 0.5)) - 1, sampler_.min_filter, uv);
  }
  const double coarse_share = lod - std::floor(lod);
  return filter(static_cast<int>(std::floor(lod)), sampler_.min_filter, uv) * (1 - coarse_share) +
         filter(static_cast<int>(std::ceil(lod)), sampler_.min_filter, uv) * coarse_share;
}

Vec4 MipTexture::filter(int level, Filter kind, Vec2 uv) const {
  const Picture& picture = levels_[level];
  if (kind == Filter::linear) return bilinear(picture, uv, sampler_.wrap);
  return texel_at(picture, std::floor(uv.x * picture.width), std::floor(uv.y * picture.height),
                  sampler_.wrap);
}

}  // namespace graycard::oracle
