#include "suite/case_result.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "compare/difference.h"

namespace graycard {
namespace {

std::string summarize(const DiffResult& difference) {
  std::string text =
      difference.differing_pixels > 0
          ? fmt::format("{} of {} pixels differ, by up to {:.4g} codes",
                        difference.differing_pixels, difference.pixels, difference.max_difference)
      : difference.max_difference > 0 ? fmt::format("all {} pixels are within {:.4g} codes",
                                                    difference.pixels, difference.max_difference)
                                      : fmt::format("all {} pixels are equal", difference.pixels);
  if (difference.nan_pixels > 0) text += fmt::format("; {} hold NaN", difference.nan_pixels);
  if (difference.flip) text += fmt::format("; mean FLIP error {:.4g}", difference.flip->mean);
  return text;
}

std::vector<Measure> measures_of(const DiffResult& difference) {
  std::vector<Measure> measures = {
      {"pixels", {static_cast<double>(difference.pixels)}},
      {"differing_pixels", {static_cast<double>(difference.differing_pixels)}},
      {"nan_pixels", {static_cast<double>(difference.nan_pixels)}},
      {"max_difference", {difference.max_difference}},
      {"rmse", {difference.rmse}},
      {"psnr", {difference.psnr}},
  };
  if (difference.flip) {
    measures.push_back({"flip/mean", {difference.flip->mean}});
    measures.push_back({"flip/weighted_median", {difference.flip->weighted_median}});
    measures.push_back({"flip/max", {difference.flip->max}});
  }
  return measures;
}

void focus_on_worst(const Image& reference, const Image& capture, const Ignore& ignore,
                    Pictures& pictures) {
  const std::vector<float> excess =
      measure_difference(reference, capture, Selection(reference, ignore), 0).excess;
  auto worst = std::find_if(excess.begin(), excess.end(), [](float e) { return std::isnan(e); });
  if (worst == excess.end()) worst = std::max_element(excess.begin(), excess.end());
  pictures.focus_x = static_cast<int>((worst - excess.begin()) % reference.width());
  pictures.focus_y = static_cast<int>((worst - excess.begin()) / reference.width());
}

std::string summarize(const ValidateResult& validation) {
  if (validation.passed) return fmt::format("all {} pixels are legal", validation.pixels);
  std::string text = validation.caveat.empty() ? "" : validation.caveat + "; ";
  text += fmt::format("{} of {} pixels are outside their legal range", validation.outside_pixels,
                      validation.pixels);
  if (validation.nan_pixels > 0) text += fmt::format("; {} hold NaN", validation.nan_pixels);
  return text;
}

std::vector<Measure> measures_of(const ValidateResult& validation) {
  std::vector<Measure> measures = {
      {"pixels", {static_cast<double>(validation.pixels)}},
      {"outside_pixels", {static_cast<double>(validation.outside_pixels)}},
      {"nan_pixels", {static_cast<double>(validation.nan_pixels)}},
      {"loose_pixels", {static_cast<double>(validation.loose_pixels)}},
  };
  if (const std::optional<OutsidePixel>& worst = validation.worst) {
    measures.push_back({"worst/x", {static_cast<double>(worst->x)}});
    measures.push_back({"worst/y", {static_cast<double>(worst->y)}});
    measures.push_back({"worst/actual", {worst->actual.begin(), worst->actual.end()}});
    measures.push_back({"worst/low", {worst->low.begin(), worst->low.end()}});
    measures.push_back({"worst/high", {worst->high.begin(), worst->high.end()}});
  }
  return measures;
}

/// With at most a preview.
template <typename Result>
CaseResult verdict_of(CaseKind kind, const Result& found, const Image& capture,
                      Illustrate illustrate) {
  return {.kind = kind,
          .status = found.passed ? Status::passed : Status::failed,
          .summary = summarize(found),
          .measures = measures_of(found),
          .diagnosis = found.diagnosis,
          .warnings = found.warnings,
          .pictures = {illustrate == Illustrate::never ? "" : make_preview(capture)}};
}

bool wants_full_pictures(bool passed, Illustrate illustrate) {
  return illustrate == Illustrate::always || (illustrate == Illustrate::failures && !passed);
}

}  // namespace

CaseResult case_result_of(const Image& reference, const Image& capture, const DiffOptions& options,
                          const DiffResult& difference, Illustrate illustrate) {
  CaseResult result = verdict_of(CaseKind::diff, difference, capture, illustrate);
  if (!wants_full_pictures(difference.passed, illustrate)) return result;
  result.pictures.full = {make_picture("reference", reference), make_picture("capture", capture),
                          make_picture("heat_map", difference.heat_map)};
  focus_on_worst(reference, capture, options.ignore, result.pictures);
  return result;
}

CaseResult case_result_of(const Image& capture, const ValidateResult& validation,
                          Illustrate illustrate) {
  CaseResult result = verdict_of(CaseKind::validate, validation, capture, illustrate);
  if (!wants_full_pictures(validation.passed, illustrate) || !validation.pictures) return result;
  const ValidatePictures& images = *validation.pictures;
  result.pictures.full = {make_picture("reference", images.reference),
                          make_picture("capture", capture),
                          make_picture("heat_map", images.heat_map),
                          make_picture("low", images.low), make_picture("high", images.high)};
  if (validation.worst) {
    result.pictures.focus_x = validation.worst->x;
    result.pictures.focus_y = validation.worst->y;
  }
  return result;
}

}  // namespace graycard
