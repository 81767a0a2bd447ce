// graycard-bench: times graycard beside an OpenGL driver.

#include <fmt/core.h>
#include <malloc.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <cstdlib>

#include "bench/benchmark.h"
#include "core/execution.h"
#include "core/limits.h"
#include "graycard/error.h"

namespace graycard::bench {
namespace {

std::vector<std::filesystem::path> scenes_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> scenes;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == ".json") scenes.push_back(entry.path());
  }
  if (scenes.empty()) throw Error(folder.string(), "there are no scenes here; name some");
  std::sort(scenes.begin(), scenes.end());
  return scenes;
}

/// The workloads with shader materials are in the tests' optional data, and have a table of their
/// own. Returns whether their images agreed.
bool report_shader_workloads(Settings settings) {
  const char* data = std::getenv("GRAYCARD_TEST_DATA");
  const auto folder = std::filesystem::path(data != nullptr ? data : GRAYCARD_DATA) / "shaders";
  if (!std::filesystem::is_directory(folder)) {
    fmt::print(stderr, "{}: no such folder, so no shaders are timed; set GRAYCARD_TEST_DATA\n",
               folder.string());
    return true;
  }
  settings.scenes = scenes_in(folder);
  return report_comparison(settings);
}

Simd target_named(const std::string& name) {
  if (name == name_of(Simd::best)) return resolve(Simd::best);
  for (const Simd target : simd_targets) {
    if (name == name_of(target)) return resolve(target);
  }
  throw Error("--simd", fmt::format("there is no target \"{}\"; `graycard info` lists them", name));
}

/// llvmpipe counts only its rasterizer threads, and with none the caller's does all the work.
void limit_llvmpipe(int threads) {
  setenv("LP_NUM_THREADS", std::to_string(threads == 1 ? 0 : threads).c_str(), 1);
}

/// llvmpipe frees its bins after each frame. Left to itself, glibc returns them to the kernel, and
/// faulting them in again is a quarter of a frame with many triangles.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
}

int run(int argc, char** argv) {
  Settings settings;
  std::vector<std::string> targets = {"best"};
  bool scaling = false;
  bool validation = false;
  bool shaders = false;
  CLI::App app("Times graycard beside the OpenGL twin. Exits 1 if their images disagree.");
  app.footer("Example:\n  graycard-bench --simd best,avx2 scenes/bench/lighting.json");
  app.add_option(
      "SCENES", settings.scenes,
      "Scenes, recordings, or models to draw at 1920x1080 (default: scenes/bench/*.json, "
      "and shaders/*.json of the test data)");
  app.add_option("--simd", targets, "Instruction sets, a column each, as in best,avx2")
      ->delimiter(',')
      ->allow_extra_args(false);
  app.add_option("--threads", settings.threads, "For graycard and llvmpipe (default: every core)")
      ->check(CLI::Range(1, limits::max_threads));
  app.add_option("--frames", settings.frames, "Frames to take the median of")
      ->check(CLI::Range(1, 100000))
      ->capture_default_str();
  app.add_option("--set", settings.overrides, "Override a key of every scene; repeatable")
      ->type_name("/json/pointer=value")
      ->allow_extra_args(false);
  app.add_flag("--scaling", scaling,
               "Measure threads, triangles, pixels, memory and whole processes instead");
  app.add_flag("--validation", validation, "Measure validate and diff instead")
      ->excludes("--scaling");
  app.add_flag("--shaders", shaders, "Time only the workloads with shader materials")
      ->excludes("SCENES", "--scaling", "--validation");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  const bool by_default = settings.scenes.empty();
  if (by_default) settings.scenes = scenes_in(GRAYCARD_WORKLOADS);
  for (const std::string& name : targets) settings.targets.push_back(target_named(name));
  if (settings.threads > 0) limit_llvmpipe(settings.threads);
  if (scaling) {
    report_scaling(settings);
    return 0;
  }
  keep_freed_memory();
  if (validation) return report_validation(settings) ? 0 : 1;
  bool agreed = shaders || report_comparison(settings);
  if (by_default && !shaders) fmt::print("\n");
  if (by_default) agreed &= report_shader_workloads(settings);
  return agreed ? 0 : 1;
}

}  // namespace
}  // namespace graycard::bench

int main(int argc, char** argv) {
  try {
    return graycard::bench::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
