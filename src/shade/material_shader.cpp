#include "shade/material_shader.h"

#include <algorithm>

#include "shade/direct_light.h"
#include "shade/environment_light.h"

namespace graycard {
namespace {

int channels_needed(const Material& material, TextureRole role) {
  if (role == TextureRole::alpha || role == TextureRole::occlusion) return 1;
  return role == TextureRole::color && material.alpha_mode != AlphaMode::opaque ? 4 : 3;
}

/// The index of the first entry that `matches`, after adding `entry` if none does.
template <typename Entry, typename Matches>
int find_or_add(std::vector<Entry>& entries, const Entry& entry, Matches matches) {
  const auto index = std::find_if(entries.begin(), entries.end(), matches) - entries.begin();
  if (index == std::ssize(entries)) entries.push_back(entry);
  return static_cast<int>(index);
}

}  // namespace

bool reads_role(const Material& material, TextureRole role) {
  if (!material.texture(role)) return false;
  switch (role) {
    case TextureRole::color:
    case TextureRole::emissive:
      return true;
    case TextureRole::alpha:
      return material.alpha_mode != AlphaMode::opaque;
    case TextureRole::specular:
      return material.model == ShadingModel::blinn_phong;
    case TextureRole::metallic_roughness:
      return material.model == ShadingModel::pbr;
    default:
      return material.model != ShadingModel::unlit;
  }
}

MaterialShader::MaterialShader(const Material& material, bool has_vertex_colors,
                               const ColorPipeline& pipeline, const Lighting& lighting,
                               const TexelSource& texel_source)
    : constants_{.model = material.model,
                 .color = material.color.in(pipeline),
                 .has_vertex_colors = has_vertex_colors,
                 .specular = rgb_of(material.specular.in(pipeline)),
                 .emissive = rgb_of(material.emissive.in(pipeline)),
                 .shininess = material.shininess,
                 .metallic = material.metallic,
                 .roughness = material.roughness,
                 .normal_scale = material.normal_scale,
                 .occlusion_strength = material.occlusion_strength,
                 .lightmap_intensity = material.lightmap_intensity},
      lighting_(lighting),
      layout_{.surface = material.model != ShadingModel::unlit,
              .tangent = reads_role(material, TextureRole::normal),
              .color = has_vertex_colors,
              .eye = lighting.eye} {
  for (int i = 0; i < texture_role_count; ++i) {
    const auto role = static_cast<TextureRole>(i);
    if (!reads_role(material, role)) continue;
    const TextureBinding& binding = *material.texture(role);
    const TextureCurves curves = texture_curves(binding.texture, material.is_color(role), pipeline);
    read_of_role_[i] =
        add_read({.texture = {texel_source(binding.texture, curves), binding.texture.sampler,
                              curves.after_filter, channels_needed(material, role)},
                  .role = role,
                  .is_color = material.is_color(role),
                  .source = binding.texture,
                  .curves = curves},
                 {binding.uv_set, binding.uv_transform});
  }
}

int MaterialShader::add_read(Read read, const CoordinateSource& source) {
  const SampledTexture& texture = read.texture;
  read.coordinates =
      find_or_add(layout_.coordinates, source, [&](const auto& other) { return other == source; });
  // glTF often packs occlusion, roughness and metalness into one image.
  const int index = find_or_add(reads_, read, [&](const Read& other) {
    return other.coordinates == read.coordinates && other.texture.texels == texture.texels &&
           other.texture.sampler == texture.sampler &&
           other.texture.after_filter == texture.after_filter;
  });
  reads_[index].texture.channels = std::max(reads_[index].texture.channels, texture.channels);
  return index;
}

Surface MaterialShader::read_surface(const ShadingContext& context, const VaryingLayout& layout,
                                     const FragmentBatch& batch) const {
  ShadingScratch& scratch = context.scratch;
  interpolate(context, layout, batch);
  for (std::size_t i = 0; i < reads_.size(); ++i) {
    sample_texture(context.simd, reads_[i].texture,
                   scratch.varyings.coordinates[reads_[i].coordinates], batch.count,
                   scratch.texels[i]);
  }
  return surface_in(scratch, batch.count);
}

Surface MaterialShader::surface_in(ShadingScratch& scratch, int count) const {
  Surface surface{constants_, scratch, count};
  for (int role = 0; role < texture_role_count; ++role) {
    if (read_of_role_[role]) surface.texels[role] = &scratch.texels[*read_of_role_[role]];
  }
  return surface;
}

void MaterialShader::shade(const ShadingContext& context, const FragmentBatch& batch,
                           BatchColors& colors) const {
  light(context.simd, read_surface(context, layout_, batch), lighting_, colors);
}

void MaterialShader::light(Simd simd, const Surface& surface, const Lighting& lighting,
                           BatchColors& colors) const {
  if (constants_.model == ShadingModel::unlit) {
    find_base_color(simd, surface, colors);
  } else {
    find_base_color(simd, surface, surface.scratch.base);
    find_normals(simd, surface);
    reflect_lights(simd, surface, lighting, colors);
    if (constants_.model == ShadingModel::pbr && lighting.environment) {
      reflect_environment(simd, surface, lighting, colors);
    }
  }
  if (constants_.emissive != glm::vec3(0)) add_emission(simd, surface, colors);
}

}  // namespace graycard
