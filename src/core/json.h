// Checked reading of JSON that people wrote: scenes, suites and profiles. Comments and trailing
// commas are accepted, a repeated key is not, and every Error names the file and the place.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <filesystem>
#include <initializer_list>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace graycard {

class JsonValue;

class JsonDocument {
 public:
  /// `text` is UTF-8, and `name` stands for it in messages. Paths in it start from `folder`.
  JsonDocument(std::string text, std::string name, std::filesystem::path folder);
  explicit JsonDocument(const std::filesystem::path& file);
  ~JsonDocument();
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;

  /// Applies "/json/pointer=value", creating what is absent. A value that is not JSON is a string,
  /// and null removes the key. Values taken from root() earlier become invalid.
  void set(std::string_view assignment);

  JsonValue root() const;
  const std::string& name() const { return name_; }
  const std::filesystem::path& folder() const { return folder_; }
  /// The JSON pointer of a node. It is searched for, so that reading need not keep track.
  std::string place_of(const nlohmann::json& node) const;

 private:
  std::string name_;
  std::filesystem::path folder_;
  std::unique_ptr<nlohmann::json> root_;
};

/// In double quotes and with JSON's escapes. Bytes that are not UTF-8 are replaced.
std::string json_string(std::string_view text);

/// The numbers that a key accepts, ends included.
struct NumberRange {
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
};
inline constexpr NumberRange not_negative{0};
inline constexpr NumberRange positive{std::numeric_limits<double>::min()};
inline constexpr NumberRange zero_to_one{0, 1};

/// A view of one value of a document, or of a key that is absent. An absent key acts as an empty
/// object or array, read() leaves its target alone, and asking for its value is an Error.
class JsonValue {
 public:
  using Names = std::initializer_list<std::string_view>;
  template <typename T>
  using Choices = std::initializer_list<std::pair<std::string_view, T>>;

  /// Whether it is present.
  explicit operator bool() const { return node_ != nullptr; }
  bool is_null() const;
  bool is_boolean() const;
  bool is_number() const;
  bool is_written_as_float() const;  ///< With a point or an exponent.
  bool is_string() const;
  bool is_array() const;
  bool is_object() const;

  /// `key` must outlive the result.
  JsonValue operator[](std::string_view key) const;
  /// Refuses any other key but "$schema" and "description", naming the nearest valid one.
  void check_keys(std::span<const std::string_view> keys) const;
  void check_keys(Names keys) const { check_keys(std::span(keys.begin(), keys.size())); }
  /// Refuses valid keys that mean nothing for this `kind` of object, such as "a point light".
  void refuse_keys(Names keys, std::string_view kind) const;
  /// Refuses a "version" key with any other value.
  void check_version(int version) const;
  /// Of an object whose keys are the author's own names, sorted by name.
  std::vector<std::pair<std::string, JsonValue>> members() const;

  /// The length of an array.
  std::size_t size(std::size_t min = 0, std::size_t max = SIZE_MAX) const;
  JsonValue at(std::size_t index) const;
  std::vector<JsonValue> items(std::size_t min = 0, std::size_t max = SIZE_MAX) const;

  bool boolean() const;
  double number(NumberRange range = {}) const;
  /// 8.0 counts as 8.
  int integer(NumberRange range = {}) const;
  int integer_among(std::initializer_list<int> values) const;
  const std::string& string() const;
  /// Resolved from the document's folder. The file need not exist.
  std::filesystem::path path() const;

  /// Which of `names` the string is, in any letter case. `others` says what else the key takes.
  std::size_t index_in(std::span<const std::string_view> names, std::string_view others = {}) const;
  template <typename T>
  T choice(Choices<T> choices, std::string_view others = {}) const {
    std::vector<std::string_view> names;
    for (const auto& entry : choices) names.push_back(entry.first);
    return choices.begin()[index_in(names, others)].second;
  }

  void read(bool& target) const;
  void read(int& target, NumberRange range = {}) const;
  void read(float& target, NumberRange range = {}) const;
  void read(double& target, NumberRange range = {}) const;
  template <typename T>
  void read_choice(T& target, Choices<std::type_identity_t<T>> choices) const {
    if (node_ != nullptr) target = choice<T>(choices);
  }

  /// "file: place: text", for a warning.
  std::string message(const std::string& text) const;
  [[noreturn]] void fail(const std::string& cause) const;
  /// Fails with what was found and what is `expected`, such as "a color".
  [[noreturn]] void reject(std::string_view expected) const;
  /// Fails because the string is none of the `defined` names of a `kind`, such as "mesh".
  [[noreturn]] void reject_name(std::string_view kind,
                                std::span<const std::string_view> defined) const;

 private:
  friend class JsonDocument;
  JsonValue(const JsonDocument& document, const nlohmann::json& node)
      : document_(&document), node_(&node) {}

  std::string place() const;

  const JsonDocument* document_;
  const nlohmann::json* node_;
  // Where an absent key would have been.
  const nlohmann::json* parent_ = nullptr;
  std::string_view key_;
};

}  // namespace graycard
