// A SPIR-V module cut into instructions, with its names, decorations and functions indexed.
#pragma once

#define SPV_ENABLE_UTILITY_CODE
#include <spirv/unified1/spirv.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace graycard::spirv {

using Id = std::uint32_t;

/// compile_glsl() adds this to a name that glslang keeps for itself, and a Module takes it off.
inline constexpr std::string_view renamed_suffix = "_of_the_shader";

/// What is wrong with a module. make_program() adds the file and the line.
struct Fault {
  std::string cause;
};

struct Instruction {
  /// An operand, counted from the first after the result.
  std::uint32_t operator[](std::size_t i) const {
    if (i >= operands.size()) throw Fault{"an instruction lacks an operand"};
    return operands[i];
  }
  std::size_t size() const { return operands.size(); }
  std::string text_at(std::size_t i) const;

  spv::Op op = spv::OpNop;
  Id type = 0;
  Id result = 0;
  std::span<const std::uint32_t> operands;
};

struct Block {
  Id label = 0;
  /// Up to its terminator.
  std::span<const Instruction> instructions;
  /// For a loop's header, the place of the first block after the loop.
  std::optional<std::size_t> loop_end;
};

struct Function {
  Id result_type = 0;
  std::vector<Id> parameters;
  /// Each comes after all that lead to it, back edges aside, and a loop's blocks stand together.
  /// Those that nothing leads to are left out.
  std::vector<Block> blocks;
  std::map<Id, std::size_t> place_of_label;
};

class Module {
 public:
  static constexpr std::uint32_t whole = ~0U;  ///< In place of a member's number.

  /// `words` must outlive it.
  explicit Module(std::span<const std::uint32_t> words);

  std::string name_of(Id id, std::uint32_t member = whole) const;
  /// Its first operand, or 0 if it has none.
  std::optional<std::uint32_t> decoration(spv::Decoration kind, Id id,
                                          std::uint32_t member = whole) const;
  const Function& function(Id id) const;
  /// Null for an id that no instruction has as its result.
  const Instruction* definition(Id id) const;

  /// compile_glsl() made it by OpenGL's rules, which leave it without a version.
  bool is_opengl_glsl = false;
  std::span<const Instruction> globals;  ///< All before the first function.
  std::vector<Instruction> instructions;

 private:
  void index_annotation(const Instruction& instruction);
  void add_function(std::span<const Instruction> body);

  std::map<std::pair<Id, std::uint32_t>, std::string> names_;
  std::map<std::pair<Id, std::uint32_t>, std::map<std::uint32_t, std::uint32_t>> decorations_;
  std::map<Id, Function> functions_;
  std::map<Id, const Instruction*> definitions_;
};

/// The labels that a terminator may go to.
std::vector<Id> successors_of(const Instruction& terminator);

}  // namespace graycard::spirv
