// The bytes that a recording names: its files, its buffers, and numbers written out.
#pragma once

#include <filesystem>
#include <map>

#include "core/files.h"
#include "core/json.h"
#include "scene/shader.h"

namespace graycard {

class RecordingData {
 public:
  /// `buffers` is the section of that name.
  RecordingData(std::filesystem::path folder, const JsonValue& buffers);

  /// Decompressed. Throws Error for a file outside the folder.
  Bytes read_within(const std::filesystem::path& path) const;

  /// An object may have the `other_keys` too.
  BufferRange read(const JsonValue& json, JsonValue::Names other_keys = {});

  /// Counts toward limits::max_texture_bytes.
  void count_bytes(const JsonValue& cause, std::uint64_t bytes);

 private:
  BufferRange named(const JsonValue& name);
  BufferRange joined(const JsonValue& list);

  std::filesystem::path folder_;
  /// Null while it is being read.
  std::map<std::string, std::optional<BufferRange>> buffers_;
  std::map<std::string, JsonValue> definitions_;
  std::map<std::filesystem::path, BufferRange> files_;
  std::uint64_t bytes_ = 0;
  int depth_ = 0;
};

/// The bytes of one of the integers that the object has written out, if it has any.
std::optional<int> written_number_size(const JsonValue& json);

}  // namespace graycard
