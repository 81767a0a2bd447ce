#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace graycard::gltf {

/// Views into a file's bytes.
struct Chunks {
  std::span<const std::uint8_t> json;
  std::optional<std::span<const std::uint8_t>> binary;
};

/// The chunks of a GLB file, which is recognized by its content. Any other file is all JSON.
Chunks split_chunks(std::span<const std::uint8_t> bytes, const std::string& file);

}  // namespace graycard::gltf
