// The forms that each fault takes in real engines, as changes to a subject.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compare/faults.h"
#include "range/subject.h"

namespace graycard {

/// A subject with faults, and the faults of the read-back after it.
struct Suspect {
  Subject subject;
  bool upside_down = false;
  bool red_and_blue_swapped = false;
};

struct FaultForm {
  Fault fault;
  std::string finding;  ///< A sentence that tells this form from the fault's others, or empty.
  std::function<void(Suspect&)> apply;
  bool pairs = true;  ///< It is common enough to be tried together with other faults.
};

/// Those that can change the scene's image, in the order to apply them.
std::vector<FaultForm> fault_forms(const SceneData& scene);

}  // namespace graycard
