// A program with all that it reads, and the trace of one invocation of it.
#pragma once

#include <memory>

#include "program/nan_trace.h"
#include "scene/shader.h"
#include "texture/shader_images.h"

namespace graycard {

class BoundProgram {
 public:
  BoundProgram(BoundShader shader, std::shared_ptr<const ShaderImages> images,
               const Conventions& conventions = {});
  BoundProgram(const BoundProgram&) = delete;
  BoundProgram& operator=(const BoundProgram&) = delete;

  const Program& program() const { return shader_.code->program; }
  const std::shared_ptr<const ShaderCode>& code() const { return shader_.code; }
  const ShaderImages& images() const { return *images_; }
  Bindings bindings() const { return {buffers_, images_.get()}; }
  void bind(Simd simd, Executor& executor, const Executor::Observer& observer = {}) const {
    executor.bind(simd, program(), bindings(), observer);
  }

 private:
  BoundShader shader_;
  std::shared_ptr<const ShaderImages> images_;
  Conventions conventions_;
  std::vector<std::span<const std::uint8_t>> buffers_;
};

struct PortValue {
  const Port* port;
  std::array<std::optional<float>, 4> words;  ///< Absent where it is not read, or not written.
};

struct ProgramTrace {
  const Program* program = nullptr;
  std::vector<PortValue> inputs, outputs;
  std::vector<ImageRead> reads;  ///< The first few hundred.
  bool discarded = false;
  /// By Program::outputs.
  std::vector<std::optional<NanOrigin>> nans;
};

/// Binds `program`, calls `fill_inputs`, which returns the number of lanes and the one to watch,
/// and runs it.
ProgramTrace trace_program(Simd simd, const BoundProgram& program, Executor& executor,
                           const std::function<std::pair<int, int>()>& fill_inputs);

}  // namespace graycard
