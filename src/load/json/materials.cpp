// The section `materials`.
#include <fmt/core.h>

#include <cmath>

#include "color/curve.h"
#include "core/math.h"
#include "load/json/pipeline_keys.h"
#include "load/json/sections.h"
#include "load/json/shader_material.h"

namespace graycard {
namespace {

constexpr std::array<std::pair<std::string_view, TextureRole>, texture_role_count> texture_keys = {{
    {"color_texture", TextureRole::color},
    {"alpha_texture", TextureRole::alpha},
    {"specular_texture", TextureRole::specular},
    {"metallic_roughness_texture", TextureRole::metallic_roughness},
    {"emissive_texture", TextureRole::emissive},
    {"normal_texture", TextureRole::normal},
    {"occlusion_texture", TextureRole::occlusion},
    {"lightmap_texture", TextureRole::lightmap},
}};

/// As KHR_texture_transform: scale, then rotate, then offset.
glm::dmat3x2 read_uv_transform(const JsonValue& json) {
  glm::dvec2 offset(0);
  glm::dvec2 scale(1);
  double degrees = 0;
  read_vector(json["offset"], offset);
  read_scale(json["scale"], scale);
  json["rotation"].read(degrees);
  const double angle = math::radians(std::fmod(degrees, 360));
  const double cos = math::cos(angle);
  const double sin = math::sin(angle);
  return {glm::dvec2(cos, -sin) * scale.x, glm::dvec2(sin, cos) * scale.y, offset};
}

/// Writers tag sRGB images as gamma 2.2, and a tag holds its exponent to a few digits only.
bool agree(Curve declared, Curve used) {
  if (declared == used) return true;
  if (declared.kind == Curve::Kind::srgb) return false;
  return std::abs(declared.exponent - (used.kind == Curve::Kind::srgb ? 2.2 : used.exponent)) <
         0.01;
}

/// Returns whether it is "shader".
bool read_model(const JsonValue& json, Material& material) {
  using Model = std::optional<ShadingModel>;
  Model model = material.model;
  json.read_choice(model, {{"unlit", ShadingModel::unlit},
                           {"lambert", ShadingModel::lambert},
                           {"blinn_phong", ShadingModel::blinn_phong},
                           {"pbr", ShadingModel::pbr},
                           {"shader", Model()}});
  material.model = model.value_or(ShadingModel::unlit);
  if (json) material.shader.reset();
  return !model;
}

void read_surface(const JsonValue& json, Material& material) {
  read_color(json["color"], material.color);
  read_color(json["specular"], material.specular);
  json["shininess"].read(material.shininess, {0, 1e9});
  json["metallic"].read(material.metallic, zero_to_one);
  json["roughness"].read(material.roughness, zero_to_one);
  const LinearRgba& glow = material.emissive.linear;
  if (json["emissive_texture"] && !is_false(json["emissive_texture"]) && glow.r == 0 &&
      glow.g == 0 && glow.b == 0) {
    material.emissive = {{1, 1, 1}};
  }
  read_color(json["emissive"], material.emissive);
  json["normal_scale"].read(material.normal_scale);
  json["lightmap_intensity"].read(material.lightmap_intensity, not_negative);
}

void read_draw_state(const JsonValue& json, Material& material) {
  json["alpha_mode"].read_choice(material.alpha_mode, {{"opaque", AlphaMode::opaque},
                                                       {"mask", AlphaMode::mask},
                                                       {"blend", AlphaMode::blend},
                                                       {"premultiplied", AlphaMode::premultiplied},
                                                       {"additive", AlphaMode::additive},
                                                       {"multiply", AlphaMode::multiply}});
  json["alpha_cutoff"].read(material.alpha_cutoff, not_negative);
  read_cull(json["cull"], material.cull);
  read_comparison(json["depth_test"], material.depth_test);
  if (json["alpha_mode"]) material.depth_write = !material.blends();
  json["depth_write"].read(material.depth_write);
  json["depth_bias"].check_keys({"constant", "slope"});
  read_depth_bias(json["depth_bias"], material.depth_bias);
}

class MaterialReader {
 public:
  MaterialReader(const Definitions<TextureDefinition>& textures, SceneData& scene,
                 std::function<Texture(const JsonValue&)> find_texture = nullptr)
      : textures_(textures), scene_(scene), find_texture_(std::move(find_texture)) {}

  /// Changes the keys that are present in a material of the scene.
  void read(const JsonValue& json, MaterialDefinition& definition) {
    json.check_keys({"model",
                     "color",
                     "color_texture",
                     "alpha_texture",
                     "specular",
                     "specular_texture",
                     "shininess",
                     "metallic",
                     "roughness",
                     "metallic_roughness_texture",
                     "emissive",
                     "emissive_texture",
                     "normal_texture",
                     "normal_scale",
                     "displacement_texture",
                     "displacement_scale",
                     "occlusion_texture",
                     "lightmap_texture",
                     "lightmap_intensity",
                     "alpha_mode",
                     "alpha_cutoff",
                     "cull",
                     "depth_test",
                     "depth_write",
                     "depth_bias",
                     "vertex",
                     "fragment",
                     "defines",
                     "constants",
                     "attributes",
                     "uniforms"});
    Material& material = scene_.materials[definition.index];
    if (read_model(json["model"], material)) {
      material.shader =
          read_shader_material(json, scene_.output.samples, shaders_,
                               [&](const JsonValue& name) { return texture_named(name, true); });
    }
    read_surface(json, material);
    read_draw_state(json, material);
    for (const auto& [key, role] : texture_keys) {
      read_binding(json[key], material.is_color(role), role == TextureRole::lightmap ? 1 : 0,
                   material.texture(role));
    }
    if (material.shader) material.textures = {};
    warn_of_idle_keys(json, material);

    std::optional<TextureBinding> map;
    if (definition.displacement) map = definition.displacement->map;
    double scale = definition.displacement ? definition.displacement->scale : 1;
    json["displacement_scale"].read(scale);
    read_binding(json["displacement_texture"], false, 0, map);
    definition.displacement = map ? std::optional(Displacement{*map, scale}) : std::nullopt;
  }

 private:
  /// A binding that the material already has keeps what `json` leaves out.
  void read_binding(const JsonValue& json, bool is_color, int default_uv_set,
                    std::optional<TextureBinding>& target) {
    if (!json) return;
    if (is_false(json)) return target.reset();
    TextureBinding binding = target.value_or(TextureBinding{.uv_set = default_uv_set});
    if (json.is_object()) {
      json.check_keys({"texture", "uv_set", "offset", "rotation", "scale"});
      json["uv_set"].read(binding.uv_set, zero_to_one);
      if (!target || json["offset"] || json["rotation"] || json["scale"]) {
        binding.uv_transform = read_uv_transform(json);
      }
    }
    if (const JsonValue name = json.is_object() ? json["texture"] : json; name || !target) {
      binding.texture = texture_named(name, is_color);
    }
    target = std::move(binding);
  }

  Texture texture_named(const JsonValue& name, bool is_color) {
    if (find_texture_ && (name.is_number() || !textures_.contains(name.string())))
      return find_texture_(name);
    const TextureDefinition& definition = look_up(textures_, name, "texture");
    if (checked_uses_.emplace(&definition, is_color).second) check_color_tags(definition, is_color);
    return definition.texture;
  }

  void check_color_tags(const TextureDefinition& definition, bool is_color) {
    if (!definition.file) return;
    if (!definition.file->warning.empty()) warn(definition.json["file"], definition.file->warning);
    const Curve used = texture_curves(definition.texture, is_color, ColorPipeline()).before_filter;
    const std::optional<Curve>& declared = definition.file->declared_curve;
    if (declared ? agree(*declared, used) : !definition.file->has_icc_profile) return;
    const JsonValue file = definition.json["file"];
    warn(file, fmt::format("{} {} but is read as {}; color_space decides, never the file's own "
                           "gamma or ICC data",
                           file.string(),
                           declared ? "is tagged " + describe(*declared) : "has an ICC profile",
                           describe(used)));
  }

  /// These are no errors, so that an override can switch a material's model.
  void warn_of_idle_keys(const JsonValue& json, const Material& material) {
    const auto need = [&](bool is_met, std::string_view condition, JsonValue::Names keys) {
      for (const std::string_view key : keys) {
        if (is_met || !json[key] || is_false(json[key])) continue;
        warn(json[key], fmt::format("this has no effect; it needs {}", condition));
      }
    };
    need(material.model == ShadingModel::blinn_phong, "the model blinn_phong",
         {"specular", "specular_texture", "shininess"});
    need(material.model == ShadingModel::pbr, "the model pbr",
         {"metallic", "roughness", "metallic_roughness_texture"});
    need(material.model != ShadingModel::unlit, "a model other than unlit",
         {"normal_texture", "occlusion_texture", "lightmap_texture"});
    need(!material.shader, "a built-in model",
         {"color", "color_texture", "alpha_texture", "emissive", "emissive_texture"});
    need(material.shader && json["model"], "the model shader",
         {"vertex", "fragment", "defines", "constants", "attributes", "uniforms"});
    need(material.alpha_mode == AlphaMode::mask, "the alpha_mode mask", {"alpha_cutoff"});
  }

  /// Finding a place takes a search, and a generated scene may repeat a slip a million times.
  void warn(const JsonValue& place, const std::string& text) {
    constexpr int most = 20;
    if (++warnings_ <= most) {
      // One entry may change many materials of a model.
      const auto [message, is_new] = said_.insert(place.message(text));
      if (is_new) scene_.warnings.push_back(*message);
    }
    if (warnings_ == most + 1) {
      scene_.warnings.push_back(place.message("further warnings about materials are left out"));
    }
  }

  const Definitions<TextureDefinition>& textures_;
  SceneData& scene_;
  std::function<Texture(const JsonValue&)> find_texture_;
  std::set<std::pair<const TextureDefinition*, bool>> checked_uses_;
  ShaderFiles shaders_;
  std::set<std::string> said_;
  int warnings_ = 0;
};

}  // namespace

Definitions<MaterialDefinition> read_materials(const Members& entries,
                                               const Definitions<TextureDefinition>& textures,
                                               SceneData& scene) {
  MaterialReader reader(textures, scene);
  Definitions<MaterialDefinition> materials;
  for (const auto& [name, entry] : entries) {
    materials[name].index = static_cast<std::uint32_t>(scene.materials.size());
    scene.materials.push_back({.name = name});
    reader.read(entry, materials[name]);
  }
  return materials;
}

void change_materials(const std::vector<std::pair<JsonValue, MaterialDefinition*>>& changes,
                      const Definitions<TextureDefinition>& textures,
                      const std::function<Texture(const JsonValue&)>& find_texture,
                      SceneData& scene) {
  MaterialReader reader(textures, scene, find_texture);
  for (const auto& [json, definition] : changes) reader.read(json, *definition);
}

}  // namespace graycard
