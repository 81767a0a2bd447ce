// A validation's result as text and as JSON.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

#include "graycard/validate.h"

namespace graycard {

/// Any caveat, the count of pixels outside their range and the worst of them, in whole lines.
std::string describe_validation(const ValidateResult& result);

/// Sets `passed`, `pixels` and the other keys of `validate --json`. NaN becomes null.
void add_validation_json(nlohmann::ordered_json& object, const ValidateResult& result);

}  // namespace graycard
