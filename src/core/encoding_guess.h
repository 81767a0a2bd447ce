// Text that is not Unicode does not say which code page it is in. decode_text takes it for
// Windows-1252; these functions name that guess as the cause when something then goes wrong.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace graycard {

struct EncodingGuess {
  std::string file;
  std::size_t first_line = 0;  ///< That is not UTF-8, from 1.
  /// A line that is unlike Western text, as those in Shift JIS, GBK or Cyrillic are; 0 for none.
  std::size_t garbled_line = 0;

  /// What is wrong and what to do, for an Error at the garbled line.
  static std::string cause();
  /// The same as a whole sentence, with the file and the line.
  std::string note() const;
};

/// Absent for Unicode, and for a binary file. Lines before `from_line` are not looked at.
std::optional<EncodingGuess> guess_encoding(std::span<const std::uint8_t> file,
                                            const std::string& name, std::size_t from_line = 1);
/// Reads the file again, so it is for errors. Absent if that cannot be done.
std::optional<EncodingGuess> guess_encoding_of(const std::filesystem::path& file,
                                               std::size_t from_line = 1);

bool is_ascii(std::string_view text);

/// Adds the note to a message about `file` if the message quotes what may have been misread.
std::string with_encoding_note(std::string message, const std::filesystem::path& file);

}  // namespace graycard
