#include "shade/fragment_program.h"

#include <algorithm>
#include <bit>

#include "raster/edges.h"

namespace graycard {
namespace {

float holding_bits(std::uint32_t word) { return std::bit_cast<float>(word); }

Conventions conventions_of(const FragmentSetting& setting) {
  Conventions conventions = {.y_direction = setting.flipped_height ? -1.0F : 1.0F};
  const SamplePattern pattern(setting.samples);
  for (int sample = 0; sample < pattern.count; ++sample) {
    const auto [x, y] = pattern.fractions[sample];
    conventions.sample_offsets[sample] = {x - 0.5F, y - 0.5F};
  }
  return conventions;
}

bool is_interpolated(Builtin builtin) {
  return builtin == Builtin::none || builtin == Builtin::frag_coord || builtin == Builtin::w_slope;
}

}  // namespace

FragmentOutputs::FragmentOutputs(const Program& program)
    : depth(program.output(Builtin::frag_depth)),
      sample_mask(program.output(Builtin::sample_mask)) {
  for (const Wire& wire : program.outputs) {
    const Port& port = program.output_ports[wire.port];
    const int attachment = attachment_of(program, wire.port);
    if (port.builtin != Builtin::none || attachment >= max_color_attachments) continue;
    if (port.index == 1 && !second_source) second_source = Color{};
    Color& color = port.index == 1 && second_source ? *second_source : colors[attachment];
    color.registers[port.component + wire.component] = wire.at;
    color.is_integer = port.scalar != Scalar::floating;
    color.relaxed = port.relaxed;
    if (port.index == 0) attachments |= 1U << attachment;
  }
}

FragmentProgram::FragmentProgram(BoundShader shader, std::shared_ptr<const ShaderImages> images,
                                 std::shared_ptr<const VaryingSlots> slots,
                                 const FragmentSetting& setting)
    : bound_(std::move(shader), std::move(images), conventions_of(setting)),
      slots_(std::move(slots)),
      setting_(setting),
      samples_(setting.samples),
      outputs_(bound_.program()) {
  const Program& program = bound_.program();
  effects = {.attachments = outputs_.attachments,
             .masks_samples = program.discards || outputs_.sample_mask != no_register,
             .writes_depth = outputs_.depth != no_register && !program.tests_depth_first,
             .tests_first = program.tests_depth_first,
             .per_sample = setting.samples > 1 && (program.per_sample || setting.sample_shading)};
}

void FragmentProgram::take_next(const FragmentBatch& batch, Invocations& invocations) const {
  bound_.program().needs_quads ? invocations.take_quads(batch) : invocations.take_fragments(batch);
}

void FragmentProgram::shade(const ShadingContext& context, const FragmentBatch& batch,
                            BatchColors& colors) const {
  ShadingScratch& scratch = context.scratch;
  if (scratch.bound != this) bound_.bind(context.simd, scratch.executor);
  scratch.bound = this;
  for (Invocations invocations; invocations.fragments_end < batch.count;) {
    take_next(batch, invocations);
    fill_inputs(context, invocations);
    scratch.executor.run(invocations.count);
    collect_outputs(context, invocations, colors);
  }
}

ProgramTrace FragmentProgram::trace(const ShadingContext& context,
                                    const FragmentBatch& batch) const {
  context.scratch.bound = nullptr;
  return trace_program(context.simd, bound_, context.scratch.executor, [&] {
    Invocations invocations;
    take_next(batch, invocations);
    fill_inputs(context, invocations);
    return std::pair(invocations.count, bound_.program().needs_quads ? invocations.lanes[0] : 0);
  });
}

void FragmentProgram::fill_inputs(const ShadingContext& context, const Invocations& invocations,
                                  glm::vec2 offset) const {
  Executor& executor = context.scratch.executor;
  const Program& program = bound_.program();
  const glm::vec2 center(0.5);
  glm::vec2 place = center;
  if (context.sample)
    place = {samples_.fractions[*context.sample][0], samples_.fractions[*context.sample][1]};
  interpolate_inputs(context.simd,
                     {program, *slots_, setting_,
                      (setting_.sample_shading ? place : center) + offset, place + offset},
                     invocations, executor);

  for (const Wire& wire : program.inputs) {
    const Builtin builtin = program.input_ports[wire.port].builtin;
    if (is_interpolated(builtin)) continue;
    const bool varies_by_pixel = builtin == Builtin::point_coord ||
                                 builtin == Builtin::sample_mask ||
                                 builtin == Builtin::helper_invocation ||
                                 (builtin == Builtin::centroid_offset && samples_.count > 1);
    float* lanes = executor.input(wire);
    for (int group = 0, lane = 0; group < invocations.group_count; ++group) {
      const auto [source, end] = invocations.groups[group];
      for (const int first = lane; lane < end; ++lane) {
        const PixelPoint pixel = {invocations.origin.x + invocations.pixels[lane] % 256,
                                  invocations.origin.y + invocations.pixels[lane] / 256};
        lanes[lane] = lane == first || varies_by_pixel
                          ? builtin_at(builtin, wire.component, *source->primitive, pixel,
                                       context.sample, offset)
                          : lanes[first];
      }
    }
  }
}

float FragmentProgram::builtin_at(Builtin builtin, int component, const Primitive& primitive,
                                  PixelPoint pixel, std::optional<int> sample,
                                  glm::vec2 moved) const {
  const int axis = component % 2;
  const float place = sample ? samples_.fractions[*sample][axis] : 0.5F;
  const float offset = setting_.sample_shading ? 0 : place - 0.5F;
  const unsigned all_samples = (1U << samples_.count) - 1;
  const auto covered = [&] {
    return covered_samples(primitive, samples_, pixel) & (sample ? 1U << *sample : all_samples);
  };
  switch (builtin) {
    case Builtin::front_facing:
      return holding_bits(primitive.back_facing ? 0 : ~0U);
    case Builtin::primitive_id:
      return holding_bits(primitive.index);
    case Builtin::sample_id:
      return holding_bits(sample.value_or(0));
    case Builtin::sample_position:
      return axis == 1 && setting_.flipped_height ? 1 - place : place;
    case Builtin::sample_mask:
      return holding_bits(covered());
    case Builtin::helper_invocation:
      return holding_bits(covered() == 0 ? ~0U : 0);
    case Builtin::sample_offset:
      return offset;
    case Builtin::center_offset:
      return setting_.sample_shading ? 0.5F - place : 0;
    case Builtin::centroid_offset: {
      const unsigned bits = sample || samples_.count == 1 ? 0 : covered();
      if (bits == 0 || bits == all_samples) return offset;
      return samples_.fractions[std::countr_zero(bits)][axis] - 0.5F;
    }
    case Builtin::point_coord: {
      if (primitive.shape != Shape::point) return 0;
      const auto& [center, right, below] = primitive.vertices;
      const double from_center =
          ((axis == 0 ? pixel.x : pixel.y) + double{place + moved[axis]}) * subpixels -
          (axis == 0 ? center.x : center.y);
      return static_cast<float>(0.5 + from_center / (right.x - center.x));
    }
    default:
      return 0;
  }
}

void FragmentProgram::collect_outputs(const ShadingContext& context, const Invocations& invocations,
                                      BatchColors& colors) const {
  const Executor& executor = context.scratch.executor;
  ShaderResults& results = context.scratch.results;
  const auto collect = [&](const Lanes& lanes, BatchFloats& values) {
    collect_output(context.simd, lanes, invocations, bound_.program().needs_quads, values);
  };
  const auto collect_color = [&](const FragmentOutputs::Color& color, BatchColors& values) {
    for (int c = 0; c < 4; ++c) {
      const float absent = color.absent(c);
      const Lanes lanes = executor.read(color.registers[c]);
      collect(lanes ? lanes : Lanes{&absent}, values[c]);
    }
  };
  collect_color(outputs_.colors[0], colors);
  for (int i = 1; effects.attachments >> i != 0; ++i)
    collect_color(outputs_.colors[i], results.more_colors[i - 1]);
  if (outputs_.second_source) collect_color(*outputs_.second_source, results.second_source);
  if (effects.writes_depth) collect(executor.read(outputs_.depth), results.depth);
  if (!effects.masks_samples) return;

  const Lanes discarded = {bound_.program().discards ? executor.discarded().data() : nullptr, true};
  BatchFloats kept;
  find_kept_samples(context.simd, executor.read(outputs_.sample_mask), discarded, invocations.count,
                    kept);
  collect({kept.data(), true}, results.kept);
}

}  // namespace graycard
