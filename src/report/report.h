// A suite's results for people and for programs.
#pragma once

#include <filesystem>
#include <string>

#include "suite/results.h"

namespace graycard {

/// Such as "2 failed, 1 error, 9 passed".
std::string tally_of(const SuiteResult& result);
/// The summary, then the diagnosis, as lines of plain text.
std::string account_of(const CaseResult& result);

/// With `as_shard`, also the pictures and the identity of the run, for merging.
std::string json_report(const SuiteResult& result, bool as_shard);
/// Reads what json_report wrote.
SuiteResult read_json_report(const std::filesystem::path& file);

std::string junit_report(const SuiteResult& result);

/// One page that needs no other file, with failures first.
std::string html_report(const SuiteResult& result);
/// The page for one comparison, as `diff --report` and `validate --report` write it.
void write_html_report(const std::filesystem::path& file, const std::string& name,
                       CaseResult result);

}  // namespace graycard
