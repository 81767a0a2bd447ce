// A user's shaders, and the values that they are given.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "program/glsl.h"
#include "program/program.h"
#include "scene/texture.h"

namespace graycard {

struct ShaderCode {
  Program program;
  /// What the program was made from, for other implementations to run.
  std::vector<std::uint32_t> spirv;
  ProgramOptions options;
  std::optional<SourceText> glsl;
  std::map<std::string, std::string> defines;
  /// By the name as written, and that of the file that it is written in.
  std::map<std::pair<std::string, std::string>, SourceText> includes;
};

/// Some bytes of a buffer.
struct BufferRange {
  std::shared_ptr<const std::vector<std::uint8_t>> buffer;
  std::span<const std::uint8_t> bytes;

  static BufferRange whole(std::vector<std::uint8_t> contents) {
    auto buffer = std::make_shared<const std::vector<std::uint8_t>>(std::move(contents));
    return {buffer, *buffer};
  }
};

/// A shader with its uniforms. Their handles number the textures of the material or the draw.
struct BoundShader {
  std::shared_ptr<const ShaderCode> code;
  /// As the program numbers them. The conventions' is left empty.
  std::vector<BufferRange> buffers;
};

/// Writes scalars to the place of a scalar, vector or matrix, column by column.
void write_uniform(const Layout& layout, std::span<const double> values,
                   std::span<std::uint8_t> bytes);

/// For each of the fragment program's inputs, the vertex program's output that feeds it: by
/// location where both have one, and otherwise by name. Absent for a built-in, and for an output
/// that is never written. Throws Error if one is not declared, or has another type.
std::vector<std::optional<std::size_t>> link(const Program& vertex, const Program& fragment);

/// The color attachment that a fragment program's output goes to. Without a location, it is the
/// output's place among those that have none.
int attachment_of(const Program& fragment, int port);

enum class MeshAttribute { position, normal, tangent, uv, uv2, color };

/// The uniforms that a scene knows.
enum class Supplied {
  model,
  view,
  projection,
  view_projection,
  model_view_projection,
  normal_matrix,
  camera_position,
  resolution,
};

struct SuppliedUniform {
  Supplied what;
  Stage stage;
  std::uint32_t buffer;
  Layout layout;  ///< Its offset is from the start of the buffer.
};

struct ShaderMaterial {
  bool reads(MeshAttribute attribute) const {
    return std::find(attributes.begin(), attributes.end(), attribute) != attributes.end();
  }

  BoundShader vertex, fragment;
  /// By the vertex program's input port. Absent for a built-in, and for one that is not read.
  std::vector<std::optional<MeshAttribute>> attributes;
  std::vector<Texture> textures;  ///< Each is read as color.
  /// Their places in the buffers hold zeros.
  std::vector<SuppliedUniform> supplied;
};

}  // namespace graycard
