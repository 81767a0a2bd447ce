#include "support/schema_check.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>
#include <sstream>

#include "core/json.h"
#include "support/files.h"

namespace graycard::test {
namespace {

/// The comma-separated names that follow `label` in a message, up to an ", or".
std::set<std::string> names_after(const std::string& message, const std::string& label) {
  std::set<std::string> names;
  if (message.find(label) == std::string::npos) return {message};
  std::istringstream words(message.substr(message.find(label) + label.size()));
  for (std::string word; words >> word && word != "or";)
    names.insert(word.substr(0, word.find(',')));
  return names;
}

struct SchemaWalk {
  JsonValue definitions;
  const std::vector<Probe>& probes;

  std::string error_for(const std::string& pointer, const std::string& value) const {
    std::string error;
    for (const Probe& probe : probes) {
      error = probe(fmt::format("{}={}", pointer, value));
      if (error.find("does not apply") == std::string::npos) break;
    }
    return error;
  }

  void check_number(const std::string& pointer, double value, bool is_valid) const {
    const std::string error = error_for(pointer, fmt::format("{}", value));
    EXPECT_EQ(error.find(pointer + ": ") == std::string::npos, is_valid)
        << pointer << "=" << value << " gave: " << error;
  }

  void check_limits(const JsonValue& schema, const std::string& pointer) const {
    const double step = schema["type"].string() == "integer" ? 1 : 1e-4;
    if (const JsonValue limit = schema["exclusiveMinimum"]) {
      check_number(pointer, limit.number(), false);
      check_number(pointer, limit.number() + step, true);
    }
    for (const auto& [key, outward] : {std::pair("minimum", -step), {"maximum", step}}) {
      if (!schema[key]) continue;
      check_number(pointer, schema[key].number(), true);
      check_number(pointer, schema[key].number() + outward, false);
    }
  }

  void check_enumeration(const JsonValue& values, const std::string& pointer) const {
    std::set<std::string> names;
    for (const JsonValue& value : values.items()) {
      if (value.is_number()) check_number(pointer, value.number(), true);
      if (value.is_string()) names.insert(value.string());
    }
    if (names.empty()) return;
    EXPECT_EQ(names_after(error_for(pointer, "nonsense"), "Valid values:"), names) << pointer;
  }

  void check_object(const JsonValue& schema, const std::string& pointer) const {
    if (schema["additionalProperties"].is_object()) {
      return check(schema["additionalProperties"], pointer + "/a");
    }
    std::set<std::string> keys;
    for (const auto& [key, property] : schema["properties"].members()) {
      keys.insert(key);
      check(property, fmt::format("{}/{}", pointer, key));
    }
    EXPECT_EQ(names_after(error_for(pointer + "/nonsense", "1"), "Valid keys:"), keys) << pointer;
  }

  void check(const JsonValue& schema, const std::string& pointer) const {
    if (const JsonValue link = schema["$ref"]) {
      const std::string name = link.string().substr(link.string().rfind('/') + 1);
      ASSERT_TRUE(definitions[name]) << name;
      return check(definitions[name], pointer);
    }
    for (const JsonValue& alternative : schema["anyOf"].items()) {
      // An array form cannot be reached one element at a time from the other forms.
      if (!alternative["items"]) check(alternative, pointer);
    }
    if (schema["properties"]) check_object(schema, pointer);
    if (schema["enum"]) check_enumeration(schema["enum"], pointer);
    if (schema["type"]) check_limits(schema, pointer);
    if (schema["items"]) check(schema["items"], pointer + "/0");
  }
};

}  // namespace

void expect_reader_matches_schema(const std::string& schema_file,
                                  const std::vector<Probe>& probes) {
  for (const Probe& probe : probes) ASSERT_EQ(probe("/version=1"), "");
  const JsonDocument schema(source_folder() / "docs" / "schema" / schema_file);
  SchemaWalk{schema.root()["$defs"], probes}.check(schema.root(), "");
}

void expect_reader_matches_definition(const std::string& schema_file, const std::string& definition,
                                      const std::string& pointer,
                                      const std::vector<Probe>& probes) {
  const JsonDocument schema(source_folder() / "docs" / "schema" / schema_file);
  const JsonValue definitions = schema.root()["$defs"];
  ASSERT_TRUE(definitions[definition]) << definition;
  SchemaWalk{definitions, probes}.check(definitions[definition], pointer);
}

}  // namespace graycard::test
