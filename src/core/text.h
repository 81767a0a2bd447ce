// Text files and the paths in them, as editors and exporters on any system write them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace graycard {

/// To UTF-8 with "\n" line ends and no byte order mark. UTF-16 and UTF-32 are recognized with or
/// without a mark; other bytes that are not UTF-8 are taken for Windows-1252.
std::string decode_text(std::span<const std::uint8_t> bytes);
std::string decode_text(std::string_view bytes);

/// Of the UTF-8 character that `bytes` start with, or 0 if they start with none. Not for empty
/// text.
std::size_t utf8_length(std::string_view bytes);

/// read_file, then decode_text.
std::string read_text(const std::filesystem::path& path);

/// The file that `written`, in UTF-8, names from `folder`. Where there is none by that very name,
/// backslashes separate folders, and each name may differ in letter case or in how its accents are
/// stored, provided that exactly one entry fits. A missing file's path is returned all the same.
std::filesystem::path resolve_path(const std::filesystem::path& folder, std::string_view written);

/// The same for "a/../b.png" and "b.png". A link keeps its own name, since the paths in a model
/// start from the link's folder.
std::filesystem::path identity_of(const std::filesystem::path& path);

}  // namespace graycard
