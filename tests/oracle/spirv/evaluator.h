// Runs a shader's SPIR-V as it is written: one invocation and one instruction at a time, in double
// precision. From graycard's program it takes only where the loader has put the uniforms.
#pragma once

#include <functional>
#include <memory>

#include "oracle/grid.h"
#include "oracle/spirv/image_read.h"
#include "oracle/spirv/module.h"
#include "scene/shader.h"

namespace graycard::oracle::spirv {

/// Where a fragment shader wants an input.
struct InputPlace {
  enum class Kind { declared, centroid, sample, offset };

  Kind kind = Kind::declared;
  int sample = 0;
  Vec2 offset{0};  ///< With the shader's own y.
};

/// All that is outside a shader, but for its uniforms.
struct Surroundings {
  std::function<Vec4(int invocation, const Slot& slot, const InputPlace& place)> input;
  std::function<Vec4(const ImageRead& read)> image;
  double y_direction = 1;  ///< -1 if the shader's y runs up the image.
};

struct Outcome {
  bool discarded = false;
  std::vector<Vec4> outputs;  ///< By slot.
};

enum class Precision {
  wide,
  /// Each 32-bit result is rounded. With + - * / and sums of products, that gives graycard's bits.
  rounded,
};

/// What an invocation holds.
struct Invocation;

class Evaluator {
 public:
  /// `shader` must outlast it.
  Evaluator(const BoundShader& shader, Precision precision);
  ~Evaluator();

  const Module& module() const { return module_; }
  bool needs_quads() const { return needs_quads_; }
  /// Whether any instruction can write the component of an output.
  bool writes(const Slot& output, int component) const;

  /// Runs one invocation, or the four of a quad: its upper row first. A derivative is 0 unless both
  /// of its invocations reach it together, so only uniform control flow gives graycard's.
  std::vector<Outcome> run(int invocations, const Surroundings& surroundings);

 private:
  void declare(const Instruction& in, Invocation& self);
  void declare_variable(const Instruction& in, Invocation& self);
  void note_use(const Instruction& in, const Invocation& self);

  void start(Invocation& self);
  /// Stops before a derivative, or at the end.
  void advance(Invocation& self);
  bool follow_control_flow(const Instruction& in, Invocation& self);
  void branch(Invocation& self, Id target) const;
  void execute(const Instruction& in, Invocation& self);
  void execute_extended(const Instruction& in, Invocation& self);
  void execute_together(std::span<Invocation> all, std::size_t place);
  Scalars composite_result(const Instruction& in, const Invocation& self) const;
  Scalars interpolated(const Instruction& in, const Invocation& self) const;
  Scalars image_result(const Instruction& in, const Invocation& self, const Scalars& along_x,
                       const Scalars& along_y) const;
  void define(const Instruction& in, Invocation& self, Scalars value) const;

  const BoundShader& shader_;
  bool rounds_;
  Module module_;
  bool needs_quads_ = false;
  std::vector<Invocation> invocations_;
  std::size_t uniforms_seen_ = 0;
  std::vector<const Instruction*> variables_;  ///< The global ones that are no uniforms.
  /// By variable: the scalars that a store can reach, and whether anything else names it.
  std::map<Id, std::vector<bool>> written_;
  std::vector<bool> used_;
  const Surroundings* surroundings_ = nullptr;
};

}  // namespace graycard::oracle::spirv
