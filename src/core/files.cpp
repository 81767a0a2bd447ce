#include "core/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>

#include "core/limits.h"
#include "core/run_files.h"
#include "graycard/error.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;

class Descriptor {
 public:
  explicit Descriptor(int descriptor) : descriptor_(descriptor) {}
  ~Descriptor() { close(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int get() const { return descriptor_; }
  bool is_open() const { return descriptor_ >= 0; }
  bool close() { return is_open() && ::close(std::exchange(descriptor_, -1)) == 0; }

 private:
  int descriptor_;
};

Error read_error(const fs::path& path, int code) {
  return {path.string(), fmt::format("cannot read the file: {}; check the path",
                                     std::generic_category().message(code))};
}

Error write_error(const fs::path& path, int code) {
  return {path.string(),
          fmt::format("cannot write the file: {}; check that its folder exists, is writable and "
                      "has room",
                      std::generic_category().message(code))};
}

Error too_large(const fs::path& path) {
  return {path.string(),
          fmt::format("the file is larger than the limit of {} MiB", limits::max_file_bytes >> 20)};
}

bool write_all(const Descriptor& file, std::span<const std::uint8_t> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(count);
  }
  return true;
}

}  // namespace

Bytes read_file(const fs::path& path) {
  const FileContext context = file_context();
  if (context.run != nullptr) context.run->begin_read(path);
  if (context.log != nullptr) context.log->add(path);

  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || ::fstat(file.get(), &status) != 0) throw read_error(path, errno);
  if (S_ISDIR(status.st_mode)) throw read_error(path, EISDIR);
  if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode)) {
    throw Error(path.string(), "this is a device or a socket; give a file or a pipe");
  }
  if (static_cast<std::uint64_t>(status.st_size) > limits::max_file_bytes) throw too_large(path);

  // One byte spare shows the end of a regular file without growing; a pipe has no size.
  Bytes bytes(status.st_size + 1);
  std::size_t size = 0;
  while (true) {
    const ssize_t count = ::read(file.get(), bytes.data() + size, bytes.size() - size);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) throw read_error(path, errno);
    if (count > 0) size += count;
    if (size > limits::max_file_bytes) throw too_large(path);
    if (size == bytes.size())
      bytes.resize(std::min<std::size_t>(2 * size, limits::max_file_bytes + 1));
  }
  bytes.resize(size);
  return bytes;
}

void write_file(const fs::path& path, std::span<const std::uint8_t> bytes) {
  std::shared_lock<std::shared_mutex> writing;
  if (RunFiles* run = file_context().run) writing = run->begin_write(path);

  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {
    // A pipe or a device cannot be replaced, only written to.
    const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!stream.is_open() || !write_all(stream, bytes)) throw write_error(path, errno);
    return;
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) throw write_error(path, errno);

  // Through a symbolic link, the file that it names is the one replaced.
  std::error_code unreadable;
  const fs::path target = fs::is_symlink(path, unreadable) ? real_location(path) : path;

  static std::atomic<unsigned> serial;
  const fs::path temporary =
      target.parent_path() / fmt::format(".graycard-{}-{}.tmp", ::getpid(), serial++);
  Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file.is_open()) throw write_error(path, errno);
  if (exists) ::fchmod(file.get(), status.st_mode & 0777);
  if (!write_all(file, bytes) || !file.close() ||
      ::rename(temporary.c_str(), target.c_str()) != 0) {
    const int code = errno;
    ::unlink(temporary.c_str());
    throw write_error(path, code);
  }
}

void write_file(const fs::path& path, std::string_view text) {
  write_file(path, std::span(reinterpret_cast<const std::uint8_t*>(text.data()), text.size()));
}

std::string extension_of(const fs::path& path) { return to_lower(path.extension().string()); }

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

}  // namespace graycard
