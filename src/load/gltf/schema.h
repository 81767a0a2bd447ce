#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace graycard::gltf {

/// Throws unless each property that we use is there when it is required, has its type and range,
/// and as an index names something that exists. Rewrites 8.0 as 8 where an integer is due.
void check_schema(nlohmann::json& root, const std::string& file);

}  // namespace graycard::gltf
