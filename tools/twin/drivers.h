// The software drivers that the twin can ask for by name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace graycard::twin {

std::vector<std::string> driver_names();

/// Asks for the named driver in every context of this process, by Mesa's environment variables.
/// Call it before the first context, and before any thread is started. Throws Error if the name is
/// unknown, or SwiftShader is not installed.
void use_driver(std::string_view name);

/// Throws Error unless `description`, from Renderer::driver, is the named driver's. Another
/// vendor's EGL ignores what use_driver asks for.
void require_driver(std::string_view name, std::string_view description);

}  // namespace graycard::twin
