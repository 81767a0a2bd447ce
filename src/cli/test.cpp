// graycard test
#include <fmt/core.h>

#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/json_object.h"
#include "cli/suite_output.h"
#include "core/limits.h"
#include "report/text.h"
#include "suite/run.h"

namespace graycard::cli {
namespace {

Shard read_shard(const Arguments& arguments) {
  const auto shard = arguments.find("--shard");
  if (!shard) return {};
  const auto [number, count] = shard->split('/', "I/N, such as 1/4 for the first of four");
  const auto shards = static_cast<int>(count.integer(1, limits::max_suite_cases));
  return {static_cast<int>(number.integer(1, shards)), shards};
}

Exit list_cases(const Arguments& arguments, const Suite& suite, const Shard& shard) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < suite.cases.size(); ++i) {
    if (shard.holds(i)) names.push_back(suite.cases[i].name);
  }
  if (arguments.json()) {
    JsonObject().set("cases", names).print();
  } else {
    for (const std::string& name : names) print(printable(name) + '\n');
  }
  return Exit::done;
}

/// One line on standard error, drawn over and over, and wiped at the end.
struct ProgressBar {
  std::size_t failures = 0;

  void operator()(const CaseResult& finished, std::size_t done, std::size_t total) {
    constexpr std::size_t width = 30;
    failures += finished.passed() ? 0 : 1;
    std::string line =
        fmt::format("[{:<{}}] {}/{}", std::string(width * done / total, '#'), width, done, total);
    if (failures > 0) line += paint(stderr, Color::red, fmt::format("  {} not passed", failures));
    std::fprintf(stderr, "\r\033[K%s", done < total ? line.c_str() : "");
  }
};

/// On Ctrl-C, cases that are about to finish may, and the others are not waited for.
SuiteResult run_until_interrupted(const Arguments& arguments, const Suite& suite,
                                  const SuiteOptions& options) {
  SuiteRun run(suite, options);
  const FileContext files = file_context();
  const auto report_now = [&] {
    const FileContextScope recorded(files);
    const SuiteResult result = run.take_results();
    files.run->stop_other_writers();
    if (options.progress) std::fputs("\r\033[K", stderr);
    if (run.has_checked_files()) report_suite(arguments, result);
  };
  {
    const InterruptionWatch watch([&] { run.stop(); }, report_now);
    run.run();
  }
  if (options.progress) std::fputs("\r\033[K", stderr);
  return run.take_results();
}

Exit run_test(const Arguments& arguments) {
  SuiteOptions options{.shard = read_shard(arguments),
                       .update = arguments.has("--update"),
                       .execution = arguments.execution()};
  check_suite_outputs(arguments);
  declare_input(arguments.text("SUITE"), "the suite");
  Suite suite = load_suite(arguments.text("SUITE"));
  std::vector<std::string> globs;
  for (const Argument& glob : arguments.all("--filter")) globs.push_back(glob.text);
  filter_suite(suite, globs);
  if (arguments.has("--list")) return list_cases(arguments, suite, options.shard);

  // A shard's JSON carries its pictures to the machine that merges.
  if (arguments.has("--report") || (arguments.has("--shard") && arguments.json())) {
    options.illustrate = Illustrate::failures;
  }
  if (is_fancy(stderr)) options.progress = ProgressBar();
  const SuiteResult result = run_until_interrupted(arguments, suite, options);
  if (result.cases.empty() && result.unfinished.empty())
    print_warning("this shard is empty, as there are more shards than cases");
  return report_suite(arguments, result);
}

}  // namespace

Command test_command() {
  const Options options = {
      {"SUITE", "FILE", "A JSON file of cases"},
      {"--update", "", "Rewrite the references that no longer match, and list them"},
      {"--filter", "GLOB", "Only the cases with such names; repeatable", Occurs::repeated},
      {"--list", "", "Print the cases' names instead of running them"},
      {"--shard", "I/N", "Only every Nth case, starting with number I; see merge"},
  };
  return {"test", "Run a suite of renders, validations and diffs",
          "graycard test suite.json --filter 'shadow*' --report report.html",
          options + suite_output_options(), run_test};
}

}  // namespace graycard::cli
