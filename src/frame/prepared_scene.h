// A scene in the form that tiles draw: what an engine holds once it has uploaded its buffers and
// compiled its shaders.
#pragma once

#include <memory>
#include <vector>

#include "frame/draw_list.h"
#include "frame/prepared_assets.h"
#include "shade/material_shader.h"

namespace graycard {

/// It points into `scene` and `assets`.
struct PreparedScene {
  PreparedScene(const SceneData& scene, PreparedAssets& assets, Simd simd);
  PreparedScene(const PreparedScene&) = delete;
  PreparedScene& operator=(const PreparedScene&) = delete;

  /// Opaque and masked triangles of built-in materials, from both sides.
  DrawList casters_for(const ShadowMap& map) const;

  Lighting lighting;
  DrawList objects;
  std::uint64_t primitive_count = 0;

 private:
  /// By state, what gives a mask's alpha. Empty unless a light has a shadow.
  std::vector<std::shared_ptr<const Shader>> mask_shaders_;
};

}  // namespace graycard
