#include "load/obj/statements.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/files.h"
#include "core/text.h"
#include "graycard/error.h"

namespace graycard::obj {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

/// A '#' inside a word is part of a name.
std::string_view without_comment(std::string_view line) {
  std::size_t hash = line.find('#');
  while (hash != std::string_view::npos && hash > 0 && !is_blank(line[hash - 1])) {
    hash = line.find('#', hash + 1);
  }
  line = line.substr(0, hash);
  while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
  return line;
}

}  // namespace

std::optional<double> parse_precisely(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  const char* end = word.data() + word.size();
  double value = 0;  // As a double, so that what is too small for a float becomes zero.
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return std::isfinite(static_cast<float>(value)) ? std::optional(value) : std::nullopt;
}

std::optional<float> parse_number(std::string_view word) {
  const std::optional<double> value = parse_precisely(word);
  return value ? std::optional(static_cast<float>(*value)) : std::nullopt;
}

bool spells_no_number(std::string_view word) {
  if (word.starts_with('+') || word.starts_with('-')) word.remove_prefix(1);
  if (word.starts_with("1.#")) return true;
  const std::string name = to_lower(word.substr(0, word.find('(')));
  return name == "nan" || name == "inf" || name == "infinity";
}

Statements::Statements(const std::filesystem::path& path)
    : file_(path.string()), text_(read_text(path)) {}

std::string_view Statements::take_line() {
  const std::size_t begin = position_;
  const std::size_t end = std::min(text_.find('\n', begin), text_.size());
  position_ = end + 1;
  ++lines_read_;
  return without_comment(std::string_view(text_).substr(begin, end - begin));
}

void Statements::split(std::string_view line) {
  keyword_.clear();
  arguments_.clear();
  for (std::size_t begin = 0; begin < line.size(); ++begin) {
    std::size_t end = begin;
    while (end < line.size() && !is_blank(line[end])) ++end;
    if (end == begin) continue;
    const std::string_view word = line.substr(begin, end - begin);
    if (keyword_.empty()) {
      keyword_ = to_lower(word);
    } else {
      arguments_.push_back(word);
    }
    begin = end;
  }
}

bool Statements::next() {
  while (position_ < text_.size()) {
    std::string_view line = take_line();
    line_ = lines_read_;
    if (line.ends_with('\\')) {
      joined_ = line;
      while (joined_.ends_with('\\')) {
        joined_.back() = ' ';
        if (position_ < text_.size()) joined_ += take_line();
      }
      line = joined_;
    }
    split(line);
    if (!keyword_.empty()) return true;
  }
  return false;
}

bool Statements::next(std::string_view keyword) {
  while (position_ < text_.size()) {
    const char first = text_[position_];
    if (!is_blank(first) && (first | ' ') != keyword.front()) {
      position_ = std::min(text_.find('\n', position_), text_.size()) + 1;
      ++lines_read_;
    } else if (next() && keyword_ == keyword) {
      return true;
    }
  }
  return false;
}

std::string_view Statements::rest(std::size_t first) const {
  if (first >= arguments_.size()) return {};
  return {arguments_[first].data(), arguments_.back().data() + arguments_.back().size()};
}

double Statements::precise_number(std::size_t index) const {
  if (index >= arguments_.size()) {
    fail(fmt::format("\"{}\" has too few numbers; it needs at least {}", keyword_, index + 1));
  }
  const std::string_view word = arguments_[index];
  if (const auto value = parse_precisely(word)) return *value;
  const bool has_comma = word.find(',') != std::string_view::npos;
  fail(fmt::format("\"{:.40}\" is not a finite number; {}", word,
                   has_comma ? "write decimals with a point, and put spaces between numbers"
                             : "write numbers like 1, -0.5 or 2e-3"));
}

std::string Statements::place() const { return fmt::format("line {}", line_); }

void Statements::fail(const std::string& cause) const { throw Error(file_, place(), cause); }

}  // namespace graycard::obj
