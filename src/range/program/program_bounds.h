// The least and the most that a user's fragment shader may give at each fragment.
#pragma once

#include "range/program/draw_errors.h"
#include "range/program/ensemble.h"
#include "range/shading/material_bounds.h"
#include "shade/fragment_program.h"

namespace graycard {

struct ProbedProgram {
  ProbedProgram(const FragmentProgram& exact, const ErrorSources& sources);

  const FragmentProgram* shader;
  UncertainProgram uncertain;
  FragmentOutputs outputs;
  /// For each of its inputs, which of the exact program's it is.
  std::vector<std::optional<std::size_t>> exact_inputs;
  bool takes_centroids = false;
};

/// One thread's working memory.
class ProgramBounds {
 public:
  /// Forgets which program it has, whose address another may come to have.
  void reset() { bound_ = nullptr; }

  void shade(const ShadingSetup& setup, const DrawErrors& errors, const ProbedProgram& probed,
             const UncertainBatch& batch, std::optional<int> sample, ShadedBounds& bounds);

 private:
  struct Job;
  /// An input at the invocation's place, and its change a pixel in x and in y.
  using Input = std::array<BatchFloats, 3>;

  /// Takes fragments from `begin`, and returns where they end.
  int take_invocations(const Job& job, int begin, int row_offset);
  void interpolate(const Job& job);
  void fill_ensemble(const Job& job, int first_lane, glm::vec2 shift);
  void collect(const Job& job, int first_lane, bool widens, ShadedBounds& bounds) const;

  const ProbedProgram* bound_ = nullptr;
  ShadingScratch scratch_{};
  Ensemble ensemble_;
  Invocations invocations_;
  /// By lane. A helper's fragment is -1.
  std::array<int, batch_size> fragments_{};
  std::array<std::uint32_t, batch_size> draws_{};
  BatchFloats reach_{};
  std::vector<Input> inputs_;
};

}  // namespace graycard
