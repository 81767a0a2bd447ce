// An ensemble's reads of images. Every variant reads at its own coordinates. Then the range of the
// read is found once, by the probes that built-in materials use, and some variants take its ends.
#pragma once

#include "range/program/uncertain_program.h"
#include "range/program/variants.h"
#include "range/shading/probes.h"
#include "texture/image_operands.h"

namespace graycard {

class EnsembleReads {
 public:
  /// Runs an Op::image. Returns a bit for each invocation whose results no longer have a bound: it
  /// has read an integer that may be any of several, and its ends say nothing of those between.
  unsigned run(const UncertainProgram& program, const Profile& profile, Effort effort,
               Machine& machine, const Step& step, const float* running, Lots lots);

 private:
  struct Read;

  /// Fills `exact_` and `bounds_`.
  void bound(const Read& read);
  void bound_fetch(const Read& read);
  void bound_sample(const Read& read);
  void include_near_texels(const Read& read, const UncertainRead& uncertain);
  void add_drawn_range(const Read& read, const UncertainRead& uncertain);
  void add_value_errors(const Read& read, const UncertainRead& uncertain);
  void take_ends(const Read& read, int invocation, Lots lots, BatchColors& texels) const;
  const std::vector<ProbeGroup>& groups_for(const Sampler& sampler, bool has_derivatives,
                                            bool across_chains);

  struct KnownGroups {
    Sampler sampler;
    bool has_derivatives;
    bool across_chains;
    std::vector<ProbeGroup> groups;
  };

  std::vector<KnownGroups> known_groups_;
  SamplerArguments arguments_{};
  BatchColors exact_{}, probed_{};
  BatchBounds bounds_{}, spread_{};
  std::array<BatchFloats, 2> reach_{};
  std::array<std::array<bool, ensemble_size>, 4>
      mixes_{};  ///< Whether the texels that it filters differ.
};

}  // namespace graycard
