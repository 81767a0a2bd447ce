// The software drivers that the twin can ask for by name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace graycard::twin {

std::vector<std::string> driver_names();

/// Makes every context of this process the named driver's, through Mesa's environment variables.
/// Call it before the first context, and before any thread is started. Throws Error if the name is
/// unknown, or if that driver is not the one that answers.
void use_driver(std::string_view name);

}  // namespace graycard::twin
