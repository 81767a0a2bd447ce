// The URIs of buffers and images.
#pragma once

#include <filesystem>
#include <string>
#include <variant>

#include "load/gltf/document.h"

namespace graycard::gltf {

/// With each %XX as its byte.
std::string percent_decoded(std::string_view text);

/// The bytes of a data URI, or the path of a regular file that exists. Anything else is an error
/// at `place`; a network address is never opened.
std::variant<Bytes, std::filesystem::path> resolve_uri(const Document& document,
                                                       const std::string& uri,
                                                       const std::string& place);

}  // namespace graycard::gltf
