// Which file a path leads to, however it is spelled and whether or not the file exists yet.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>

namespace graycard {

/// Absolute, and without ".", ".." or symbolic links. A link to nothing is followed too, and a
/// missing folder is taken for one that is yet to be made.
std::filesystem::path real_location(const std::filesystem::path& path);

/// Gives each file a number, from 0 in the order of first sight. Hard links share one.
class FileNumbers {
 public:
  /// Absent for what is no file to lose: a pipe, a device or a folder.
  std::optional<std::size_t> number_of(const std::filesystem::path& path);

 private:
  using Inode = std::pair<std::uint64_t, std::uint64_t>;  ///< After its device.

  std::map<std::string, std::size_t> by_location_;
  std::map<Inode, std::string> by_inode_;
  std::size_t count_ = 0;
};

}  // namespace graycard
