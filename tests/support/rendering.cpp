#include "support/rendering.h"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "oracle/color.h"
#include "oracle/texture.h"
#include "render/renderer.h"
#include "support/files.h"

namespace graycard::test {
namespace {

Picture to_codes(Picture picture) {
  picture = unrounded_codes(std::move(picture));
  for (Vec4& pixel : picture.values) pixel = glm::floor(pixel + 0.5);
  return picture;
}

double largest_magnitude(Vec4 v) {
  if (std::isnan(v.r + v.g + v.b + v.a)) return std::numeric_limits<double>::infinity();
  return std::max({std::abs(v.r), std::abs(v.g), std::abs(v.b), std::abs(v.a)});
}

std::string text_of(Vec4 v) {
  return fmt::format("({:.8g}, {:.8g}, {:.8g}, {:.8g})", v.r, v.g, v.b, v.a);
}

}  // namespace

SceneData parse_scene(std::string_view json, const std::vector<std::string>& changes) {
  return SceneAccess::data(Scene::parse(json, source_folder() / "tests/cases", {changes}));
}

Image render_image(const SceneData& scene, const RenderOptions& options) {
  if (!scene.environment) return render(SceneAccess::wrap(scene), options);
  // Kept, so that each environment is prefiltered once.
  static const std::shared_ptr<PreparedAssets> assets = make_prepared_assets();
  Image image;
  Renderer(scene, options.execution, assets)
      .render({options.format, options.region, options.execution}, image);
  return image;
}

Picture unrounded_codes(Picture encoded) {
  for (Vec4& pixel : encoded.values) pixel = oracle::saturate(pixel) * 255.0;
  return encoded;
}

Picture codes_of(const Image& image) { return to_codes(oracle::picture_of(image)); }

Rendering by_graycard(const SceneData& scene) {
  return {"graycard", oracle::picture_of(render_image(scene, {PixelFormat::rgba32f})),
          codes_of(render_image(scene, {PixelFormat::rgba8}))};
}

Rendering by_oracle(const SceneData& scene) {
  oracle::Result result = oracle::render(scene);
  return {"the oracle", std::move(result.light), to_codes(std::move(result.encoded))};
}

std::array<Rendering, 2> by_both(const SceneData& scene) {
  return {by_oracle(scene), by_graycard(scene)};
}

Mismatch compare(const Picture& expected, const Picture& actual, double absolute, double relative) {
  if (expected.width != actual.width || expected.height != actual.height) {
    throw std::logic_error("the pictures differ in size");
  }
  Mismatch mismatch;
  for (int y = 0; y < expected.height; ++y) {
    for (int x = 0; x < expected.width; ++x) {
      const double error = largest_magnitude(actual.at(x, y) - expected.at(x, y));
      const double allowed = absolute + relative * largest_magnitude(expected.at(x, y));
      if (std::isfinite(error) && error <= allowed) continue;
      ++mismatch.pixels;
      if (error <= mismatch.worst_error) continue;
      mismatch.worst_error = error;
      mismatch.worst = fmt::format("pixel ({}, {}) is {}, not {}", x, y, text_of(actual.at(x, y)),
                                   text_of(expected.at(x, y)));
    }
  }
  return mismatch;
}

Mismatch compare(Vec4 expected, const Picture& actual, double absolute) {
  return compare(Picture(actual.width, actual.height, expected), actual, absolute);
}

}  // namespace graycard::test
