// What `test` and `merge` do with a suite's results.
#pragma once

#include "cli/command.h"
#include "suite/results.h"

namespace graycard::cli {

/// --junit and --report.
Options suite_output_options();
/// Throws now, before any long work, for one of those files that has no folder to be in, and
/// declares them as outputs.
void check_suite_outputs(const Arguments& arguments);

/// Writes the files, prints text or JSON, and gives the exit status.
Exit report_suite(const Arguments& arguments, const SuiteResult& result);

}  // namespace graycard::cli
