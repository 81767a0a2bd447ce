// What a run of a suite found. It holds no times, so equal runs give equal reports.
#pragma once

#include <span>

#include "suite/case_result.h"
#include "suite/suite.h"

namespace graycard {

struct SuiteResult {
  std::string name;               ///< Of the suite's file.
  std::vector<CaseResult> cases;  ///< Those of the shard, in the suite's order.
  Shard shard;
  std::string fingerprint;
  std::size_t cases_in_all_shards = 0;
  /// The names of the cases that an interruption kept from finishing. They are not in `cases`.
  std::vector<std::string> unfinished;

  std::size_t count(Status status) const;
  bool passed() const {
    return count(Status::failed) + count(Status::error) + unfinished.size() == 0;
  }
};

/// Keeps the full pictures of as many cases, from the first, as fit in `budget` bytes. Trimming any
/// subsets of the cases first does not change what is left in the end.
void trim_pictures(std::span<CaseResult> cases, std::size_t budget = std::size_t{192} << 20);

struct ShardFile {
  std::string file;  ///< For messages.
  SuiteResult result;
};

/// What one run without shards gives. Throws unless these are all the shards of one run, once each.
SuiteResult merge_shards(std::vector<ShardFile> shards);

}  // namespace graycard
