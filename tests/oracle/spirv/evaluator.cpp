// Declarations, control flow, and the choice of what runs an instruction.
#include "oracle/spirv/evaluator.h"

#include <spirv/unified1/GLSL.std.450.h>

#include <algorithm>

#include "oracle/spirv/invocation.h"
#include "oracle/spirv/operations.h"

namespace graycard::oracle::spirv {
namespace {

bool needs_neighbors(spv::Op op) {
  return (op >= spv::OpDPdx && op <= spv::OpFwidthCoarse) || op == spv::OpImageQueryLod ||
         op == spv::OpImageSampleImplicitLod || op == spv::OpImageSampleDrefImplicitLod ||
         op == spv::OpImageSampleProjImplicitLod || op == spv::OpImageSampleProjDrefImplicitLod;
}

/// Where an invocation is, such that an earlier place in the program is less.
std::vector<std::size_t> progress_of(const Invocation& self) {
  std::vector<std::size_t> places;
  places.reserve(self.calls.size() + 1);
  for (const auto& call : self.calls) places.push_back(call.first);
  places.push_back(self.next);
  return places;
}

}  // namespace

Evaluator::Evaluator(const BoundShader& shader, Precision precision)
    : shader_(shader),
      rounds_(precision == Precision::rounded),
      module_(shader.code->spirv,
              shader.code->program.stage == Stage::vertex ? spv::ExecutionModelVertex
                                                          : spv::ExecutionModelFragment,
              shader.code->options.entry_point),
      used_(module_.types.size()) {
  Invocation first;
  first.values.resize(module_.types.size());
  first.pointers.resize(module_.types.size());
  auto in = module_.code.begin();
  for (; in->op != spv::OpFunction; ++in) declare(*in, first);
  for (; in != module_.code.end(); ++in) {
    needs_quads_ |= needs_neighbors(in->op);
    note_use(*in, first);
  }
  invocations_.assign(4, first);
  for (int i = 0; i < 4; ++i) invocations_[i].number = i;
}

Evaluator::~Evaluator() = default;

void Evaluator::declare(const Instruction& in, Invocation& self) {
  const std::vector<std::uint32_t>& x = in.operands;
  if (in.op >= spv::OpTypeVoid && in.op <= spv::OpTypeFunction) {
    module_.add_type(in, in.op == spv::OpTypeArray ? self.values[x[1]][0] : 0);
  } else if (in.op == spv::OpVariable) {
    declare_variable(in, self);
  } else if (in.op == spv::OpSpecConstantOp) {
    execute({static_cast<spv::Op>(x[0]), in.type, in.result, {x.begin() + 1, x.end()}}, self);
  } else if (in.op == spv::OpConstant || in.op == spv::OpSpecConstant) {
    self.values[in.result] = {from_bits(x[0], module_.types[in.type])};
  } else if (in.op == spv::OpConstantTrue || in.op == spv::OpSpecConstantTrue) {
    self.values[in.result] = {1};
  } else if (in.type != 0 && in.op != spv::OpExtInst) {
    execute(in, self);
  }
  const std::optional<std::uint32_t> number = module_.decoration(in.result, spv::DecorationSpecId);
  for (const auto& [key, value] : shader_.code->options.constants) {
    if (!number || (key != module_.name(in.result) && key != std::to_string(*number))) continue;
    self.values[in.result] = {fitted(value, module_.types[in.type], true)};
  }
}

std::vector<Outcome> Evaluator::run(int invocations, const Surroundings& surroundings) {
  surroundings_ = &surroundings;
  const std::span<Invocation> all = std::span(invocations_).first(invocations);
  for (Invocation& each : all) start(each);
  while (true) {
    const Invocation* last = nullptr;
    for (Invocation& each : all) {
      advance(each);
      if (!each.ended && (last == nullptr || progress_of(each) < progress_of(*last))) last = &each;
    }
    if (last == nullptr) break;
    execute_together(all, last->next);
  }
  std::vector<Outcome> outcomes;
  for (const Invocation& each : all) {
    Outcome& outcome = outcomes.emplace_back(Outcome{each.discarded});
    for (const Slot& slot : module_.outputs) {
      Vec4& output = outcome.outputs.emplace_back(0);
      std::copy_n(&each.values[slot.variable][slot.first], slot.count, &output.x);
    }
  }
  return outcomes;
}

void Evaluator::start(Invocation& self) {
  for (const Instruction* variable : variables_) execute(*variable, self);
  for (const Slot& slot : module_.inputs) {
    if (!used_[slot.variable]) continue;
    const Vec4 value = surroundings_->input(self.number, slot, {});
    std::copy_n(&value.x, slot.count, &self.values[slot.variable][slot.first]);
  }
  self.next = module_.places[module_.entry] + 1;
  self.calls.clear();
  self.ended = self.discarded = false;
}

void Evaluator::advance(Invocation& self) {
  while (!self.ended && !needs_neighbors(module_.code[self.next].op)) {
    const Instruction& in = module_.code[self.next++];
    if (!follow_control_flow(in, self)) execute(in, self);
  }
}

void Evaluator::branch(Invocation& self, Id target) const {
  // The phis of a block take their values all at once.
  std::vector<std::pair<Id, Scalars>> phis;
  for (self.next = module_.places[target] + 1; module_.code[self.next].op == spv::OpPhi;) {
    const Instruction& phi = module_.code[self.next++];
    for (std::size_t i = 0; i < phi.operands.size(); i += 2) {
      if (phi.operands[i + 1] != self.block) continue;
      phis.emplace_back(phi.result, self.values[phi.operands[i]]);
    }
  }
  for (auto& [id, value] : phis) self.values[id] = std::move(value);
  self.block = target;
}

bool Evaluator::follow_control_flow(const Instruction& in, Invocation& self) {
  const std::vector<std::uint32_t>& x = in.operands;
  switch (in.op) {
    case spv::OpLabel:
      self.block = in.result;
      return true;
    case spv::OpBranch:
      branch(self, x[0]);
      return true;
    case spv::OpBranchConditional:
      branch(self, self.values[x[0]][0] != 0 ? x[1] : x[2]);
      return true;
    case spv::OpSwitch: {
      Id target = x[1];
      for (std::size_t i = 2; i < x.size(); i += 2) {
        if (from_bits(x[i], module_.type_of(x[0])) == self.values[x[0]][0]) target = x[i + 1];
      }
      branch(self, target);
      return true;
    }
    case spv::OpFunctionCall:
      self.calls.emplace_back(self.next - 1, self.block);
      self.next = module_.places[x[0]] + 1;
      for (std::size_t i = 1; i < x.size(); ++i) {
        const Id parameter = module_.code[self.next++].result;
        self.values[parameter] = self.values[x[i]];
        self.pointers[parameter] = self.pointers[x[i]];
      }
      return true;
    case spv::OpReturnValue:
      self.values[module_.code[self.calls.back().first].result] = self.values[x[0]];
      [[fallthrough]];
    case spv::OpReturn:
      self.ended = self.calls.empty();
      if (self.ended) return true;
      self.next = self.calls.back().first + 1;
      self.block = self.calls.back().second;
      self.calls.pop_back();
      return true;
    case spv::OpKill:
    case spv::OpTerminateInvocation:
      self.ended = true;
      [[fallthrough]];
    case spv::OpDemoteToHelperInvocation:
      self.discarded = true;
      return true;
    default:
      return in.op == spv::OpSelectionMerge || in.op == spv::OpLoopMerge || in.op == spv::OpNop;
  }
}

void Evaluator::define(const Instruction& in, Invocation& self, Scalars value) const {
  const Type& type = module_.types[in.type];
  if (type.op != spv::OpTypeStruct && type.op != spv::OpTypeArray) {
    for (double& each : value) each = fitted(each, type, rounds_);
  }
  self.values[in.result] = std::move(value);
}

void Evaluator::execute(const Instruction& in, Invocation& self) {
  const std::vector<std::uint32_t>& x = in.operands;
  const Type& type = module_.types[in.type];
  if (in.op == spv::OpVariable) {
    self.pointers[in.result] = {type.parts[0], in.result};
    self.values[in.result] =
        x.size() > 1 ? self.values[x[1]] : Scalars(module_.types[type.parts[0]].scalars);
  } else if (in.op == spv::OpLoad) {
    self.values[in.result] = load(module_, shader_, self, self.pointers[x[0]]);
  } else if (in.op == spv::OpStore) {
    store(self, self.pointers[x[0]], self.values[x[1]]);
  } else if (in.op == spv::OpCopyMemory) {
    store(self, self.pointers[x[0]], load(module_, shader_, self, self.pointers[x[1]]));
  } else if (type.op == spv::OpTypePointer) {
    Pointer& pointer = self.pointers[in.result] = self.pointers[x[0]];
    for (std::size_t i = 1; i < x.size(); ++i) {
      const Type& index = module_.type_of(x[i]);
      pointer = pointer_to_part(
          module_, pointer, static_cast<std::int64_t>(fitted(self.values[x[i]][0], index, false)));
    }
  } else if (in.op == spv::OpArrayLength) {
    const Pointer array = pointer_to_part(module_, self.pointers[x[0]], x[1]);
    const std::size_t end = std::max(shader_.buffers[array.buffer].bytes.size(), array.start);
    const std::size_t length = (end - array.start) / array.layout->stride;
    define(in, self, {static_cast<double>(length)});
  } else if (in.op == spv::OpIsHelperInvocationEXT) {
    const Slot helper = {.builtin = spv::BuiltInHelperInvocation};
    define(in, self, {self.discarded ? 1 : surroundings_->input(self.number, helper, {}).x});
  } else if (in.op >= spv::OpVectorShuffle && in.op <= spv::OpCompositeInsert &&
             in.op != spv::OpCompositeConstruct) {
    define(in, self, composite_result(in, self));
  } else if (in.op >= spv::OpImageSampleImplicitLod && in.op <= spv::OpImageQuerySamples &&
             in.op != spv::OpImage) {
    define(in, self, image_result(in, self, {}, {}));
  } else if (in.op == spv::OpExtInst) {
    execute_extended(in, self);
  } else if (x.empty()) {  // Undefined, null or false.
    define(in, self, Scalars(type.scalars));
  } else {
    Operation operation = {type, {}, rounds_};
    for (const Id id : x) operation.operands.push_back({self.values[id], module_.type_of(id)});
    define(in, self, core_result(in.op, operation));
  }
}

Scalars Evaluator::composite_result(const Instruction& in, const Invocation& self) const {
  const std::vector<std::uint32_t>& x = in.operands;
  Scalars result;
  if (in.op == spv::OpVectorShuffle) {
    Scalars both = self.values[x[0]];
    both.insert(both.end(), self.values[x[1]].begin(), self.values[x[1]].end());
    for (std::size_t i = 2; i < x.size(); ++i) result.push_back(x[i] == ~0U ? 0 : both[x[i]]);
    return result;
  }
  const std::size_t whole = in.op == spv::OpCompositeInsert ? 1 : 0;
  Pointer part = {module_.code[module_.places[x[whole]]].type, x[whole]};
  for (std::size_t i = whole + 1; i < x.size(); ++i) part = pointer_to_part(module_, part, x[i]);
  if (in.op == spv::OpCompositeExtract) return load(module_, shader_, self, part);
  result = self.values[x[1]];
  std::copy(self.values[x[0]].begin(), self.values[x[0]].end(), &result[part.start]);
  return result;
}

void Evaluator::execute_extended(const Instruction& in, Invocation& self) {
  const std::vector<std::uint32_t>& x = in.operands;
  Operation operation = {module_.types[in.type], {}, rounds_};
  if (operation.type.op == spv::OpTypeVoid) return;  // For debuggers.
  if (x[1] >= GLSLstd450InterpolateAtCentroid && x[1] <= GLSLstd450InterpolateAtOffset) {
    return define(in, self, interpolated(in, self));
  }
  for (std::size_t i = 2; i < x.size(); ++i) {
    operation.operands.push_back({self.values[x[i]], module_.type_of(x[i])});
  }
  Scalars result = extended_result(x[1], operation);
  if (x[1] == GLSLstd450Modf || x[1] == GLSLstd450Frexp) {
    store(self, self.pointers[x[3]], std::span(result).subspan(operation.type.scalars));
    result.resize(operation.type.scalars);
  }
  define(in, self, std::move(result));
}

}  // namespace graycard::oracle::spirv
