#include "render/pass_history.h"

#include <bit>
#include <limits>
#include <memory>

#include "raster/coverage.h"
#include "shade/fragment_program.h"
#include "shade/vertex_program.h"

namespace graycard {
namespace {

bool passes(DepthTest test, float a, float b) {
  const bool less = a < b;
  const bool greater = a > b;
  const std::array results = {less, !greater, greater, !less, a == b, a != b, true, false};
  return results[static_cast<int>(test)];
}

NanSource describe_nan(const ProgramTrace& trace, const NanOrigin& origin) {
  const Program& program = *trace.program;
  if (!origin.step) {
    const Wire& wire = program.inputs[origin.input.value_or(0)];
    return {"", program.name, "the input " + program.input_ports[wire.port].name + " is NaN"};
  }
  const Op op = program.steps[*origin.step].op;
  std::string cause = "arithmetic on infinities";
  if (op == Op::multiply)
    cause = "zero times infinity, as when a vector of length zero is normalized";
  if (op == Op::divide) cause = "a division of zero by zero, or of infinities";
  if (op == Op::sqrt) cause = "the square root of a negative number";
  if (op == Op::log2) cause = "the logarithm or a power of a negative number";
  if (op == Op::texel) cause = "a texture holds NaN";
  if (op == Op::load || op == Op::from_half_bits) cause = "a uniform or a buffer holds NaN";
  if (op == Op::constant) cause = "a constant is NaN";
  if (op == Op::derivative) cause = "a neighboring pixel's value is NaN or infinite";
  return {"", program.describe(program.lines[*origin.step]), cause};
}

/// Of the first output that is NaN. One that came in is followed into the vertex shader.
std::optional<NanSource> find_nan(Simd simd, const ProgramTrace& trace, const Draw& draw,
                                  const Primitive& primitive) {
  for (std::size_t i = 0; i < trace.nans.size(); ++i) {
    const std::optional<NanOrigin>& origin = trace.nans[i];
    if (!origin) continue;
    NanSource source = describe_nan(trace, *origin);
    const auto& stage = dynamic_cast<const VertexProgram&>(*draw.stage);
    const int slot = origin->input ? stage.slots().slot_of_input[*origin->input] : -1;
    const std::optional<std::size_t> output = slot < 0 ? std::nullopt : stage.slots().outputs[slot];
    const Cluster& cluster = draw.mesh->clusters[primitive.index / cluster_primitives];
    const auto corners = static_cast<std::size_t>(draw.mesh->topology);
    for (std::size_t corner = 0; output && corner < corners; ++corner) {
      const std::uint16_t vertex =
          cluster.indices[primitive.index % cluster_primitives * corners + corner];
      const ProgramTrace before = stage.trace(simd, cluster.vertices[vertex], draw.instance);
      if (const std::optional<NanOrigin>& earlier = before.nans[*output])
        source = describe_nan(before, *earlier);
    }
    source.output = trace.program->output_ports[trace.program->outputs[i].port].name;
    return source;
  }
  return std::nullopt;
}

/// Draws the pixel's tile one primitive at a time, and looks at the pixel before and after each.
class Tracer {
 public:
  Tracer(const Pass& pass, std::optional<std::size_t> attachment, PixelPoint origin)
      : pass_(pass),
        attachment_(attachment),
        in_tile_{pass.viewport.scissor.left - origin.x, pass.viewport.scissor.top - origin.y},
        block_(in_tile_.y / block_size * tile_blocks_across + in_tile_.x / block_size),
        lane_(in_tile_.y % block_size * block_size + in_tile_.x % block_size),
        tile_(pass.viewport.samples),
        probe_(pass.viewport.samples) {
    tile_.begin(pass, origin);
    probe_.highest_code = tile_.depth().highest_code;
    clear_depth(pass.simd, origin, 0, probe_);
  }

  std::optional<FragmentEvent> draw(const PrimitiveList& list,
                                    std::span<const std::uint32_t> entry) {
    const Primitive& primitive = list.primitives[entry[0]];
    const DrawList& draws = *pass_.work.list;
    const Draw& draw = draws.draws[primitive.draw];
    const DrawState& state = draws.states[draws.state_of_draw[primitive.draw]];
    FragmentEvent event = {draws.instances[primitive.draw].source,
                           draw.instance,
                           primitive.index,
                           draw.mesh->topology,
                           &state,
                           primitive.back_facing};

    probe_.forget_pending();
    rasterize(pass_.simd, list, entry, {DepthTest::always, true, state.depth.bias}, probe_);
    for (int sample = 0; sample < probe_.samples.count; ++sample) {
      if (probe_.owner[slot(sample)][lane_] != probe_.first_owner ||
          (state.sample_mask >> sample & 1) == 0)
        continue;
      event.samples.push_back({sample, probe_.depth[slot(sample)][lane_],
                               tile_.depth().depth[slot(sample)][lane_], false, color(sample)});
      if (state.stencil) event.samples.back().stencil = {stencil(sample)};
    }
    if (event.samples.empty()) return std::nullopt;
    shade(draw, primitive, event);

    tile_.draw(list, entry);
    tile_.finish();
    for (SampleEvent& sample : event.samples) {
      sample.passed = passes(state.depth.test, sample.depth, sample.depth_before);
      sample.after = color(sample.sample);
      if (!state.stencil || !sample.stencil) continue;
      const StencilFace& face = primitive.back_facing ? state.stencil->back : state.stencil->front;
      sample.stencil->after = stencil(sample.sample);
      sample.stencil->passed =
          passes(face.test, static_cast<float>(face.reference & face.read_mask),
                 static_cast<float>(sample.stencil->before & face.read_mask));
    }
    return event;
  }

  LinearRgba color(int sample) {
    if (!attachment_) {
      return {tile_.depth().depth[slot(sample)][lane_], static_cast<float>(stencil(sample)), 0, 1};
    }
    const ColorTile& colors = tile_.color(*attachment_);
    const ColorTile::Block& block = colors.at(block_, colors.split[block_] ? sample : 0);
    return {block[0][lane_], block[1][lane_], block[2][lane_], block[3][lane_]};
  }

  LinearRgba resolve() {
    if (!attachment_) return color(0);
    // Resolving leaves its result in the first sample too.
    std::array<float, block_size * tile_size> unread;
    const PlanarRows rows = {{unread.data(), unread.data(), unread.data(), unread.data()},
                             tile_size};
    resolve_block_row(pass_.simd, pass_.work.colors[*attachment_].value_or(ColorTarget()).storage,
                      in_tile_.y / block_size, tile_.color(*attachment_), rows);
    return color(0);
  }

 private:
  int slot(int sample) const { return block_ * probe_.samples.count + sample; }

  int stencil(int sample) const {
    return tile_.depth().stencil.empty() ? 0 : tile_.depth().stencil[slot(sample)][lane_];
  }

  void shade(const Draw& draw, const Primitive& primitive, FragmentEvent& event) {
    const DrawState& state = *event.state;
    if (!state.shader) return;
    batch_.origin = probe_.origin;
    batch_.pixels[0] = in_tile_.x + 256 * in_tile_.y;
    batch_.count = batch_.span_count = batch_.run_count = 1;
    batch_.spans[0] = {static_cast<std::uint16_t>(block_), static_cast<PixelMask>(1 << lane_)};
    batch_.runs[0] = {probe_.pending[0], 1, 1};
    ShadingContext context = {pass_.simd, pass_.work.list->instances, scratch_};
    if (state.shader->effects.per_sample) context.sample = event.samples[0].sample;

    state.shader->shade(context, batch_, colors_);
    event.discarded = state.alpha_mode == AlphaMode::mask && colors_[3][0] < state.alpha_cutoff;
    unsigned kept = state.shader->effects.masks_samples
                        ? std::bit_cast<unsigned>(scratch_.results.kept[0])
                        : ~0U;
    if (state.alpha_to_coverage) kept &= samples_for_alpha(colors_[3][0], probe_.samples.count);
    for (SampleEvent& sample : event.samples) {
      const bool was_shaded = !context.sample || context.sample == sample.sample;
      sample.masked = was_shaded && (kept >> sample.sample & 1) == 0;
    }
    if (state.shader->effects.writes_depth) {
      const float depth = scratch_.results.depth[0];
      clear_depth(pass_.simd, probe_.origin, depth, probe_);  // That rounds it as the buffer would.
      for (SampleEvent& sample : event.samples) sample.depth = probe_.depth[0][0];
    }
    if (const auto* material = dynamic_cast<const MaterialShader*>(state.shader.get())) {
      event.shading = trace_shading(*material, context, batch_);
      return;
    }
    ProgramTrace trace = dynamic_cast<const FragmentProgram&>(*state.shader).trace(context, batch_);
    event.discarded |= trace.discarded;
    if (!trace.discarded) event.nan = find_nan(pass_.simd, trace, draw, primitive);
    event.shading = std::move(trace);
  }

  const Pass& pass_;
  std::optional<std::size_t> attachment_;
  PixelPoint in_tile_;
  int block_;
  int lane_;
  TileRenderer tile_;
  DepthTile probe_;
  FragmentBatch batch_;
  BatchColors colors_{};
  ShadingScratch scratch_{};
};

}  // namespace

PassHistory trace_pass(const Pass& pass, std::optional<std::size_t> attachment) {
  Bins bins;
  bins.fill(pass.simd, pass.work.list->draws, pass.viewport,
            std::numeric_limits<std::uint64_t>::max());
  const auto tracer =
      std::make_unique<Tracer>(pass, attachment, TileGrid(pass.viewport.scissor).origin(0));

  PassHistory history = {tracer->color(0)};
  for (const Slice& slice : bins.slices()) {
    for (const std::uint32_t& entry : slice.bin(0)) {
      if (auto event = tracer->draw(slice.list, {&entry, 1}))
        history.fragments.push_back(std::move(*event));
    }
  }
  history.resolved = tracer->resolve();
  return history;
}

}  // namespace graycard
