#include "render/buffer_shader.h"

#include <algorithm>

#include "shade/material_shader.h"

namespace graycard {
namespace {

void fill_numbers(Buffer buffer, const ShadingContext& context, const FragmentBatch& batch,
                  BatchFloats& values) {
  int begin = 0;
  for (const Run& run : std::span(batch.runs).first(batch.run_count)) {
    const Primitive& primitive = *run.source.primitive;
    const std::uint32_t id =
        buffer == Buffer::object ? context.instances[primitive.draw].source : primitive.index;
    std::fill(&values[begin], &values[run.fragments_end], static_cast<float>(id));
    begin = run.fragments_end;
  }
}

/// A user's shader still runs, for its holes and its depth. Nothing is known of its surface.
class ProgramBufferShader : public Shader {
 public:
  ProgramBufferShader(std::shared_ptr<const Shader> program, Buffer buffer)
      : program_(std::move(program)), buffer_(buffer) {
    effects = program_->effects;
    effects.attachments = 1;
  }

  void shade(const ShadingContext& context, const FragmentBatch& batch,
             BatchColors& colors) const override {
    program_->shade(context, batch, colors);
    colors[0].fill(0);
    if (buffer_ >= Buffer::object) fill_numbers(buffer_, context, batch, colors[0]);
    colors[2] = colors[1] = colors[0];
  }

 private:
  std::shared_ptr<const Shader> program_;
  Buffer buffer_;
};

class BufferShader : public Shader {
 public:
  BufferShader(std::shared_ptr<const MaterialShader> material, Buffer buffer)
      : material_(std::move(material)), buffer_(buffer), layout_(material_->layout()) {
    if (buffer == Buffer::normal) layout_.surface = true;
  }

  void shade(const ShadingContext& context, const FragmentBatch& batch,
             BatchColors& colors) const override {
    // Alpha stays the material's, so that masks cut the same holes.
    const Surface surface = material_->read_surface(context, layout_, batch);
    find_base_color(context.simd, surface, colors);
    const Varyings& varyings = context.scratch.varyings;
    if (buffer_ == Buffer::normal) {
      find_normals(context.simd, surface);
      std::copy_n(varyings.normal.begin(), 3, colors.begin());
    } else if (buffer_ == Buffer::uv) {
      interpolate(context, {.coordinates = {CoordinateSource{}}}, batch);
      colors[0] = varyings.coordinates[0].u;
      colors[1] = varyings.coordinates[0].v;
      colors[2].fill(0);
    } else {
      fill_scalar(context, batch, colors[0]);
      colors[2] = colors[1] = colors[0];
    }
  }

 private:
  void fill_scalar(const ShadingContext& context, const FragmentBatch& batch,
                   BatchFloats& values) const {
    if (buffer_ == Buffer::lod) {
      values.fill(0);
      if (material_->reads().empty()) return;
      const MaterialShader::Read& read = material_->reads()[0];
      SampleReport report;
      sample_texture(context.simd, read.texture,
                     context.scratch.varyings.coordinates[read.coordinates], batch.count,
                     context.scratch.base, &report);
      values = report.lod;
      return;
    }
    fill_numbers(buffer_, context, batch, values);
  }

  std::shared_ptr<const MaterialShader> material_;
  Buffer buffer_;
  VaryingLayout layout_;
};

}  // namespace

Frame buffer_frame(const Frame& frame, Buffer buffer) {
  const auto last = std::find_if(
      frame.steps.rbegin(), frame.steps.rend(),
      [](const FrameStep& step) { return std::holds_alternative<DrawPass>(step.work); });
  DrawPass pass = std::get<DrawPass>(last->work);
  const auto list = std::make_shared<DrawList>(*pass.list);
  for (DrawState& state : list->states) {
    if (state.alpha_mode != AlphaMode::mask) state.alpha_mode = AlphaMode::opaque;
    if (auto material = std::dynamic_pointer_cast<const MaterialShader>(state.shader)) {
      state.shader = std::make_shared<BufferShader>(std::move(material), buffer);
    } else {
      state.shader = std::make_shared<ProgramBufferShader>(state.shader, buffer);
    }
  }
  pass.list = list;
  pass.shadow_maps.clear();
  pass.colors.clear();

  Frame result = {.file = frame.file};
  const auto add_image = [&](const TexelFormat& format, int samples) {
    return result.add_image({.format = format,
                             .width = pass.area.width(),
                             .height = pass.area.height(),
                             .samples = samples});
  };
  DepthAttachment depth = pass.depth.value_or(DepthAttachment());
  result.output.plane = depth.plane = add_image(depth.plane.format, 1);
  pass.depth = depth;
  if (buffer != Buffer::depth) {
    ColorTarget color;
    color.storage.first_sample_only = true;
    color.clear = std::array<float, 4>{};
    color.plane = add_image(color.storage.format, pass.samples);
    if (pass.samples > 1) color.resolve = add_image(color.storage.format, 1);
    result.output.plane = color.resolve.value_or(color.plane);
    pass.colors = {color};
  }
  result.steps.push_back({.work = std::move(pass)});
  return result;
}

}  // namespace graycard
