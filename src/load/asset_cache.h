#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <variant>

#include "core/once_cache.h"
#include "image/decode.h"
#include "scene/mesh.h"

namespace graycard {

struct Model;
struct Pose;

/// Files that scenes have loaded, so that each is read once. Safe to use from several threads.
class AssetCache {
 public:
  /// A file and the members of a Pose.
  using ModelKey = std::tuple<std::filesystem::path, std::optional<std::variant<int, std::string>>,
                              std::optional<double>>;

  std::shared_ptr<const DecodedImage> image(const std::filesystem::path& path);
  /// The memory that image() would take, without taking it.
  std::uint64_t image_bytes(const std::filesystem::path& path);
  std::shared_ptr<const Mesh> obj_mesh(const std::filesystem::path& path);
  std::shared_ptr<const Model> model(const std::filesystem::path& path, const Pose& pose);

  /// Roughly how much memory the cache keeps alive. What two entries share may count twice.
  std::uint64_t bytes_held() const { return bytes_held_; }

 private:
  OnceCache<std::filesystem::path, DecodedImage> images_;
  OnceCache<std::filesystem::path, std::uint64_t> image_bytes_;
  OnceCache<std::filesystem::path, Mesh> meshes_;
  OnceCache<ModelKey, Model> models_;
  std::atomic<std::uint64_t> bytes_held_ = 0;
};

}  // namespace graycard
