#include "validate/validate.h"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "compare/heat_map.h"
#include "core/execution.h"
#include "diagnose/diagnose.h"
#include "diagnose/picture_warnings.h"
#include "graycard/error.h"
#include "image/origin.h"
#include "render/renderer.h"

namespace graycard {
namespace {

PixelSet pixels_of(const Image& capture, const Selection& selection) {
  PixelSet pixels(capture.width(), capture.height());
  if (selection.pixels() == std::uint64_t{1} * capture.width() * capture.height()) {
    pixels.add(pixels.image());
    return pixels;
  }
  std::size_t index = 0;
  for (int y = 0; y < capture.height(); ++y) {
    for (int x = 0; x < capture.width(); ++x) {
      if (selection.includes(index++)) pixels.add(x, y);
    }
  }
  return pixels;
}

/// Widens `range` until it holds the capture or is complete, and leaves in `outside` the pixels
/// that it does not hold. With `everywhere` it is completed at every pixel.
void widen(const Evidence& evidence, bool everywhere, LegalRange& range, PixelSet& outside) {
  range.keep_outside(evidence.capture, outside);
  if (outside.empty() && !everywhere) return;

  const Subject subject = {evidence.scene};
  RangeMemory memory;
  std::shared_ptr<const ShadowBounds> shadows;
  RangeRenderer renderer(subject, evidence.profile, evidence.capture.image.format(), evidence.simd,
                         *evidence.assets, shadows, memory);
  if (everywhere) {
    PixelSet all = outside;
    all.add(all.image());
    renderer.draw_first(all, false, range);
    renderer.draw_others(all, nullptr, range);
    range.keep_outside(evidence.capture, outside);
  } else {
    renderer.draw_first(outside, false, range);
    range.keep_outside(evidence.capture, outside);
    renderer.draw_others(outside, &evidence.capture, range);
  }
}

/// Fills in the counts and the worst pixel. Returns each pixel's excess if `wants_map`.
std::vector<float> measure(const Evidence& evidence, const LegalRange& range, bool wants_map,
                           ValidateResult& result) {
  const Image& image = evidence.capture.image;
  std::vector<float> map(wants_map ? std::size_t{1} * image.width() * image.height() : 0);
  double most = -1;
  PixelPoint worst{};
  evidence.outside.for_each([&](int x, int y) {
    double excess = range.excess(evidence.capture, x, y);
    if (wants_map) map[std::size_t{1} * y * image.width() + x] = static_cast<float>(excess);
    ++result.outside_pixels;
    if (std::isnan(excess)) {
      ++result.nan_pixels;
      excess = std::numeric_limits<double>::infinity();
    }
    if (excess > most) {
      most = excess;
      worst = {x, y};
    }
  });
  if (result.outside_pixels > 0) result.worst = range.describe(image, worst.x, worst.y);
  return map;
}

void add_hints(const Evidence& evidence, const LegalRange& range,
               std::vector<std::string>& warnings) {
  PixelSet outside = evidence.outside;
  range.keep_outside({evidence.capture.image, 3}, outside);
  if (outside.empty()) {
    warnings.emplace_back(
        "only alpha is outside its range; if the engine's alpha means nothing, ignore alpha");
  }
}

std::string caveat_of(const SceneData& scene) {
  std::string text;
  for (const std::string& clause : scene.caveats) {
    text += (text.empty() ? "the capture may be right: " : "; ") + clause;
  }
  return text;
}

}  // namespace

ValidateResult validate(const SceneData& scene, const Image& capture,
                        const ValidateOptions& options,
                        const std::shared_ptr<PreparedAssets>& assets) {
  if (scene.has_programs()) {
    throw Error(
        scene.file,
        "validation does not know the legal range of recordings and shader materials; render "
        "it, and compare the two images with diff");
  }
  if (capture.width() != scene.output.width || capture.height() != scene.output.height) {
    throw Error(
        fmt::format("the sizes differ: the scene is {}x{} and the capture is {}x{}; set the "
                    "scene's output.width and output.height, or give --size",
                    scene.output.width, scene.output.height, capture.width(), capture.height()));
  }
  const Profile profile = load_profile(options.profile);
  const Selection selection(capture, options.ignore);

  ValidateResult result = {.pixels = selection.pixels()};
  run_with(options.execution, [&] {
    const Execution nested = {0, resolve(options.execution.simd)};
    Image reference;
    Renderer(scene, nested, assets).render({capture.format(), std::nullopt, nested}, reference);

    const PixelSet checked = pixels_of(capture, selection);
    PixelSet outside = checked;
    const Evidence evidence = {
        scene, profile, {capture, selection.channels()}, checked, outside, nested.simd, assets};
    LegalRange range(reference, static_cast<int>(profile.write_error));
    widen(evidence, options.pictures, range, outside);

    const std::vector<float> excess = measure(evidence, range, options.pictures, result);
    result.passed = result.outside_pixels == 0;
    if (options.pictures) {
      result.pictures = {reference, range.low(), range.high(),
                         draw_heat_map(reference, excess, selection)};
    }
    result.warnings = picture_warnings(scene, reference, std::nullopt, nested, assets);
    if (result.passed) return;
    result.caveat = caveat_of(scene);
    if (!result.caveat.empty()) result.warnings.insert(result.warnings.begin(), result.caveat);
    add_hints(evidence, range, result.warnings);
    if (options.diagnose && result.nan_pixels == 0) result.diagnosis = diagnose(evidence);
  });
  return result;
}

ValidateResult validate(const Scene& scene, const Image& capture, const ValidateOptions& options) {
  const SceneData& data = SceneAccess::data(scene);
  ValidateResult result = validate(data, capture, options, make_prepared_assets());
  if (!result.pictures) return result;
  ValidatePictures& pictures = *result.pictures;
  for (Image* picture : {&pictures.reference, &pictures.low, &pictures.high, &pictures.heat_map}) {
    add_sources(*picture, data.sources);
    add_sources(*picture, ImageAccess::sources(capture));
    if (options.ignore.mask) add_sources(*picture, ImageAccess::sources(*options.ignore.mask));
  }
  return result;
}

}  // namespace graycard
