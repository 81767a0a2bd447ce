// The rule that keeps files from being lost: an output may not be a file that the same run reads,
// and two outputs may not be one file.
//
// read_file and write_file apply it by themselves. A command also declares its files before it
// starts, so that it is refused before it has written anything, and by their roles.
#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <string>
#include <thread>
#include <vector>

#include "core/file_identity.h"

namespace graycard {

/// An output may replace an input where both are `yes`: the one is a new version of the other.
enum class InPlace { no, yes };

struct FileUse {
  std::filesystem::path path;
  std::string role;  ///< For messages: "the mask", "a texture of chair.obj".
  InPlace in_place = InPlace::no;
};

/// What one run reads and writes. Safe to use from several threads.
class RunFiles {
 public:
  /// Each throws Error, with both roles, for a use that would break the rule.
  void add_input(const FileUse& input);
  void add_output(const FileUse& output);

  /// For read_file. A file that was not declared becomes an input.
  void begin_read(const std::filesystem::path& path);
  /// For write_file, which holds the result while it writes. A file that was not declared becomes
  /// an output.
  std::shared_lock<std::shared_mutex> begin_write(const std::filesystem::path& path);

  /// Waits for the writes that are under way. From then on only the calling thread may write, so
  /// it can end the process without leaving half a file.
  void stop_other_writers();

  bool has_outputs() const;
  /// Whether any output would replace a file.
  bool replaces_files() const;

 private:
  struct Uses {
    std::optional<FileUse> input;  ///< The first of those that allow least.
    std::optional<FileUse> output;
  };

  Uses* uses_of(const std::filesystem::path& path);

  mutable std::mutex mutex_;
  FileNumbers numbers_;
  std::vector<Uses> files_;
  bool has_outputs_ = false;
  bool replaces_files_ = false;
  std::shared_mutex writing_;
  std::optional<std::thread::id> only_writer_;
};

/// The files from which a scene or an image in memory was made. The library has no commands, so
/// there a run is whatever led to the image that is being written.
struct SourceFiles {
  std::vector<FileUse> files;  ///< With absolute paths.
};

/// Lists the files that are read. Safe to use from several threads.
class ReadLog {
 public:
  void add(const std::filesystem::path& path);
  std::vector<std::filesystem::path> paths() const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::filesystem::path> paths_;
};

/// Whom read_file and write_file tell. Each thread has one, which its parallel tasks inherit.
struct FileContext {
  RunFiles* run = nullptr;
  ReadLog* log = nullptr;
};

FileContext file_context();

/// Sets this thread's context while it lives.
class FileContextScope {
 public:
  explicit FileContextScope(FileContext context);
  ~FileContextScope();
  FileContextScope(const FileContextScope&) = delete;
  FileContextScope& operator=(const FileContextScope&) = delete;

 private:
  FileContext outer_;
};

/// Add to this thread's run, if it has one.
void declare_input(const std::filesystem::path& path, std::string role,
                   InPlace in_place = InPlace::no);
void declare_output(const std::filesystem::path& path, std::string role,
                    InPlace in_place = InPlace::no);

}  // namespace graycard
