#include "shade/bound_program.h"

#include <algorithm>
#include <bit>

namespace graycard {
namespace {

constexpr std::size_t most_traced_reads = 256;

std::vector<PortValue> values_at(const std::vector<Wire>& wires, const std::vector<Port>& ports,
                                 const Executor& executor, int lane) {
  std::vector<PortValue> values;
  for (const Wire& wire : wires) {
    const Port& port = ports[wire.port];
    if (wire.part != Part::value || port.builtin >= Builtin::w_slope) continue;
    auto value = std::find_if(values.begin(), values.end(),
                              [&](const PortValue& each) { return each.port == &port; });
    if (value == values.end()) value = values.insert(value, {&port});
    value->words[wire.component] = executor.read(wire.at)[lane];
  }
  return values;
}

}  // namespace

BoundProgram::BoundProgram(BoundShader shader, std::shared_ptr<const ShaderImages> images,
                           const Conventions& conventions)
    : shader_(std::move(shader)), images_(std::move(images)), conventions_(conventions) {
  for (const BufferRange& range : shader_.buffers) buffers_.push_back(range.bytes);
  buffers_[conventions_buffer] = {reinterpret_cast<const std::uint8_t*>(&conventions_),
                                  sizeof conventions_};
}

ProgramTrace trace_program(Simd simd, const BoundProgram& bound, Executor& executor,
                           const std::function<std::pair<int, int>()>& fill_inputs) {
  const Program& program = bound.program();
  ProgramTrace trace = {&program};
  NanTrace nans(program, executor);
  int count = 0;
  int lane = 0;
  const Executor::Observer observe = [&](std::size_t number) {
    nans.after(number);
    const Step& step = program.steps[number];
    if (step.op != Op::image || !nans.is_running() || trace.reads.size() == most_traced_reads)
      return;
    const ImageOperation& access = program.image_accesses[step.immediate];
    ImageOperands<Lanes> operands;
    const Register* next = &program.lists[access.operands];
    operands.for_each([&](Lanes& operand) { operand = executor.read(*next++); });
    if (auto read = bound.images().trace(simd, access, operands, lane)) {
      trace.reads.push_back(std::move(*read));
    }
  };
  bound.bind(simd, executor, observe);
  std::tie(count, lane) = fill_inputs();
  trace.inputs = values_at(program.inputs, program.input_ports, executor, lane);
  nans.start(lane);
  executor.run(count, observe);

  trace.outputs = values_at(program.outputs, program.output_ports, executor, lane);
  trace.discarded = program.discards && std::bit_cast<int>(executor.discarded()[lane]) != 0;
  for (const Wire& wire : program.outputs) {
    const bool is_float = program.output_ports[wire.port].scalar == Scalar::floating;
    trace.nans.push_back(is_float ? nans.origin_of(wire.at) : std::nullopt);
  }
  return trace;
}

}  // namespace graycard
