// The keys that scenes and recordings share: depth, culling and samplers.
#pragma once

#include "core/json.h"
#include "scene/texture.h"

namespace graycard {

/// Each leaves its target alone when the key is absent.
void read_comparison(const JsonValue& json, DepthTest& test);
void read_cull(const JsonValue& json, Cull& cull);
void read_filter(const JsonValue& json, Filter& filter);
/// "constant", "slope" and "clamp", without a check for other keys.
void read_depth_bias(const JsonValue& json, DepthBias& bias);
/// The filters, "lod_bias" and "anisotropy" of an object.
void read_filtering(const JsonValue& json, Sampler& sampler);

}  // namespace graycard
