// SPIR-V as Khronos' tools make it, without graycard.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace graycard::test {

using Words = std::vector<std::uint32_t>;

/// Vulkan's GLSL as SPIR-V 1.`minor`. `stage` is a file's extension, such as "frag".
Words vulkan_spirv(const std::string& glsl, int minor = 3, const std::string& stage = "frag");

/// With spirv-opt's flags. Empty if the optimizer gives up, or makes an invalid module.
Words optimized(const Words& words, const std::vector<std::string>& flags);

Words assembled(const std::string& text);
std::string disassembled(const Words& words);

}  // namespace graycard::test
