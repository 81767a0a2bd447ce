// One invocation of a user's shader as JSON and as text.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

#include "shade/bound_program.h"

namespace graycard {

/// Sets "shader", "inputs", "reads" and "outputs".
void add_program_json(nlohmann::ordered_json& object, const ProgramTrace& trace);

/// In whole, indented lines.
std::string describe_program(const ProgramTrace& trace);

/// What a float holds: itself, or an integer's or a boolean's bits. JSON has no NaN or infinity, so
/// those are strings.
nlohmann::ordered_json json_of_word(float word, Scalar scalar);

/// A list of those as "(1, 0.5)".
std::string text_of_words(const nlohmann::ordered_json& words);

Scalar scalar_of(const TexelFormat& format);

}  // namespace graycard
