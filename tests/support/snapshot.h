// All that a folder holds, to show that a command has left it alone.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "core/files.h"

namespace graycard::test {

/// Each entry's path, with the hash of a file's bytes or of a link's target.
inline std::map<std::string, std::size_t> snapshot_of(const std::filesystem::path& folder) {
  std::map<std::string, std::size_t> entries;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    std::string content;
    if (entry.is_symlink()) {
      content = std::filesystem::read_symlink(entry).string();
    } else if (entry.is_regular_file()) {
      const Bytes bytes = read_file(entry);
      content.assign(bytes.begin(), bytes.end());
    }
    entries[entry.path().string()] = std::hash<std::string>()(content);
  }
  return entries;
}

}  // namespace graycard::test
