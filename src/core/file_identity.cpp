#include "core/file_identity.h"

#include <sys/stat.h>

#include <system_error>

namespace graycard {
namespace {

namespace fs = std::filesystem;

void walk(const fs::path& path, fs::path& location, int& links_left) {
  for (const fs::path& name : path) {
    if (name.empty() || name == ".") continue;
    if (name == "..") {
      location = location.parent_path();
      continue;
    }
    location /= name;
    std::error_code no_link;
    const fs::path target = fs::read_symlink(location, no_link);
    if (no_link || links_left-- <= 0) continue;
    location = location.parent_path();
    walk(target, location, links_left);
  }
}

}  // namespace

fs::path real_location(const fs::path& path) {
  std::error_code ignored;
  fs::path location = path.is_absolute() ? fs::path() : fs::current_path(ignored);
  int links_left = 40;  // Where Linux gives up on a loop.
  walk(path, location, links_left);
  return location;
}

std::optional<std::size_t> FileNumbers::number_of(const fs::path& path) {
  const std::string location = real_location(path).string();
  struct stat status {};
  // The path comes first for /dev/stdout and its kind, whose links do not hold a location.
  const bool exists = ::stat(path.c_str(), &status) == 0 || ::stat(location.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) return std::nullopt;

  const auto [entry, is_new] = by_location_.try_emplace(location, count_);
  if (exists) {
    std::string& known = by_inode_[{status.st_dev, status.st_ino}];
    // The inode of a file that has been replaced may have gone to another since.
    std::error_code gone;
    if (is_new && !known.empty() && fs::equivalent(known, location, gone)) {
      return entry->second = by_location_.at(known);
    }
    known = location;
  }
  if (is_new) ++count_;
  return entry->second;
}

}  // namespace graycard
