// A scene's objects as draws, one each, from one point of view.
#pragma once

#include <map>
#include <vector>

#include "twin/material.h"
#include "twin/shader_material.h"

namespace graycard::twin {

class DrawList {
 public:
  /// `view` is in the pixels of `target`. The shadow pass leaves out what casts no shadow.
  DrawList(Resources& resources, const View& view, const Target& target, Pass pass);

  /// Into the bound target.
  void draw() const { run(commands_); }

 private:
  void add_built_in(const Object& object, const Material& material, bool mirrored);
  void add_shaded(const Object& object, const Material& material);
  /// Unless the draw before has it too.
  template <typename AnyMaterial>
  void bind(const AnyMaterial& material);

  Resources& resources_;
  Pass pass_;
  glm::dmat4 clip_from_world_;
  std::map<std::pair<std::uint32_t, VertexLayout>, GpuMaterial> materials_;
  /// By material, and by whether it draws points.
  std::map<std::pair<std::uint32_t, bool>, GpuShaderMaterial> shader_materials_;
  const void* bound_ = nullptr;
  std::vector<Command> commands_;
};

}  // namespace graycard::twin
