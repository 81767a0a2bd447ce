#include "frame/prepared_scene.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/execution.h"
#include "frame/shader_objects.h"
#include "scene/shader.h"

namespace graycard {
namespace {

/// A material as some of its meshes need it.
struct Variant {
  std::uint32_t material;
  bool has_vertex_colors;
  bool can_be_lit;  ///< Lines and points have no face to take a normal from.

  auto key() const { return std::tie(material, has_vertex_colors, can_be_lit); }
  bool operator<(const Variant& other) const { return key() < other.key(); }
};

Variant variant_of(const Object& object) {
  const Mesh& mesh = *object.mesh;
  return {object.material, !mesh.colors.empty(),
          mesh.topology == Topology::triangles || !mesh.normals.empty()};
}

/// Builds the mip chains side by side, so that the shaders find them ready.
void prepare_textures(const SceneData& scene, const std::vector<Variant>& variants,
                      const TexelSource& source) {
  std::vector<std::pair<const Texture*, TextureCurves>> uses;
  for (const Variant& variant : variants) {
    const Material& material = scene.materials[variant.material];
    for (std::size_t i = 0; material.shader && i < material.shader->textures.size(); ++i) {
      const Texture& texture = material.shader->textures[i];
      uses.emplace_back(&texture, texture_curves(texture, true, scene.pipeline));
    }
    for (int i = 0; i < texture_role_count; ++i) {
      const auto role = static_cast<TextureRole>(i);
      if (!reads_role(material, role)) continue;
      const Texture& texture = material.texture(role)->texture;
      uses.emplace_back(&texture, texture_curves(texture, material.is_color(role), scene.pipeline));
    }
  }
  parallel_for_each(uses.size(), [&](std::size_t i) { source(*uses[i].first, uses[i].second); });
}

void prepare_environment(const SceneData& scene, const std::vector<Variant>& variants,
                         PreparedAssets& assets, ShadingEnvironment& environment) {
  const bool reflected = std::any_of(variants.begin(), variants.end(), [&](const Variant& variant) {
    return scene.materials[variant.material].model == ShadingModel::pbr;
  });
  if (reflected) environment.textures = assets.environment(scene.environment->image);
  if (scene.environment->visible)
    environment.background = assets.background(scene.environment->image);
}

}  // namespace

PreparedScene::PreparedScene(const SceneData& scene, PreparedAssets& assets, Simd simd)
    : lighting(scene) {
  std::vector<Variant> variants;
  std::map<Variant, std::uint32_t> state_of_variant;
  for (const Object& object : scene.objects) {
    const auto [entry, added] = state_of_variant.try_emplace(variant_of(object), variants.size());
    if (added) variants.push_back(entry->first);
    objects.state_of_draw.push_back(entry->second);
    primitive_count += object.mesh->primitive_count();
  }

  objects.draws.resize(scene.objects.size());
  objects.instances.resize(scene.objects.size());
  parallel_for_ranges(scene.objects.size(), 256, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Object& object = scene.objects[i];
      const Cull cull = scene.materials[object.material].cull;
      objects.instances[i] =
          make_instance(*object.mesh, object.world_from_mesh, lighting.origin, object.source);
      objects.draws[i] = {.mesh = assets.mesh(object.mesh).get(),
                          .world_from_mesh = &object.world_from_mesh,
                          .mirrored = objects.instances[i].handedness < 0,
                          .draws_front = cull != Cull::front,
                          .draws_back = cull != Cull::back};
    }
  });

  const TexelSource texels = [&](const Texture& texture, const TextureCurves& curves) {
    return assets.texels(texture, curves, simd);
  };
  prepare_textures(scene, variants, texels);
  if (lighting.environment) prepare_environment(scene, variants, assets, *lighting.environment);

  for (const Variant& variant : variants) {
    Material material = scene.materials[variant.material];
    if (!variant.can_be_lit) material.model = ShadingModel::unlit;
    const auto shader = material.shader
                            ? nullptr
                            : std::make_shared<MaterialShader>(material, variant.has_vertex_colors,
                                                               scene.pipeline, lighting, texels);
    objects.states.push_back(
        {.depth = {material.depth_test, material.depth_write, material.depth_bias},
         .alpha_mode = material.alpha_mode,
         .alpha_cutoff = material.alpha_cutoff,
         .shader = shader,
         .name = material.name});
  }
  add_programs(scene, texels, objects);

  const auto has_shadow = [](const Light& light) { return light.shadow.has_value(); };
  if (std::none_of(scene.lights.begin(), scene.lights.end(), has_shadow)) return;
  mask_shaders_.resize(objects.states.size());
  for (std::size_t i = 0; i < variants.size(); ++i) {
    // Only a mask's alpha is needed. Lighting it would read shadow maps that are not drawn yet.
    Material unlit = scene.materials[variants[i].material];
    unlit.model = ShadingModel::unlit;
    if (unlit.alpha_mode != AlphaMode::mask || unlit.shader) continue;
    mask_shaders_[i] = std::make_shared<MaterialShader>(unlit, variants[i].has_vertex_colors,
                                                        scene.pipeline, lighting, texels);
  }
}

DrawList PreparedScene::casters_for(const ShadowMap& map) const {
  DrawList casters = {.states = objects.states};
  for (std::size_t i = 0; i < casters.states.size(); ++i) {
    // A filter compares against texels this far away, on a surface that slopes.
    casters.states[i].depth = {.bias = {.slope = static_cast<float>(map.filter + 1)}};
    casters.states[i].shader = mask_shaders_[i];
  }
  for (std::size_t i = 0; i < objects.draws.size(); ++i) {
    Draw draw = objects.draws[i];
    const AlphaMode mode = objects.states[objects.state_of_draw[i]].alpha_mode;
    if (draw.mesh->topology != Topology::triangles || draw.stage != nullptr ||
        (mode != AlphaMode::opaque && mode != AlphaMode::mask))
      continue;
    draw.draws_front = draw.draws_back = true;
    casters.draws.push_back(draw);
    casters.instances.push_back(objects.instances[i]);
    casters.state_of_draw.push_back(objects.state_of_draw[i]);
  }
  return casters;
}

}  // namespace graycard
