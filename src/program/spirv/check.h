// Recognizing SPIR-V, and holding it to its specification before anything else reads it.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace graycard {

/// By its first word, in either byte order.
bool is_spirv(std::span<const std::uint8_t> bytes);

/// The words of a module of version 1.0 to 1.6 that Khronos' validator accepts. Throws Error.
std::vector<std::uint32_t> check_spirv(std::span<const std::uint8_t> bytes,
                                       const std::string& name);

}  // namespace graycard
