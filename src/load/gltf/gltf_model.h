// A glTF file as a model.
#pragma once

#include <memory>

#include "load/model.h"

namespace graycard::gltf {

/// A file that is parsed once and may be read in many poses, from several threads.
class Reader {
 public:
  explicit Reader(const std::filesystem::path& path);
  Reader(Reader&& other) noexcept;
  ~Reader();

  bool is_animated() const;
  /// All results share their images, and the meshes that their poses leave the same.
  Model read(const Pose& pose, AssetCache& assets) const;

 private:
  class Loader;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graycard::gltf
