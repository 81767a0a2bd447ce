#include "range/program/uncertain_program.h"

namespace graycard {

UncertainProgram::UncertainProgram(const BoundProgram& exact, const ErrorSources& sources)
    : bound(&exact), program(sources.programs.get(exact.code(), [&] {
        const ShaderCode& code = *exact.code();
        ProgramOptions options = code.options;
        options.keeps_errors = true;
        return make_program(code.spirv, code.program.stage, code.program.name, options);
      })) {
  for (const ImageUnit& unit : exact.images().units()) {
    UncertainUnit& added = units.emplace_back();
    if (unit.source != nullptr) {
      added.errors =
          texel_errors_of(*unit.source, unit.curves, sources.profile, sources.assets, sources.simd);
    } else if (unit.view) {
      added.errors = texel_errors_of(*unit.view, sources.profile);
      const auto drawn = sources.views.find(unit.view.get());
      if (drawn != sources.views.end()) added.bounds = &drawn->second;
    }
  }
}

}  // namespace graycard
