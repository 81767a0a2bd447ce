#include "range/program/draw_errors.h"

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>

#include "core/execution.h"
#include "range/program/ensemble.h"
#include "shade/vertex_program.h"

namespace graycard {
namespace {

/// An engine rounds its matrices, their products and their sums: about six times, each by up to
/// 2^-25 of the terms' size.
constexpr double transform_error = 0x1p-23;

/// Ensembles of a draw's vertices. They come from its first instance, its last, and between.
constexpr std::size_t vertex_runs = 3;

glm::dmat4 magnitudes_of(glm::dmat4 matrix) {
  for (int column = 0; column < 4; ++column) matrix[column] = glm::abs(matrix[column]);
  return matrix;
}

/// The draws of one vertex program: its instances.
struct StageDraws {
  const VertexProgram* stage;
  std::span<const Draw> draws;
};

/// The errors at a few vertices stand for all. One that sits on a threshold, such as that between
/// two bones, may go another way altogether, and says nothing of the others.
InputError summary_of(std::span<const Reach> reaches) {
  InputError summary;
  std::vector<float> errors;
  for (const Reach& reach : reaches) {
    for (int i = 0; i < ensemble_size; ++i) {
      errors.push_back(reach.radius(i));
      if (errors.back() < unbounded)
        summary.magnitude = std::max(summary.magnitude, std::abs(reach.center[i]));
    }
  }
  std::sort(errors.begin(), errors.end());
  const float limit = std::max(16 * errors[errors.size() * 3 / 4], summary.magnitude * 0x1p-16F);
  // Both halves of an ensemble have had each error.
  summary.of_vertices = *(std::upper_bound(errors.begin(), errors.end(), limit) - 1) / 2;
  return summary;
}

/// By the program's output.
std::vector<InputError> output_errors(const StageDraws& drawn, const ErrorSources& sources,
                                      Ensemble& ensemble) {
  const UncertainProgram uncertain(drawn.stage->bound(), sources);
  const Program& program = *uncertain.program;
  const std::vector<Cluster>& clusters = drawn.draws[0].mesh->clusters;
  std::vector<InputError> errors(drawn.stage->bound().program().outputs.size());
  if (clusters.empty()) return errors;

  ensemble.bind(sources.simd, uncertain, sources.profile);
  std::vector<std::array<Reach, vertex_runs>> reaches(errors.size());
  for (std::size_t run = 0; run < vertex_runs; ++run) {
    std::array<std::uint32_t, batch_size> vertices;
    for (std::size_t lane = 0; lane < vertices.size(); ++lane) {
      constexpr std::size_t places = vertex_runs * ensemble_size;
      const std::size_t place = lane % ensemble_size * vertex_runs + run;
      const std::vector<std::uint32_t>& all = clusters[place * clusters.size() / places].vertices;
      vertices[lane] = all[place * clusters.size() % places * all.size() / places];
    }
    const Draw& draw = drawn.draws[run * (drawn.draws.size() - 1) / (vertex_runs - 1)];
    drawn.stage->fill_inputs(sources.simd, vertices, draw.instance, ensemble.executor());
    ensemble.run();
    for (std::size_t i = 0; i < errors.size(); ++i)
      reaches[i][run] = ensemble.reach_of(program.outputs[i].at);
  }
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const Port& port = program.output_ports[program.outputs[i].port];
    if (port.scalar == Scalar::floating) errors[i] = summary_of(reaches[i]);
  }
  return errors;
}

glm::dvec4 position_error(const Program& program, std::span<const InputError> outputs) {
  glm::dvec4 error(0);
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const Wire& wire = program.outputs[i];
    if (program.output_ports[wire.port].builtin == Builtin::position)
      error[wire.component] = outputs[i].of_vertices;
  }
  // What goes beyond a hundredth of the picture is no rounding: the shader's result is undefined.
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const Wire& wire = program.outputs[i];
    if (program.output_ports[wire.port].builtin == Builtin::position && wire.component == 3)
      error = glm::min(error, 0.01 * outputs[i].magnitude);
  }
  return error;
}

}  // namespace

DrawErrors::DrawErrors(const DrawPass& pass, const ErrorSources& sources) {
  const std::vector<Draw>& draws = pass.list->draws;
  slack.across.resize(draws.size());
  slack.depth.resize(draws.size());
  world_errors.resize(pass.list->states.size());
  stage_of_draw_.resize(draws.size());

  std::vector<StageDraws> stages;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    const auto* stage = dynamic_cast<const VertexProgram*>(draws[i].stage);
    if (stage == nullptr) {
      if (!sources.profile.is_exact()) add_built_in(pass, i);
      continue;
    }
    if (i == 0 || draws[i - 1].stage != stage) stages.push_back({stage, {&draws[i], 0}});
    stages.back().draws = {stages.back().draws.data(), &draws[i] + 1};
    stage_of_draw_[i] = stages.size() - 1;
  }

  inputs_.resize(stages.size());
  parallel_for_ranges(stages.size(), 32, [&](std::size_t begin, std::size_t end) {
    const auto ensemble = std::make_unique<Ensemble>();
    for (std::size_t i = begin; i < end; ++i) {
      const VertexProgram& stage = *stages[i].stage;
      const std::vector<InputError> outputs = output_errors(stages[i], sources, *ensemble);
      for (const int slot : stage.slots().slot_of_input) {
        const auto output = slot < 0 ? std::nullopt : stage.slots().outputs[slot];
        inputs_[i].push_back(output ? outputs[*output] : InputError());
      }
      const glm::dvec4 clip = position_error(stage.bound().program(), outputs);
      const glm::dmat4 scale = magnitudes_of(stage.screen_from_clip);
      const std::size_t first = stages[i].draws.data() - draws.data();
      std::fill_n(&slack.across[first], stages[i].draws.size(),
                  glm::dvec2(scale[0].x, scale[1].y) * (glm::dvec2(clip) + clip.w));
      std::fill_n(&slack.depth[first], stages[i].draws.size(),
                  static_cast<float>(scale[2].z * (clip.z + clip.w)));
    }
  });
}

void DrawErrors::add_built_in(const DrawPass& pass, std::size_t draw) {
  const Draw& drawn = pass.list->draws[draw];
  glm::vec3 extent(0);
  for (const Cluster& cluster : drawn.mesh->clusters) {
    if (cluster.least.x > cluster.most.x) continue;
    extent = glm::max(extent, glm::max(glm::abs(cluster.least), glm::abs(cluster.most)));
  }
  const glm::dvec4 world = magnitudes_of(*drawn.world_from_mesh) * glm::dvec4(extent, 1);
  const glm::dvec4 screen = magnitudes_of(pass.screen_from_world) * world * transform_error;
  slack.across[draw] =
      glm::dvec2(screen) + glm::dvec2(pass.area.right, pass.area.bottom) * screen.w / 2.0;
  slack.depth[draw] = static_cast<float>(screen.z + screen.w);
  float& error = world_errors[pass.list->state_of_draw[draw]];
  error = std::max(error,
                   static_cast<float>(std::max({world.x, world.y, world.z}) * 2 * transform_error));
}

}  // namespace graycard
