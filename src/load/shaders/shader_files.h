// From the keys that name a shader to its program.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <tuple>

#include "core/files.h"
#include "core/json.h"
#include "scene/shader.h"

namespace graycard {

/// Compiles each shader once for each set of options.
class ShaderFiles {
 public:
  /// It reads each file, included ones too, through `read`.
  explicit ShaderFiles(std::function<Bytes(const std::filesystem::path&)> read = read_file)
      : read_(std::move(read)) {}

  /// `settings` may have the keys "defines", "constants" and "entry_point".
  std::shared_ptr<const ShaderCode> load(const JsonValue& file, Stage stage,
                                         const JsonValue& settings);

 private:
  using Key = std::tuple<std::filesystem::path, Stage, std::map<std::string, std::string>,
                         std::string, std::map<std::string, double>>;

  void compile(const std::filesystem::path& path, Stage stage, ShaderCode& code) const;

  std::function<Bytes(const std::filesystem::path&)> read_;
  std::map<Key, std::shared_ptr<const ShaderCode>> known_;
};

/// Refuses an entry of `constants` that none of the shaders declares.
void check_constants(const JsonValue& constants, std::initializer_list<const ShaderCode*> shaders);

}  // namespace graycard
