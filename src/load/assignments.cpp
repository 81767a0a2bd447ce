#include "load/assignments.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace graycard {
namespace {

std::optional<std::size_t> whole_number(std::string_view text) {
  std::size_t number = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, number);
  return result.ec == std::errc() && result.ptr == end ? std::optional(number) : std::nullopt;
}

/// "/a/b=c" in parts, with its escapes left as they are.
struct Assignment {
  std::vector<std::string> steps;
  std::string value;

  /// Of the first `count` steps.
  std::string pointer(std::size_t count = SIZE_MAX) const {
    std::string text;
    for (std::size_t i = 0; i < std::min(count, steps.size()); ++i) text += '/' + steps[i];
    return text;
  }
};

std::optional<Assignment> split_assignment(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (!text.starts_with('/') || equals == std::string::npos) return std::nullopt;
  Assignment assignment = {{}, text.substr(equals + 1)};
  for (const char c : std::string_view(text).substr(0, equals)) {
    if (c == '/') {
      assignment.steps.emplace_back();
    } else {
      assignment.steps.back() += c;
    }
  }
  return assignment;
}

class Assigner {
 public:
  Assigner(JsonDocument& document, SceneLoad& load) : document_(document), load_(load) {}

  void apply(const std::string& text) {
    std::optional<Assignment> assignment = split_assignment(text);
    if (!assignment) return document_.set(text);
    const std::vector<std::string>& steps = assignment->steps;
    const bool is_bare = !load_.bare_model.empty();
    if (is_bare && steps[0] == "lights") direct_to_light(*assignment);
    if (is_bare && steps.size() > 1 && (steps[0] == "materials" || steps[0] == "textures")) {
      prepare_change(*assignment, document_.root(), 0);
    } else if (const std::optional<JsonValue> object = changed_object(steps)) {
      prepare_change(*assignment, *object, 2);
    }
    document_.set(assignment->pointer() + '=' + assignment->value);
  }

 private:
  /// The object, if these steps lead into its changes to a model.
  std::optional<JsonValue> changed_object(const std::vector<std::string>& steps) const {
    if (steps.size() < 4 || steps[0] != "objects" || !document_.root().is_object())
      return std::nullopt;
    if (steps[2] != "lights" && steps[2] != "materials" && steps[2] != "textures")
      return std::nullopt;
    const JsonValue objects = document_.root()["objects"];
    const std::optional<std::size_t> index = whole_number(steps[1]);
    if (!index || !objects.is_array() || *index >= objects.size()) return std::nullopt;
    return objects.at(*index).is_object() ? std::optional(objects.at(*index)) : std::nullopt;
  }

  /// The step at `depth` names a section of `owner` that holds changes to a model.
  void prepare_change(Assignment& assignment, const JsonValue& owner, std::size_t depth) {
    const std::vector<std::string>& steps = assignment.steps;
    // An index as the first key would make it an array, which takes no names.
    if (!owner[steps[depth]]) document_.set(assignment.pointer(depth + 1) + "={}");
    if (assignment.value != "null") return;
    const bool is_light = steps[depth] == "lights";
    const bool is_optional_key =
        steps.size() == depth + 3 &&
        (is_light ? steps.back() == "range" : steps.back().ends_with("_texture"));
    if (is_optional_key || (is_light && steps.size() == depth + 2)) assignment.value = "false";
  }

  /// In `/lights` a bare model's own come first, and added ones after them.
  void direct_to_light(Assignment& assignment) {
    std::vector<std::string>& steps = assignment.steps;
    if (steps.size() == 1) is_own_list_ = assignment.value != "null";
    if (is_own_list_ || steps.size() == 1 || steps[1] == "-") return;
    std::size_t first_added = 0;
    for (const Label& label : load_.assets.model(load_.bare_model, {})->light_labels) {
      first_added = std::max<std::size_t>(first_added, label.index.value_or(0) + 1);
    }
    const std::optional<std::size_t> index = whole_number(steps[1]);
    if (index && first_added == 0) return;
    const JsonValue added = document_.root()["lights"];
    const std::size_t end = first_added + (added.is_array() ? added.size() : 0);
    if (!index || *index < first_added || *index > end) {
      steps.insert(steps.begin(), {"objects", "0"});
      return;
    }
    if (*index == end) {
      load_.scene.warnings.push_back(fmt::format(
          "{}: /lights/{}: this adds a light, as the model's own end at /lights/{}; to add one "
          "without this warning, use /lights/-",
          document_.name(), end, first_added - 1));
    }
    steps[1] = std::to_string(*index - first_added);
  }

  JsonDocument& document_;
  SceneLoad& load_;
  bool is_own_list_ = false;  ///< `/lights` was set as a whole, so indices count through that.
};

}  // namespace

void apply_assignments(const std::vector<std::string>& assignments, JsonDocument& document,
                       SceneLoad& load) {
  Assigner assigner(document, load);
  for (const std::string& assignment : assignments) assigner.apply(assignment);
}

}  // namespace graycard
