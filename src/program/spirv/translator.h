// From SPIR-V to a graph, by running the module with symbols for values. Calls are inlined, and a
// variable is just the values that it holds at the moment. Each family of instructions has its
// file.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <vector>

#include "program/number.h"
#include "program/program.h"
#include "program/spirv/types.h"

namespace graycard::spirv {

/// What a pointer points into. The pointer's first word is the part of its address that is
/// computed.
struct Place {
  enum class Space {
    values,  ///< A variable's words. The first word picks one of `starts`.
    local,   ///< Local memory, from starts[0] on.
    buffer,  ///< From byte starts[0] on, in the buffer that the second word numbers.
    blocks,  ///< An array of blocks.
  };

  Space space = Space::values;
  const Type* type = nullptr;
  std::vector<std::uint32_t> starts = {0};
  std::size_t variable = 0;        ///< For `values`.
  const Layout* layout = nullptr;  ///< For a buffer.
  const Uniform* uniform = nullptr;
};

/// What an id stands for.
struct Object {
  const Type* type = nullptr;
  Numbers words;
  std::optional<Place> place;
};

/// The invocations that have come one way, and what their variables hold.
struct Path {
  Value mask = always;
  std::vector<std::uint32_t> versions;  ///< By variable, into Translator::versions_.
};

class Translator {
 public:
  Translator(const Module& module, Stage stage, const ProgramOptions& options, Program& program);

  /// Fills in the program.
  void run();
  SourceLine line() const { return graph_.line; }

 private:
  struct Call;
  struct OpenLoop;

  // translator.cpp
  Id choose_entry_point();
  void declare(const Instruction& in);
  void declare_constant(const Instruction& in);
  std::optional<double> specialization_of(const Instruction& in);
  void execute(const Instruction& in);
  bool execute_debugging(const Instruction& in);
  [[noreturn]] static void refuse(const Instruction& in);
  /// Counts toward the limit on a program's size.
  void spend(std::size_t work);

  Object object(Id id);
  Numbers words(Id id) { return object(id).words; }
  Number scalar(Id id) { return words(id).at(0); }
  std::uint32_t constant(Id id);
  /// Sets the instruction's result.
  void define(const Instruction& in, Numbers words, std::optional<Place> place = std::nullopt);
  Number word(std::uint32_t bits) { return {&graph_, graph_.word(bits)}; }
  Number number(float value) { return {&graph_, graph_.number(value)}; }
  Number of(Value value) { return {&graph_, value}; }
  Numbers zeros(const Type& type);

  // control_flow.cpp
  Numbers call(Id function, const std::vector<Object>& arguments);
  void run_blocks(std::size_t begin, std::size_t end);
  void run_block(std::size_t place, Path path);
  void run_loop(std::size_t header, Path entry);
  void leave_loop(const OpenLoop& loop, Value entry_mask, bool any_ended);
  void run_terminator(const Instruction& in, Id label);
  bool discard_and_go_on(const Instruction& in, Id label);
  void branch(Id from, Id to, Value mask);
  void arrive(std::size_t place, Path path);
  Path merged(const std::vector<Path>& paths);
  std::set<std::size_t> variables_written_by(std::span<const Block> blocks);

  // memory.cpp
  std::size_t add_variable(const Numbers& words);
  Numbers read_variable(const Path& path, std::size_t variable);
  void write_variable(Path& path, std::size_t variable, const Numbers& words);
  void declare_variable(const Instruction& in);
  bool execute_memory(const Instruction& in);
  void index_into(Object& pointer, Id index);
  Numbers load(const Object& pointer);
  Numbers load_among(const Object& pointer, std::span<const Value> variable);
  void load_from_buffer(const Object& pointer, const Layout& layout, std::uint32_t start,
                        Numbers& out);
  void store(const Object& pointer, const Numbers& words);

  // interface.cpp
  void declare_port_variable(const Instruction& in, bool is_input);
  void declare_uniform(const Instruction& in);
  Number read_input(int port, int component, Part part = Part::value);
  Numbers read_builtin(Builtin builtin, int count);
  Number read_input_at(int port, int component, const Numbers& offset);
  Number read_conventions(std::size_t offset, Number address);
  Numbers interpolate_at(const Object& pointer, const Numbers& offset);
  std::vector<Value> collect_outputs();
  void finish_interface(const std::vector<bool>& needed);

  // composites.cpp, arithmetic.cpp, extended.cpp, images.cpp
  bool execute_composite(const Instruction& in);
  bool execute_arithmetic(const Instruction& in);
  bool execute_matrix(const Instruction& in);
  void execute_extended(const Instruction& in);
  bool execute_image(const Instruction& in);
  Number derivative(Number x, QuadDifference difference);

  const Module& module_;
  const ProgramOptions& options_;
  Program& program_;
  Types types_;
  Graph graph_;
  bool has_gone_on_ = false;  ///< After a discard: see discard_and_go_on().
  std::map<Id, Object> objects_;
  std::map<Id, std::uint32_t> file_of_string_;
  std::uint64_t spent_ = 0;

  Path path_;
  /// Paths share versions. Those from `unshared_` on belong to `path_` alone, and may change.
  std::deque<std::vector<Value>> versions_;
  std::size_t unshared_ = 0;
  std::vector<Call*> calls_;
  std::size_t endings_ = 0;  ///< How many instructions so far have ended invocations.
  int nesting_ = 0;

  std::set<Id> indexed_stores_;  ///< The variables that are written at computed places.
  std::uint32_t local_top_ = 0;

  /// By variable, the port and component of each word.
  std::map<std::size_t, std::vector<Wire>> input_variables_, output_variables_;
  std::map<std::tuple<int, int, Part>, Value> input_values_;
  std::set<Id> entry_interface_;
  std::deque<Uniform> uniforms_;
  std::uint64_t block_bytes_ = 0;
  std::vector<std::pair<Value, UniformRead>> uniform_reads_;
};

/// A call that is being inlined.
struct Translator::Call {
  Id id;
  const Function& function;
  /// By block, the paths that wait there. One more is for those that have returned.
  std::vector<std::vector<Path>> arrivals;
  /// Phis, and values that are used outside their loop, are kept in variables.
  std::map<Id, std::size_t> variable_of_id;
  std::size_t result = 0;
  std::vector<OpenLoop*> loops;
};

/// The variable or parameter that a pointer comes from.
Id root_of(const Module& module, Id pointer);

/// A 16-bit value is held as the float or the signed integer of the same value. This brings a
/// result to that form.
Number narrowed(Number x, const Type& type);
/// A 16-bit integer as an unsigned one.
Number zero_extended(Number x, const Type& type);

}  // namespace graycard::spirv
