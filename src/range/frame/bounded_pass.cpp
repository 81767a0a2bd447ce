#include "range/frame/bounded_pass.h"

namespace graycard {

BoundedPass::BoundedPass(const ShadingSetup& setup, const ErrorSources& sources)
    : shading(setup), errors(setup.pass, sources) {
  const std::vector<DrawState>& states = setup.pass.list->states;
  shaders.resize(states.size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    const DrawState& state = states[i];
    const Handling& handling =
        handlings.emplace_back(state, setup.pass, state.scissor.value_or(setup.pass.area));
    has_late_verdicts |= handling.drops || handling.tests_after_shading;
    if (const auto* program = dynamic_cast<const FragmentProgram*>(state.shader.get())) {
      shaders[i].emplace<ProbedProgram>(*program, sources);
    } else if (const auto* material = dynamic_cast<const MaterialShader*>(state.shader.get())) {
      shaders[i].emplace<ProbedMaterial>(*material, errors.world_errors[i], setup, sources.assets);
    }
  }
}

}  // namespace graycard
