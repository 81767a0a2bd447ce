// The files that scenes have read.
#pragma once

#include <atomic>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <variant>

#include "core/once_cache.h"
#include "image/decode.h"
#include "scene/mesh.h"

namespace graycard {

struct Model;
struct Pose;
struct Texture;
namespace gltf {
class Reader;
}

/// A file and the name of one of its layers, which is mostly empty.
using ImageKey = std::pair<std::filesystem::path, std::string>;

/// Gives a texture a file's image, with the mips that the file has.
void set_images(Texture& texture, const std::shared_ptr<const DecodedImage>& file);

/// Files that scenes have loaded, so that each is read once. Safe to use from several threads.
class AssetCache {
 public:
  std::shared_ptr<const DecodedImage> image(const std::filesystem::path& path,
                                            const std::string& layer = {});
  /// The memory that image() would take, without taking it.
  std::uint64_t image_bytes(const std::filesystem::path& path, const std::string& layer = {});
  /// The path that image() read it from; empty for any other image.
  std::filesystem::path file_of(const Image& image) const;
  std::shared_ptr<const Mesh> obj_mesh(const std::filesystem::path& path);
  /// The poses of one file share its images, and the meshes that they do not deform.
  std::shared_ptr<const Model> model(const std::filesystem::path& path, const Pose& pose);
  std::shared_ptr<const gltf::Reader> gltf_reader(const std::filesystem::path& path);

  /// Roughly how much memory the cache keeps alive.
  std::uint64_t bytes_held() const { return bytes_held_; }

 private:
  /// A file and the members of a Pose.
  using ModelKey = std::tuple<std::filesystem::path, std::optional<std::variant<int, std::string>>,
                              std::optional<double>>;

  void count_bytes(const Model& model);

  OnceCache<ImageKey, DecodedImage> images_;
  OnceCache<ImageKey, std::uint64_t> image_bytes_;
  OnceCache<std::filesystem::path, Mesh> meshes_;
  OnceCache<std::filesystem::path, gltf::Reader> gltf_readers_;
  OnceCache<ModelKey, Model> models_;
  mutable std::mutex mutex_;  ///< For the two that follow.
  std::map<const Image*, std::filesystem::path> image_files_;
  std::set<const void*> counted_;
  std::atomic<std::uint64_t> bytes_held_ = 0;
};

}  // namespace graycard
