// One stage of a user's shader, checked and ready to run: functions inlined, every value a scalar
// in a register, and control flow turned into masks.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "program/image_access.h"
#include "program/interface.h"
#include "program/op.h"

namespace graycard {

/// Registers are handled in chunks of this many lanes. A value that all invocations share fills
/// only one, and so costs an eighth of the work.
inline constexpr int chunk_lanes = 32;

/// The number of a register's first chunk.
using Register = std::uint32_t;
inline constexpr Register no_register = ~0U;

struct Step {
  Op op;
  bool relaxed = false;  ///< A GPU may compute it in halves. It changes nothing here.
  Register result = no_register;
  /// Op::pick has its list at operands[1] of Program::lists, and its length as the immediate.
  /// Op::loop_end has the work of one round as operands[1].
  std::array<Register, 4> operands{no_register, no_register, no_register, no_register};
  std::uint32_t immediate = 0;
};

/// The immediate of an Op::discard after which the invocation's outputs mean nothing.
inline constexpr std::uint32_t discard_ends = 1;

/// One word of a port.
struct Wire {
  int port;
  int component;
  Part part = Part::value;
  Register at = no_register;
};

/// A word of a buffer that some result depends on.
struct UniformRead {
  std::uint32_t buffer;
  std::uint32_t offset;
  /// Computed indices are added. The buffer and the offset are those of the first elements.
  bool indexed;
};

struct Program {
  Stage stage = Stage::vertex;
  std::string name;  ///< For messages.

  std::vector<Port> input_ports, output_ports;
  /// Only the inputs that matter, and the outputs that are ever written.
  std::vector<Wire> inputs, outputs;

  std::vector<Uniform> uniforms;
  std::uint32_t buffer_count = 2;
  /// The loose buffer, with the values of initializers and zeros elsewhere.
  std::vector<std::uint8_t> loose_defaults;
  std::vector<UniformRead> uniform_reads;
  /// The names and numbers of its specialization constants.
  std::vector<std::string> constant_names;

  bool needs_quads = false;
  bool discards = false;
  bool per_sample = false;
  bool tests_depth_first = false;  ///< layout(early_fragment_tests)
  bool origin_upper_left = false;  ///< OpenGL's layout(origin_upper_left)
  bool integer_pixel_centers = false;

  /// The first `prologue` steps depend on nothing but what is bound, and run once for it.
  std::vector<Step> steps;
  std::size_t prologue = 0;
  std::vector<SourceLine> lines;  ///< One a step.
  std::vector<std::string> files;
  std::vector<Register> lists;
  std::vector<ImageOperation> image_accesses;
  std::uint32_t chunk_count = 0;
  std::uint32_t local_words = 0;

  /// As "lit.frag:12", or the program's name if the line is not known.
  std::string describe(SourceLine line) const;
  /// The register of an output; no_register if it is never written.
  Register output(Builtin builtin, int component = 0) const;
};

struct ProgramOptions {
  /// Empty: the module's first for the stage.
  std::string entry_point;
  /// Specialization constants, by name or by number.
  std::map<std::string, double> constants;
  /// For validation, which gives each step an error of its own. Floats are computed one operation a
  /// step and never in the prologue, no result overwrites an operand, every guard stays, and an
  /// invocation that discards goes on where it can.
  bool keeps_errors = false;
};

/// A module that has passed check_spirv() or comes from compile_glsl(). Throws Error for what
/// graycard does not run, by name.
Program make_program(std::span<const std::uint32_t> spirv, Stage stage, const std::string& name,
                     const ProgramOptions& options = {});

}  // namespace graycard
