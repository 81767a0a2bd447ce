// A valid SPIR-V module, read for the evaluator: its instructions, types, inputs and outputs.
#pragma once

#define SPV_ENABLE_UTILITY_CODE
#include <spirv/unified1/spirv.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace graycard::oracle::spirv {

using Id = std::uint32_t;
/// A value's scalars, in order. An integer is its own number, and a boolean is 0 or 1.
using Scalars = std::vector<double>;

struct Instruction {
  spv::Op op;
  Id type = 0;
  Id result = 0;
  std::vector<std::uint32_t> operands;
};

struct Type {
  spv::Op op = spv::OpTypeVoid;
  /// Of its scalars.
  bool is_float = false;
  bool is_signed = false;
  int bits = 32;
  /// A struct's members, each element of a vector, matrix or array, or what a pointer points to.
  std::vector<Id> parts;
  std::size_t scalars = 0;
  spv::Dim dim = spv::Dim2D;
  bool arrayed = false;
};

/// A scalar or vector that enters or leaves a stage.
struct Slot {
  std::string name;
  std::optional<spv::BuiltIn> builtin;
  std::optional<int> location;
  int component = 0;
  int index = 0;
  int count = 1;
  bool flat = false;
  bool noperspective = false;
  bool centroid = false;
  bool sample = false;
  Id variable = 0;
  std::size_t first = 0;  ///< Its first scalar in the variable.
};

class Module {
 public:
  Module(std::span<const std::uint32_t> words, spv::ExecutionModel stage,
         const std::string& entry_point);

  std::optional<std::uint32_t> decoration(Id id, spv::Decoration kind, int member = -1) const;
  std::string name(Id id, int member = -1) const;
  /// Types are added in order, since an array's length may have to be computed.
  void add_type(const Instruction& in, std::size_t length);
  void add_slots(const Instruction& variable);
  const Type& type_of(Id value) const { return types[code[places[value]].type]; }
  /// The scalar at which a part of a composite starts.
  std::size_t start_of(const Type& type, std::size_t part) const;

  std::vector<Instruction> code;
  std::vector<std::size_t> places;  ///< By id: where in `code` it is defined.
  std::vector<Type> types;          ///< By id.
  std::vector<Slot> inputs, outputs;
  Id entry = 0;
  bool tests_early = false;

 private:
  void decorate(Slot& slot, Id id, int member) const;
  /// Moves `next` past the slots that it adds.
  void add_slots(const Type& type, Id type_id, Slot& next, std::vector<Slot>& slots) const;

  std::map<std::pair<Id, int>, std::string> names_;
  std::map<std::tuple<Id, int, std::uint32_t>, std::uint32_t> decorations_;
};

}  // namespace graycard::oracle::spirv
