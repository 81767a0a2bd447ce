#pragma once

#include "load/model.h"

namespace graycard::obj {

Model load(const std::filesystem::path& path, AssetCache& assets);

}  // namespace graycard::obj
