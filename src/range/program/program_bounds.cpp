#include "range/program/program_bounds.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "range/program/ensemble_steps.h"
#include "range/raster/rasterizers.h"

namespace graycard {
namespace {

/// In pixels: the step by which the inputs' slopes are found.
constexpr float slope_step = 0.125F;
/// Relative: an interpolator's rounding, and that of a value held in a half.
constexpr float interpolation_error = 0x1p-22F;
constexpr float relaxed_error = 0x1p-11F;

/// For each run of a thorough look: where its variants take their inputs, in each quadrant, as a
/// share of how far they may. The first is the usual one.
constexpr std::array<std::array<float, 2>, 12> run_shifts = {{{1, 1},
                                                              {1, 0.25F},
                                                              {0.25F, 1},
                                                              {0.5F, 0.5F},
                                                              {1, 1},
                                                              {1, 0.625F},
                                                              {0.625F, 1},
                                                              {0.25F, 0.25F},
                                                              {1, 1},
                                                              {0.75F, 0.125F},
                                                              {0.125F, 0.75F},
                                                              {0.75F, 0.75F}}};

/// Whether the input depends on where in the pixel it is taken.
bool varies_in_pixel(const Port& port, int component) {
  if (port.builtin == Builtin::frag_coord) return component >= 2;
  return port.builtin == Builtin::point_coord ||
         (port.builtin == Builtin::none && port.interpolation != Interpolation::flat);
}

/// A primitive that covers these covers every sample.
SamplePattern pixel_corners() {
  SamplePattern corners(4);
  for (int i = 0; i < 4; ++i) corners.positions[i] = {i % 2 * subpixels, i / 2 * subpixels};
  return corners;
}

}  // namespace

ProbedProgram::ProbedProgram(const FragmentProgram& exact, const ErrorSources& sources)
    : shader(&exact), uncertain(exact.bound(), sources), outputs(*uncertain.program) {
  const std::vector<Wire>& known = exact.bound().program().inputs;
  for (const Wire& wire : uncertain.program->inputs) {
    const auto same = std::find_if(known.begin(), known.end(), [&](const Wire& other) {
      return other.port == wire.port && other.component == wire.component &&
             other.part == wire.part;
    });
    exact_inputs.emplace_back();
    if (same != known.end()) exact_inputs.back() = same - known.begin();
    takes_centroids |=
        uncertain.program->input_ports[wire.port].builtin == Builtin::centroid_offset;
  }
}

struct ProgramBounds::Job {
  const ShadingSetup& setup;
  const DrawErrors& errors;
  const ProbedProgram& probed;
  const Program& program;
  const UncertainBatch& batch;
  std::optional<int> sample;
};

void ProgramBounds::shade(const ShadingSetup& setup, const DrawErrors& errors,
                          const ProbedProgram& probed, const UncertainBatch& batch,
                          std::optional<int> sample, ShadedBounds& bounds) {
  if (bound_ != &probed) {
    probed.shader->bound().bind(setup.simd, scratch_.executor);
    ensemble_.bind(setup.simd, probed.uncertain, setup.profile);
    bound_ = &probed;
  }
  const Job job = {setup, errors, probed, *probed.uncertain.program, batch, sample};
  // An API that counts rows from the bottom pairs them differently when their number is odd.
  const bool pairs_other_rows = batch.is_of_first_rasterizer && job.program.needs_quads &&
                                setup.pass.area.bottom % 2 == 1 && !setup.profile.is_exact();
  const std::size_t runs = batch.effort == Effort::usual ? 1 : run_shifts.size();
  for (int row_offset = 0; row_offset <= (pairs_other_rows ? 1 : 0); ++row_offset) {
    for (int begin = 0; begin < batch.count;) {
      begin = take_invocations(job, begin, row_offset);
      interpolate(job);
      for (int lane = 0; lane < invocations_.count; lane += ensemble_size) {
        for (std::uint32_t run = 0; run < runs; ++run) {
          ensemble_.draw_lots(run);
          fill_ensemble(job, lane, {run_shifts[run][0], run_shifts[run][1]});
          ensemble_.run();
          collect(job, lane, row_offset > 0 || run > 0, bounds);
        }
      }
    }
  }
}

int ProgramBounds::take_invocations(const Job& job, int begin, int row_offset) {
  const UncertainBatch& batch = job.batch;
  Invocations& taken = invocations_;
  const int side = job.program.needs_quads ? 2 : 1;
  taken.origin = {batch.origin.x, batch.origin.y - row_offset};
  taken.count = taken.group_count = 0;
  // A run's fragments come row by row, so a quad can only be the last one of its column.
  std::array<int, tile_size> last_in_column{};
  int run = 0;
  int fragment = begin;
  for (; fragment < batch.count; ++fragment) {
    while (batch.runs[run].fragments_end <= fragment) ++run;
    const Pending& source = batch.runs[run].source;
    const bool is_new_run =
        taken.group_count == 0 || taken.groups[taken.group_count - 1].source != &source;
    if (is_new_run) last_in_column.fill(-1);
    const int x = batch.pixels[fragment] % 256;
    const int y = batch.pixels[fragment] / 256 + row_offset;
    const int corner = x - x % side + 256 * (y - y % side);
    int& first_lane = last_in_column[x / side];
    if (first_lane < 0 || taken.pixels[first_lane] != corner) {
      if (taken.count == batch_size) break;
      first_lane = taken.count;
      for (int i = 0; i < side * side; ++i, ++taken.count) {
        taken.pixels[taken.count] = corner + i % 2 + 256 * (i / 2);
        fragments_[taken.count] = -1;
        draws_[taken.count] = source.primitive->draw;
        reach_[taken.count] = batch.reach[fragment];
        if (!job.probed.takes_centroids) continue;
        // A centroid may be anywhere that the primitive covers.
        const PixelPoint pixel = {taken.origin.x + x - x % side + i % 2,
                                  taken.origin.y + y - y % side + i / 2};
        const int samples = job.setup.pass.samples;
        if (samples > 1 && covered_samples(*source.primitive, pixel_corners(), pixel) != 15)
          reach_[taken.count] += 0.75F;
      }
      if (is_new_run) taken.groups[taken.group_count++].source = &source;
      taken.groups[taken.group_count - 1].end = taken.count;
    }
    const int lane = first_lane + x % side + 2 * (y % side);
    fragments_[lane] = fragment;
  }
  return fragment;
}

void ProgramBounds::interpolate(const Job& job) {
  const FragmentProgram& shader = *job.probed.shader;
  const Program& exact = shader.bound().program();
  const ShadingContext context = {job.setup.simd, job.setup.pass.list->instances, scratch_,
                                  job.sample};
  inputs_.resize(job.program.inputs.size());
  const std::array offsets = {glm::vec2(0), glm::vec2(slope_step, 0), glm::vec2(0, slope_step)};
  for (int part = 0; part < 3 && !inputs_.empty(); ++part) {
    shader.fill_inputs(context, invocations_, offsets[part]);
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      BatchFloats& out = inputs_[i][part];
      const std::optional<std::size_t> source = job.probed.exact_inputs[i];
      if (!source) {
        out.fill(0);
        continue;
      }
      std::copy_n(scratch_.executor.read(exact.inputs[*source].at).words, invocations_.count,
                  out.begin());
      for (int lane = 0; part > 0 && lane < invocations_.count; ++lane)
        out[lane] = (out[lane] - inputs_[i][0][lane]) * (1 / slope_step);
    }
  }
}

void ProgramBounds::fill_ensemble(const Job& job, int first_lane, glm::vec2 shift) {
  // The last ensemble is filled with copies of its first invocation, or quad.
  std::array<int, ensemble_size> lanes;
  for (int i = 0; i < ensemble_size; ++i) {
    lanes[i] = first_lane + i;
    if (lanes[i] >= invocations_.count)
      lanes[i] = first_lane + (job.program.needs_quads ? i % 4 : 0);
  }
  const Profile& profile = job.setup.profile;
  for (std::size_t number = 0; number < inputs_.size(); ++number) {
    const Wire& wire = job.program.inputs[number];
    const Port& port = job.program.input_ports[wire.port];
    const auto& [values, slopes_x, slopes_y] = inputs_[number];
    float* out = ensemble_.executor().input(wire);
    for (int i = 0; i < ensemble_size; ++i) out[i] = values[lanes[i]];
    for (int v = 1; v < variant_count; ++v)
      std::copy_n(out, ensemble_size, out + v * ensemble_size);

    const bool is_interpolated = varies_in_pixel(port, wire.component);
    const bool is_given = port.builtin == Builtin::none && port.scalar == Scalar::floating;
    const std::optional<std::size_t> source = job.probed.exact_inputs[number];
    if (profile.is_exact() || !source || wire.part != Part::value || !(is_interpolated || is_given))
      continue;
    for (int v = 0; is_interpolated && v < std::ssize(diagonals); ++v) {
      const glm::vec2 way = glm::vec2(diagonals[v].x, diagonals[v].y) * shift;
      for (int i = 0; i < ensemble_size; ++i) {
        out[(variant::first_shifted + v) * ensemble_size + i] +=
            reach_[lanes[i]] * (way.x * slopes_x[lanes[i]] + way.y * slopes_y[lanes[i]]);
      }
    }

    // What the vertices hand on changes smoothly, and rounding from pixel to pixel.
    EnsembleFloats smooth, rough;
    const bool is_depth = port.builtin == Builtin::frag_coord && wire.component == 2;
    for (int i = 0; i < ensemble_size; ++i) {
      const InputError& given = job.errors.inputs_of(draws_[lanes[i]])[*source];
      const float size = std::abs(out[i]);
      smooth[i] = is_depth ? depth_places * profile.depth_error : given.of_vertices;
      rough[i] = port.relaxed && is_given ? size * relaxed_error : 0;
      if (!is_interpolated) continue;
      smooth[i] += given.magnitude * interpolation_error;
      rough[i] += size * interpolation_error;
    }
    Lots lots = ensemble_.lots_for(~(2 * number));
    lots.by_lane = false;
    add_errors(job.setup.simd, smooth, lots, out);
    add_errors(job.setup.simd, rough, ensemble_.lots_for(~(2 * number + 1)), out);
  }
}

void ProgramBounds::collect(const Job& job, int first_lane, bool widens,
                            ShadedBounds& bounds) const {
  const FragmentOutputs& outputs = job.probed.outputs;
  const auto for_each_fragment = [&](auto visit) {
    for (int i = 0; i < std::min(ensemble_size, invocations_.count - first_lane); ++i) {
      if (fragments_[first_lane + i] >= 0) visit(i, fragments_[first_lane + i]);
    }
  };
  const auto keep = [&](const Reach& reach, float share, BatchFloats& low, BatchFloats& high) {
    for_each_fragment([&](int i, int fragment) {
      const float least = reach.low[i] - std::abs(reach.low[i]) * share;
      const float most = reach.high[i] + std::abs(reach.high[i]) * share;
      low[fragment] = widens ? std::min(low[fragment], least) : least;
      high[fragment] = widens ? std::max(high[fragment], most) : most;
    });
  };
  const auto keep_color = [&](const FragmentOutputs::Color& color, BatchBounds& out) {
    for (int c = 0; c < 4; ++c) {
      Reach reach;
      reach.low.fill(color.absent(c));
      reach.high = reach.low;
      const Register from = color.registers[c];
      if (from != no_register)
        reach = color.is_integer ? ensemble_.words_of(from) : ensemble_.reach_of(from);
      if (!color.is_integer) {
        const bool rounds = color.relaxed && c < 3 && !job.setup.profile.is_exact();
        keep(reach, rounds ? 2 * relaxed_error : 0, out.low[c], out.high[c]);
      } else if (!widens) {
        for_each_fragment([&](int i, int fragment) {
          out.low[c][fragment] = reach.low[i];
          out.high[c][fragment] = reach.high[i];
        });
      }
    }
  };
  for (int i = 0; i == 0 || outputs.attachments >> i != 0; ++i)
    keep_color(outputs.colors[i], bounds.colors[i]);
  if (outputs.second_source) keep_color(*outputs.second_source, bounds.second_source);

  const Shader::Effects& effects = job.probed.shader->effects;
  if (effects.writes_depth) {
    const Reach depth = ensemble_.reach_of(outputs.depth);
    keep(depth, 0, bounds.least_depth, bounds.most_depth);
    for_each_fragment([&](int i, int fragment) { bounds.exact_depth[fragment] = depth.center[i]; });
  }
  if (!effects.masks_samples) return;
  const Lanes masks = ensemble_.read(outputs.sample_mask);
  for_each_fragment([&](int i, int fragment) {
    SampleOutcomes kept = widens ? bounds.kept[fragment] : SampleOutcomes{0, 0xffff};
    for (int lane = i; lane < batch_size; lane += ensemble_size) {
      const std::uint32_t given = masks ? std::bit_cast<std::uint32_t>(masks[lane]) : ~0U;
      kept.possible |= ensemble_.is_discarded(lane) ? 0 : given;
      kept.certain &= ensemble_.is_discarded(lane) ? 0 : given;
    }
    bounds.kept[fragment] = ensemble_.is_lost(i) ? SampleOutcomes{0xffff, 0} : kept;
  });
}

}  // namespace graycard
