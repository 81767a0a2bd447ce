// The kinds of value that recur in a scene: vectors, matrices, colors, curves and names.
#pragma once

#include <glm/mat4x4.hpp>

#include <map>
#include <string>
#include <vector>

#include "core/json.h"
#include "scene/material.h"

namespace graycard {

template <int length>
glm::vec<length, double> vector_of(const JsonValue& json) {
  json.size(length, length);
  glm::vec<length, double> vector;
  for (int i = 0; i < length; ++i) vector[i] = json.at(i).number();
  return vector;
}

/// These four leave their target alone when the key is absent.
template <int length>
void read_vector(const JsonValue& json, glm::vec<length, double>& target) {
  if (json) target = vector_of<length>(json);
}
/// One number stands for all components.
template <int length>
void read_scale(const JsonValue& json, glm::vec<length, double>& target) {
  if (json)
    target = json.is_number() ? glm::vec<length, double>(json.number()) : vector_of<length>(json);
}
void read_matrix(const JsonValue& json, glm::dmat4& target);
void read_color(const JsonValue& json, SceneColor& target);

/// "srgb", an exponent, or `linear_name` for no curve.
Curve curve_of(const JsonValue& json, std::string_view linear_name);

/// Whether the value is `false`, which takes away what a model has.
inline bool is_false(const JsonValue& json) { return json.is_boolean() && !json.boolean(); }

/// The entries of an object whose keys are names, sorted by them.
using Members = std::vector<std::pair<std::string, JsonValue>>;

/// What one of the sections `textures`, `materials` and `meshes` defines, by name.
template <typename T>
using Definitions = std::map<std::string, T>;

template <typename T>
const T& look_up(const Definitions<T>& definitions, const JsonValue& name, std::string_view kind) {
  const auto match = definitions.find(name.string());
  if (match != definitions.end()) return match->second;
  std::vector<std::string_view> names;
  names.reserve(definitions.size());
  for (const auto& definition : definitions) names.emplace_back(definition.first);
  name.reject_name(kind, names);
}

}  // namespace graycard
