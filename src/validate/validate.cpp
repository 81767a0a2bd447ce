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
#include "validate/looseness.h"

namespace graycard {
namespace {

/// Teal, which no other pixel of a heat map is.
constexpr std::array<std::uint8_t, 3> loose_color = {0, 104, 96};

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
/// that it does not hold. With `everywhere` it is completed at every pixel. Counts the loose
/// pixels, and returns the warning about them if there is one.
std::optional<std::string> widen(const Evidence& evidence, bool everywhere, LegalRange& range,
                                 PixelSet& outside, ValidateResult& result) {
  range.keep_outside(evidence.capture, outside);
  const Subject subject = {evidence.scene};
  RangeMemory memory;
  std::shared_ptr<const ShadowBounds> shadows;
  RangeRenderer renderer(subject, evidence.profile, evidence.capture.image.format(), evidence.simd,
                         *evidence.assets, shadows, memory);
  Looseness looseness(evidence.checked, evidence.capture.channels);
  PixelSet drawn = outside;
  everywhere ? drawn.add(drawn.image()) : drawn.add(looseness.sample());
  renderer.draw_first(drawn, false, range, looseness.witness());
  looseness.after_first(range);

  if (everywhere) {
    renderer.draw_others(drawn, nullptr, range);
    range.keep_outside(evidence.capture, outside);
  } else {
    range.keep_outside(evidence.capture, outside);
    renderer.draw_others(outside, &evidence.capture, range, &looseness.sample());
  }
  if (outside.count() <= most_stragglers(evidence.checked))
    renderer.look_again(outside, evidence.capture, range);

  if (everywhere) {
    evidence.checked.for_each(
        [&](int x, int y) { result.loose_pixels += looseness.is_loose(range, x, y) ? 1 : 0; });
  } else {
    result.loose_pixels = looseness.estimate(range);
  }
  return looseness.warning(range, result.loose_pixels, renderer,
                           evidence.scene.recording != nullptr);
}

Image heat_map_of(const Image& reference, const LegalRange& range, std::span<const float> excess,
                  const Selection& selection) {
  Image map = draw_heat_map(reference, excess, selection);
  parallel_for_ranges(map.height(), 32, [&](std::size_t begin, std::size_t end) {
    for (auto y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
      for (int x = 0; x < map.width(); ++x) {
        const std::size_t pixel = std::size_t{1} * y * map.width() + x;
        if (selection.includes(pixel) && excess[pixel] == 0 &&
            range.width(selection.channels(), x, y) > loose_width) {
          std::ranges::copy(loose_color, &map.row(y)[4 * x]);
        }
      }
    }
  });
  return map;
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
  if (capture.width() != scene.output.width || capture.height() != scene.output.height) {
    throw Error(fmt::format(
        "the sizes differ: the scene is {}x{} and the capture is {}x{}; {}", scene.output.width,
        scene.output.height, capture.width(), capture.height(),
        scene.recording ? "capture the frame at the size at which it was recorded"
                        : "set the scene's output.width and output.height, or give --size"));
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
    const std::optional<std::string> loose =
        widen(evidence, options.pictures, range, outside, result);

    const std::vector<float> excess = measure(evidence, range, options.pictures, result);
    result.passed = result.outside_pixels == 0;
    if (options.pictures) {
      result.pictures = {reference, range.low(), range.high(),
                         heat_map_of(reference, range, excess, selection)};
    }
    result.warnings = picture_warnings(scene, reference, std::nullopt, nested, assets);
    if (loose) result.warnings.push_back(*loose);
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
