// glslang names SPIRV-Tools' optimizer, which graycard never asks it to run. These stand in for the
// functions that do, so that the program has 3.7 MB less to map, relocate and initialize. They are
// weak: where another version of glslang needs more of that file, its own definitions win. They are
// not in the library, whose users may want the optimizer.
#include <cstdlib>
#include <iosfwd>
#include <vector>

namespace spv {
class SpvBuildLogger;
}

// NOLINTBEGIN(readability-identifier-naming,readability-named-parameter)
namespace glslang {

class TIntermediate;
struct SpvOptions;
using Words = std::vector<unsigned>;

[[gnu::weak]] void SpirvToolsTransform(const TIntermediate&, Words&, spv::SpvBuildLogger*,
                                       const SpvOptions*) {
  std::abort();
}

[[gnu::weak]] void SpirvToolsStripDebugInfo(const TIntermediate&, Words&, spv::SpvBuildLogger*) {
  std::abort();
}

[[gnu::weak]] void SpirvToolsValidate(const TIntermediate&, Words&, spv::SpvBuildLogger*, bool) {
  std::abort();
}

[[gnu::weak]] void SpirvToolsDisassemble(std::ostream&, const Words&) { std::abort(); }

}  // namespace glslang
// NOLINTEND(readability-identifier-naming,readability-named-parameter)
