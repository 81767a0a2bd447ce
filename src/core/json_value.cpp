// Typed access to a document's values, and the messages when one is not what it should be.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/encoding_guess.h"
#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "graycard/error.h"

namespace graycard {
namespace {

using nlohmann::json;
using NameList = std::span<const std::string_view>;

constexpr std::size_t longest_quote = 80;

std::string quote(std::string_view text) {
  return json_string(text.substr(0, longest_quote)) + (text.size() > longest_quote ? "..." : "");
}

/// Insertions, deletions, substitutions and swaps of neighbors (optimal string alignment).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t substituted = above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, substituted});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string_view nearest(std::string_view word, NameList names) {
  const std::string wanted = to_lower(word.substr(0, longest_quote));
  std::string_view best;
  double least = HUGE_VAL;
  for (const std::string_view name : names) {
    const std::string candidate = to_lower(name.substr(0, longest_quote));
    // Relative to length, or the shortest name would be the nearest to most things.
    const double distance = static_cast<double>(edit_distance(wanted, candidate)) /
                            static_cast<double>(wanted.size() + candidate.size() + 1);
    if (distance < least) best = name;
    least = std::min(least, distance);
  }
  return best;
}

std::string listed(NameList names) {
  std::string list;
  for (const std::string_view name : names) list += (list.empty() ? "" : ", ") + std::string(name);
  return list;
}

std::string describe(const json& node) {
  if (node.is_string()) return quote(node.get_ref<const std::string&>());
  if (node.is_array()) return fmt::format("an array of {}", node.size());
  return node.is_object() ? "an object" : node.dump();
}

std::string describe(std::string_view noun, NumberRange range) {
  if (range.min == positive.min) {
    return fmt::format("{} above 0{}", noun,
                       std::isinf(range.max) ? "" : fmt::format(", up to {:.10g}", range.max));
  }
  if (std::isinf(range.min) && std::isinf(range.max)) return std::string(noun);
  if (std::isinf(range.max)) return fmt::format("{} of at least {:.10g}", noun, range.min);
  return fmt::format("{} from {:.10g} to {:.10g}", noun, range.min, range.max);
}

bool is_within(double value, NumberRange range) { return value >= range.min && value <= range.max; }

bool is_annotation(std::string_view key) { return key == "description" || key == "$schema"; }

}  // namespace

bool JsonValue::is_null() const { return node_ != nullptr && node_->is_null(); }
bool JsonValue::is_boolean() const { return node_ != nullptr && node_->is_boolean(); }
bool JsonValue::is_number() const { return node_ != nullptr && node_->is_number(); }
bool JsonValue::is_written_as_float() const { return node_ != nullptr && node_->is_number_float(); }
bool JsonValue::is_string() const { return node_ != nullptr && node_->is_string(); }
bool JsonValue::is_array() const { return node_ != nullptr && node_->is_array(); }
bool JsonValue::is_object() const { return node_ != nullptr && node_->is_object(); }

JsonValue JsonValue::operator[](std::string_view key) const {
  if (node_ == nullptr) return *this;
  if (!is_object()) reject("an object");
  if (const auto member = node_->find(key); member != node_->end()) return {*document_, *member};
  JsonValue absent = *this;
  absent.parent_ = std::exchange(absent.node_, nullptr);
  absent.key_ = key;
  return absent;
}

void JsonValue::check_keys(NameList keys) const {
  if (node_ == nullptr) return;
  if (!is_object()) reject("an object");
  for (const auto& [key, value] : node_->get_ref<const json::object_t&>()) {
    if (is_annotation(key) || std::find(keys.begin(), keys.end(), key) != keys.end()) continue;
    JsonValue(*document_, value)
        .fail(fmt::format("unknown key {}; did you mean {}? Valid keys: {}", quote(key),
                          quote(nearest(key, keys)), listed(keys)));
  }
}

void JsonValue::refuse_keys(Names keys, std::string_view kind) const {
  for (const std::string_view key : keys) {
    if (const JsonValue value = (*this)[key]) {
      value.fail(fmt::format("\"{}\" does not apply to {}; remove it", key, kind));
    }
  }
}

void JsonValue::check_version(int version) const {
  const JsonValue given = (*this)["version"];
  if (given && given.number() != version) {
    given.reject(fmt::format("{}, the only version that this graycard reads", version));
  }
}

std::vector<std::pair<std::string, JsonValue>> JsonValue::members() const {
  std::vector<std::pair<std::string, JsonValue>> result;
  if (node_ == nullptr) return result;
  if (!is_object()) reject("an object");
  for (const auto& [key, value] : node_->get_ref<const json::object_t&>()) {
    if (is_annotation(key) && !value.is_object()) continue;
    result.emplace_back(key, JsonValue(*document_, value));
  }
  return result;
}

std::size_t JsonValue::size(std::size_t min, std::size_t max) const {
  if (node_ == nullptr && min == 0) return 0;
  if (is_array() && node_->size() >= min && node_->size() <= max) return node_->size();
  if (min == max) reject(fmt::format("an array of {}", min));
  if (min == 0 && !is_array()) reject("an array");
  if (max == SIZE_MAX) reject(fmt::format("an array of at least {}", min));
  if (min == 0) reject(fmt::format("an array within the limit of {}", max));
  reject(fmt::format("an array of {} to {}", min, max));
}

JsonValue JsonValue::at(std::size_t index) const {
  size(index + 1);
  return {*document_, (*node_)[index]};
}

std::vector<JsonValue> JsonValue::items(std::size_t min, std::size_t max) const {
  const std::size_t count = size(min, max);
  std::vector<JsonValue> result;
  result.reserve(count);
  for (std::size_t i = 0; i < count; ++i) result.push_back(at(i));
  return result;
}

bool JsonValue::boolean() const {
  if (!is_boolean()) reject("true or false");
  return node_->get<bool>();
}

double JsonValue::number(NumberRange range) const {
  if (!is_number() || !is_within(node_->get<double>(), range)) reject(describe("a number", range));
  return node_->get<double>();
}

int JsonValue::integer(NumberRange range) const {
  range.min = std::max<double>(range.min, std::numeric_limits<int>::min());
  range.max = std::min<double>(range.max, std::numeric_limits<int>::max());
  const double value = is_number() ? node_->get<double>() : NAN;
  if (!is_within(value, range) || value != std::floor(value)) {
    reject(describe("a whole number", range));
  }
  return static_cast<int>(value);
}

int JsonValue::integer_among(std::initializer_list<int> values) const {
  std::string list;
  for (const int& value : values) {
    if (is_number() && number() == value) return value;
    list += (list.empty()                 ? ""
             : &value + 1 == values.end() ? " or "
                                          : ", ") +
            std::to_string(value);
  }
  reject(list);
}

const std::string& JsonValue::string() const {
  if (!is_string()) reject("a string");
  return node_->get_ref<const std::string&>();
}

std::filesystem::path JsonValue::path() const {
  if (!is_string() || string().empty()) reject("the path of a file");
  const std::string& written = string();
  if (std::any_of(written.begin(), written.end(), [](unsigned char c) { return c < ' '; })) {
    fail(
        fmt::format("the path {} holds a control character, as a backslash starts an escape in "
                    "JSON; write / or \\\\",
                    quote(written)));
  }
  return resolve_path(document_->folder(), written);
}

std::size_t JsonValue::index_in(NameList names, std::string_view others) const {
  if (is_string()) {
    const auto match = std::find(names.begin(), names.end(), to_lower(string()));
    if (match != names.end()) return match - names.begin();
  }
  const std::string all = listed(names) + (others.empty() ? "" : fmt::format(", or {}", others));
  if (!is_string()) reject("one of " + all);
  fail(fmt::format("unknown value {}; did you mean {}? Valid values: {}", quote(string()),
                   quote(nearest(string(), names)), all));
}

void JsonValue::read(bool& target) const {
  if (node_ != nullptr) target = boolean();
}

void JsonValue::read(int& target, NumberRange range) const {
  if (node_ != nullptr) target = integer(range);
}

void JsonValue::read(float& target, NumberRange range) const {
  if (node_ != nullptr) target = static_cast<float>(number(range));
}

void JsonValue::read(double& target, NumberRange range) const {
  if (node_ != nullptr) target = number(range);
}

std::string JsonValue::place() const {
  if (node_ != nullptr) return document_->place_of(*node_);
  return fmt::format("{}/{}", document_->place_of(*parent_), key_);
}

std::string JsonValue::message(const std::string& text) const {
  return Error(document_->name(), place(), text).what();
}

void JsonValue::fail(const std::string& cause) const {
  throw Error(document_->name(), place(), with_encoding_note(cause, document_->name()));
}

void JsonValue::reject(std::string_view expected) const {
  if (node_ == nullptr) fail(fmt::format("the key \"{}\" is missing; give {}", key_, expected));
  fail(fmt::format("found {}; give {}", describe(*node_), expected));
}

void JsonValue::reject_name(std::string_view kind, NameList defined) const {
  const std::string& name = string();
  std::string advice = defined.empty()
                           ? "none is defined, so add it"
                           : fmt::format("did you mean {}?", quote(nearest(name, defined)));
  if (!defined.empty() && std::any_of(name.begin(), name.end(), [](char c) { return c & 0x80; })) {
    advice += " Accents that look alike may be stored differently, so copy the name";
  }
  fail(fmt::format("there is no {} named {}; {}", kind, quote(name), advice));
}

}  // namespace graycard
