#include "core/execution.h"

#include "core/simd.h"

#include <fmt/core.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cfenv>
#include <mutex>
#include <optional>

#include "core/limits.h"
#include "core/run_files.h"
#include "graycard/error.h"

namespace graycard {
namespace {

/// Game engines often flush subnormals to zero, which would change our bits.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatingPoint() { std::fesetenv(&saved_); }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 private:
  std::fenv_t saved_{};
};

}  // namespace

std::string_view version() { return GRAYCARD_VERSION; }

std::string_view name_of(Simd simd) {
  constexpr std::array names = {"best", "portable", "sse4", "avx2", "avx512", "neon"};
  return names.at(static_cast<std::size_t>(simd));
}

// Highway could answer this, but loading its shared library calibrates a timer for about 13 ms,
// which is most of a small render. Only its headers are used.
bool is_supported(Simd simd) {
#if HWY_ARCH_X86
  __builtin_cpu_init();
  const bool sse4 = __builtin_cpu_supports("sse4.2");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                    __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (simd == Simd::sse4) return sse4;
  if (simd == Simd::avx2) return avx2;
  if (simd == Simd::avx512) return avx512;
#endif
  if (simd == Simd::neon) return (HWY_TARGETS & HWY_NEON) != 0;
  return simd == Simd::best || simd == Simd::portable;
}

Simd resolve(Simd simd) {
  if (simd == Simd::best)
    return *std::find_if(simd_targets.rbegin(), simd_targets.rend(), is_supported);
  if (!is_supported(simd)) {
    throw Error(fmt::format("this CPU cannot run the {} kernels; use {}, or leave the choice out",
                            name_of(simd), name_of(resolve(Simd::best))));
  }
  return simd;
}

int thread_count(const Execution& execution) {
  if (execution.threads < 0 || execution.threads > limits::max_threads) {
    throw Error(fmt::format("{} threads is out of range; use 1 to {}, or 0 for every core",
                            execution.threads, limits::max_threads));
  }
  return execution.threads > 0 ? execution.threads : tbb::this_task_arena::max_concurrency();
}

void run_with(const Execution& execution, const std::function<void()>& work) {
  resolve(execution.simd);
  const DefaultFloatingPoint floating_point;
  const int threads = thread_count(execution);
  if (threads == tbb::this_task_arena::max_concurrency()) return work();

  // oneTBB starts no more workers than there are cores unless it is told to.
  constexpr auto parallelism = tbb::global_control::max_allowed_parallelism;
  std::optional<tbb::global_control> more_workers;
  if (static_cast<std::size_t>(threads) > tbb::global_control::active_value(parallelism)) {
    more_workers.emplace(parallelism, threads);
  }
  tbb::task_arena(threads).execute(work);
}

void parallel_for_each(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count == 1) return body(0);
  std::mutex mutex;
  std::atomic<std::size_t> first_failed = count;
  std::exception_ptr failure;
  const FileContext files = file_context();
  const auto guarded = [&](std::size_t i) {
    if (i > first_failed) return;
    const FileContextScope inherited(files);
    try {
      body(i);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (i < first_failed) {
        first_failed = i;
        failure = std::current_exception();
      }
    }
  };
  // Isolated, so that a thread waiting here cannot take an outer task that needs a lock it holds.
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context context(tbb::task_group_context::isolated,
                                    tbb::task_group_context::fp_settings);
    tbb::parallel_for(std::size_t{0}, count, guarded, tbb::simple_partitioner(), context);
  });
  if (failure) std::rethrow_exception(failure);
}

void parallel_for_ranges(std::size_t count, std::size_t grain,
                         const std::function<void(std::size_t, std::size_t)>& body) {
  parallel_for_each((count + grain - 1) / grain,
                    [&](std::size_t i) { body(i * grain, std::min(count, (i + 1) * grain)); });
}

}  // namespace graycard
