// Runs a shader outside the renderer, on graycard's executor and on the oracle's evaluator.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "graycard/execution.h"
#include "oracle/spirv/evaluator.h"
#include "support/spirv_tools.h"

namespace graycard::test {

using oracle::Vec4;
using oracle::spirv::Precision;

/// One invocation's inputs, at locations 0 to 5.
struct Inputs {
  Vec4 a{0}, b{0}, c{0};
  Vec4 i{0}, j{0}, k{0};  ///< Integers.
};

/// Its outputs, at locations 0 and 1. They are zeros if it is discarded.
struct Outputs {
  Vec4 f{0};
  Vec4 n{0};  ///< Integers.
  bool discarded = false;
};

/// Five lines that declare those, followed by `text`.
std::string with_interface(const std::string& text);

/// Its file is "test.frag" or "test.vert".
BoundShader shader_from_glsl(const std::string& text, Stage stage = Stage::fragment,
                             const ProgramOptions& options = {});
/// A shader with the usual interface, whose main() is `statements`.
BoundShader shader_of(const std::string& statements, const std::string& declarations = "");
/// Through the validator. Its file is "test.spv".
BoundShader shader_from_spirv(const Words& words, const ProgramOptions& options = {});

template <typename Value>
BufferRange buffer_of(const std::vector<Value>& values) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(values.data());
  return BufferRange::whole({bytes, bytes + values.size() * sizeof(Value)});
}

/// In batches of `batch`. An image gives (its handle, the sampler's, and the change of its first
/// coordinate along x and y).
std::vector<Outputs> execute(const BoundShader& shader, const std::vector<Inputs>& inputs,
                             Simd simd = Simd::best, int batch = batch_size);
std::vector<Outputs> evaluate(const BoundShader& shader, const std::vector<Inputs>& inputs,
                              Precision precision = Precision::wide);

/// The first invocation whose outputs differ, or "". Floats may be `tolerance` apart, and a NaN
/// equals any other. Without a tolerance, the sign of zero counts too.
std::string first_difference(const std::vector<Outputs>& expected,
                             const std::vector<Outputs>& actual, const std::vector<Inputs>& inputs,
                             std::optional<double> tolerance = {});

/// The same for each instruction set against the best.
std::string difference_between_targets(const BoundShader& shader,
                                       const std::vector<Inputs>& inputs);

}  // namespace graycard::test
