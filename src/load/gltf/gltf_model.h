#pragma once

#include "load/model.h"

namespace graycard::gltf {

Model load(const std::filesystem::path& path, const Pose& pose, AssetCache& assets);

}  // namespace graycard::gltf
