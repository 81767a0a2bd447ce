// A picture that lights in real units have turned white, and the exposure that would suit it.
#include <fmt/core.h>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "color/pixel_format.h"
#include "core/math.h"
#include "diagnose/picture_warnings.h"

namespace graycard {
namespace {

/// Light of this many times white is no highlight any more, and no tone curve brings it back.
constexpr double far_too_bright = 4;
/// The picture is judged by this many samples along each side.
constexpr int survey_side = 64;

double brightest_channel(const LinearRgba& color) { return std::max({color.r, color.g, color.b}); }

/// The brightest of a few texels down the middle, as an image may itself be in real units.
double level_of(const Environment& environment) {
  const Image& image = *environment.image;
  const std::size_t size = bytes_per_pixel(image.format());
  float level = 0;
  for (int y = 0; y < image.height(); y += image.height() / 8 + 1) {
    std::array<float, 4> texel{};
    unpack_pixels(image.format(), image.row(y).subspan(image.width() / 2 * size, size), texel);
    level = std::max({level, texel[0], texel[1], texel[2]});
  }
  return double{level} * environment.intensity;
}

/// The most light at any of a few vertices, whichever way they face.
double strongest_light(const SceneData& scene) {
  constexpr std::size_t most = 16;
  const double all_around = brightest_channel(scene.ambient.linear) +
                            (scene.environment ? level_of(*scene.environment) : 0);
  double strongest = 0;
  for (std::size_t i = 0; i < scene.objects.size(); i += scene.objects.size() / most + 1) {
    const Object& object = scene.objects[i];
    const auto& positions = object.mesh->positions;
    for (std::size_t k = 0; k < positions.size(); k += positions.size() / most + 1) {
      const glm::dvec3 point(object.world_from_mesh * glm::dvec4(positions[k], 1));
      double sum = all_around;
      for (const Light& light : scene.lights) {
        const glm::dvec3 way = light.position - point;
        const double spread = light.type == LightType::directional ? 1 : glm::dot(way, way);
        sum += light.intensity * brightest_channel(light.color.linear) / spread;
      }
      strongest = std::max(strongest, sum);
    }
  }
  return strongest;
}

double exposure_stops(const SceneData& scene) {
  double stops = 0;
  for (const PostPass& pass : scene.post) {
    if (const auto* exposure = std::get_if<ExposurePass>(&pass)) stops += exposure->stops;
  }
  return stops;
}

/// Whether a good part of what is not background has a channel at its top. The most common other
/// color is taken for the background.
bool looks_clipped(const Image& image, bool has_sky) {
  const std::size_t size = bytes_per_pixel(image.format());
  std::map<std::array<float, 4>, int> others;
  int clipped = 0;
  int background = 0;
  for (int i = 0; i < survey_side * survey_side; ++i) {
    const int x = (2 * (i % survey_side) + 1) * image.width() / (2 * survey_side);
    const int y = (2 * (i / survey_side) + 1) * image.height() / (2 * survey_side);
    std::array<float, 4> pixel{};
    unpack_pixels(image.format(), image.row(y).subspan(x * size, size), pixel);
    if (std::max({pixel[0], pixel[1], pixel[2]}) >= 0.9F) {
      ++clipped;
    } else {
      background = std::max(background, ++others[pixel]);
    }
  }
  const int subject = survey_side * survey_side - background;
  return clipped > 0 && clipped * (has_sky ? 50 : 4) >= subject;
}

/// From a small rendering: the brightest channel of each surface that reflects light, in order.
std::vector<float> reflected_light(const FinishedPicture& picture) {
  SceneData small = picture.scene;
  glm::dmat4 shrink(1);
  shrink[0].x = double{survey_side} / small.output.width;
  shrink[1].y = double{survey_side} / small.output.height;
  small.view.screen_from_world = shrink * small.view.screen_from_world;
  small.output = {survey_side, survey_side, 1, {{0, 0, 0, 0}}, small.output.clear_depth};
  small.post.clear();
  small.display.reset();
  if (small.environment) small.environment->visible = false;
  for (Material& material : small.materials) material.emissive = {};

  Image image;
  Renderer(small, picture.execution, picture.assets)
      .render({PixelFormat::rgba32f, std::nullopt, picture.execution}, image);
  std::vector<float> pixels(std::size_t{4} * survey_side * survey_side);
  unpack_pixels(image.format(), image.bytes(), pixels);
  std::vector<float> levels;
  for (std::size_t i = 0; i < pixels.size(); i += 4) {
    const float level = std::max({pixels[i], pixels[i + 1], pixels[i + 2]});
    if (level > 0 && std::isfinite(level)) levels.push_back(level);
  }
  std::sort(levels.begin(), levels.end());
  return levels;
}

}  // namespace

std::optional<std::string> explain_blown_out(const FinishedPicture& picture) {
  const SceneData& scene = picture.scene;
  if (is_float(picture.image.format())) return std::nullopt;  // Floats clip nothing.
  const double exposure = exposure_stops(scene);
  const double gain = math::exp2(exposure);
  const bool has_sky = scene.environment && scene.environment->visible;
  if (strongest_light(scene) * gain < far_too_bright || !looks_clipped(picture.image, has_sky)) {
    return std::nullopt;
  }
  const std::vector<float> levels = reflected_light(picture);
  if (levels.empty()) return std::nullopt;
  const double median = levels[levels.size() / 2] * gain;
  if (median < far_too_bright) return std::nullopt;

  // So that nine tenths of the lit surface stay below white.
  const double needed = -std::ceil(math::log2(levels[levels.size() * 9 / 10]) + 0.25);
  const std::string pass = fmt::format(R"({{"type":"exposure","stops":{:.0f}}})",
                                       std::max(std::floor(needed - exposure), -100.0));
  return fmt::format(
      "half of the lit surface is over {:.3g} times as bright as white, as with lights in real "
      "candela or lux; add an exposure pass{}",
      median,
      scene.post.empty() ? fmt::format(": --set '/post=[{}]'", pass)
                         : fmt::format(", {}, at the start of /post", pass));
}

}  // namespace graycard
