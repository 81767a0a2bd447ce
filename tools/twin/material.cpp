#include "twin/material.h"

#include <fmt/core.h>

#include "twin/fixed_state.h"

namespace graycard::twin {
namespace {

/// In the order of TextureRole.
constexpr std::array<std::string_view, texture_role_count> map_names = {
    "COLOR_MAP",    "ALPHA_MAP",  "SPECULAR_MAP",  "METALLIC_ROUGHNESS_MAP",
    "EMISSIVE_MAP", "NORMAL_MAP", "OCCLUSION_MAP", "LIGHT_MAP"};

/// Lines and points have no face to take a normal from.
ShadingModel shading_model(const Material& material, VertexLayout layout, Pass pass) {
  const bool can_be_lit = pass == Pass::color && (layout.normals || layout.triangles);
  return can_be_lit ? material.model : ShadingModel::unlit;
}

/// Those that the material has and that can change the result.
std::vector<TextureRole> roles_read(const Material& material, ShadingModel model, Pass pass) {
  using enum TextureRole;
  std::vector<TextureRole> roles;
  const bool reads_alpha = material.alpha_mode != AlphaMode::opaque;
  if (pass == Pass::color || reads_alpha) roles.push_back(color);
  if (reads_alpha) roles.push_back(alpha);
  if (pass == Pass::color) roles.push_back(emissive);
  if (model == ShadingModel::blinn_phong) roles.push_back(specular);
  if (model == ShadingModel::pbr) roles.push_back(metallic_roughness);
  if (model != ShadingModel::unlit) roles.insert(roles.end(), {normal, occlusion, lightmap});
  std::erase_if(roles, [&](TextureRole role) { return !material.texture(role); });
  return roles;
}

/// A constructor of the Map in material.glsl.
std::string glsl_map(const TextureBinding& binding, bool is_color, const Resources& resources) {
  const glm::dmat3x2& m = binding.uv_transform;
  const Texture& texture = binding.texture;
  return fmt::format("Map({}, mat3x2({}, {}, {}, {}, {}, {}), {}, {}, {})", binding.uv_set,
                     glsl(m[0].x), glsl(m[0].y), glsl(m[1].x), glsl(m[1].y), glsl(m[2].x),
                     glsl(m[2].y), glsl(texture.sampler.lod_bias),
                     glsl(texture_curves(texture, is_color, resources.scene.pipeline).after_filter),
                     is_color && resources.faults.contains(Fault::double_decode));
}

void specialize_lighting(Defines& defines, const Resources& resources, ShadingModel model) {
  defines.flag("LIT", model != ShadingModel::unlit)
      .flag("BLINN_PHONG", model == ShadingModel::blinn_phong)
      .flag("PBR", model == ShadingModel::pbr);
  resources.lighting.specialize(defines);
}

Defines surface_defines(const Resources& resources, const Material& material, VertexLayout layout,
                        ShadingModel model, const std::vector<TextureRole>& roles) {
  const glm::vec3 emissive = to_vec4(material.emissive.linear);
  Defines defines;
  defines.flag("TRIANGLES", layout.triangles)
      .flag("NORMALS", layout.normals)
      .flag("VERTEX_COLORS", layout.colors)
      .flag("TWO_SIDED", layout.triangles && material.cull != Cull::back)
      .flag("THROUGH_WORLD", resources.practice.float_matrices)
      .flag("MEDIUMP", resources.practice.mediump)
      .flag("EMISSIVE", emissive != glm::vec3(0));
  specialize_alpha(defines, material, resources.faults);
  specialize_lighting(defines, resources, model);
  specialize_output(defines, resources.target_format);
  for (const TextureRole role : roles) {
    defines.set(map_names[static_cast<int>(role)],
                glsl_map(*material.texture(role), material.is_color(role), resources));
  }
  return defines;
}

/// Source and destination color, then source and destination alpha.
std::array<GLenum, 4> blend_factors(AlphaMode mode, const Faults& faults) {
  const bool by_alpha =
      mode != AlphaMode::premultiplied && !faults.contains(Fault::premultiplied_never);
  const GLenum source = by_alpha ? GL_SRC_ALPHA : GL_ONE;
  if (mode == AlphaMode::additive) return {source, GL_ONE, GL_ZERO, GL_ONE};
  if (mode == AlphaMode::multiply) return {GL_ZERO, GL_SRC_COLOR, GL_ZERO, GL_ONE};
  return {source, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA};
}

}  // namespace

MaterialState::MaterialState(const Resources& resources, const Material& material)
    : material_(material), blend_factors_(blend_factors(material.alpha_mode, resources.faults)) {
  if (material.blends() && resources.target_format.format == GL_RGBA32F) {
    require_extension("GL_EXT_float_blend", "blended surfaces into a float32 target");
  }
  if (material.blends() && resources.target_format.format == GL_SRGB8_ALPHA8)
    require_srgb_blending();
}

void MaterialState::set() const {
  set_depth(material_.depth_test, material_.depth_write, material_.depth_bias);
  set_culling(material_.cull);
  set_enabled(GL_BLEND, material_.blends());
  glBlendFuncSeparate(blend_factors_[0], blend_factors_[1], blend_factors_[2], blend_factors_[3]);
}

GpuMaterial::GpuMaterial(Resources& resources, const Material& material, VertexLayout layout,
                         Pass pass)
    : material_(material), pass_(pass), state_(resources, material) {
  const ShadingModel model = shading_model(material, layout, pass);
  const std::vector<TextureRole> roles = roles_read(material, model, pass);
  program_ =
      resources.programs.get("surface.vert", pass == Pass::color ? "surface.frag" : "shadow.frag",
                             surface_defines(resources, material, layout, model, roles));
  resources.lighting.set_uniforms(program_);
  add_maps(resources, roles);
  add_uniforms(resources.scene.pipeline);
  to_clip_ = glGetUniformLocation(program_, "u_to_clip");
  world_from_mesh_ = glGetUniformLocation(program_, "u_world_from_mesh");
  normal_matrix_ = glGetUniformLocation(program_, "u_normal_matrix");
  handedness_ = glGetUniformLocation(program_, "u_handedness");
}

void GpuMaterial::add_maps(Resources& resources, const std::vector<TextureRole>& roles) {
  for (const TextureRole role : roles) {
    const Texture& texture = material_.texture(role)->texture;
    const TextureCurves curves =
        texture_curves(texture, material_.is_color(role), resources.scene.pipeline);
    maps_.push_back({static_cast<int>(role), resources.textures.get(texture, curves),
                     create_sampler(texture.sampler)});
  }
}

/// Packed as material.glsl describes.
void GpuMaterial::add_uniforms(const ColorPipeline& pipeline) {
  const auto add = [&](const char* name, const glm::vec4& value) {
    const GLint location = glGetUniformLocation(program_, name);
    if (location >= 0) uniforms_.push_back({location, value});
  };
  const Material& m = material_;
  add("u_color", to_vec4(m.color.in(pipeline)));
  add("u_emissive", to_vec4(m.emissive.in(pipeline)));
  add("u_specular", {glm::vec3(to_vec4(m.specular.in(pipeline))), m.shininess});
  add("u_surface", {m.metallic, m.roughness, m.alpha_cutoff, 0});
  add("u_map_scales", {m.normal_scale, m.occlusion_strength, m.lightmap_intensity, 0});
}

void GpuMaterial::bind() const {
  glUseProgram(program_);
  for (const Uniform& uniform : uniforms_) glUniform4fv(uniform.location, 1, &uniform.value.x);
  for (const SampledTexture& map : maps_) map.bind();
  if (pass_ == Pass::color) state_.set();
}

void GpuMaterial::set_transforms(const glm::mat4& to_clip, const glm::mat4& world_from_mesh,
                                 const glm::mat3& normal_matrix, bool mirrored) const {
  glUniformMatrix4fv(to_clip_, 1, GL_FALSE, &to_clip[0].x);
  glUniformMatrix4fv(world_from_mesh_, 1, GL_FALSE, &world_from_mesh[0].x);
  glUniformMatrix3fv(normal_matrix_, 1, GL_FALSE, &normal_matrix[0].x);
  glUniform1f(handedness_, mirrored ? -1 : 1);
}

void specialize_output(Defines& defines, const TargetFormat& format) {
  defines.set("HELD_CURVE", glsl(format.held))
      .flag("STRAY_ENCODE", format.stray_encode)
      .flag("TARGET_CLAMPS", format.clamps());
}

void specialize_alpha(Defines& defines, const Material& material, const Faults& faults) {
  const AlphaMode mode = material.alpha_mode;
  defines.flag("MASK", mode == AlphaMode::mask)
      .flag("BLENDS", material.blends())
      .flag("MULTIPLY", mode == AlphaMode::multiply)
      .flag("STRAY_PREMULTIPLY", faults.contains(Fault::premultiplied_twice) && material.blends() &&
                                     mode != AlphaMode::multiply);
}

}  // namespace graycard::twin
