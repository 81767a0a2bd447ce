// Text to a tree of values, and changes to that tree.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>
#include <optional>

#include "core/encoding_guess.h"
#include "core/json.h"
#include "core/json_shape.h"
#include "core/limits.h"
#include "core/text.h"
#include "graycard/error.h"

namespace graycard {
namespace {

using nlohmann::json;

std::string line_and_column(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  std::size_t column = 1;
  for (const char c : text.substr(0, offset)) {
    if (c == '\n') ++line;
    column = c == '\n' ? 1 : column + ((c & 0xC0) != 0x80 ? 1 : 0);
  }
  return fmt::format("line {}, column {}", line, column);
}

/// Where the comment at `start` ends; `start` itself if there is none.
std::size_t end_of_comment(const std::string& text, std::size_t start, const std::string& name) {
  if (text[start + 1] == '/') return std::min(text.find('\n', start), text.size());
  if (text[start + 1] != '*') return start;
  const std::size_t close = text.find("*/", start + 2);
  if (close == std::string::npos) {
    throw Error(name, line_and_column(text, start), "this comment never ends; close it with */");
  }
  return close + 2;
}

/// Turns comments and trailing commas into spaces, so that everything else keeps its position.
void blank_extensions(std::string& text, const std::string& name) {
  char previous = '[';
  std::size_t comma = std::string::npos;  // Only while it is the last token, and follows a value.
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == ' ' || c == '\n' || c == '\t' || c == '\r') continue;
    if (const std::size_t end = c == '/' ? end_of_comment(text, i, name) : i; end > i) {
      for (std::size_t j = i; j < end; ++j) text[j] = text[j] == '\n' ? '\n' : ' ';
      i = end - 1;
      continue;
    }
    if (c == '\0') {
      // The parser would take it for the end of the text.
      throw Error(name, line_and_column(text, i), "found a zero byte; this is not JSON text");
    }
    if (c == '"') {
      for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
    }
    if ((c == ']' || c == '}') && comma != std::string::npos) text[comma] = ' ';
    const bool follows_value = previous != '[' && previous != '{' && previous != ',';
    comma = c == ',' && follows_value ? i : std::string::npos;
    previous = c;
  }
}

/// The parser's own words, without its codes and its echo of the input.
std::string explain(std::string_view what, const std::string& token) {
  if (what.find("backslash") != what.npos || what.find("'\\u'") != what.npos) {
    return "malformed JSON: a backslash starts an escape; in a path write / or \\\\";
  }
  if (token.ends_with('\xE2')) {
    return "malformed JSON: found a typographic quote or dash; use the plain \" and -";
  }
  if (what.find("invalid literal") != what.npos) {
    return "malformed JSON: found a bare word; put text in double quotes, and give a finite number "
           "for NaN or Infinity";
  }
  if (what.find("overflow") != what.npos) return "this number is too large; use one below 1e308";
  if (const std::size_t dash = what.find(" - "); dash != what.npos) what.remove_prefix(dash + 3);
  return fmt::format("malformed JSON: {}; check the commas, quotes and brackets up to here",
                     what.substr(0, what.find("; last read")));
}

bool find_place(const json& from, const json& target, json::json_pointer& place) {
  if (&from == &target) return true;
  if (!from.is_structured()) return false;
  std::size_t index = 0;
  for (auto child = from.begin(); child != from.end(); ++child, ++index) {
    if (!child->is_structured() && &*child != &target) continue;
    place.push_back(from.is_object() ? child.key() : std::to_string(index));
    if (find_place(*child, target, place)) return true;
    place.pop_back();
  }
  return false;
}

/// The parser's listener. Unlike the stock one it refuses repeated keys and deep nesting.
class TreeBuilder {
 public:
  TreeBuilder(json& root, std::string_view text, const std::string& name)
      : root_(root), slot_(&root), text_(text), name_(name) {}

  bool null() { return add(nullptr); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(value); }
  bool number_unsigned(std::uint64_t value) { return add(value); }
  bool number_float(double value, const std::string& /*text*/) { return add(value); }
  bool string(std::string& value) { return add(value); }
  static bool binary(json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(json::object()); }
  bool start_array(std::size_t /*size*/) { return open(json::array()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& key) {
    const auto [member, is_new] = open_.back()->get_ref<json::object_t&>().emplace(key, nullptr);
    slot_ = &member->second;
    if (is_new) return true;
    json::json_pointer place;
    find_place(root_, *slot_, place);
    throw Error(name_, place.to_string(),
                fmt::format("the key {} is repeated; keep one of them", json_string(key)));
  }

  bool parse_error(std::size_t position, const std::string& token, const json::exception& error) {
    throw Error(name_, line_and_column(text_, position - 1), explain(error.what(), token));
  }

 private:
  bool add(json value) {
    if (!open_.empty() && open_.back()->is_array()) slot_ = &open_.back()->emplace_back();
    *slot_ = std::move(value);
    return true;
  }

  bool open(json container) {
    if (open_.size() == limits::max_nesting) {
      throw Error(name_, fmt::format("values are nested deeper than the limit of {} levels",
                                     limits::max_nesting));
    }
    add(std::move(container));
    open_.push_back(slot_);
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  json& root_;
  json* slot_;
  std::vector<json*> open_;
  std::string_view text_;
  const std::string& name_;
};

json parse(std::string text, const std::string& name) {
  blank_extensions(text, name);
  if (text.find_first_not_of(" \t\r\n") == std::string::npos) {
    throw Error(name, "the file is empty; it should hold a JSON object");
  }
  // No list of the formats may be longer than `objects`, and parsing that many takes seconds.
  if (const JsonShape shape = shape_of_json(text); shape.longest_list > limits::max_objects) {
    throw Error(
        name, fmt::format("/{:.80}", shape.longest_list_key),
        fmt::format("found an array of {}, past the limit of {} on any list; split the file",
                    shape.longest_list, limits::max_objects));
  }
  json root;
  TreeBuilder builder(root, text, name);
  json::sax_parse(text, &builder);
  return root;
}

/// `name` may be the path of the file that the text came from.
json parse_document(std::string text, const std::string& name) {
  try {
    return parse(std::move(text), name);
  } catch (const Error& error) {
    const std::string& place = error.place();
    constexpr std::string_view label = "line ";
    if (!place.starts_with(label)) throw;
    const std::size_t line = std::stoul(place.substr(label.size()));
    const std::optional<EncodingGuess> guess = guess_encoding_of(name, line);
    if (!guess || guess->garbled_line != line) throw;
    throw Error(name, place, EncodingGuess::cause());
  }
}

json value_or_string(const std::string& text, const std::string& name) {
  try {
    return parse(text, name);
  } catch (const Error& error) {
    // A repeated key, whose place is a pointer, is a mistake in what is surely meant as JSON.
    if (error.place().starts_with('/')) throw;
    return text;
  }
}

std::vector<std::string> split_pointer(const std::string& text) {
  std::vector<std::string> tokens;
  for (json::json_pointer pointer(text); !pointer.empty(); pointer.pop_back()) {
    tokens.push_back(pointer.back());
  }
  std::reverse(tokens.begin(), tokens.end());
  return tokens;
}

/// An existing element, or the one after the last, which "-" also names.
std::optional<std::size_t> element_index(const json& array, const std::string& token) {
  if (token == "-") return array.size();
  std::size_t index = 0;
  const char* end = token.data() + token.size();
  const std::from_chars_result result = std::from_chars(token.data(), end, index);
  if (result.ec != std::errc() || result.ptr != end || index > array.size()) return std::nullopt;
  return index;
}

}  // namespace

JsonDocument::JsonDocument(std::string text, std::string name, std::filesystem::path folder)
    : name_(std::move(name)),
      folder_(std::move(folder)),
      root_(std::make_unique<json>(parse_document(std::move(text), name_))) {}

JsonDocument::JsonDocument(const std::filesystem::path& file)
    : JsonDocument(read_text(file), file.string(), file.parent_path()) {}

JsonDocument::~JsonDocument() = default;

JsonValue JsonDocument::root() const { return {*this, *root_}; }

std::string JsonDocument::place_of(const json& node) const {
  json::json_pointer place;
  find_place(*root_, node, place);
  return place.to_string();
}

void JsonDocument::set(std::string_view assignment) {
  const auto refusal = [&](const std::string& cause) {
    return Error(name_, fmt::format("--set {}", assignment.substr(0, 200)), cause);
  };
  const std::size_t equals = assignment.find('=');
  if (!assignment.starts_with('/') || equals == std::string_view::npos) {
    throw refusal("this is not an override; write /json/pointer=value, as in /output/samples=4");
  }
  std::vector<std::string> tokens;
  try {
    tokens = split_pointer(std::string(assignment.substr(0, equals)));
  } catch (const json::exception&) {
    throw refusal("this is not a JSON pointer; write ~0 for ~ and ~1 for / in a name");
  }
  if (tokens.size() > limits::max_nesting) {
    throw refusal(fmt::format("it is deeper than the limit of {} levels", limits::max_nesting));
  }

  json* parent = nullptr;
  json* node = root_.get();
  for (const std::string& token : tokens) {
    // `true` is short for an object of defaults, as in "shadow": true.
    if (node->is_null() || node->is_boolean()) {
      *node = token == "0" || token == "-" ? json::array() : json::object();
    }
    parent = node;
    if (node->is_object()) {
      node = &(*node)[token];
    } else if (!node->is_array()) {
      throw refusal(fmt::format("{} is a {} and has no parts; set it as a whole", place_of(*node),
                                node->type_name()));
    } else if (const std::optional<std::size_t> index = element_index(*node, token)) {
      node = &(*node)[*index];
    } else {
      throw refusal(
          fmt::format("{} has {} elements and none is {}; count from 0, or add one with -",
                      place_of(*node), node->size(), json_string(token)));
    }
  }
  *node = value_or_string(std::string(assignment.substr(equals + 1)), name_);
  if (!node->is_null()) return;
  if (parent->is_object()) {
    parent->erase(tokens.back());
  } else {
    parent->erase(node - &parent->front());
  }
}

std::string json_string(std::string_view text) {
  return json(text).dump(-1, ' ', false, json::error_handler_t::replace);
}

}  // namespace graycard
