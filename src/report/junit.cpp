// JUnit's XML, as CI systems read it.
#include <fmt/core.h>

#include "report/report.h"
#include "report/text.h"

namespace graycard {
namespace {

std::string details_of(const CaseResult& result) {
  std::string xml;
  if (!result.passed()) {
    const std::string type = result.diagnosis.empty() ? std::string(name_of(result.kind))
                                                      : title_of(result.diagnosis.front());
    xml += fmt::format("      <{0} message=\"{1}\" type=\"{2}\">{3}</{0}>\n",
                       result.status == Status::failed ? "failure" : "error",
                       escape_markup(result.summary), escape_markup(type),
                       escape_markup(account_of(result)));
  } else {
    xml += fmt::format("      <system-out>{}</system-out>\n", escape_markup(result.summary));
  }
  std::string warnings;
  for (const std::string& warning : result.warnings) warnings += warning + '\n';
  if (warnings.empty()) return xml;
  return fmt::format("{}      <system-err>{}</system-err>\n", xml, escape_markup(warnings));
}

}  // namespace

std::string junit_report(const SuiteResult& result) {
  const std::string totals =
      fmt::format(R"(name="{}" tests="{}" failures="{}" errors="{}")", escape_markup(result.name),
                  result.cases.size() + result.unfinished.size(), result.count(Status::failed),
                  result.count(Status::error) + result.unfinished.size());
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n", totals);
  // Consumers split a class name at its dots.
  const std::string class_name = escape_markup(std::filesystem::path(result.name).stem().string());
  const auto add_case = [&](std::string_view name, std::string_view details) {
    xml += fmt::format("    <testcase name=\"{}\" classname=\"{}\">\n{}    </testcase>\n",
                       escape_markup(name), class_name, details);
  };
  for (const CaseResult& entry : result.cases) add_case(entry.name, details_of(entry));
  // As errors, since a CI system shows a run with skipped tests as a success.
  for (const std::string& name : result.unfinished) {
    add_case(name, "      <error message=\"the run was interrupted\" type=\"unfinished\"/>\n");
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace graycard
