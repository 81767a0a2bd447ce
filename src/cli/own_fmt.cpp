// The one function that the program takes from fmt's shared library, compiled in, so that a start
// has one library fewer to load.
#include <fmt/format.h>

namespace graycard::cli {

/// Taking the address makes the compiler keep it.
[[gnu::used]] std::string (*const own_vformat)(fmt::string_view, fmt::format_args) = &fmt::vformat;

}  // namespace graycard::cli
