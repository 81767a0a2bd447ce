#include "core/run_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "graycard/error.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;

thread_local FileContext context_of_thread;

/// Its role, and its path where that is spelled otherwise than the one that the message opens with.
std::string other_use(const FileUse& use, const FileUse& subject) {
  return use.path == subject.path ? use.role : fmt::format("{} ({})", use.role, use.path.string());
}

void check_overwrite(const std::optional<FileUse>& input, const std::optional<FileUse>& output) {
  if (!input || !output) return;
  if (input->in_place == InPlace::yes && output->in_place == InPlace::yes) return;
  throw Error(output->path.string(), fmt::format("{} would overwrite {}; write it to another file",
                                                 output->role, other_use(*input, *output)));
}

}  // namespace

RunFiles::Uses* RunFiles::uses_of(const fs::path& path) {
  const std::optional<std::size_t> number = numbers_.number_of(path);
  if (!number) return nullptr;
  if (*number == files_.size()) files_.emplace_back();
  return &files_[*number];
}

void RunFiles::add_input(const FileUse& input) {
  const std::lock_guard lock(mutex_);
  Uses* uses = uses_of(input.path);
  if (uses == nullptr) return;
  if (!uses->input || input.in_place < uses->input->in_place) uses->input = input;
  check_overwrite(uses->input, uses->output);
}

void RunFiles::add_output(const FileUse& output) {
  const std::lock_guard lock(mutex_);
  Uses* uses = uses_of(output.path);
  if (uses == nullptr) return;
  check_overwrite(uses->input, output);
  if (uses->output) {
    throw Error(output.path.string(), fmt::format("{} and {} are the same file; give each its own",
                                                  output.role, other_use(*uses->output, output)));
  }
  uses->output = output;
  has_outputs_ = true;
  std::error_code unreadable;
  replaces_files_ = replaces_files_ || fs::exists(real_location(output.path), unreadable);
}

void RunFiles::begin_read(const fs::path& path) {
  const std::lock_guard lock(mutex_);
  Uses* uses = uses_of(path);
  if (uses == nullptr) return;
  if (!uses->input) uses->input = FileUse{path, "an input of this run"};
  check_overwrite(uses->input, uses->output);
}

std::shared_lock<std::shared_mutex> RunFiles::begin_write(const fs::path& path) {
  std::shared_lock writing(writing_);
  const std::lock_guard lock(mutex_);
  if (only_writer_ && *only_writer_ != std::this_thread::get_id()) {
    throw Error(path.string(), "the file was not written, as the run was interrupted");
  }
  if (Uses* uses = uses_of(path)) {
    if (!uses->output) uses->output = FileUse{path, "an output of this run"};
    check_overwrite(uses->input, uses->output);
  } else {
    writing.unlock();  // A pipe may block forever, and holds no file to leave unfinished.
  }
  return writing;
}

void RunFiles::stop_other_writers() {
  {
    const std::lock_guard lock(mutex_);
    only_writer_ = std::this_thread::get_id();
  }
  const std::lock_guard finished(writing_);
}

bool RunFiles::has_outputs() const {
  const std::lock_guard lock(mutex_);
  return has_outputs_;
}

bool RunFiles::replaces_files() const {
  const std::lock_guard lock(mutex_);
  return replaces_files_;
}

void ReadLog::add(const fs::path& path) {
  const std::lock_guard lock(mutex_);
  paths_.push_back(path);
}

std::vector<fs::path> ReadLog::paths() const {
  const std::lock_guard lock(mutex_);
  std::vector<fs::path> paths = paths_;
  std::sort(paths.begin(), paths.end());
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

FileContext file_context() { return context_of_thread; }

FileContextScope::FileContextScope(FileContext context)
    : outer_(std::exchange(context_of_thread, context)) {}

FileContextScope::~FileContextScope() { context_of_thread = outer_; }

void declare_input(const fs::path& path, std::string role, InPlace in_place) {
  if (RunFiles* run = file_context().run) run->add_input({path, std::move(role), in_place});
}

void declare_output(const fs::path& path, std::string role, InPlace in_place) {
  if (RunFiles* run = file_context().run) run->add_output({path, std::move(role), in_place});
}

}  // namespace graycard
