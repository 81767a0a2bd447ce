#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "load/asset_cache.h"
#include "load/obj/geometry.h"
#include "scene/material.h"

namespace graycard::obj {

/// One material for each of the geometry's material names, from the MTL files that it lists.
/// Only the images of materials that draw something are loaded.
std::vector<Material> read_materials(const std::filesystem::path& obj_path,
                                     const Geometry& geometry, AssetCache& assets,
                                     std::vector<std::string>& warnings);

}  // namespace graycard::obj
