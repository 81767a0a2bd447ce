#include "core/encoding_guess.h"

#include <fmt/core.h>

#include <algorithm>
#include <system_error>

#include "core/files.h"
#include "core/text.h"
#include "graycard/error.h"

namespace graycard {
namespace {

/// Whether Western text is unlikely to go on like this from a byte that is not UTF-8.
bool is_unlike_western(std::string_view rest) {
  // Its accented letters come alone or in twos.
  if (rest.size() >= 3 && (rest[0] & rest[1] & rest[2] & 0x80) != 0) return true;
  // The second byte of a character in Shift JIS, GBK or Big5 may be that of a backslash.
  if (rest.substr(1).starts_with('\\')) return true;
  // Where Shift JIS has its kana and most of its kanji, Windows-1252 has daggers and the like.
  constexpr std::string_view rare = "\x81\x82\x83\x86\x87\x88\x89\x8b\x8d\x8f\x90\x98\x9b\x9d\x9f";
  return rare.find(rest[0]) != std::string_view::npos;
}

}  // namespace

std::string EncodingGuess::cause() {
  return "the text is not UTF-8, and its encoding cannot be told (it may be Shift JIS, GBK or "
         "another code page); save the file as UTF-8";
}

std::string EncodingGuess::note() const {
  return fmt::format(
      "{} is not UTF-8 at line {}, and its encoding cannot be told, so names in it were read as "
      "Windows-1252 and may be wrong; save it as UTF-8",
      file, garbled_line != 0 ? garbled_line : first_line);
}

std::optional<EncodingGuess> guess_encoding(std::span<const std::uint8_t> file,
                                            const std::string& name, std::size_t from_line) {
  std::string_view bytes(reinterpret_cast<const char*>(file.data()), file.size());
  // UTF-16 and UTF-32 have zeros too.
  if (bytes.find('\0') != std::string_view::npos) return std::nullopt;
  EncodingGuess guess{name};
  for (std::size_t line = 1; !bytes.empty() && guess.garbled_line == 0;) {
    const std::size_t length = utf8_length(bytes);
    // ISO 2022 has only ASCII's bytes, and shifts to Japanese or Korean with this escape.
    const bool shifts = bytes.starts_with("\x1b$");
    if ((length == 0 || shifts) && line >= from_line) {
      if (guess.first_line == 0) guess.first_line = line;
      if (shifts || is_unlike_western(bytes)) guess.garbled_line = line;
    }
    if (bytes[0] == '\n' || (bytes[0] == '\r' && !bytes.starts_with("\r\n"))) ++line;
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return guess.first_line != 0 ? std::optional(guess) : std::nullopt;
}

std::optional<EncodingGuess> guess_encoding_of(const std::filesystem::path& file,
                                               std::size_t from_line) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
    return std::nullopt;
  try {
    return guess_encoding(read_file(file), file.string(), from_line);
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool is_ascii(std::string_view text) {
  return std::none_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; });
}

std::string with_encoding_note(std::string message, const std::filesystem::path& file) {
  if (is_ascii(message)) return message;
  const std::optional<EncodingGuess> guess = guess_encoding_of(file);
  if (guess && message.find(guess->note()) == std::string::npos) message += ". " + guess->note();
  return message;
}

}  // namespace graycard
