// Small glTF files for tests to build, and ways to look at what was loaded.
#pragma once

#include <gmock/gmock.h>
#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "load/model.h"
#include "support/files.h"

namespace graycard::test {

template <typename T>
std::string bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

/// Starts as a scene of node 0, with mesh 0: the triangle (0,0,0) (1,0,0) (0,1,0) in accessor 0.
class GltfFile {
 public:
  static constexpr const char* primitive = "/meshes/0/primitives/0";

  GltfFile();
  ~GltfFile();

  /// Sets what a JSON pointer names, creating it if absent; an empty `json` removes it.
  void set(const std::string& pointer, const std::string& json);
  void set(const std::string& pointer, int value) { set(pointer, std::to_string(value)); }
  void set_attribute(const std::string& name, int accessor);
  /// Replaces or removes one value, anywhere.
  void mutate(std::mt19937& random);

  /// Each returns the index of what it adds.
  int add_view(const std::string& bytes);
  int add_accessor(const std::string& type, int component_type, std::size_t count,
                   const std::string& bytes, bool normalized = false);
  int add_floats(const std::string& type, const std::vector<float>& values);

  std::string json() const;
  const std::string& buffer() const { return buffer_; }
  /// The whole as a GLB file.
  std::string glb() const;
  const ScratchFolder& folder() const { return folder_; }

  /// Writes model.gltf and model.bin, and returns the path of the first.
  std::filesystem::path write() const;
  /// Writes those and loads them.
  Model load(const Pose& pose = {}) const;
  /// Writes one file and loads it.
  Model load(const std::string& name, const std::string& content) const;

 private:
  std::unique_ptr<nlohmann::json> json_;
  std::string buffer_;
  ScratchFolder folder_;
};

/// A file of tests/models/files.
std::filesystem::path stored_file(const std::string& name);

/// A scene or a bare model, with changes as for `--set`.
SceneData scene_at(const std::filesystem::path& path, std::vector<std::string> overrides = {});

/// The same, rendered `side` pixels wide and high.
Image square_picture(const std::filesystem::path& path, int side,
                     std::vector<std::string> overrides = {});

/// The bytes of a PNG file of one row.
std::string png_of(const std::vector<std::uint8_t>& rgba);

/// What the Error that `work` throws says, or "no error".
std::string error_of(const std::function<void()>& work);

/// What every user of a model relies on: sizes that agree, indices in range, images, tangents.
void expect_well_formed(const Model& model);

/// The components of some vectors, in order.
template <typename Vector>
std::vector<double> numbers_of(const std::vector<Vector>& vectors) {
  std::vector<double> numbers;
  for (const Vector& vector : vectors) {
    for (int i = 0; i < Vector::length(); ++i) numbers.push_back(vector[i]);
  }
  return numbers;
}

/// A part's positions in the model's space.
std::vector<double> placed_positions(const Object& part);

testing::Matcher<const std::vector<double>&> are_near(const std::vector<double>& expected,
                                                      double tolerance = 1e-6);

}  // namespace graycard::test
