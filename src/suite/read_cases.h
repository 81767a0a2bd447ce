// A suite's JSON to its cases. Options are named and written as their command's flags are.
#pragma once

#include "core/json.h"
#include "suite/suite.h"

namespace graycard {

/// An option that means nothing for a case's kind is an error in the case itself, and is passed
/// over in the defaults.
std::vector<Case> read_cases(const JsonValue& root);

}  // namespace graycard
