// Running a suite's cases.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include "core/run_files.h"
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

/// One run, which another thread may cut short. `suite` must outlive it.
class SuiteRun {
 public:
  SuiteRun(const Suite& suite, SuiteOptions options);

  /// Cases run side by side and share what they load. One that throws gets the status `error`.
  /// Throws, before any file is written, if an output is one of the suite's inputs or other
  /// outputs.
  void run();

  /// Until then, a report might still be written over one of the suite's files.
  bool has_checked_files() const { return has_checked_files_; }
  /// No further case starts.
  void stop() { is_stopped_ = true; }
  /// Stops, and hands over the cases that have finished. Call it once.
  SuiteResult take_results();

 private:
  struct Job {
    const Case* entry = nullptr;
    bool updates = false;  ///< It may write its reference.
    bool is_done = false;
  };

  void plan_files(RunFiles& files);
  void run_jobs();
  void record(std::size_t job, CaseResult result);

  const Suite& suite_;
  SuiteOptions options_;
  std::vector<Job> jobs_;
  std::atomic<bool> has_checked_files_ = false;
  std::atomic<bool> is_stopped_ = false;
  std::mutex mutex_;
  std::vector<CaseResult> results_;  ///< One a job.
  std::size_t done_ = 0;
  bool is_taken_ = false;
};

/// A whole SuiteRun.
SuiteResult run_suite(const Suite& suite, const SuiteOptions& options);

}  // namespace graycard
