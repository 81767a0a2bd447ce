// A user's fragment shader as a Shader.
#pragma once

#include "shade/bound_program.h"
#include "shade/fragment_inputs.h"
#include "shade/shader.h"

namespace graycard {

class FragmentProgram : public Shader {
 public:
  FragmentProgram(BoundShader shader, std::shared_ptr<const ShaderImages> images,
                  std::shared_ptr<const VaryingSlots> slots, const FragmentSetting& setting);

  void shade(const ShadingContext& context, const FragmentBatch& batch,
             BatchColors& colors) const override;

  /// Of the batch's first fragment.
  ProgramTrace trace(const ShadingContext& context, const FragmentBatch& batch) const;

 private:
  struct Color {
    std::array<Register, 4> registers = {no_register, no_register, no_register, no_register};
    bool is_integer = false;
  };

  void take_next(const FragmentBatch& batch, Invocations& invocations) const;
  void fill_inputs(const ShadingContext& context, const Invocations& invocations) const;
  /// One of the built-ins that are not interpolated.
  float builtin_at(const Wire& wire, const Primitive& primitive, PixelPoint pixel,
                   std::optional<int> sample) const;
  void collect_outputs(const ShadingContext& context, const Invocations& invocations,
                       BatchColors& colors) const;

  BoundProgram bound_;
  std::shared_ptr<const VaryingSlots> slots_;
  FragmentSetting setting_;
  SamplePattern samples_;
  std::array<Color, max_color_attachments> colors_;
  std::optional<Color> second_source_;
  Register depth_;
  Register sample_mask_;
};

}  // namespace graycard
