// A user's vertex shader as a VertexStage.
#pragma once

#include "raster/vertex_stage.h"
#include "scene/recording.h"
#include "shade/bound_program.h"
#include "shade/varyings.h"

namespace graycard {

struct VertexInputs {
  std::vector<std::optional<VertexAttribute>> attributes;  ///< By the program's input port.
  std::int32_t base_vertex = 0;
  std::uint32_t first_instance = 0;
};

class VertexProgram : public VertexStage {
 public:
  /// `pixels` are those that the draw may write, whatever its viewport.
  VertexProgram(BoundShader shader, std::shared_ptr<const ShaderImages> images, VertexInputs inputs,
                std::shared_ptr<const VaryingSlots> slots, const RasterState& state,
                const PixelBox& pixels);

  void run(Simd simd, const Cluster& cluster, std::uint32_t instance, ShadedVertices& out,
           float* varyings) const override;

  ProgramTrace trace(Simd simd, std::uint32_t vertex, std::uint32_t instance) const;
  const VaryingSlots& slots() const { return *slots_; }
  const BoundProgram& bound() const { return bound_; }

  /// For whichever form of its program the executor has.
  void fill_inputs(Simd simd, std::span<const std::uint32_t> vertices, std::uint32_t instance,
                   Executor& executor) const;

 private:
  BoundProgram bound_;
  VertexInputs inputs_;
  std::shared_ptr<const VaryingSlots> slots_;
};

}  // namespace graycard
