// The images of a glTF file.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "load/asset_cache.h"
#include "load/gltf/buffer_views.h"

namespace graycard::gltf {

/// Decodes some of a document's images, side by side.
std::map<int, std::shared_ptr<const DecodedImage>> load_images(const Document& document,
                                                               BufferViews& views,
                                                               const std::set<int>& wanted,
                                                               AssetCache& assets);

}  // namespace graycard::gltf
