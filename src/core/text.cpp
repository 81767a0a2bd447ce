#include "core/text.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <optional>
#include <system_error>

#include "core/files.h"
#include "graycard/error.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;

constexpr char32_t replacement_character = 0xFFFD;

constexpr bool is_scalar(char32_t c) { return c < 0xD800 || (c > 0xDFFF && c <= 0x10FFFF); }

void append_utf8(std::string& text, char32_t c) {
  if (c < 0x80) {
    text += static_cast<char>(c);
    return;
  }
  const int trailing = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80 >> trailing) | (c >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((c >> (6 * i)) & 0x3F));
}

/// Of two to four bytes of UTF-8.
char32_t sequence_value(std::string_view sequence) {
  char32_t c = sequence[0] & (0x7F >> sequence.size());
  for (const char byte : sequence.substr(1)) c = c << 6 | (byte & 0x3F);
  return c;
}

/// Removes one character from the front: a UTF-8 sequence, or else one byte of Windows-1252.
char32_t take_character(std::string_view& bytes) {
  const auto lead = static_cast<std::uint8_t>(bytes.front());
  if (const std::size_t length = utf8_length(bytes); length > 1) {
    const char32_t c = sequence_value(bytes.substr(0, length));
    bytes.remove_prefix(length);
    return c;
  }
  bytes.remove_prefix(1);
  // Windows-1252 is Latin-1 but for these 32.
  constexpr std::u16string_view from_0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(from_0x80.size() == 32);
  return lead >= 0x80 && lead < 0xA0 ? from_0x80[lead - 0x80] : lead;
}

/// Of the ASCII that `bytes` start with.
std::size_t ascii_length(std::string_view bytes) {
  std::size_t length = 0;
  for (std::uint64_t word = 0; length + sizeof word <= bytes.size(); length += sizeof word) {
    std::memcpy(&word, &bytes[length], sizeof word);
    if ((word & 0x8080808080808080) != 0) break;
  }
  while (length < bytes.size() && (bytes[length] & 0x80) == 0) ++length;
  return length;
}

std::string from_narrow(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    const std::size_t length = ascii_length(bytes);
    text += bytes.substr(0, length);
    bytes.remove_prefix(length);
    if (bytes.empty()) return text;
    append_utf8(text, take_character(bytes));
  }
}

struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;

  char32_t unit(std::string_view bytes, std::size_t index) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < unit_bytes; ++i) {
      const char byte = bytes[index * unit_bytes + (big_endian ? i : unit_bytes - 1 - i)];
      value = value << 8 | static_cast<std::uint8_t>(byte);
    }
    return value;
  }
};

/// Every format that we read starts with a mark or an ASCII character, whose zeros give it away.
std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (bytes.size() < encoding.unit_bytes) continue;
    const char32_t first = encoding.unit(bytes, 0);
    if (first == 0xFEFF || (first > 0 && first < 0x80)) return encoding;
  }
  return std::nullopt;
}

std::string from_wide(std::string_view bytes, WideEncoding encoding) {
  std::string text;
  const std::size_t count = bytes.size() / encoding.unit_bytes;
  for (std::size_t i = 0; i < count; ++i) {
    char32_t c = encoding.unit(bytes, i);
    if (c >> 10 == 0x36 && i + 1 < count && encoding.unit(bytes, i + 1) >> 10 == 0x37) {
      c = 0x10000 + ((c & 0x3FF) << 10 | (encoding.unit(bytes, ++i) & 0x3FF));
    }
    append_utf8(text, is_scalar(c) ? c : replacement_character);
  }
  if (bytes.size() % encoding.unit_bytes != 0) append_utf8(text, replacement_character);
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    const bool is_return = text[i] == '\r';
    if (is_return && text[i + 1] == '\n') continue;
    text[kept++] = is_return ? '\n' : text[i];
  }
  text.resize(kept);
}

/// In lower case, with accents apart from their letters as macOS stores them. Covers Latin-1.
std::u32string folded(std::string_view name) {
  constexpr std::u32string_view letters = U"aaaaaa.ceeeeiiii.nooooo..uuuuy.y";  // From U+00E0.
  constexpr std::string_view accents = "01238:.W01280128.301238..01281.8";      // U+0300 + c - '0'.
  std::u32string result;
  while (!name.empty()) {
    char32_t c = take_character(name);
    if ((c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7)) c += 0x20;
    if (c >= 0xE0 && c <= 0xFF && letters[c - 0xE0] != '.') {
      result += letters[c - 0xE0];
      c = 0x300 + accents[c - 0xE0] - '0';
    }
    result += c;
  }
  return result;
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

std::optional<fs::path> only_entry_like(const fs::path& folder, const fs::path& name) {
  const std::u32string wanted = folded(name.string());
  std::optional<fs::path> match;
  std::error_code error;
  fs::directory_iterator entry(folder.empty() ? "." : folder, error);
  for (; !error && entry != fs::directory_iterator(); entry.increment(error)) {
    if (folded(entry->path().filename().string()) != wanted) continue;
    if (match) return std::nullopt;
    match = entry->path().filename();
  }
  return match;
}

}  // namespace

std::size_t utf8_length(std::string_view bytes) {
  const std::size_t length = std::countl_one(static_cast<std::uint8_t>(bytes.front()));
  if (length == 0) return 1;
  if (length < 2 || length > 4 || length > bytes.size()) return 0;
  const std::string_view sequence = bytes.substr(0, length);
  const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };
  if (!std::all_of(sequence.begin() + 1, sequence.end(), continues)) return 0;
  const char32_t c = sequence_value(sequence);
  const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return c >= least && is_scalar(c) ? length : 0;
}

std::string decode_text(std::string_view bytes) {
  const std::optional<WideEncoding> wide = wide_encoding_of(bytes);
  std::string text = wide ? from_wide(bytes, *wide) : from_narrow(bytes);
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  unify_line_ends(text);
  return text;
}

std::string decode_text(std::span<const std::uint8_t> bytes) {
  return decode_text(std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
}

std::string read_text(const fs::path& path) { return decode_text(read_file(path)); }

fs::path resolve_path(const fs::path& folder, std::string_view written) {
  // The system would stop reading at the zero, and open some other file.
  if (written.find('\0') != std::string_view::npos) {
    throw Error("a file name holds a zero character; remove it");
  }
  if (fs::path exact = folder / written; is_there(exact)) return exact;

  std::string with_slashes(written);
  std::replace(with_slashes.begin(), with_slashes.end(), '\\', '/');
  fs::path path = folder;
  for (const fs::path& name : fs::path(with_slashes)) {
    path /= is_there(path / name) ? name : only_entry_like(path, name).value_or(name);
  }
  return path;
}

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::weakly_canonical(fs::absolute(path, error).parent_path(), error);
  return error ? path : folder / path.filename();
}

}  // namespace graycard
