#include "suite/results.h"

#include <fmt/core.h>

#include <algorithm>

#include "graycard/error.h"

namespace graycard {
namespace {

void check_shards(const std::vector<ShardFile>& shards) {
  const ShardFile& first = shards.front();
  const int count = first.result.shard.count;
  for (std::size_t i = 0; i < shards.size(); ++i) {
    const auto& [file, result] = shards[i];
    if (result.fingerprint != first.result.fingerprint || result.shard.count != count ||
        result.cases_in_all_shards != first.result.cases_in_all_shards) {
      throw Error(file, fmt::format("this is from another run than {}; give every job the same "
                                    "suite, --filter and number of shards",
                                    first.file));
    }
    if (i > 0 && result.shard.number == shards[i - 1].result.shard.number) {
      throw Error(file, fmt::format("shard {}/{} is repeated, as {} holds it too; give each once",
                                    result.shard.number, count, shards[i - 1].file));
    }
    const std::size_t due = (result.cases_in_all_shards + count - result.shard.number) / count;
    if (result.cases.size() != due) {
      throw Error(file, fmt::format("it has {} cases where its shard has {}; run that job again",
                                    result.cases.size(), due));
    }
  }
  for (int i = 0; i < count; ++i) {
    if (i < std::ssize(shards) && shards[i].result.shard.number == i + 1) continue;
    throw Error(
        fmt::format("shard {}/{} is missing; give the results of every shard", i + 1, count));
  }
}

}  // namespace

std::size_t SuiteResult::count(Status status) const {
  return std::count_if(cases.begin(), cases.end(),
                       [&](const CaseResult& entry) { return entry.status == status; });
}

void trim_pictures(std::span<CaseResult> cases, std::size_t budget) {
  std::size_t bytes = 0;
  bool is_spent = false;
  for (CaseResult& entry : cases) {
    Pictures& pictures = entry.pictures;
    for (const Picture& picture : pictures.full)
      bytes += picture.png.size() + picture.values.size();
    is_spent = is_spent || pictures.trimmed || bytes > budget;
    if (!is_spent || pictures.full.empty()) continue;
    pictures.full.clear();
    pictures.trimmed = true;
  }
}

SuiteResult merge_shards(std::vector<ShardFile> shards) {
  if (shards.empty()) throw Error("there is nothing to merge; give the results of every shard");
  std::stable_sort(shards.begin(), shards.end(), [](const ShardFile& a, const ShardFile& b) {
    return a.result.shard.number < b.result.shard.number;
  });
  check_shards(shards);
  const SuiteResult& first = shards.front().result;
  SuiteResult merged{first.name, {}, Shard(), first.fingerprint, first.cases_in_all_shards};
  for (std::size_t i = 0; i < merged.cases_in_all_shards; ++i) {
    merged.cases.push_back(std::move(shards[i % shards.size()].result.cases[i / shards.size()]));
  }
  trim_pictures(merged.cases);
  return merged;
}

}  // namespace graycard
