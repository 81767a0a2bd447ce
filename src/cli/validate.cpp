// graycard validate
#include "graycard/validate.h"

#include "cli/compare_options.h"
#include "cli/console.h"
#include "cli/image_options.h"
#include "cli/json_object.h"
#include "cli/scene_options.h"
#include "core/execution.h"
#include "core/run_files.h"
#include "graycard/describe.h"
#include "graycard/error.h"
#include "range/profile.h"
#include "report/report.h"
#include "report/validate_summary.h"

namespace graycard::cli {
namespace {

Exit run_validate(const Arguments& arguments) {
  ValidateOptions options;
  if (const auto profile = arguments.find("--profile")) options.profile = profile->text;
  options.diagnose = !arguments.find("--no-diagnose");
  options.pictures = wants_pictures(arguments);
  options.ignore = read_ignore(arguments);
  options.execution = arguments.execution();

  const std::string capture_file = arguments.text("CAPTURE");
  declare_input(capture_file, "the capture");
  if (!is_built_in_profile(options.profile)) declare_input(options.profile, "the profile");
  std::optional<Scene> scene;
  Image capture;
  parallel_for_each(2, [&](std::size_t i) {
    if (i == 0) scene = load_scene_argument(arguments);
    if (i == 1) capture = load_capture(arguments, capture_file).image;
  });

  ValidateResult result;
  try {
    result = validate(*scene, capture, options);
  } catch (const Error& error) {
    if (!error.file().empty()) throw;
    throw Error(capture_file, error.cause());
  }
  print_warnings(result.warnings);
  if (result.pictures) write_heat_map(arguments, result.pictures->heat_map);
  if (const auto report = arguments.find("--report")) {
    write_html_report(report->text, capture_file,
                      case_result_of(capture, result, Illustrate::always));
  }

  if (arguments.json()) {
    JsonObject object;
    add_validation_json(object.json(), result);
    object.print();
  } else {
    print(
        (result.passed ? paint(stdout, Color::green, "PASS") : paint(stdout, Color::red, "FAIL")) +
        ": " + describe(result));
  }
  return result.passed ? Exit::done : Exit::mismatch;
}

}  // namespace

Command validate_command() {
  const Options own = {
      {"CAPTURE", "", "What the GPU drew"},
      {"--profile", "NAME",
       "What a GPU may do: portable (the default), typical, mobile, d3d11, an API, or a JSON file"},
      {"--no-diagnose", "", "Give the verdict alone, which is quicker"},
  };
  return {"validate",
          "Decide whether a GPU's image is a legal rendering, and name its fault if not",
          "graycard validate scene.gltf capture.png --report report.html",
          scene_options() + own + ignore_options() + picture_options() + raw_options("CAPTURE"),
          run_validate};
}

}  // namespace graycard::cli
