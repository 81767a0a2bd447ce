#include "report/validate_summary.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>

#include "report/diff_summary.h"

namespace graycard {
namespace {

std::string describe_worst(const OutsidePixel& pixel) {
  std::string text = fmt::format("The worst is at {},{}; in 8-bit codes:\n", pixel.x, pixel.y);
  constexpr std::array names = {"red", "green", "blue", "alpha"};
  for (int c = 0; c < 4; ++c) {
    const bool inside = pixel.actual[c] >= pixel.low[c] && pixel.actual[c] <= pixel.high[c];
    text += fmt::format("  {:<5} {:>6.5g} is {} {:.5g} to {:.5g}\n", names[c], pixel.actual[c],
                        inside ? "within" : "outside", pixel.low[c], pixel.high[c]);
  }
  return text;
}

/// Whole codes are written as integers.
nlohmann::ordered_json json_of_codes(const Codes& codes) {
  auto list = nlohmann::ordered_json::array();
  for (const double code : codes) {
    if (std::abs(code) < 1e9 && code == std::floor(code)) {
      list.push_back(static_cast<int>(code));
    } else {
      list.push_back(code);
    }
  }
  return list;
}

}  // namespace

std::string describe_validation(const ValidateResult& result) {
  if (result.passed) return fmt::format("all {} pixels are in their legal range\n", result.pixels);
  std::string text = result.caveat.empty() ? "" : result.caveat + '\n';
  text += fmt::format(
      "{} of {} pixels are outside their legal range ({:.3g}%)\n", result.outside_pixels,
      result.pixels,
      100 * static_cast<double>(result.outside_pixels) / static_cast<double>(result.pixels));
  if (result.nan_pixels > 0)
    text += fmt::format("{} pixels hold NaN, which never passes\n", result.nan_pixels);
  return result.worst ? text + describe_worst(*result.worst) : text;
}

void add_validation_json(nlohmann::ordered_json& object, const ValidateResult& result) {
  object["passed"] = result.passed;
  if (!result.caveat.empty()) object["caveat"] = result.caveat;
  object["pixels"] = result.pixels;
  object["outside_pixels"] = result.outside_pixels;
  object["nan_pixels"] = result.nan_pixels;
  object["loose_pixels"] = result.loose_pixels;
  object["worst"] = nullptr;
  if (const auto& worst = result.worst) {
    object["worst"] = {{"x", worst->x},
                       {"y", worst->y},
                       {"actual", json_of_codes(worst->actual)},
                       {"low", json_of_codes(worst->low)},
                       {"high", json_of_codes(worst->high)}};
  }
  add_diagnosis_json(object, result.diagnosis);
  object["warnings"] = result.warnings;
}

}  // namespace graycard
