#include "suite/run.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <set>

#include "core/execution.h"
#include "core/text.h"
#include "suite/run_case.h"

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

struct Job {
  const Case* entry;
  std::size_t slot;  ///< In the results.
};

struct Plan {
  std::vector<Job> updating;
  std::vector<Job> comparing;
};

/// Only the first case to render a reference may rewrite it. Others are compared with the new one.
Plan plan_jobs(const Suite& suite, const SuiteOptions& options) {
  Plan plan;
  std::set<std::filesystem::path> claimed;
  for (std::size_t i = 0; i < suite.cases.size(); ++i) {
    const Case& entry = suite.cases[i];
    const bool updates = options.update && entry.kind == CaseKind::render &&
                         claimed.insert(identity_of(entry.reference)).second;
    if (!options.shard.holds(i)) continue;
    (updates ? plan.updating : plan.comparing).push_back({&entry, i / options.shard.count});
  }
  return plan;
}

}  // namespace

SuiteResult run_suite(const Suite& suite, const SuiteOptions& options) {
  const Plan plan = plan_jobs(suite, options);
  SuiteResult result{
      suite.file.filename().string(), {}, options.shard, fingerprint_of(suite), suite.cases.size()};
  result.cases.resize(plan.updating.size() + plan.comparing.size());

  std::mutex mutex;
  std::size_t done = 0;
  const auto record = [&](const Job& job, CaseResult finished) {
    const std::lock_guard lock(mutex);
    const CaseResult& kept = result.cases[job.slot] = std::move(finished);
    if (!kept.pictures.full.empty()) trim_pictures(result.cases);
    if (options.progress) options.progress(kept, ++done, result.cases.size());
  };

  AssetSupply assets;
  const auto run_all = [&](const std::vector<Job>& jobs, bool update) {
    const CaseOptions case_options{update, options.illustrate, {.simd = options.execution.simd}};
    const int lanes = std::min(thread_count(options.execution), max_cases_at_once);
    std::atomic<std::size_t> next = 0;
    parallel_for_each(std::min<std::size_t>(lanes, jobs.size()), [&](std::size_t /*lane*/) {
      for (std::size_t i = next++; i < jobs.size(); i = next++) {
        record(jobs[i], run_case(*jobs[i].entry, case_options, *assets.take()));
      }
    });
  };
  run_with(options.execution, [&] {
    run_all(plan.updating, true);
    run_all(plan.comparing, false);
  });
  return result;
}

}  // namespace graycard
