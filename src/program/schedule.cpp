#include "program/schedule.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/batch.h"
#include "graycard/error.h"
#include "program/limits.h"

namespace graycard {
namespace {

/// One chunk more than a batch needs, so that registers do not fall on the same sets of the cache.
constexpr std::uint32_t register_chunks = batch_size / chunk_lanes + 1;

/// Asking whether a mask is empty costs about as much as this many steps.
constexpr std::uint32_t least_guarded_work = 3;

/// In additions, roughly.
std::uint32_t work_of(Op op) {
  // That of the dearest kind, anisotropic and texel by texel.
  if (op == Op::image) return 512;
  const bool is_slow = is_between(op, Op::exp2, Op::atan2) || runs_by_lane(op) || op == Op::pick ||
                       is_between(op, Op::load, Op::load_short) ||
                       is_between(op, Op::load_local, Op::store_local);
  return is_slow ? 8 : 1;
}

bool has_effect(Op op) {
  return op == Op::store_local || op == Op::clear_local ||
         is_between(op, Op::guard, Op::loop_end) || op == Op::discard;
}

bool has_result(Op op) { return !has_effect(op) && op != Op::image; }

class Scheduler {
 public:
  Scheduler(Graph& graph, std::vector<Value> outputs, Program& program)
      : graph_(graph),
        nodes_(graph.nodes),
        outputs_(std::move(outputs)),
        program_(program),
        uses_(nodes_.size()),
        last_use_(nodes_.size()),
        register_(nodes_.size(), no_register),
        heir_(nodes_.size(), no_value) {}

  std::vector<bool> run() {
    remove_aliases();
    count_uses();
    std::vector<bool> needed(nodes_.size());
    for (Value value = 0; value < nodes_.size(); ++value) needed[value] = is_live(value);
    if (!graph_.keeps_errors) fuse_products();
    find_last_uses();

    for (Value value = 0; value < nodes_.size(); ++value) {
      if (is_live(value) && nodes_[value].hoisted) add_step(value);
    }
    program_.prologue = program_.steps.size();
    place_inputs();
    for (Value value = 0; value < nodes_.size(); ++value) {
      if (is_live(value) && !nodes_[value].hoisted) add(value);
    }
    close_guard();
    for (std::size_t i = 0; i < outputs_.size(); ++i)
      program_.outputs[i].at = register_[outputs_[i]];
    return needed;
  }

 private:
  bool is_live(Value value) const { return value != no_value && uses_[value] > 0; }

  void remove_aliases() {
    const auto resolve = [&](Value& value) {
      while (value != no_value && nodes_[value].op == Op::as_float)
        value = graph_.operands_of(value)[0];
    };
    for (Value& value : graph_.operands) resolve(value);
    for (Value& value : outputs_) resolve(value);
    for (Loop& loop : graph_.loops) {
      for (Loop::Carried& carried : loop.carried) {
        resolve(carried.first);
        resolve(carried.next);
        carried_[carried.value] = carried;
      }
    }
  }

  void count_uses() {
    std::vector<Value> found = outputs_;
    for (Value value = 0; value < nodes_.size(); ++value) {
      if (has_effect(nodes_[value].op)) found.push_back(value);
    }
    while (!found.empty()) {
      const Value value = found.back();
      found.pop_back();
      if (value == no_value || uses_[value]++ > 0) continue;
      for (const Value operand : graph_.operands_of(value)) found.push_back(operand);
      if (nodes_[value].op == Op::carried) {
        found.insert(found.end(), {carried_[value].first, carried_[value].next});
      }
    }
  }

  /// Saves a product's trip through memory. It is still rounded, so no bit changes.
  void fuse_products() {
    Value boundary = 0;
    for (Value value = 0; value < nodes_.size(); ++value) {
      Node& sum = nodes_[value];
      if (is_between(sum.op, Op::guard, Op::loop_end)) boundary = value;
      if (sum.op != Op::add || sum.hoisted || !is_live(value)) continue;
      std::vector<Value> factors;
      std::vector<Value> terms;
      for (const Value term : graph_.operands_of(value)) {
        const Node& node = nodes_[term];
        if (node.op == Op::multiply && !node.hoisted && uses_[term] == 1 && term > boundary &&
            node.line == sum.line) {
          for (const Value factor : graph_.operands_of(term)) factors.push_back(factor);
          uses_[term] = 0;
        } else {
          terms.push_back(term);
        }
      }
      if (factors.empty()) continue;
      sum.op = terms.empty() ? Op::two_products : Op::multiply_add;
      sum.first_operand = graph_.operands.size();
      sum.operand_count = factors.size() + terms.size();
      graph_.operands.insert(graph_.operands.end(), factors.begin(), factors.end());
      graph_.operands.insert(graph_.operands.end(), terms.begin(), terms.end());
    }
  }

  /// Where a value comes to be in its register.
  Value birth_of(Value value) const {
    const Node& node = nodes_[value];
    if (node.op == Op::input) return 0;
    return node.op == Op::carried ? graph_.loops[node.immediate].begin : value;
  }

  void find_last_uses() {
    std::vector<const Loop*> open;
    const auto use = [&](Value value, Value at) {
      if (value == no_value) return;
      // What a loop takes from outside must last for all of its rounds.
      const auto entered = std::find_if(open.begin(), open.end(), [&](const Loop* loop) {
        return loop->begin > birth_of(value);
      });
      last_use_[value] = std::max(last_use_[value], entered == open.end() ? at : (*entered)->end);
    };
    for (Value value = 0; value < nodes_.size(); ++value) {
      if (!is_live(value)) continue;
      const Node& node = nodes_[value];
      if (node.op == Op::loop_begin) {
        const Loop& loop = graph_.loops[node.immediate];
        for (const Loop::Carried& carried : loop.carried) {
          if (is_live(carried.value)) use(carried.first, value);
        }
        open.push_back(&loop);
      } else if (node.op == Op::loop_end) {
        for (const Loop::Carried& carried : open.back()->carried) {
          if (!is_live(carried.value)) continue;
          if (!graph_.keeps_errors) consider_heir(*open.back(), carried);
          use(carried.next, value);
          use(carried.value, value);
        }
        open.pop_back();
      } else {
        for (const Value operand : graph_.operands_of(value)) use(operand, value);
      }
    }
    for (const Value output : outputs_) last_use_[output] = no_value;
  }

  /// The next value may be computed straight into the carried register if the round is done with
  /// it.
  void consider_heir(const Loop& loop, const Loop::Carried& carried) {
    const Node& next = nodes_[carried.next];
    if (carried.next > loop.begin && !next.hoisted && next.op != Op::carried &&
        next.op != Op::input && heir_[carried.next] == no_value &&
        last_use_[carried.value] <= carried.next) {
      heir_[carried.next] = carried.value;
    }
  }

  Register new_register(std::uint32_t chunks) {
    program_.chunk_count += chunks;
    if (program_.chunk_count > limits::max_shader_registers * register_chunks) {
      throw Error(program_.name, fmt::format("it keeps more than {} values at once; simplify it",
                                             limits::max_shader_registers));
    }
    return program_.chunk_count - chunks;
  }

  void assign_register(Value value) {
    if (nodes_[value].hoisted) {
      register_[value] = new_register(1);
    } else if (heir_[value] != no_value) {
      register_[value] = register_[heir_[value]];
    } else {
      // The one that was freed last is the likeliest to be in the cache.
      if (free_.empty()) free_.push_back(new_register(register_chunks));
      register_[value] = free_.back();
      free_.pop_back();
      expiring_.emplace(last_use_[value], register_[value]);
    }
  }

  void free_registers_up_to(Value position) {
    while (!expiring_.empty() && expiring_.begin()->first <= position) {
      free_.push_back(expiring_.begin()->second);
      expiring_.erase(expiring_.begin());
    }
  }

  void place_inputs() {
    std::vector<Wire> wires;
    for (Value value = 0; value < nodes_.size(); ++value) {
      if (!is_live(value) || nodes_[value].op != Op::input) continue;
      assign_register(value);
      wires.push_back(program_.inputs[nodes_[value].immediate]);
      wires.back().at = register_[value];
    }
    program_.inputs = std::move(wires);
  }

  Register register_of(Value value) const {
    return value == no_value ? no_register : register_[value];
  }

  void push(const Step& step, Value origin) {
    program_.steps.push_back(step);
    program_.lines.push_back(nodes_[origin].line);
    work_ += work_of(step.op);
  }

  void add_step(Value value) {
    const Node& node = nodes_[value];
    std::span<const Value> operands = graph_.operands_of(value);
    Step step = {.op = node.op, .relaxed = node.relaxed, .immediate = node.immediate};
    const auto list = static_cast<std::uint32_t>(program_.lists.size());
    if (node.op == Op::pick) {
      step.operands = {register_of(operands[0]), list, no_register, no_register};
      operands = operands.subspan(1);
      step.immediate = operands.size();
    } else if (node.op == Op::image) {
      ImageOperation& access = program_.image_accesses[node.immediate];
      access.operands = list;
      access.channels = 0;
    } else if (node.op == Op::texel) {
      int& channels = program_.image_accesses[nodes_[operands[0]].immediate].channels;
      channels = std::max<int>(channels, node.immediate + 1);
    }
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (node.op == Op::pick || node.op == Op::image) {
        program_.lists.push_back(register_of(operands[i]));
      } else {
        step.operands.at(i) = register_of(operands[i]);
      }
    }
    if (!node.hoisted) free_registers_up_to(graph_.keeps_errors ? value - 1 : value);
    if (has_result(node.op)) assign_register(value);
    step.result = register_[value];
    // Every lane of every word is written, however few are in use.
    if (node.op == Op::clear_local) work_ += 4 * graph_.constant_of(operands[0]).value_or(0);
    program_.needs_quads |= node.op == Op::derivative && !node.hoisted;
    program_.discards |= node.op == Op::discard;
    push(step, value);
  }

  void add_copy(Value from, Value to) {
    if (register_[from] == register_[to]) return;
    push({.op = Op::copy,
          .result = register_[to],
          .operands = {register_[from], no_register, no_register, no_register}},
         to);
  }

  void close_guard() {
    if (!guard_) return;
    const auto [step, work_before] = *guard_;
    guard_.reset();
    if (work_ - work_before >= least_guarded_work || graph_.keeps_errors) {
      program_.steps[step].immediate = program_.steps.size();
    } else {
      program_.steps.erase(program_.steps.begin() + step);
      program_.lines.erase(program_.lines.begin() + step);
    }
  }

  void begin_loop(Value value) {
    free_registers_up_to(value - 1);
    for (const Loop::Carried& carried : graph_.loops[nodes_[value].immediate].carried) {
      if (!is_live(carried.value)) continue;
      assign_register(carried.value);
      add_copy(carried.first, carried.value);
    }
    open_loops_.push_back({program_.steps.size(), work_});
  }

  void end_loop(Value value) {
    const Loop& loop = graph_.loops[nodes_[value].immediate];
    for (const Loop::Carried& carried : loop.carried) {
      if (is_live(carried.value)) add_copy(carried.next, carried.value);
    }
    const auto [step, work_before] = open_loops_.back();
    open_loops_.pop_back();
    const auto round = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(work_ - work_before + 1, limits::max_shader_work));
    push({.op = Op::loop_end,
          .operands = {register_[loop.carried[0].value], round, no_register, no_register},
          .immediate = static_cast<std::uint32_t>(step)},
         value);
  }

  void add(Value value) {
    switch (nodes_[value].op) {
      case Op::input:
      case Op::carried:
        return;
      case Op::guard:
        close_guard();
        if (graph_.operands_of(value)[0] == always) return;
        add_step(value);
        guard_ = {program_.steps.size() - 1, work_};
        return;
      case Op::loop_begin:
        return begin_loop(value);
      case Op::loop_end:
        return end_loop(value);
      default:
        return add_step(value);
    }
  }

  /// A place in the steps, and the work of those before it.
  struct Mark {
    std::size_t step;
    std::uint64_t work;
  };

  Graph& graph_;
  std::vector<Node>& nodes_;
  std::vector<Value> outputs_;
  Program& program_;
  std::map<Value, Loop::Carried> carried_;
  // By value.
  std::vector<std::uint32_t> uses_;
  std::vector<Value> last_use_;
  std::vector<Register> register_;
  std::vector<Value> heir_;  ///< The carried value whose register it takes.

  std::multimap<Value, Register> expiring_;
  std::vector<Register> free_;
  std::uint64_t work_ = 0;
  std::optional<Mark> guard_;
  std::vector<Mark> open_loops_;
};

}  // namespace

std::vector<bool> schedule(Graph& graph, std::vector<Value> outputs, Program& program) {
  return Scheduler(graph, std::move(outputs), program).run();
}

}  // namespace graycard
