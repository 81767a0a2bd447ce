// A user's fragment shader as a Shader.
#pragma once

#include <bit>

#include "shade/bound_program.h"
#include "shade/fragment_inputs.h"
#include "shade/shader.h"

namespace graycard {

/// The registers of a fragment program's outputs.
struct FragmentOutputs {
  struct Color {
    /// What a channel that is never written holds.
    float absent(int channel) const {
      return channel < 3 ? 0 : is_integer ? std::bit_cast<float>(1) : 1;
    }

    std::array<Register, 4> registers = {no_register, no_register, no_register, no_register};
    bool is_integer = false;
    bool relaxed = false;
  };

  explicit FragmentOutputs(const Program& program);

  unsigned attachments = 0;  ///< A bit for each of `colors` that is written.
  std::array<Color, max_color_attachments> colors;
  std::optional<Color> second_source;
  Register depth;
  Register sample_mask;
};

class FragmentProgram : public Shader {
 public:
  FragmentProgram(BoundShader shader, std::shared_ptr<const ShaderImages> images,
                  std::shared_ptr<const VaryingSlots> slots, const FragmentSetting& setting);

  void shade(const ShadingContext& context, const FragmentBatch& batch,
             BatchColors& colors) const override;

  /// Of the batch's first fragment.
  ProgramTrace trace(const ShadingContext& context, const FragmentBatch& batch) const;

  const BoundProgram& bound() const { return bound_; }

  /// Gives the executor, which has its program, the inputs from `offset` pixels away.
  void fill_inputs(const ShadingContext& context, const Invocations& invocations,
                   glm::vec2 offset = glm::vec2(0)) const;

 private:
  void take_next(const FragmentBatch& batch, Invocations& invocations) const;
  /// One of the built-ins that are not interpolated.
  float builtin_at(Builtin builtin, int component, const Primitive& primitive, PixelPoint pixel,
                   std::optional<int> sample, glm::vec2 moved) const;
  void collect_outputs(const ShadingContext& context, const Invocations& invocations,
                       BatchColors& colors) const;

  BoundProgram bound_;
  std::shared_ptr<const VaryingSlots> slots_;
  FragmentSetting setting_;
  SamplePattern samples_;
  FragmentOutputs outputs_;
};

}  // namespace graycard
