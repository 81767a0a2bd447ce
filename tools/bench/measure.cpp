#include "bench/measure.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>

#include "core/execution.h"
#include "graycard/error.h"
#include "load/model.h"
#include "twin/twin.h"

namespace graycard::bench {
namespace {

double milliseconds_of(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// Returns the peak memory in megabytes.
double run_process(std::vector<std::string>& command, int expected) {
  std::vector<char*> argv(command.size() + 1, nullptr);
  for (std::size_t i = 0; i < command.size(); ++i) argv[i] = command[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  if (expected != 0) posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);

  int status = 0;
  rusage usage{};
  if (failure != 0 || wait4(child, &status, 0, &usage) != child || !WIFEXITED(status) ||
      WEXITSTATUS(status) != expected) {
    throw Error(fmt::format("this command failed: {}", fmt::join(command, " ")));
  }
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(':') + 2);
  }
  return "an unnamed CPU";
}

}  // namespace

std::vector<double> interleaved_medians(const std::vector<Job>& jobs, int rounds) {
  constexpr int warm_up_rounds = 2;
  std::vector<std::vector<double>> times(jobs.size());
  for (int round = -warm_up_rounds; round < rounds; ++round) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const double time = milliseconds_of(jobs[i]);
      if (round >= 0) times[i].push_back(time);
    }
  }
  std::vector<double> medians(jobs.size());
  std::transform(times.begin(), times.end(), medians.begin(), median);
  return medians;
}

Job graycard_frame(const SceneData& scene, const Execution& execution, Image& image) {
  return [renderer = std::make_shared<Renderer>(scene, execution), execution, &image] {
    renderer->render({.execution = execution}, image);
  };
}

Job twin_frame(const SceneData& scene, Image& image) {
  return [renderer = std::make_shared<twin::Renderer>(scene), &image] { renderer->render(image); };
}

TemporaryFolder::TemporaryFolder()
    : path_(std::filesystem::temp_directory_path() / "graycard-bench-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw Error(path_, "cannot create the folder");
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

ProcessCost measure_process(std::vector<std::string> arguments, int runs) {
  arguments.insert(arguments.begin(), GRAYCARD_PROGRAM);
  return measure_command(std::move(arguments), 0, runs);
}

ProcessCost measure_command(std::vector<std::string> command, int expected, int runs) {
  double peak = 0;
  std::vector<double> times(runs);
  for (double& time : times) {
    time = milliseconds_of([&] { peak = std::max(peak, run_process(command, expected)); });
  }
  return {median(times), peak};
}

std::vector<std::string> overrides_for(const std::filesystem::path& scene,
                                       const Settings& settings) {
  std::vector<std::string> overrides;
  if (is_model_file(scene)) overrides = {"/output/width=1920", "/output/height=1080"};
  overrides.insert(overrides.end(), settings.overrides.begin(), settings.overrides.end());
  return overrides;
}

SceneData load_workload(const std::filesystem::path& scene, const Settings& settings) {
  return SceneAccess::data(Scene::load(scene, {.overrides = overrides_for(scene, settings)}));
}

std::string describe_machine(const Settings& settings) {
  const int threads = thread_count({.threads = settings.threads});
  return fmt::format("{}, {} thread{}. Driver: {}.", cpu_name(), threads, threads == 1 ? "" : "s",
                     twin::driver().value_or("none"));
}

}  // namespace graycard::bench
