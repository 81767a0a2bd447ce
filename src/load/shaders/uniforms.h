// From JSON values to the buffers that programs read.
#pragma once

#include <functional>
#include <map>

#include "core/json.h"
#include "scene/shader.h"

namespace graycard {

using NamedValues = std::map<std::string, JsonValue>;

/// Gives one set of values to the stages of one material or draw.
class UniformReader {
 public:
  struct Hooks {
    /// The handle for an image or a sampler.
    std::function<std::uint32_t(const JsonValue&, const Layout&)> handle;
    /// Is offered a uniform that is read and has no value, with its offset from the start of its
    /// buffer. Returns whether it takes care of it.
    std::function<bool(const std::string& name, Stage, std::uint32_t buffer, const Layout&)> supply;
    /// The buffers of a block or an array of them, if they are given whole.
    std::function<std::vector<BufferRange>(const Uniform&)> whole_blocks;
    std::array<double, 2> depth_range = {0, 1};  ///< For gl_DepthRange.
    double samples = 1;                          ///< For gl_NumSamples.
  };

  /// A missing value is blamed on `owner`.
  UniformReader(NamedValues values, const JsonValue& owner, Hooks hooks)
      : values_(std::move(values)), owner_(owner), hooks_(std::move(hooks)) {}

  /// Refuses the values that none of the stages declares. A null one declares nothing.
  void check_names(std::initializer_list<const ShaderCode*> stages) const;
  BoundShader bind(const std::shared_ptr<const ShaderCode>& code);

 private:
  class Writer;

  std::optional<JsonValue> find(const std::string& name) const;
  void bind_block(const Uniform& uniform, const Program& program, BoundShader& shader);

  NamedValues values_;
  JsonValue owner_;
  Hooks hooks_;
};

/// Refuses a `key` that is the binding of several things in GLSL. glslang gives binding 0 to all
/// that have none, and OpenGL numbers samplers and each kind of block apart.
void check_binding_is_unique(const std::string& key, const JsonValue& value,
                             std::initializer_list<const ShaderCode*> stages, bool only_blocks);

/// As "0.2". Empty unless it has a binding.
std::string binding_of(const Uniform& uniform);

/// As GLSL would call it: "vec3", "mat4", "float[8]".
std::string type_name(const Layout& layout);

/// Which of `values` is for an input: by its name, or by its location.
std::optional<JsonValue> value_for(const Port& port, const NamedValues& values);
/// Refuses the values that are for none of the program's inputs.
void check_input_names(const Program& program, const NamedValues& values);
/// Whether the program reads the input, and it is no built-in.
bool is_attribute(const Program& program, std::size_t port);

NamedValues named_values(const JsonValue& json);

}  // namespace graycard
