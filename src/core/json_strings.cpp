#include "core/json_strings.h"

#include <algorithm>
#include <optional>

#include "core/json.h"

namespace graycard {
namespace {

/// A string that is never closed ends with the text.
std::size_t closing_quote(std::string_view json, std::size_t open) {
  for (std::size_t at = json.find('"', open + 1); at != json.npos; at = json.find('"', at + 1)) {
    const std::size_t backslashes = at - 1 - json.find_last_not_of('\\', at - 1);
    if (backslashes % 2 == 0) return at;
  }
  return json.size();
}

}  // namespace

std::string JsonString::unescaped() const {
  if (text.find('\\') == text.npos) return std::string(text);
  return JsonDocument("[\"" + std::string(text) + "\"]", "", "").root().at(0).string();
}

void for_each_json_string(std::string_view json,
                          const std::function<void(const JsonString&)>& visit) {
  std::optional<JsonString> last;  // Held back until it is known whether a colon follows.
  std::string_view section;
  std::string_view key;
  int depth = 0;
  for (std::size_t at = 0; at < json.size(); ++at) {
    const char c = json[at];
    if (c == '"') {
      const std::size_t end = closing_quote(json, at);
      if (last) visit(*last);
      last = JsonString{section, key, json.substr(at + 1, end - at - 1)};
      at = end;
    } else if (c == ':' && last) {
      last->is_key = true;
      key = last->text;
      if (depth == 1) section = key;
    } else if (c == '{' || c == '}') {
      depth += c == '{' ? 1 : -1;
    } else if (c == '/' && json.substr(at, 2) == "//") {
      at = std::min(json.find('\n', at), json.size());
    } else if (c == '/' && json.substr(at, 2) == "/*") {
      at = std::min(json.find("*/", at + 2), json.size()) + 1;
    }
  }
  if (last) visit(*last);
}

}  // namespace graycard
