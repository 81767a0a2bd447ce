// What validate and diff cost: against one render, and against ImageMagick.

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "bench/measure.h"
#include "graycard/error.h"
#include "validate/validate.h"

namespace graycard::bench {
namespace {

/// One workload's captures, and what the processes that read them cost.
struct ValidationRow {
  std::filesystem::path scene;
  std::string right;
  ProcessCost named;
  ProcessCost unexplained;
};

std::vector<std::string> with_overrides(std::vector<std::string> command,
                                        const std::filesystem::path& scene,
                                        const Settings& settings) {
  for (const std::string& change : overrides_for(scene, settings))
    command.insert(command.end(), {"--set", change});
  return command;
}

/// The slowest failure: every pixel is outside, and every pair of faults is tried in vain.
void write_inverted(const std::string& from, const std::string& to) {
  Image image = read_image(from);
  for (std::uint8_t& byte : image.bytes()) byte = 255 - byte;
  write_image(to, image);
}

ValidationRow measure_failures(const std::filesystem::path& scene, const Settings& settings,
                               const std::string& stem) {
  ValidationRow row = {scene, stem + ".png"};
  const std::string wrong = stem + ".wrong.png";
  const auto draw = [&](const std::vector<std::string>& arguments) {
    measure_command(with_overrides(arguments, scene, settings), 0, 1);
  };
  const auto fail = [&] {
    return measure_command(
        with_overrides({GRAYCARD_PROGRAM, "validate", scene, wrong}, scene, settings), 1, 1);
  };
  draw({GRAYCARD_TWIN_PROGRAM, scene, "-o", row.right});
  draw({GRAYCARD_TWIN_PROGRAM, scene, "-o", wrong, "--fault", "double_encode"});
  row.named = fail();
  write_inverted(row.right, wrong);
  row.unexplained = fail();
  return row;
}

bool print_validation_row(const ValidationRow& row, const Settings& settings) {
  const SceneData scene = load_workload(row.scene, settings);
  const Image capture = read_image(row.right);
  const Execution execution = {settings.threads, settings.targets[0]};
  const auto assets = make_prepared_assets();
  Image frame;
  bool passed = false;
  const Job check = [&] {
    passed = validate(scene, capture, {.diagnose = false, .execution = execution}, assets).passed;
  };
  const std::vector<double> times =
      interleaved_medians({graycard_frame(scene, execution, frame), check}, settings.frames);
  fmt::print("| {} | {:.1f} ms | {:.0f} ms{} | {:.1f} | {:.1f} s | {:.1f} s | {:.0f} MB |\n",
             row.scene.stem().string(), times[0], times[1], passed ? "" : ", FAILED",
             times[1] / times[0], row.named.milliseconds / 1000,
             row.unexplained.milliseconds / 1000,
             std::max(row.named.peak_megabytes, row.unexplained.peak_megabytes));
  std::fflush(stdout);
  return passed;
}

void print_diff_cost(const ValidationRow& row, const Settings& settings, const std::string& exact) {
  measure_command(
      with_overrides({GRAYCARD_PROGRAM, "render", row.scene, "-o", exact}, row.scene, settings), 0,
      1);
  const int runs = std::min(settings.frames, 5);
  fmt::print("\n`graycard diff` of two PNGs of {}, as a process: {:.0f} ms.",
             row.scene.stem().string(),
             measure_command({GRAYCARD_PROGRAM, "diff", exact, row.right}, 1, runs).milliseconds);
  try {
    fmt::print(" ImageMagick's `compare -metric AE`: {:.0f} ms.\n",
               measure_command({"compare", "-metric", "AE", exact, row.right, "null:"}, 1, runs)
                   .milliseconds);
  } catch (const Error& error) {
    fmt::print(" ImageMagick was not measured: {}.\n", error.what());
  }
}

}  // namespace

bool report_validation(const Settings& settings) {
  const TemporaryFolder folder;
  // The processes run first, while this one is still small.
  std::vector<ValidationRow> rows;
  for (const std::filesystem::path& scene : settings.scenes) {
    rows.push_back(measure_failures(scene, settings, folder / std::to_string(rows.size())));
  }

  fmt::print("{}\n\n", describe_machine(settings));
  fmt::print(
      "| Workload | Render | Passing | In renders | Fault named | Unexplained | Peak memory |\n");
  fmt::print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n");
  bool all_passed = true;
  for (const ValidationRow& row : rows) all_passed &= print_validation_row(row, settings);
  print_diff_cost(rows.back(), settings, folder / "exact.png");
  return all_passed;
}

}  // namespace graycard::bench
