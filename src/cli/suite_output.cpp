#include "cli/suite_output.h"

#include <fmt/core.h>

#include <exception>
#include <functional>

#include "cli/console.h"
#include "cli/image_options.h"
#include "core/files.h"
#include "core/run_files.h"
#include "report/report.h"
#include "report/text.h"

namespace graycard::cli {
namespace {

struct ReportFile {
  const char* option;
  const char* role;
  std::string (*text)(const SuiteResult&);
};

constexpr ReportFile report_files[] = {{"--junit", "the JUnit report", junit_report},
                                       {"--report", "the HTML report", html_report}};

void print_case(const CaseResult& result) {
  const bool is_error = result.status == Status::error;
  std::string account;
  for (const char c : is_error ? "" : ": " + account_of(result)) {
    account += c;
    if (c == '\n') account += "        ";
  }
  const std::string label = fmt::format("{:<7}", name_of(result.status));
  print(fmt::format("{} {}{}\n", paint(stdout, result.passed() ? Color::yellow : Color::red, label),
                    printable(result.name), account));
}

void print_cases(const Arguments& arguments, const SuiteResult& result) {
  for (const CaseResult& entry : result.cases) {
    for (const std::string& warning : entry.warnings) {
      print_warning(fmt::format("{} (case {})", warning, entry.name));
    }
    if (!arguments.json() && entry.status != Status::passed) print_case(entry);
    if (entry.status == Status::error)
      print_error(fmt::format("{} (case {})", entry.summary, entry.name));
  }
}

}  // namespace

Options suite_output_options() {
  return {
      {"--junit", "FILE", "Write the results as JUnit XML"},
      {"--report", "FILE.html", "Write a page to explore the failures"},
  };
}

void check_suite_outputs(const Arguments& arguments) {
  for (const ReportFile& report : report_files) {
    if (const auto file = arguments.find(report.option)) {
      check_output_folder(file->text);
      declare_output(file->text, report.role);
    }
  }
}

Exit report_suite(const Arguments& arguments, const SuiteResult& result) {
  // One report that fails does not cost the others: Ctrl-C also ends the reader of a pipe.
  std::exception_ptr failure;
  const auto attempt = [&](const std::function<void()>& step) {
    try {
      step();
    } catch (const std::exception&) {
      if (!failure) failure = std::current_exception();
    }
  };
  attempt([&] { print_cases(arguments, result); });
  for (const ReportFile& report : report_files) {
    if (const auto file = arguments.find(report.option)) {
      attempt([&] { write_file(file->text, report.text(result)); });
    }
  }
  if (failure) std::rethrow_exception(failure);
  if (arguments.json()) {
    print(json_report(result, arguments.has("--shard")));
  } else {
    print(paint(stdout, result.passed() ? Color::green : Color::red, tally_of(result)) + '\n');
  }
  if (result.count(Status::error) > 0 || !result.unfinished.empty()) return Exit::error;
  return result.passed() ? Exit::done : Exit::mismatch;
}

}  // namespace graycard::cli
