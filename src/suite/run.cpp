#include "suite/run.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <set>

#include "core/execution.h"
#include "graycard/error.h"
#include "suite/run_case.h"
#include "suite/suite_files.h"

namespace graycard {
namespace {

/// Each case is parallel within, so a few at once keep every core busy, and hold few images.
constexpr int max_cases_at_once = 8;

/// Starts afresh whenever the assets have grown large; running cases keep the old ones alive.
class AssetSupply {
 public:
  std::shared_ptr<CaseAssets> take() {
    // Inline meshes and textures are prepared too, and only the number of cases bounds those.
    constexpr int max_uses = 64;
    constexpr std::uint64_t max_bytes = std::uint64_t{256} << 20;
    const std::lock_guard lock(mutex_);
    if (!current_ || uses_ == max_uses || current_->files.bytes_held() > max_bytes) {
      current_ = std::make_shared<CaseAssets>();
      uses_ = 0;
    }
    ++uses_;
    return current_;
  }

 private:
  std::mutex mutex_;
  std::shared_ptr<CaseAssets> current_;
  int uses_ = 0;
};

/// Whether the case would leave its reference as it is. Nothing is written.
bool matches_its_reference(Case entry, const Execution& execution) {
  entry.heat_map.clear();
  CaseAssets assets;
  const FileContextScope unrecorded({});
  return run_case(entry, {.execution = execution}, assets).passed();
}

}  // namespace

SuiteRun::SuiteRun(const Suite& suite, SuiteOptions options)
    : suite_(suite), options_(std::move(options)) {
  for (std::size_t i = 0; i < suite.cases.size(); ++i) {
    if (options_.shard.holds(i)) jobs_.push_back({&suite.cases[i]});
  }
  results_.resize(jobs_.size());
}

void SuiteRun::plan_files(RunFiles& files) {
  const auto has_heat_map = [](const Job& job) { return !job.entry->heat_map.empty(); };
  // A run that writes nothing, as each of CTest's does, need not pay for the rest of the suite.
  if (!options_.update && !files.has_outputs() &&
      std::none_of(jobs_.begin(), jobs_.end(), has_heat_map)) {
    return;
  }
  for (const Job& job : jobs_) {
    if (has_heat_map(job)) files.add_output({job.entry->heat_map, role_in(*job.entry, "heat map")});
  }
  add_suite_inputs(suite_, files);
  if (!options_.update) return;

  const std::set<const Case*> owners = owners_of_references(suite_);
  for (Job& job : jobs_) {
    if (!owners.contains(job.entry)) continue;
    try {
      files.add_output({job.entry->reference, role_in(*job.entry, "new reference"), InPlace::yes});
      job.updates = true;
    } catch (const Error&) {
      // A reference that passes is not rewritten, so it is no output.
      if (!matches_its_reference(*job.entry, {.simd = options_.execution.simd})) throw;
    }
  }
}

void SuiteRun::record(std::size_t job, CaseResult result) {
  const std::lock_guard lock(mutex_);
  if (is_taken_) return;
  const CaseResult& kept = results_[job] = std::move(result);
  jobs_[job].is_done = true;
  if (!kept.pictures.full.empty()) trim_pictures(results_);
  if (options_.progress) options_.progress(kept, ++done_, jobs_.size());
}

/// References are written first, so that the cases that share one are compared with the new one.
void SuiteRun::run_jobs() {
  AssetSupply assets;
  for (const bool updates : {true, false}) {
    std::vector<std::size_t> due;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (jobs_[i].updates == updates) due.push_back(i);
    }
    const CaseOptions options{updates, options_.illustrate, {.simd = options_.execution.simd}};
    const int lanes = std::min(thread_count(options_.execution), max_cases_at_once);
    std::atomic<std::size_t> next = 0;
    parallel_for_each(std::min<std::size_t>(lanes, due.size()), [&](std::size_t /*lane*/) {
      for (std::size_t i = next++; i < due.size() && !is_stopped_; i = next++) {
        record(due[i], run_case(*jobs_[due[i]].entry, options, *assets.take()));
      }
    });
  }
}

void SuiteRun::run() {
  RunFiles own_files;
  RunFiles& files = file_context().run != nullptr ? *file_context().run : own_files;
  run_with(options_.execution, [&] {
    const FileContextScope recorded({&files});
    plan_files(files);
    has_checked_files_ = true;
    run_jobs();
  });
}

SuiteResult SuiteRun::take_results() {
  stop();
  const std::lock_guard lock(mutex_);
  is_taken_ = true;
  SuiteResult result{suite_.file.filename().string(),
                     {},
                     options_.shard,
                     fingerprint_of(suite_),
                     suite_.cases.size()};
  for (std::size_t i = 0; i < jobs_.size(); ++i) {
    if (jobs_[i].is_done) {
      result.cases.push_back(std::move(results_[i]));
    } else {
      result.unfinished.push_back(jobs_[i].entry->name);
    }
  }
  return result;
}

SuiteResult run_suite(const Suite& suite, const SuiteOptions& options) {
  SuiteRun run(suite, options);
  run.run();
  return run.take_results();
}

}  // namespace graycard
