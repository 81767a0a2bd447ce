#include "graycard/diff.h"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "color/curve.h"
#include "color/pixel_format.h"
#include "compare/flip.h"
#include "compare/heat_map.h"
#include "compare/image_faults.h"
#include "core/execution.h"
#include "core/math.h"
#include "graycard/error.h"
#include "image/origin.h"

namespace graycard {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

void check_range(const char* name, std::optional<double> value, double low, double high) {
  if (value && !(*value >= low && *value <= high)) {
    throw Error(
        fmt::format("{} is {}, which is out of range; use {} to {}", name, *value, low, high));
  }
}

void check(const DiffOptions& options) {
  check_range("the tolerance", options.tolerance, 0, std::numeric_limits<float>::max());
  check_range("the percentage of pixels", options.max_percent, 0, 100);
  check_range("the limit on FLIP", options.max_flip, 0, 1);
  check_range("pixels per degree", options.pixels_per_degree, min_pixels_per_degree,
              max_pixels_per_degree);
}

bool is_within_limits(const DiffResult& result, const DiffOptions& options) {
  if (result.nan_pixels > 0) return false;
  if (options.max_flip && result.flip->mean > *options.max_flip) return false;
  if (!options.max_pixels && !options.max_percent) {
    return result.differing_pixels == 0 || (options.max_flip && !options.tolerance);
  }
  // Rounded once, as the limit was, so that exactly 0.7% is within a limit of 0.7.
  const double percent =
      100 * static_cast<double>(result.differing_pixels) / static_cast<double>(result.pixels);
  return result.differing_pixels <= options.max_pixels.value_or(result.pixels) &&
         percent <= options.max_percent.value_or(100);
}

std::vector<std::string> warnings_for(const Image& expected, const Image& actual, bool flip) {
  std::vector<std::string> warnings;
  if (expected.curve() != actual.curve()) {
    warnings.push_back(fmt::format(
        "the expected image is {} and the actual one is {}, but their stored values are compared; "
        "convert one if they should hold the same light",
        describe(expected.curve()), describe(actual.curve())));
  }
  if (flip && (is_float(expected.format()) || is_float(actual.format()))) {
    warnings.emplace_back("FLIP does not see light above 1; tone-map float images that have any");
  }
  return warnings;
}

double peak_signal_to_noise(double rmse) {
  if (rmse == 0) return infinity;
  return rmse == infinity ? -infinity : 20 * math::log2(255 / rmse) / math::log2(10);
}

DiffResult compare(const Image& expected, const Image& actual, const DiffOptions& options) {
  const Selection selection(expected, options.ignore);
  const double tolerance = options.tolerance.value_or(0);
  const Difference difference = measure_difference(expected, actual, selection, tolerance);

  DiffResult result;
  result.pixels = selection.pixels();
  result.differing_pixels = difference.differing_pixels;
  result.nan_pixels = difference.nan_pixels;
  result.max_difference = difference.max;
  result.rmse = std::sqrt(difference.mean_square);
  result.psnr = peak_signal_to_noise(result.rmse);
  if (options.flip || options.max_flip) {
    const auto errors = flip_errors(expected, actual, selection, options.pixels_per_degree);
    result.flip = pool_flip_errors(errors, selection);
    if (options.heat_map) {
      result.heat_map = draw_flip_map(expected.width(), expected.height(), errors, selection);
    }
  } else if (options.heat_map) {
    result.heat_map = draw_heat_map(expected, difference.excess, selection);
  }
  result.warnings = warnings_for(expected, actual, result.flip.has_value());
  result.passed = is_within_limits(result, options);
  if (!result.passed) {
    result.diagnosis = diagnose_images(expected, actual, selection, difference, tolerance);
  }
  return result;
}

}  // namespace

DiffResult diff(const Image& expected, const Image& actual, const DiffOptions& options) {
  check(options);
  require_same_size(expected, "the expected image", actual, "the actual one");
  DiffResult result;
  run_with(options.execution, [&] { result = compare(expected, actual, options); });
  if (options.heat_map) {
    add_sources(result.heat_map, ImageAccess::sources(expected));
    add_sources(result.heat_map, ImageAccess::sources(actual));
    if (options.ignore.mask)
      add_sources(result.heat_map, ImageAccess::sources(*options.ignore.mask));
  }
  return result;
}

}  // namespace graycard
