#include "diagnose/diagnose.h"

#include <algorithm>

namespace graycard {
namespace {

constexpr std::size_t most_explanations = 3;
/// In codes: a rare form comes before a common one only if it fits clearly better.
constexpr double rarity_cost = 0.25;

struct Hypothesis {
  std::vector<const FaultForm*> forms;
  std::size_t order = 0;  ///< Decides between equal fits.
  double distance = 0;
};

Suspect suspect_of(const SceneData& scene, const Hypothesis& hypothesis) {
  Suspect suspect = {{scene}};
  for (const FaultForm* form : hypothesis.forms) form->apply(suspect);
  return suspect;
}

Explanation explanation_of(const Hypothesis& hypothesis) {
  std::vector<Fault> faults;
  std::string finding;
  for (const FaultForm* form : hypothesis.forms) {
    faults.push_back(form->fault);
    finding += (finding.empty() || form->finding.empty() ? "" : " ") + form->finding;
  }
  std::sort(faults.begin(), faults.end());
  return explain(faults, finding);
}

std::vector<Hypothesis> singles(const std::vector<FaultForm>& forms) {
  std::vector<Hypothesis> all;
  all.reserve(forms.size());
  for (const FaultForm& form : forms) all.push_back({{&form}, all.size()});
  return all;
}

/// A conversion cannot be both missing and done twice.
bool can_coincide(Fault a, Fault b) {
  const auto are = [&](Fault first, Fault second) {
    return std::minmax(a, b) == std::minmax(first, second);
  };
  return a != b && !are(Fault::missing_decode, Fault::double_decode) &&
         !are(Fault::missing_encode, Fault::double_encode);
}

std::vector<Hypothesis> pairs(const std::vector<FaultForm>& forms) {
  std::vector<Hypothesis> all;
  for (auto first = forms.begin(); first != forms.end(); ++first) {
    for (auto second = first + 1; second != forms.end(); ++second) {
      if (first->pairs && second->pairs && can_coincide(first->fault, second->fault)) {
        all.push_back({{&*first, &*second}, all.size()});
      }
    }
  }
  return all;
}

/// Those that pass Trial::screen(), the closest first.
std::vector<Hypothesis> screened(const SceneData& scene, std::vector<Hypothesis> all,
                                 Trial& trial) {
  // Those that share texels go together, and otherwise the order stays.
  std::vector<Trial::TexelKey> seen;
  std::vector<std::vector<Hypothesis>> groups;
  for (Hypothesis& hypothesis : all) {
    const Trial::TexelKey key = Trial::texel_key(suspect_of(scene, hypothesis).subject.scene);
    const std::size_t group = std::find(seen.begin(), seen.end(), key) - seen.begin();
    if (group == seen.size()) {
      seen.push_back(key);
      groups.emplace_back();
    }
    groups[group].push_back(std::move(hypothesis));
  }

  std::vector<Hypothesis> fitting;
  for (std::vector<Hypothesis>& group : groups) {
    for (Hypothesis& hypothesis : group) {
      const std::optional<double> distance = trial.screen(suspect_of(scene, hypothesis));
      if (!distance) continue;
      hypothesis.distance = *distance + (hypothesis.forms[0]->pairs ? 0 : rarity_cost);
      fitting.push_back(std::move(hypothesis));
    }
  }
  std::sort(fitting.begin(), fitting.end(), [](const Hypothesis& a, const Hypothesis& b) {
    return std::tie(a.distance, a.order) < std::tie(b.distance, b.order);
  });
  return fitting;
}

Diagnosis best_of(const SceneData& scene, std::vector<Hypothesis> all, Trial& trial) {
  Diagnosis diagnosis;
  for (const Hypothesis& hypothesis : screened(scene, std::move(all), trial)) {
    Explanation explanation = explanation_of(hypothesis);
    const bool is_known =
        std::any_of(diagnosis.begin(), diagnosis.end(),
                    [&](const Explanation& other) { return other.faults == explanation.faults; });
    if (is_known || !trial.confirm(suspect_of(scene, hypothesis))) continue;
    diagnosis.push_back(std::move(explanation));
    if (diagnosis.size() == most_explanations) break;
  }
  return diagnosis;
}

}  // namespace

Diagnosis diagnose(const Evidence& evidence) {
  const std::vector<FaultForm> forms = fault_forms(evidence.scene);
  Trial trial(evidence);
  Diagnosis diagnosis = best_of(evidence.scene, singles(forms), trial);
  return diagnosis.empty() ? best_of(evidence.scene, pairs(forms), trial) : diagnosis;
}

}  // namespace graycard
