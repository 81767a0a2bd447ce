#include "oracle/spirv/module.h"

namespace graycard::oracle::spirv {
namespace {

/// The validator has seen to it that the text ends.
std::string text_from(const Instruction& in, std::size_t operand) {
  return reinterpret_cast<const char*>(&in.operands[operand]);
}

}  // namespace

Module::Module(std::span<const std::uint32_t> words, spv::ExecutionModel stage,
               const std::string& entry_point)
    : places(words[3]), types(words[3]) {
  for (std::size_t at = 5; at < words.size(); at += words[at] >> 16) {
    Instruction in = {static_cast<spv::Op>(words[at] & 0xffff)};
    bool has_result = false;
    bool has_type = false;
    spv::HasResultAndType(in.op, &has_result, &has_type);
    const std::uint32_t* next = words.data() + at + 1;
    if (has_type) in.type = *next++;
    if (has_result) in.result = *next++;
    in.operands.assign(next, words.data() + at + (words[at] >> 16));

    const std::vector<std::uint32_t>& x = in.operands;
    if (in.op == spv::OpName) names_[{x[0], -1}] = text_from(in, 1);
    if (in.op == spv::OpMemberName) names_[{x[0], x[1]}] = text_from(in, 2);
    if (in.op == spv::OpDecorate) decorations_[{x[0], -1, x[1]}] = x.back();
    if (in.op == spv::OpMemberDecorate) decorations_[{x[0], x[1], x[2]}] = x.back();
    if (in.op == spv::OpEntryPoint && entry == 0 && x[0] == stage &&
        (entry_point.empty() || entry_point == text_from(in, 2))) {
      entry = x[1];
    }
    if (in.op == spv::OpExecutionMode && x[0] == entry) {
      tests_early |= x[1] == spv::ExecutionModeEarlyFragmentTests;
    }
    if (in.op == spv::OpLine || in.op == spv::OpNoLine) continue;
    if (has_result) places[in.result] = code.size();
    code.push_back(std::move(in));
  }
}

std::optional<std::uint32_t> Module::decoration(Id id, spv::Decoration kind, int member) const {
  const auto found = decorations_.find({id, member, kind});
  return found == decorations_.end() ? std::nullopt : std::optional(found->second);
}

std::string Module::name(Id id, int member) const {
  const auto found = names_.find({id, member});
  return found == names_.end() ? "" : found->second;
}

void Module::add_type(const Instruction& in, std::size_t length) {
  const std::vector<std::uint32_t>& x = in.operands;
  Type type;
  switch (in.op) {
    case spv::OpTypeInt:
    case spv::OpTypeFloat:
      type.bits = static_cast<int>(x[0]);
      type.is_float = in.op == spv::OpTypeFloat;
      type.is_signed = !type.is_float && x[1] != 0;
      [[fallthrough]];
    case spv::OpTypeBool:
    case spv::OpTypeSampler:
      type.scalars = 1;
      break;
    case spv::OpTypeVector:
    case spv::OpTypeMatrix:
      length = x[1];
      [[fallthrough]];
    case spv::OpTypeArray:
    case spv::OpTypeRuntimeArray:
      type = types[x[0]];
      type.parts.assign(std::max<std::size_t>(length, 1), x[0]);
      type.scalars *= length;
      break;
    case spv::OpTypeStruct:
      type.parts = x;
      for (const Id member : x) type.scalars += types[member].scalars;
      break;
    case spv::OpTypeImage:
      type = {.scalars = 1, .dim = static_cast<spv::Dim>(x[1]), .arrayed = x[3] != 0};
      break;
    case spv::OpTypeSampledImage:
      type = types[x[0]];
      type.scalars = 2;
      break;
    case spv::OpTypePointer:
      type.parts = {x[1]};
      break;
    default:
      break;
  }
  type.op = in.op;
  types[in.result] = type;
}

std::size_t Module::start_of(const Type& type, std::size_t part) const {
  if (type.op != spv::OpTypeStruct) return part * types[type.parts[0]].scalars;
  std::size_t start = 0;
  for (std::size_t i = 0; i < part; ++i) start += types[type.parts[i]].scalars;
  return start;
}

void Module::decorate(Slot& slot, Id id, int member) const {
  const auto find = [&](spv::Decoration kind) { return decoration(id, kind, member); };
  if (const auto builtin = find(spv::DecorationBuiltIn)) slot.builtin = spv::BuiltIn(*builtin);
  if (const auto location = find(spv::DecorationLocation)) slot.location = *location;
  slot.component = static_cast<int>(find(spv::DecorationComponent).value_or(0));
  slot.index = static_cast<int>(find(spv::DecorationIndex).value_or(0));
  slot.flat |= find(spv::DecorationFlat).has_value();
  slot.noperspective |= find(spv::DecorationNoPerspective).has_value();
  slot.centroid |= find(spv::DecorationCentroid).has_value();
  slot.sample |= find(spv::DecorationSample).has_value();
}

void Module::add_slots(const Instruction& variable) {
  const Id type = types[variable.type].parts[0];
  const bool is_block = decoration(type, spv::DecorationBlock).has_value();
  Slot next = {.name = name(is_block ? type : variable.result), .variable = variable.result};
  decorate(next, variable.result, -1);
  add_slots(types[type], type, next,
            variable.operands[0] == spv::StorageClassInput ? inputs : outputs);
}

void Module::add_slots(const Type& type, Id type_id, Slot& next, std::vector<Slot>& slots) const {
  if (type.parts.empty() || type.op == spv::OpTypeVector) {
    slots.push_back(next);
    slots.back().count = static_cast<int>(type.scalars);
    slots.back().flat |= !type.is_float;
    next.first += type.scalars;
    if (next.location) ++*next.location;
    return;
  }
  for (int i = 0; i < std::ssize(type.parts); ++i) {
    Slot part = next;
    if (type.op == spv::OpTypeStruct) {
      part.name += "." + name(type_id, i);
      decorate(part, type_id, i);
    } else {
      part.name += "[" + std::to_string(i) + "]";
    }
    add_slots(types[type.parts[i]], type.parts[i], part, slots);
    next.first = part.first;
    next.location = part.location;
  }
}

}  // namespace graycard::oracle::spirv
