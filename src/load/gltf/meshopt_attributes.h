// Version 1 of meshopt's attribute stream, which Debian's meshoptimizer predates.
#pragma once

#include <cstdint>
#include <span>

namespace graycard::gltf {

/// The first byte of such a stream.
inline constexpr std::uint8_t meshopt_attributes_v1 = 0xA1;

/// Fills `elements`, each of `stride` bytes: a multiple of 4, up to 256. False if the stream is not
/// valid for that many.
bool decode_meshopt_attributes(std::span<const std::uint8_t> stream, std::size_t stride,
                               std::span<std::uint8_t> elements);

}  // namespace graycard::gltf
