// Random fragment shaders with all kinds of control flow. Integers decide every branch, and no
// float operation magnifies an error, so rounding cannot change what a program does.
#pragma once

#include <cstdint>
#include <string>

namespace graycard::test {

/// Declarations and functions, to follow those of the inputs `vec4 a` and `ivec4 i` and the outputs
/// `vec4 f` and `ivec4 n`. It reads a block of 32 words as integers. Floats are from -1 to 1.
/// It uses the float LEAF here and there, which may be defined before it.
/// With `stays_in_range`, no index is out of range.
std::string random_program(std::uint64_t seed, bool stays_in_range);

}  // namespace graycard::test
