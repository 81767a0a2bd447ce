// A specular-glossiness surface scatters diffuse (1 - max(specular)) and reflects specular head on.
// A metallic-roughness one scatters 0.96 color (1 - metallic) and reflects mix(0.04, color,
// metallic). Equating both by their brightness and eliminating color leaves a quadratic in
// metallic, as in the conversion that Khronos publishes with the extension.
#include "load/gltf/specular_glossiness.h"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include "color/curve.h"
#include "color/pixel_format.h"
#include "core/execution.h"

namespace graycard::gltf {
namespace {

double largest_of(const glm::dvec3& color) { return std::max({color.r, color.g, color.b}); }

double brightness(const glm::dvec3& color) {
  return std::sqrt(glm::dot(color * color, {0.299, 0.587, 0.114}));
}

/// The color of a dielectric that scatters as much.
glm::dvec3 scattering_color(const SpecularGlossiness& source) {
  return glm::dvec3(source.diffuse) * (1 - largest_of(source.specular)) / (1 - dielectric_specular);
}

double solve_metallic(double scattering, double specular) {
  // The margin is for 0.04 that was stored as a float.
  if (specular < dielectric_specular + 1e-6) return 0;
  const double a = dielectric_specular;
  const double b = scattering + specular - 2 * a;
  const double c = a - specular;
  return std::clamp((std::sqrt(b * b - 4 * a * c) - b) / (2 * a), 0.0, 1.0);
}

/// A function on 0 to 1, at every 16-bit code.
class CurveTable {
 public:
  explicit CurveTable(double (*function)(Curve, double)) : values_(last + 1) {
    for (int i = 0; i <= last; ++i) {
      values_[i] = static_cast<float>(function(Curve::srgb(), static_cast<double>(i) / last));
    }
  }

  float operator()(double x) const {
    return values_[x > 0 ? std::lround(std::min(x, 1.0) * last) : 0];
  }

 private:
  static constexpr int last = 65535;
  std::vector<float> values_;
};

/// Row `y` of the image stretched to `width` by `height`, in linear light. White without an image.
std::vector<glm::dvec4> stretched_row(const Image* image, int width, int height, int y) {
  static const CurveTable to_light(decode);
  std::vector<glm::dvec4> row(width, glm::dvec4(1));
  if (!image) return row;
  std::vector<float> stored(4 * static_cast<std::size_t>(image->width()));
  unpack_pixels(image->format(), image->row((2 * y + 1) * image->height() / (2 * height)), stored);
  for (int x = 0; x < width; ++x) {
    const float* texel =
        &stored[4 * static_cast<std::size_t>((2 * x + 1) * image->width() / (2 * width))];
    row[x] = {to_light(texel[0]), to_light(texel[1]), to_light(texel[2]), texel[3]};
  }
  return row;
}

glm::ivec2 size_for_both(const Image* first, const Image* second) {
  glm::ivec2 size(1);
  for (const Image* image : {first, second}) {
    if (image) size = glm::max(size, glm::ivec2(image->width(), image->height()));
  }
  return size;
}

}  // namespace

MetallicRoughness to_metallic_roughness(const SpecularGlossiness& source) {
  const glm::dvec3 scattering = scattering_color(source);
  const double metallic = solve_metallic(brightness(scattering), brightness(source.specular));
  constexpr double tiny = 1e-6;
  const glm::dvec3 by_diffuse = scattering / std::max(1 - metallic, tiny);
  const glm::dvec3 by_specular =
      (source.specular - dielectric_specular * (1 - metallic)) / std::max(metallic, tiny);
  const glm::dvec3 color = glm::mix(by_diffuse, by_specular, metallic * metallic);
  return {glm::dvec4(glm::clamp(color, 0.0, 1.0), source.diffuse.a), metallic,
          std::clamp(1 - source.glossiness, 0.0, 1.0)};
}

bool converts_exactly(const SpecularGlossiness& source) {
  const MetallicRoughness result = to_metallic_roughness(source);
  const glm::dvec3 color(result.color);
  const glm::dvec3 specular = glm::mix(glm::dvec3(dielectric_specular), color, result.metallic);
  return largest_of(glm::abs(specular - source.specular)) < 1e-3 &&
         largest_of(glm::abs(color * (1 - result.metallic) - scattering_color(source))) < 1e-3;
}

ConvertedTextures convert_textures(const SpecularGlossiness& factors, const Image* diffuse,
                                   const Image* specular_glossiness) {
  static const CurveTable to_code(encode);
  const glm::ivec2 size = size_for_both(diffuse, specular_glossiness);
  const int width = size.x;
  const int height = size.y;
  ConvertedTextures result = {Image(width, height, PixelFormat::rgba8, Curve::srgb()),
                              Image(width, height, PixelFormat::rgba8, Curve::linear())};
  parallel_for_each(height, [&](std::size_t row) {
    const int y = static_cast<int>(row);
    const std::vector<glm::dvec4> diffuses = stretched_row(diffuse, width, height, y);
    const std::vector<glm::dvec4> speculars = stretched_row(specular_glossiness, width, height, y);
    std::vector<float> colors;
    std::vector<float> data;
    for (int x = 0; x < width; ++x) {
      const MetallicRoughness texel = to_metallic_roughness(
          {factors.diffuse * diffuses[x], factors.specular * glm::dvec3(speculars[x]),
           factors.glossiness * speculars[x].a});
      colors.insert(colors.end(), {to_code(texel.color.r), to_code(texel.color.g),
                                   to_code(texel.color.b), static_cast<float>(texel.color.a)});
      data.insert(data.end(),
                  {0, static_cast<float>(texel.roughness), static_cast<float>(texel.metallic), 1});
    }
    pack_pixels(PixelFormat::rgba8, colors, result.color.row(y));
    pack_pixels(PixelFormat::rgba8, data, result.metallic_roughness.row(y));
  });
  return result;
}

std::uint64_t converted_bytes(const Image* diffuse, const Image* specular_glossiness) {
  const glm::ivec2 size = size_for_both(diffuse, specular_glossiness);
  return std::uint64_t{2} * bytes_per_pixel(PixelFormat::rgba8) * size.x * size.y;
}

}  // namespace graycard::gltf
