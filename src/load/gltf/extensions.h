// Which extensions graycard draws, passes over, warns of or refuses.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "load/gltf/document.h"

namespace graycard::gltf {

/// Throws if the file requires an extension that we lack, and warns if it only uses one.
void check_extensions(const nlohmann::json& root, Document& document);

/// The error for KHR_texture_basisu, which says how to convert the model.
[[noreturn]] void refuse_basis_textures(const Document& document, const std::string& place);

}  // namespace graycard::gltf
