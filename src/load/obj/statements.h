// The line syntax that OBJ and MTL files share.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graycard::obj {

/// Correctly rounded, whatever the locale. Empty unless the whole word is one finite number.
std::optional<float> parse_number(std::string_view word);
/// The same number before it is rounded to a float.
std::optional<double> parse_precisely(std::string_view word);

/// Whether the word is how some C library prints NaN or infinity: "nan", "-nan(ind)", "1.#INF00".
bool spells_no_number(std::string_view word);

/// Walks a file's statements: a keyword and its arguments, without comments, with continued lines
/// joined.
class Statements {
 public:
  explicit Statements(const std::filesystem::path& path);

  /// Moves to the next statement; false at the end of the file.
  bool next();
  /// Moves quickly to the next statement with this keyword, which is in lower case.
  bool next(std::string_view keyword);

  /// In lower case.
  const std::string& keyword() const { return keyword_; }
  const std::vector<std::string_view>& arguments() const { return arguments_; }
  /// The arguments from `first` on as they were written, for names with spaces in them.
  std::string_view rest(std::size_t first = 0) const;
  /// Argument `index`, which must exist and be a number.
  float number(std::size_t index) const { return static_cast<float>(precise_number(index)); }
  double precise_number(std::size_t index) const;

  /// "line 12"
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string_view take_line();
  void split(std::string_view line);

  std::string file_;
  std::string text_;
  std::size_t position_ = 0;
  std::size_t lines_read_ = 0;
  std::size_t line_ = 0;
  std::string joined_;
  std::string keyword_;
  std::vector<std::string_view> arguments_;
};

}  // namespace graycard::obj
