// Calls, branches and loops. Blocks run one after another, each for the invocations that have
// arrived at it; where paths meet, their masks choose among their values.
#include <fmt/core.h>

#include <algorithm>

#include "program/limits.h"
#include "program/spirv/translator.h"

namespace graycard::spirv {

struct Translator::OpenLoop {
  std::size_t header;
  std::size_t end;
  std::size_t number;  ///< In the graph.
  std::vector<Path> repeats;
  std::map<std::size_t, std::vector<Path>> exits;  ///< By the block that they lead to.
};

namespace {

class Nesting {
 public:
  explicit Nesting(int& depth) : depth_(depth) {
    if (++depth > limits::max_shader_nesting) {
      throw Fault{
          fmt::format("calls and loops nest more than {} deep", limits::max_shader_nesting)};
    }
  }
  ~Nesting() { --depth_; }

 private:
  int& depth_;
};

/// The phis, and the results that may be used outside the loop that makes them. A literal that is
/// taken for an id does no harm.
std::set<const Instruction*> results_to_keep(const Function& function) {
  struct Origin {
    const Instruction* instruction;
    std::size_t loop_end;
  };
  std::set<const Instruction*> kept;
  std::map<Id, Origin> origins;
  const auto note_use = [&](Id id, std::size_t place) {
    const auto origin = origins.find(id);
    if (origin != origins.end() && origin->second.loop_end <= place) {
      kept.insert(origin->second.instruction);
    }
  };
  std::vector<std::size_t> loop_ends;
  for (std::size_t place = 0; place < function.blocks.size(); ++place) {
    const Block& block = function.blocks[place];
    while (!loop_ends.empty() && loop_ends.back() <= place) loop_ends.pop_back();
    if (block.loop_end) loop_ends.push_back(*block.loop_end);
    for (const Instruction& in : block.instructions) {
      if (in.op == spv::OpPhi) kept.insert(&in);
      for (const Id id : in.operands) note_use(id, place);
      if (in.type != 0 && !loop_ends.empty()) origins[in.result] = {&in, loop_ends.back()};
    }
  }
  // A phi's operand is used where its branch begins, which for a loop's header is further on.
  for (const Instruction* in : std::set(kept)) {
    for (std::size_t i = 0; in->op == spv::OpPhi && i + 1 < in->size(); i += 2) {
      const auto from = function.place_of_label.find((*in)[i + 1]);
      if (from != function.place_of_label.end()) note_use((*in)[i], from->second);
    }
  }
  return kept;
}

}  // namespace

Numbers Translator::call(Id id, const std::vector<Object>& arguments) {
  const Nesting nesting(nesting_);
  const Function& function = module_.function(id);
  if (std::any_of(calls_.begin(), calls_.end(), [&](const Call* each) { return each->id == id; })) {
    throw Fault{"a function calls itself"};
  }
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    objects_[function.parameters[i]] = arguments.at(i);
  }
  const Path caller = path_;
  const std::uint32_t local_top = local_top_;
  const std::size_t endings = endings_;

  Call frame = {id, function, std::vector<std::vector<Path>>(function.blocks.size() + 1)};
  frame.result = add_variable(zeros(types_[function.result_type]));
  for (const Block& block : function.blocks) spend(block.instructions.size());
  for (const Instruction* in : results_to_keep(function)) {
    const Type& type = types_[in->type];
    frame.variable_of_id[in->result] = add_variable(zeros(type));
    objects_[in->result] = {&type};
  }
  calls_.push_back(&frame);
  // Variables come first, so that every path through the function has them all.
  for (const Instruction& in : function.blocks[0].instructions) {
    if (in.op == spv::OpVariable) declare_variable(in);
  }
  arrive(0, path_);
  run_blocks(0, function.blocks.size());
  calls_.pop_back();

  std::vector<Path>& returned = frame.arrivals.back();
  if (returned.empty()) {
    returned.push_back(path_);
    returned[0].mask = never;
  }
  for (Path& path : returned) path.versions.resize(frame.result + 1);
  path_ = merged(returned);
  if (endings_ == endings) path_.mask = caller.mask;
  Numbers result = read_variable(path_, frame.result);
  path_.versions.pop_back();
  local_top_ = local_top;
  graph_.guard(path_.mask);
  return result;
}

void Translator::run_blocks(std::size_t begin, std::size_t end) {
  Call& frame = *calls_.back();
  for (std::size_t place = begin; place < end; ++place) {
    if (frame.arrivals[place].empty()) continue;
    Path path = merged(frame.arrivals[place]);
    frame.arrivals[place] = {};
    if (const std::optional<std::size_t> loop_end = frame.function.blocks[place].loop_end) {
      if (*loop_end <= place || *loop_end > end) throw Fault{"its loops overlap"};
      run_loop(place, std::move(path));
    } else {
      run_block(place, std::move(path));
    }
  }
}

void Translator::run_block(std::size_t place, Path path) {
  const Block& block = calls_.back()->function.blocks[place];
  path_ = std::move(path);
  graph_.guard(path_.mask);
  for (const Instruction& in : block.instructions.first(block.instructions.size() - 1)) {
    if (in.op != spv::OpVariable) execute(in);
  }
  // A mask must be right even where the block is skipped.
  graph_.guard(always);
  run_terminator(block.instructions.back(), block.label);
}

void Translator::run_terminator(const Instruction& in, Id label) {
  Number remaining = of(path_.mask);
  const auto branch_if = [&](Number condition, Id target) {
    branch(label, target, (remaining & condition).value);
    remaining = remaining(Op::and_not, condition);
  };
  switch (in.op) {
    case spv::OpBranch:
      return branch(label, in[0], remaining.value);
    case spv::OpBranchConditional:
      if (options_.keeps_errors && discard_and_go_on(in, label)) return;
      branch_if(scalar(in[0]), in[1]);
      return branch(label, in[2], remaining.value);
    case spv::OpSwitch:
      for (std::size_t i = 2; i < in.size(); i += 2) {
        const Number literal = narrowed(word(in[i]), *object(in[0]).type);
        branch_if(scalar(in[0])(Op::int_equal, literal), in[i + 1]);
      }
      return branch(label, in[1], remaining.value);
    case spv::OpReturnValue:
      write_variable(path_, calls_.back()->result, words(in[0]));
      [[fallthrough]];
    case spv::OpReturn:
    case spv::OpUnreachable:
      return arrive(calls_.back()->function.blocks.size(), path_);
    case spv::OpKill:
    case spv::OpTerminateInvocation:
      graph_.make(Op::discard, {path_.mask}, discard_ends);
      ++endings_;
      return;
    default:
      refuse(in);
  }
}

/// Takes `if (condition) discard;` so that those who discard still compute their outputs. In a loop
/// they might then never end.
bool Translator::discard_and_go_on(const Instruction& in, Id label) {
  if (std::any_of(calls_.begin(), calls_.end(),
                  [](const Call* each) { return !each->loops.empty(); }))
    return false;
  const Function& function = calls_.back()->function;
  const auto only_discards = [](const Instruction& each) {
    return each.op == spv::OpKill || each.op == spv::OpTerminateInvocation ||
           each.op == spv::OpLine || each.op == spv::OpNoLine;
  };
  for (const std::size_t side : {1, 2}) {
    const auto block = function.blocks[function.place_of_label.at(in[side])].instructions;
    if (!std::all_of(block.begin(), block.end(), only_discards)) continue;
    const Number discarding = of(path_.mask)(side == 1 ? Op::bit_and : Op::and_not, scalar(in[0]));
    graph_.make(Op::discard, {discarding.value});
    has_gone_on_ = true;
    branch(label, in[3 - side], path_.mask);
    return true;
  }
  return false;
}

void Translator::branch(Id from, Id to, Value mask) {
  const Call& frame = *calls_.back();
  const std::size_t place = frame.function.place_of_label.at(to);
  Path path = {mask, path_.versions};
  unshared_ = versions_.size();
  for (const Instruction& in : frame.function.blocks[place].instructions) {
    if (in.op != spv::OpPhi && in.op != spv::OpLine && in.op != spv::OpNoLine) break;
    for (std::size_t i = 0; in.op == spv::OpPhi && i < in.size(); i += 2) {
      if (in[i + 1] == from) write_variable(path, frame.variable_of_id.at(in.result), words(in[i]));
    }
  }
  arrive(place, std::move(path));
}

void Translator::arrive(std::size_t place, Path path) {
  unshared_ = versions_.size();
  spend(path.versions.size());
  if (path.mask == never) return;
  Call& frame = *calls_.back();
  OpenLoop* loop = frame.loops.empty() ? nullptr : frame.loops.back();
  if (loop != nullptr && place == loop->header) {
    loop->repeats.push_back(std::move(path));
  } else if (loop != nullptr && (place < loop->header || place >= loop->end)) {
    loop->exits[place].push_back(std::move(path));
  } else {
    frame.arrivals[place].push_back(std::move(path));
  }
}

Path Translator::merged(const std::vector<Path>& paths) {
  graph_.guard(always);
  Path result = paths.back();
  // From the last, so that the two sides of each branch are joined before anything else.
  for (auto path = paths.rbegin() + 1; path != paths.rend(); ++path) {
    result.mask = graph_.make(Op::bit_or, {path->mask, result.mask});
  }
  for (auto path = paths.rbegin() + 1; path != paths.rend(); ++path) {
    for (std::size_t variable = 0; variable < result.versions.size(); ++variable) {
      if (path->versions.at(variable) == result.versions[variable]) continue;
      const Numbers theirs = read_variable(*path, variable);
      Numbers words = read_variable(result, variable);
      for (std::size_t i = 0; i < words.size(); ++i) {
        words[i].value = graph_.join(path->mask, theirs.at(i).value, words[i].value, result.mask);
      }
      write_variable(result, variable, words);
    }
  }
  return result;
}

void Translator::run_loop(std::size_t header, Path entry) {
  const Nesting nesting(nesting_);
  Call& frame = *calls_.back();
  const std::span<const Block> blocks = frame.function.blocks;
  const std::size_t end = blocks[header].loop_end.value_or(0);
  for (std::size_t place = header + 1; place < end; ++place) {
    if (!frame.arrivals[place].empty()) throw Fault{"a branch leads into the middle of a loop"};
  }
  for (const Instruction& in : blocks[header].instructions) {
    if (in.op == spv::OpLine) execute_debugging(in);
  }
  if (has_gone_on_) {
    // Their discard may have been all that kept them out of an endless loop.
    const Number ending = of(entry.mask) & of(graph_.make(Op::discarded, {}));
    graph_.make(Op::discard, {ending.value}, discard_ends);
    entry.mask = of(entry.mask)(Op::and_not, ending).value;
    ++endings_;
  }
  const SourceLine line = graph_.line;
  const Value entry_mask = entry.mask;
  const std::size_t endings = endings_;

  OpenLoop loop = {header, end, graph_.begin_loop(entry_mask)};
  entry.mask = graph_.loops[loop.number].carried[0].value;
  const std::set<std::size_t> written = variables_written_by(blocks.subspan(header, end - header));
  for (const std::size_t variable : written) {
    Numbers words = read_variable(entry, variable);
    for (Number& each : words) each.value = graph_.carry(loop.number, each.value, entry.mask);
    write_variable(entry, variable, words);
  }
  unshared_ = versions_.size();

  frame.loops.push_back(&loop);
  run_block(header, entry);
  run_blocks(header + 1, end);
  frame.loops.pop_back();

  graph_.line = line;
  const Path next = loop.repeats.empty() ? Path{never, entry.versions} : merged(loop.repeats);
  graph_.guard(always);
  graph_.set_next(loop.number, entry.mask, next.mask);
  for (const std::size_t variable : written) {
    const Numbers carried = read_variable(entry, variable);
    const Numbers words = read_variable(next, variable);
    for (std::size_t i = 0; i < words.size(); ++i) {
      graph_.set_next(loop.number, carried.at(i).value, words[i].value);
    }
  }
  leave_loop(loop, entry_mask, endings_ != endings);
}

/// Invocations leave in different rounds, so what each has then is collected in carried values.
void Translator::leave_loop(const OpenLoop& loop, Value entry_mask, bool any_ended) {
  const Value begin = graph_.loops[loop.number].begin;
  std::vector<std::pair<std::size_t, Path>> outcomes;
  for (const auto& [place, paths] : loop.exits) {
    Path path = merged(paths);
    const Value leaving = path.mask;
    path.mask = entry_mask;
    if (any_ended || loop.exits.size() > 1) {
      path.mask = graph_.carry(loop.number, never, always);
      graph_.set_next(loop.number, path.mask, graph_.make(Op::bit_or, {path.mask, leaving}));
    }
    for (std::size_t variable = 0; variable < path.versions.size(); ++variable) {
      Numbers words = read_variable(path, variable);
      for (Number& each : words) {
        const Node& node = graph_.nodes[each.value];
        if (each.value < begin || node.hoisted || node.op == Op::input) continue;
        const Value kept = graph_.carry(loop.number, never, path.mask);
        graph_.set_next(loop.number, kept, graph_.join(leaving, each.value, kept, always));
        each.value = kept;
      }
      write_variable(path, variable, words);
    }
    outcomes.emplace_back(place, std::move(path));
  }
  graph_.end_loop(loop.number);
  for (auto& [place, path] : outcomes) arrive(place, std::move(path));
}

/// Perhaps more than are.
std::set<std::size_t> Translator::variables_written_by(std::span<const Block> blocks) {
  const Call& frame = *calls_.back();
  std::set<std::size_t> variables;
  for (const Instruction& in : blocks[0].instructions) {
    if (in.op == spv::OpPhi) variables.insert(frame.variable_of_id.at(in.result));
  }

  std::set<Id> functions;
  std::vector<std::span<const Block>> bodies = {blocks};
  for (std::size_t body = 0; body < bodies.size(); ++body) {
    const auto note = [&](Id pointer) {
      const Instruction* root = module_.definition(root_of(module_, pointer));
      if (root == nullptr || !objects_.contains(root->result)) return;
      // A callee's own variables are made anew by each call.
      if (body > 0 && root >= module_.globals.data() + module_.globals.size()) return;
      const std::optional<Place>& place = objects_.at(root->result).place;
      if (place && place->space == Place::Space::values &&
          !input_variables_.contains(place->variable)) {
        variables.insert(place->variable);
      }
    };
    for (const Block& block : std::span(bodies[body])) {
      spend(block.instructions.size());
      for (const Instruction& in : block.instructions) {
        if (in.op == spv::OpStore || in.op == spv::OpCopyMemory) note(in[0]);
        if (in.op == spv::OpExtInst && in.size() == 4) note(in[3]);  // modf and frexp.
        if (in.op != spv::OpFunctionCall) continue;
        for (std::size_t i = 1; i < in.size(); ++i) note(in[i]);
        if (functions.insert(in[0]).second) bodies.emplace_back(module_.function(in[0]).blocks);
      }
    }
  }
  return variables;
}

}  // namespace graycard::spirv
