// A glTF file's JSON, parsed and checked: every index in it is in range.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/files.h"
#include "load/gltf/tinygltf.h"

namespace graycard::gltf {

/// "/meshes/3": where an element of a top-level list is, for messages.
std::string place_of(std::string_view list, std::size_t index);

/// A member of an extension's object, or null when there is no such extension or member.
const tinygltf::Value* find_member(const tinygltf::ExtensionMap& extensions,
                                   const std::string& extension, const std::string& member);

/// Where a buffer or an image is. Nothing is read until something that is drawn needs it.
struct Resource {
  std::optional<std::string> uri;
  std::string name;
  std::size_t byte_length = 0;  ///< Of a buffer.
  int buffer_view = -1;         ///< Of an image.
};

class Document {
 public:
  explicit Document(const std::filesystem::path& path);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::size_t file_size() const { return file_size_; }
  /// Everything but the buffers and images.
  const tinygltf::Model& model() const { return model_; }
  const std::vector<Resource>& buffers() const { return buffers_; }
  const std::vector<Resource>& images() const { return images_; }
  std::optional<std::span<const std::uint8_t>> binary_chunk() const { return binary_chunk_; }

  [[noreturn]] void fail(const std::string& place, const std::string& cause) const;
  /// Says each thing once.
  void warn(const std::string& place, const std::string& what);
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// Notes why an engine may rightly draw another picture. `what` follows the file's name.
  void add_caveat(const std::string& what);
  const std::vector<std::string>& caveats() const { return caveats_; }

 private:
  std::filesystem::path path_;
  Bytes bytes_;
  std::size_t file_size_;
  std::optional<std::span<const std::uint8_t>> binary_chunk_;
  tinygltf::Model model_;
  std::vector<Resource> buffers_;
  std::vector<Resource> images_;
  std::vector<std::string> warnings_;
  std::vector<std::string> caveats_;
  std::set<std::string> said_;
};

}  // namespace graycard::gltf
