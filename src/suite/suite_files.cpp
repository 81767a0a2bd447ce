#include "suite/suite_files.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/json.h"
#include "load/scene_files.h"
#include "range/profile.h"

namespace graycard {
namespace {

/// In the file's order.
std::vector<const Case*> all_cases_of(const Suite& suite) {
  std::vector<const Case*> all;
  all.reserve(suite.cases.size() + suite.filtered_out.size());
  for (const Case& entry : suite.cases) all.push_back(&entry);
  for (const Case& entry : suite.filtered_out) all.push_back(&entry);
  std::stable_sort(all.begin(), all.end(),
                   [](const Case* a, const Case* b) { return a->index < b->index; });
  return all;
}

}  // namespace

std::string role_in(const Case& entry, std::string_view what) {
  return fmt::format("the {} of case {}", what, json_string(entry.name));
}

void add_suite_inputs(const Suite& suite, RunFiles& files) {
  files.add_input({suite.file, "the suite"});
  SceneSurvey survey;
  for (const Case* entry : all_cases_of(suite)) {
    const auto add = [&](const std::filesystem::path& file, std::string_view what,
                         InPlace in_place = InPlace::no) {
      if (!file.empty()) files.add_input({file, role_in(*entry, what), in_place});
    };
    // A case also holds the defaults that its kind has no use for.
    if (entry->kind != CaseKind::validate) add(entry->reference, "reference", InPlace::yes);
    if (entry->kind != CaseKind::render) add(entry->capture, "capture");
    if (!is_built_in_profile(entry->profile)) add(entry->profile, "profile");
    add(entry->mask, "mask");
    if (entry->kind == CaseKind::diff) continue;
    add(entry->scene, "scene");
    for (const FileUse& use : survey.files_of(entry->scene, entry->load.overrides)) {
      files.add_input(use);
    }
  }
}

std::set<const Case*> owners_of_references(const Suite& suite) {
  std::set<const Case*> owners;
  FileNumbers numbers;
  std::set<std::size_t> owned;
  for (const Case* entry : all_cases_of(suite)) {
    if (entry->kind != CaseKind::render) continue;
    const std::optional<std::size_t> file = numbers.number_of(entry->reference);
    if (!file || owned.insert(*file).second) owners.insert(entry);
  }
  return owners;
}

}  // namespace graycard
