// The keys of a material whose model is "shader".
#pragma once

#include <functional>

#include "load/shaders/shader_files.h"

namespace graycard {

/// `texture_named` gives the scene's texture for a value.
std::shared_ptr<const ShaderMaterial> read_shader_material(
    const JsonValue& json, int samples, ShaderFiles& files,
    const std::function<Texture(const JsonValue&)>& texture_named);

}  // namespace graycard
