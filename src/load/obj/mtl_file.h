#pragma once

#include <filesystem>
#include <vector>

#include "load/obj/tinyobj.h"

namespace graycard::obj {

/// The materials of an MTL file. What one leaves out is: Kd 1, Ns 32, illum 2, and a negative Ks,
/// Ke, Pr and Pm.
std::vector<tinyobj::material_t> read_mtl_file(const std::filesystem::path& path);

}  // namespace graycard::obj
