// The materials of an MTL file, as it states them.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "load/obj/tinyobj.h"

namespace graycard::obj {

/// The materials of an MTL file. What one leaves out is: Kd 1, Ns 32, illum 2, and a negative Ks,
/// Ke, Pr and Pm.
std::vector<tinyobj::material_t> read_mtl_file(const std::filesystem::path& path);

/// The material's `Tr`, from 0 to 1, where it has no `d` to overrule that.
std::optional<float> lone_tr(const tinyobj::material_t& material);

/// Every image that an MTL file names, whether or not graycard draws with it.
std::vector<std::filesystem::path> textures_of(const std::filesystem::path& path);

}  // namespace graycard::obj
