// Running one case.
#pragma once

#include "load/asset_cache.h"
#include "render/renderer.h"
#include "suite/case_result.h"

namespace graycard {

struct CaseAssets {
  AssetCache files;
  std::shared_ptr<PreparedAssets> prepared = make_prepared_assets();
};

struct CaseOptions {
  bool update = false;
  Illustrate illustrate = Illustrate::never;
  Execution execution;
};

/// Whatever goes wrong becomes a result with the status `error`.
CaseResult run_case(const Case& entry, const CaseOptions& options, CaseAssets& assets);

}  // namespace graycard
