// What a buffer's or an image's URI stands for: RFC 3986 for references, RFC 2397 for data.
#include "load/gltf/uri.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "core/text.h"

namespace graycard::gltf {
namespace {

std::optional<Bytes> base64_decoded(std::string_view text) {
  static constexpr auto values = [] {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<int, 256> table{};
    table.fill(-1);
    for (int i = 0; i < 64; ++i) table[static_cast<std::uint8_t>(digits[i])] = i;
    return table;
  }();
  Bytes bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  std::uint32_t bits = 0;
  int bit_count = 0;
  for (const char c : text.substr(0, text.find_last_not_of("=\r\n") + 1)) {
    if (c == '\r' || c == '\n') continue;
    const int value = values[static_cast<std::uint8_t>(c)];
    if (value < 0) return std::nullopt;
    bits = bits << 6 | value;
    bit_count += 6;
    if (bit_count >= 8) {
      bit_count -= 8;
      bytes.push_back(static_cast<std::uint8_t>(bits >> bit_count));
    }
  }
  return bytes;
}

std::optional<Bytes> data_of(std::string_view uri) {
  const std::size_t comma = uri.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  const std::string data = percent_decoded(uri.substr(comma + 1));
  if (to_lower(uri.substr(0, comma)).ends_with(";base64")) return base64_decoded(data);
  return Bytes(data.begin(), data.end());
}

/// In lower case; empty for a relative reference, and for a path that starts with a drive letter.
std::string scheme_of(std::string_view uri) {
  const std::string start = to_lower(uri.substr(0, 32));
  const std::size_t end = start.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-.");
  return end != std::string::npos && end > 1 && start[end] == ':' ? start.substr(0, end) : "";
}

}  // namespace

std::string percent_decoded(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::uint8_t byte = 0;
    const char* digits = text.data() + i + 1;
    const bool is_escape = text[i] == '%' && i + 2 < text.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    result += is_escape ? static_cast<char>(byte) : text[i];
    if (is_escape) i += 2;
  }
  return result;
}

std::variant<Bytes, std::filesystem::path> resolve_uri(const Document& document,
                                                       const std::string& uri,
                                                       const std::string& place) {
  const std::string scheme = scheme_of(uri);
  if (scheme == "data") {
    if (std::optional<Bytes> data = data_of(uri)) return std::move(*data);
    document.fail(place, "the data URI is not valid base64; export the file again");
  }
  const std::string name = percent_decoded(uri);
  if (!scheme.empty() || name.starts_with("//") || name.starts_with("\\\\")) {
    document.fail(place, fmt::format("\"{:.200}\" is an address, and graycard opens no network "
                                     "address; put the file beside the model and use its name",
                                     uri));
  }
  // The second try is for exporters that do not escape a name with a % in it.
  const std::filesystem::path folder = document.path().parent_path();
  for (const std::string& written : {name, uri}) {
    if (written.find('\0') != std::string::npos) continue;
    std::filesystem::path path = resolve_path(folder, written);
    if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored)) return path;
  }
  document.fail(place, fmt::format("the file \"{:.200}\" is missing; put it beside the model or "
                                   "correct the name",
                                   name));
}

}  // namespace graycard::gltf
