#include "shade/varyings.h"

#include <algorithm>

#include "scene/shader.h"

namespace graycard {

VaryingSlots::VaryingSlots(const Program& vertex, const Program& fragment)
    : slot_of_input(fragment.inputs.size(), -1) {
  const std::vector<std::optional<std::size_t>> sources = link(vertex, fragment);
  const auto is_position_w = [&](const Wire& wire) {
    return vertex.output_ports[wire.port].builtin == Builtin::position && wire.component == 3;
  };
  const auto add_all = [&](Interpolation kind) {
    const std::ptrdiff_t first = std::ssize(outputs);
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const Port& port = fragment.input_ports[fragment.inputs[i].port];
      if (port.builtin != Builtin::none || port.interpolation != kind) continue;
      if (kind == Interpolation::linear && std::ssize(outputs) == first) {
        const auto w = std::find_if(vertex.outputs.begin(), vertex.outputs.end(), is_position_w);
        outputs.emplace_back();
        if (w != vertex.outputs.end()) outputs.back() = w - vertex.outputs.begin();
      }
      auto slot = std::find(outputs.begin() + first, outputs.end(), sources[i]);
      if (slot == outputs.end()) slot = outputs.insert(slot, sources[i]);
      slot_of_input[i] = static_cast<int>(slot - outputs.begin());
    }
    outputs.resize((outputs.size() + 3) / 4 * 4);
    return static_cast<int>(outputs.size());
  };
  first_linear = add_all(Interpolation::perspective);
  first_flat = add_all(Interpolation::linear);
  add_all(Interpolation::flat);
}

}  // namespace graycard
