// Variables, uniforms and pointers.
#include <algorithm>
#include <cstring>

#include "oracle/spirv/invocation.h"
#include "oracle/spirv/operations.h"

namespace graycard::oracle::spirv {
namespace {

void read_buffer(const Module& module, std::span<const std::uint8_t> bytes, const Pointer& pointer,
                 Scalars& values) {
  const Type& type = module.types[pointer.type];
  for (std::size_t i = 0; i < type.parts.size(); ++i) {
    read_buffer(module, bytes, pointer_to_part(module, pointer, i), values);
  }
  if (!type.parts.empty()) return;
  std::uint32_t bits = 0;
  const std::size_t size = type.bits / 8;
  if (pointer.start + size <= bytes.size()) std::memcpy(&bits, &bytes[pointer.start], size);
  // One handle stands for both halves of a sampled image.
  values.insert(values.end(), type.scalars,
                type.op == spv::OpTypeBool ? bits != 0 : from_bits(bits, type));
}

}  // namespace

Pointer pointer_to_part(const Module& module, Pointer pointer, std::int64_t index) {
  const Type& type = module.types[pointer.type];
  index = std::max<std::int64_t>(index, 0);
  const std::size_t part = std::min<std::size_t>(index, type.parts.size() - 1);
  pointer.type = type.parts[part];
  if (pointer.is_block_array) {
    pointer.is_block_array = false;
    pointer.buffer += part;
  } else if (pointer.layout == nullptr) {
    pointer.start += module.start_of(type, part);
  } else if (type.op == spv::OpTypeStruct) {
    pointer.layout = &pointer.layout->parts[part];
    pointer.start += pointer.layout->offset;
  } else {
    pointer.start += pointer.layout->stride * (type.op == spv::OpTypeRuntimeArray ? index : part);
    pointer.layout = pointer.layout->parts.data();
  }
  return pointer;
}

Scalars load(const Module& module, const BoundShader& shader, const Invocation& self,
             const Pointer& pointer) {
  Scalars values;
  if (pointer.layout != nullptr) {
    read_buffer(module, shader.buffers[pointer.buffer].bytes, pointer, values);
  } else {
    const double* first = &self.values[pointer.variable][pointer.start];
    values.assign(first, first + module.types[pointer.type].scalars);
  }
  return values;
}

void store(Invocation& self, const Pointer& pointer, std::span<const double> value) {
  std::copy(value.begin(), value.end(), &self.values[pointer.variable][pointer.start]);
}

void Evaluator::declare_variable(const Instruction& in, Invocation& self) {
  Pointer& pointer = self.pointers[in.result] = {module_.types[in.type].parts[0], in.result};
  const std::uint32_t storage = in.operands[0];
  if (storage == spv::StorageClassInput || storage == spv::StorageClassOutput) {
    module_.add_slots(in);
  } else if (storage != spv::StorageClassPrivate) {
    // The program lists its uniforms in the module's order.
    const Uniform& uniform = shader_.code->program.uniforms.at(uniforms_seen_++);
    pointer.layout = &uniform.layout;
    pointer.start = uniform.layout.offset;
    pointer.buffer = uniform.buffer;
    pointer.is_block_array = uniform.block_count.has_value();
    return;
  }
  variables_.push_back(&in);
  written_[in.result].assign(module_.types[pointer.type].scalars, in.operands.size() > 1);
}

void Evaluator::note_use(const Instruction& in, const Invocation& self) {
  const bool is_chain = in.op == spv::OpAccessChain || in.op == spv::OpInBoundsAccessChain;
  if (is_chain || in.op == spv::OpLoad) used_[in.operands[0]] = true;
  if (in.op == spv::OpExtInst) used_[in.operands.back()] = true;
  if (in.op != spv::OpStore) return;

  const Instruction& target = module_.code[module_.places[in.operands[0]]];
  const bool is_whole = target.op != spv::OpAccessChain;
  Pointer pointer = self.pointers[is_whole ? target.result : target.operands[0]];
  if (pointer.variable == 0) return;
  for (std::size_t i = 1; !is_whole && i < target.operands.size(); ++i) {
    const Scalars& index = self.values[target.operands[i]];
    if (index.empty()) break;  // It is no constant, so any part may be meant.
    pointer = pointer_to_part(module_, pointer, static_cast<std::int64_t>(index[0]));
  }
  std::fill_n(written_[pointer.variable].begin() + pointer.start,
              module_.types[pointer.type].scalars, true);
}

bool Evaluator::writes(const Slot& output, int component) const {
  return component < output.count && written_.at(output.variable)[output.first + component];
}

}  // namespace graycard::oracle::spirv
