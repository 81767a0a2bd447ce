// graycard diff
#include "graycard/diff.h"

#include <limits>

#include "cli/compare_options.h"
#include "cli/console.h"
#include "cli/image_options.h"
#include "cli/json_object.h"
#include "compare/flip.h"
#include "core/execution.h"
#include "core/run_files.h"
#include "graycard/error.h"
#include "report/diff_summary.h"
#include "report/report.h"

namespace graycard::cli {
namespace {

DiffOptions read_options(const Arguments& arguments) {
  DiffOptions options;
  if (const auto tolerance = arguments.find("--tolerance")) {
    options.tolerance = tolerance->number(0, 1e9);
  }
  if (auto pixels = arguments.find("--max-pixels"); pixels && pixels->text.ends_with('%')) {
    pixels->text.pop_back();
    options.max_percent = pixels->number(0, 100);
  } else if (pixels) {
    options.max_pixels = pixels->integer(0, std::numeric_limits<std::uint32_t>::max());
  }
  if (const auto flip = arguments.find("--max-flip")) options.max_flip = flip->number(0, 1);
  if (const auto ppd = arguments.find("--ppd")) {
    options.pixels_per_degree = ppd->number(min_pixels_per_degree, max_pixels_per_degree);
  }
  options.flip = arguments.has("--flip");
  options.heat_map = wants_pictures(arguments);
  options.ignore = read_ignore(arguments);
  options.execution = arguments.execution();
  return options;
}

Exit run_diff(const Arguments& arguments) {
  const DiffOptions options = read_options(arguments);
  const std::string actual_file = arguments.text("ACTUAL");
  declare_input(arguments.text("EXPECTED"), "the expected image");
  declare_input(actual_file, "the actual image");
  const Layer expected_layer{layer_of(arguments).name, /*only_if_several=*/true};
  DecodedImage expected;
  DecodedImage actual;
  parallel_for_each(2, [&](std::size_t i) {
    if (i == 0) expected = load_image(arguments.text("EXPECTED"), expected_layer);
    if (i == 1) actual = load_capture(arguments, actual_file);
  });

  DiffResult result;
  try {
    result = diff(expected.image, actual.image, options);
  } catch (const Error& error) {
    throw Error(actual_file, error.cause());
  }
  if (expected.has_icc_profile != actual.has_icc_profile) {
    result.warnings.emplace_back("only one image has an ICC profile; stored values are compared");
  }
  print_warnings(result.warnings);
  write_heat_map(arguments, result.heat_map);
  if (const auto report = arguments.find("--report")) {
    write_html_report(
        report->text, actual_file,
        case_result_of(expected.image, actual.image, options, result, Illustrate::always));
  }

  if (arguments.json()) {
    JsonObject object;
    add_diff_json(object.json(), result);
    object.print();
  } else if (result.passed) {
    print(paint(stdout, Color::green, "PASS") + ": " + describe_diff(result));
  } else {
    print(paint(stdout, Color::red, "FAIL") + ": " + describe_diff(result) +
          (result.diagnosis.empty() ? "No flip, channel swap, shift or curve explains it; with the "
                                      "scene, graycard validate may.\n"
                                    : describe_diagnosis(result.diagnosis)));
  }
  return result.passed ? Exit::done : Exit::mismatch;
}

}  // namespace

Command diff_command() {
  const Options own = {
      {"EXPECTED", "", "The reference image"},
      {"ACTUAL", "", "The image to check; with no limit given, any difference fails"},
      {"--tolerance", "N", "A pixel differs when a channel is off by more than N 8-bit codes"},
      {"--max-pixels", "N[%]", "How many pixels may differ"},
      {"--max-flip", "X", "Limit on the mean FLIP error; given alone, it is the only limit"},
      {"--flip", "", "Measure FLIP without a limit on it"},
      {"--ppd", "N", "FLIP's viewing condition, in pixels per degree (default: 67)"},
  };
  return {"diff", "Compare two images, and name a flip, channel swap, shift or wrong curve",
          "graycard diff expected.png actual.png --tolerance 1 --heatmap where.png",
          own + ignore_options() + picture_options() + raw_options("ACTUAL"), run_diff};
}

}  // namespace graycard::cli
