// The strings of a JSON text, found without parsing it.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace graycard {

/// Views into the text, without the quotes and with the escapes still in.
struct JsonString {
  std::string_view section;  ///< The key of the outermost object that it is under.
  std::string_view key;      ///< The last key before it.
  std::string_view text;
  bool is_key = false;

  /// Throws Error for a bad escape.
  std::string unescaped() const;
};

/// In order, leaving out comments. Any text is accepted, well formed or not.
void for_each_json_string(std::string_view json,
                          const std::function<void(const JsonString&)>& visit);

}  // namespace graycard
