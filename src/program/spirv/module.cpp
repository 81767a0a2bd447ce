#include "program/spirv/module.h"

#include <algorithm>
#include <set>

namespace graycard::spirv {
namespace {

constexpr std::size_t header_words = 5;

const Instruction* merge_of(const Block& block) {
  for (auto each = block.instructions.rbegin(); each != block.instructions.rend(); ++each) {
    if (each->op == spv::OpLoopMerge || each->op == spv::OpSelectionMerge) return &*each;
  }
  return nullptr;
}

/// A reverse postorder in which a construct's merge block is visited first, and so comes last.
std::vector<Block> in_structured_order(Id entry, const std::map<Id, Block>& blocks) {
  struct Visit {
    const Block* block;
    std::vector<Id> remaining;
  };
  std::vector<Block> order;
  std::vector<Visit> path;
  std::set<Id> seen;
  const auto enter = [&](Id label) {
    if (!seen.insert(label).second) return;
    const auto found = blocks.find(label);
    if (found == blocks.end() || found->second.instructions.empty()) {
      throw Fault{"a branch leads to no block"};
    }
    std::vector<Id> next = successors_of(found->second.instructions.back());
    if (const Instruction* merge = merge_of(found->second)) {
      if (merge->op == spv::OpLoopMerge) next.push_back((*merge)[1]);
      next.push_back((*merge)[0]);
    }
    path.push_back({&found->second, std::move(next)});
  };
  for (enter(entry); !path.empty();) {
    if (path.back().remaining.empty()) {
      order.push_back(*path.back().block);
      path.pop_back();
      continue;
    }
    const Id next = path.back().remaining.back();
    path.back().remaining.pop_back();
    enter(next);
  }
  std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace

std::string Instruction::text_at(std::size_t i) const {
  std::string text;
  for (; i < operands.size(); ++i) {
    for (int shift = 0; shift < 32; shift += 8) {
      const auto letter = static_cast<char>(operands[i] >> shift);
      if (letter == 0) return text;
      text += letter;
    }
  }
  return text;
}

std::vector<Id> successors_of(const Instruction& terminator) {
  if (terminator.op == spv::OpBranch) return {terminator[0]};
  if (terminator.op == spv::OpBranchConditional) return {terminator[1], terminator[2]};
  std::vector<Id> labels;
  for (std::size_t i = 1; terminator.op == spv::OpSwitch && i < terminator.size(); i += 2) {
    labels.push_back(terminator[i]);
  }
  return labels;
}

Module::Module(std::span<const std::uint32_t> words) {
  if (words.size() < header_words || words[0] != spv::MagicNumber) throw Fault{"it is not SPIR-V"};
  is_opengl_glsl = words[1] == 0;
  for (words = words.subspan(header_words); !words.empty();) {
    const std::size_t length = words[0] >> spv::WordCountShift;
    Instruction instruction = {static_cast<spv::Op>(words[0] & spv::OpCodeMask)};
    bool has_result = false;
    bool has_type = false;
    spv::HasResultAndType(instruction.op, &has_result, &has_type);
    const std::size_t head = 1 + int{has_type} + int{has_result};
    if (length < head || length > words.size()) throw Fault{"an instruction is cut short"};
    if (has_type) instruction.type = words[1];
    if (has_result) instruction.result = words[head - 1];
    instruction.operands = words.subspan(head, length - head);
    instructions.push_back(instruction);
    words = words.subspan(length);
  }

  const std::span<const Instruction> all = instructions;
  globals = all;
  for (std::size_t i = 0, start = 0; i < all.size(); ++i) {
    if (all[i].result != 0) definitions_[all[i].result] = &all[i];
    index_annotation(all[i]);
    if (all[i].op == spv::OpFunction) {
      globals = globals.first(std::min(i, globals.size()));
      start = i;
    } else if (all[i].op == spv::OpFunctionEnd) {
      add_function(all.subspan(start, i - start));
    }
  }
}

void Module::index_annotation(const Instruction& in) {
  const auto operand = [&](std::size_t i) { return i < in.size() ? in[i] : 0; };
  const auto copy_group = [&](Id id, std::uint32_t member) {
    const auto group = decorations_[{in[0], whole}];
    decorations_[{id, member}].insert(group.begin(), group.end());
  };
  if (in.op == spv::OpName) names_[{in[0], whole}] = in.text_at(1);
  if (in.op == spv::OpMemberName) names_[{in[0], in[1]}] = in.text_at(2);
  if (in.op == spv::OpDecorate) decorations_[{in[0], whole}][in[1]] = operand(2);
  if (in.op == spv::OpMemberDecorate) decorations_[{in[0], in[1]}][in[2]] = operand(3);
  for (std::size_t i = 1; in.op == spv::OpGroupDecorate && i < in.size(); ++i) {
    copy_group(in[i], whole);
  }
  for (std::size_t i = 1; in.op == spv::OpGroupMemberDecorate && i < in.size(); i += 2) {
    copy_group(in[i], in[i + 1]);
  }
}

void Module::add_function(std::span<const Instruction> body) {
  if (body.empty() || body[0].op != spv::OpFunction) throw Fault{"a function has no beginning"};
  Function function = {.result_type = body[0].type};
  std::map<Id, Block> blocks;
  Id entry = 0;
  Block* open = nullptr;
  for (const Instruction& instruction : body) {
    if (instruction.op == spv::OpFunctionParameter) {
      function.parameters.push_back(instruction.result);
    } else if (instruction.op == spv::OpLabel) {
      if (entry == 0) entry = instruction.result;
      open = &(blocks[instruction.result] = {instruction.result, {&instruction + 1, 0}});
    } else if (open != nullptr && instruction.op != spv::OpLine &&
               instruction.op != spv::OpNoLine) {
      open->instructions = {open->instructions.data(), &instruction + 1};
    }
  }
  if (entry == 0) return;

  function.blocks = in_structured_order(entry, blocks);
  for (std::size_t i = 0; i < function.blocks.size(); ++i) {
    function.place_of_label[function.blocks[i].label] = i;
  }
  for (Block& block : function.blocks) {
    const Instruction* merge = merge_of(block);
    if (merge != nullptr && merge->op == spv::OpLoopMerge) {
      block.loop_end = function.place_of_label.at((*merge)[0]);
    }
  }
  functions_[body[0].result] = std::move(function);
}

std::string Module::name_of(Id id, std::uint32_t member) const {
  const auto found = names_.find({id, member});
  if (found == names_.end()) return "";
  const std::string& name = found->second;
  return name.substr(0, name.size() - (name.ends_with(renamed_suffix) ? renamed_suffix.size() : 0));
}

std::optional<std::uint32_t> Module::decoration(spv::Decoration kind, Id id,
                                                std::uint32_t member) const {
  const auto all = decorations_.find({id, member});
  if (all == decorations_.end() || !all->second.contains(kind)) return std::nullopt;
  return all->second.at(kind);
}

const Function& Module::function(Id id) const {
  const auto found = functions_.find(id);
  if (found == functions_.end()) throw Fault{"a function is called that has no body"};
  return found->second;
}

const Instruction* Module::definition(Id id) const {
  const auto found = definitions_.find(id);
  return found == definitions_.end() ? nullptr : found->second;
}

}  // namespace graycard::spirv
