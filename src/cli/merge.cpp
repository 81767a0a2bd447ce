// graycard merge
#include "cli/suite_output.h"
#include "core/run_files.h"
#include "report/report.h"

namespace graycard::cli {
namespace {

Exit run_merge(const Arguments& arguments) {
  check_suite_outputs(arguments);
  std::vector<ShardFile> shards;
  for (const Argument& file : arguments.all("RESULTS")) {
    declare_input(file.text, "the results of a shard");
    shards.push_back({file.text, read_json_report(file.text)});
  }
  return report_suite(arguments, merge_shards(std::move(shards)));
}

}  // namespace

Command merge_command() {
  const Options options = {
      {"RESULTS", "FILE", "What each `graycard test --shard I/N --json` printed", Occurs::repeated},
  };
  return {"merge", "Join the results of a suite's shards",
          "graycard merge shard-*.json --junit junit.xml --report report.html",
          options + suite_output_options(), run_merge};
}

}  // namespace graycard::cli
