// The bounds on a shader.
#pragma once

#include <cstdint>

namespace graycard::limits {

/// Of a GLSL file with all that it includes, or of a SPIR-V module.
inline constexpr std::uint64_t max_shader_bytes = 16 << 20;
inline constexpr int max_include_depth = 32;
/// Scalar operations, once every call is inlined.
inline constexpr std::uint32_t max_shader_operations = 2'000'000;
/// Scalars in one variable or value, and in the arrays that are written at computed places
/// together.
inline constexpr std::uint32_t max_shader_scalars = 16384;
/// Scalars that are needed at the same time.
inline constexpr std::uint32_t max_shader_registers = 32768;
/// Of calls, loops and types.
inline constexpr int max_shader_nesting = 64;
/// Scalars that enter or leave a stage.
inline constexpr std::uint32_t max_shader_interface = 512;
/// Its blocks together, and its loose uniforms together.
inline constexpr std::uint32_t max_uniform_bytes = 128 << 20;
inline constexpr std::uint32_t max_shader_buffers = 1024;
/// What one invocation may spend in loops, where an addition costs 1 and a texture read 512.
inline constexpr std::uint32_t max_shader_work = 1 << 24;

}  // namespace graycard::limits
