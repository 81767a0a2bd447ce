#include "support/shader_runs.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "core/execution.h"
#include "program/executor.h"
#include "program/spirv/check.h"

namespace graycard::test {
namespace {

BoundShader bound(Words words, Stage stage, const std::string& name,
                  const ProgramOptions& options) {
  Program program = make_program(words, stage, name, options);
  BoundShader shader = {
      std::make_shared<ShaderCode>(ShaderCode{std::move(program), std::move(words), options})};
  shader.buffers.resize(shader.code->program.buffer_count);
  shader.buffers[loose_buffer] = BufferRange::whole(shader.code->program.loose_defaults);
  shader.buffers[conventions_buffer] = buffer_of(std::vector<Conventions>(1));
  return shader;
}

Vec4 input_at(const Inputs& x, std::optional<int> location) {
  return location ? std::array{x.a, x.b, x.c, x.i, x.j, x.k}.at(*location) : Vec4(0);
}

class EchoingImages : public Images {
 public:
  void access(Simd /*simd*/, const ImageOperation& /*operation*/, std::uint32_t image,
              std::uint32_t sampler, const ImageOperands<Lanes>& operands, int count,
              BatchColors& result) const override {
    for (int lane = 0; lane < count; ++lane) {
      result[0][lane] = static_cast<float>(image);
      result[1][lane] = static_cast<float>(sampler);
      result[2][lane] = operands.along_x[0] ? operands.along_x[0][lane] : 0;
      result[3][lane] = operands.along_y[0] ? operands.along_y[0][lane] : 0;
    }
  }
};

std::string exact_text(Vec4 v) {
  return fmt::format("({:.10g}, {:.10g}, {:.10g}, {:.10g})", v.x, v.y, v.z, v.w);
}

std::string exact_text(const Outputs& outputs) {
  return outputs.discarded ? "discarded" : exact_text(outputs.f) + " " + exact_text(outputs.n);
}

}  // namespace

std::string with_interface(const std::string& text) {
  return "#version 450\n"
         "#extension GL_EXT_shader_explicit_arithmetic_types : enable\n"
         "#extension GL_EXT_demote_to_helper_invocation : enable\n"
         "layout(location = 0) flat in vec4 a; layout(location = 1) flat in vec4 b;"
         "layout(location = 2) flat in vec4 c; layout(location = 3) flat in ivec4 i;"
         "layout(location = 4) flat in ivec4 j; layout(location = 5) flat in ivec4 k;\n"
         "layout(location = 0) out vec4 f; layout(location = 1) out ivec4 n;\n" +
         text;
}

BoundShader shader_from_glsl(const std::string& text, Stage stage, const ProgramOptions& options) {
  const std::string name = stage == Stage::vertex ? "test.vert" : "test.frag";
  return bound(compile_glsl({name, text}, stage), stage, name, options);
}

BoundShader shader_of(const std::string& statements, const std::string& declarations) {
  return shader_from_glsl(with_interface(declarations + "\nvoid main() { " + statements + " }"));
}

BoundShader shader_from_spirv(const Words& words, const ProgramOptions& options) {
  return bound(check_spirv(buffer_of(words).bytes, "test.spv"), Stage::fragment, "test.spv",
               options);
}

std::vector<Outputs> execute(const BoundShader& shader, const std::vector<Inputs>& inputs,
                             Simd simd, int batch) {
  const Program& program = shader.code->program;
  std::vector<std::span<const std::uint8_t>> buffers;
  buffers.reserve(shader.buffers.size());
  for (const BufferRange& buffer : shader.buffers) buffers.push_back(buffer.bytes);
  const EchoingImages images;
  Executor executor;
  executor.bind(resolve(simd), program, {buffers, &images});

  std::vector<Outputs> outputs(inputs.size());
  for (int first = 0; first < std::ssize(inputs); first += batch) {
    const int count = std::min(batch, static_cast<int>(inputs.size()) - first);
    for (const Wire& wire : program.inputs) {
      const Port& port = program.input_ports[wire.port];
      float* lanes = executor.input(wire);
      for (int lane = 0; lane < count; ++lane) {
        const double value = input_at(inputs[first + lane], port.location)[wire.component];
        lanes[lane] = port.scalar == Scalar::floating
                          ? static_cast<float>(value)
                          : std::bit_cast<float>(static_cast<std::int32_t>(value));
      }
    }
    executor.run(count);
    for (int lane = 0; lane < count; ++lane) {
      Outputs& out = outputs[first + lane];
      out.discarded = program.discards && std::bit_cast<int>(executor.discarded()[lane]) != 0;
      for (const Wire& wire : program.outputs) {
        if (out.discarded) break;
        const float word = executor.read(wire.at)[lane];
        if (program.output_ports[wire.port].scalar == Scalar::floating) {
          out.f[wire.component] = word;
        } else {
          out.n[wire.component] = std::bit_cast<std::int32_t>(word);
        }
      }
    }
  }
  return outputs;
}

std::vector<Outputs> evaluate(const BoundShader& shader, const std::vector<Inputs>& inputs,
                              Precision precision) {
  using namespace oracle::spirv;
  Evaluator evaluator(shader, precision);
  std::vector<Outputs> outputs;
  const Surroundings surroundings = {
      [&](int invocation, const Slot& slot, const InputPlace& /*place*/) {
        return input_at(inputs[outputs.size() + invocation], slot.location);
      },
      [](const ImageRead& x) { return Vec4(x.image, x.sampler, x.along_x.x, x.along_y.x); }};
  while (outputs.size() < inputs.size()) {
    for (const Outcome& outcome : evaluator.run(evaluator.needs_quads() ? 4 : 1, surroundings)) {
      Outputs& out = outputs.emplace_back(Outputs{.discarded = outcome.discarded});
      for (std::size_t i = 0; i < outcome.outputs.size() && !out.discarded; ++i) {
        (evaluator.module().outputs[i].flat ? out.n : out.f) = outcome.outputs[i];
      }
    }
  }
  return outputs;
}

std::string first_difference(const std::vector<Outputs>& expected,
                             const std::vector<Outputs>& actual, const std::vector<Inputs>& inputs,
                             std::optional<double> tolerance) {
  const auto agree = [&](double x, double y) {
    if (std::isnan(x) || std::isnan(y)) return std::isnan(x) && std::isnan(y);
    if (!tolerance) return x == y && std::signbit(x) == std::signbit(y);
    return x == y || std::abs(x - y) <= *tolerance;
  };
  for (std::size_t i = 0; i < expected.size(); ++i) {
    bool same = expected[i].discarded == actual.at(i).discarded && expected[i].n == actual[i].n;
    for (int c = 0; c < 4; ++c) same = same && agree(expected[i].f[c], actual[i].f[c]);
    if (same) continue;
    const Inputs& x = inputs[i];
    return fmt::format("invocation {} gives {}, not {}, for a {} b {} c {} i {} j {} k {}", i,
                       exact_text(actual[i]), exact_text(expected[i]), exact_text(x.a),
                       exact_text(x.b), exact_text(x.c), exact_text(x.i), exact_text(x.j),
                       exact_text(x.k));
  }
  return "";
}

std::string difference_between_targets(const BoundShader& shader,
                                       const std::vector<Inputs>& inputs) {
  const std::vector<Outputs> expected = execute(shader, inputs);
  for (const Simd simd : simd_targets) {
    if (!is_supported(simd) || simd == resolve(Simd::best)) continue;
    const std::string found = first_difference(expected, execute(shader, inputs, simd), inputs);
    if (!found.empty()) return fmt::format("on {}, {}", name_of(simd), found);
  }
  return "";
}

}  // namespace graycard::test
