// Running a suite's cases.
#pragma once

#include <functional>

#include "suite/results.h"

namespace graycard {

struct SuiteOptions {
  Shard shard;
  /// Writes the render over each reference that is missing, unreadable or does not match it.
  bool update = false;
  Illustrate illustrate = Illustrate::never;
  Execution execution;
  /// Called after each case, by one thread at a time.
  std::function<void(const CaseResult& finished, std::size_t done, std::size_t total)> progress;
};

/// Cases run side by side and share what they load. One that throws gets the status `error`.
SuiteResult run_suite(const Suite& suite, const SuiteOptions& options);

}  // namespace graycard
