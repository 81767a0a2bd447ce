// From glTF's materials, textures and samplers to ours.
#include "load/gltf/materials.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "core/math.h"
#include "graycard/error.h"
#include "load/gltf/extensions.h"
#include "load/gltf/images.h"
#include "load/gltf/uri.h"

namespace graycard::gltf {
namespace {

constexpr const char* texture_transform = "KHR_texture_transform";
constexpr const char* specular_glossiness = "KHR_materials_pbrSpecularGlossiness";

Wrap wrap_from(int code) {
  if (code == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return Wrap::clamp;
  return code == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::mirror : Wrap::repeat;
}

Filter filter_from(int code) {
  const bool is_nearest = code == TINYGLTF_TEXTURE_FILTER_NEAREST ||
                          code == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_NEAREST ||
                          code == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_LINEAR;
  return is_nearest ? Filter::nearest : Filter::linear;
}

MipFilter mip_filter_from(int code) {
  switch (code) {
    case TINYGLTF_TEXTURE_FILTER_NEAREST:
    case TINYGLTF_TEXTURE_FILTER_LINEAR:
      return MipFilter::none;
    case TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_NEAREST:
    case TINYGLTF_TEXTURE_FILTER_LINEAR_MIPMAP_NEAREST:
      return MipFilter::nearest;
    default:
      return MipFilter::linear;
  }
}

Sampler sampler_from(const tinygltf::Sampler& sampler) {
  return {filter_from(sampler.magFilter),
          filter_from(sampler.minFilter),
          mip_filter_from(sampler.minFilter),
          {wrap_from(sampler.wrapS), wrap_from(sampler.wrapT)}};
}

double number_or(const tinygltf::Value* value, double absent) {
  return value ? value->GetNumberAsDouble() : absent;
}

glm::dvec2 pair_or(const tinygltf::Value* value, double absent) {
  if (!value) return glm::dvec2(absent);
  return {value->Get(0).GetNumberAsDouble(), value->Get(1).GetNumberAsDouble()};
}

/// Scale, then a turn that is counter-clockwise in the image, where v runs down, then offset.
glm::dmat3x2 uv_transform_from(const tinygltf::ExtensionMap& extensions) {
  const glm::dvec2 offset = pair_or(find_member(extensions, texture_transform, "offset"), 0);
  const glm::dvec2 scale = pair_or(find_member(extensions, texture_transform, "scale"), 1);
  const double angle = number_or(find_member(extensions, texture_transform, "rotation"), 0);
  const double cosine = math::cos(angle);
  const double sine = math::sin(angle);
  return {glm::dvec2(cosine, -sine) * scale.x, glm::dvec2(sine, cosine) * scale.y, offset};
}

SceneColor color_from(const std::vector<double>& factor, double scale) {
  const auto scaled = [&](int channel) { return static_cast<float>(factor[channel] * scale); };
  return {{scaled(0), scaled(1), scaled(2), factor.size() > 3 ? static_cast<float>(factor[3]) : 1}};
}

/// An extension's image comes before the fallback, as in an engine that has the extension.
int image_of(const tinygltf::Texture& texture) {
  for (const char* format : {"EXT_texture_webp", "EXT_texture_avif"}) {
    const tinygltf::Value* source = find_member(texture.extensions, format, "source");
    if (source) return source->GetNumberAsInt();
  }
  // Few engines have this one, so its fallback comes first.
  const tinygltf::Value* dds = find_member(texture.extensions, "MSFT_texture_dds", "source");
  return texture.source < 0 && dds ? dds->GetNumberAsInt() : texture.source;
}

/// Exporters name the texture, or its image, or neither but the image's file.
Label texture_label(const Document& document, int texture, int image) {
  const Resource& resource = document.images()[image];
  Label label = {texture, {document.model().textures[texture].name, resource.name}};
  if (resource.uri && !resource.uri->starts_with("data:")) {
    label.names.push_back(
        percent_decoded(resource.uri->substr(resource.uri->find_last_of("/\\") + 1)));
  }
  return label;
}

/// Of a texture that an extension refers to, which tinygltf leaves as plain values.
tinygltf::TextureInfo texture_info_from(const tinygltf::Value* value) {
  tinygltf::TextureInfo info;
  if (!value) return info;
  info.index = value->Get("index").GetNumberAsInt();
  if (value->Has("texCoord")) info.texCoord = value->Get("texCoord").GetNumberAsInt();
  if (value->Has("extensions")) {
    info.extensions = value->Get("extensions").Get<tinygltf::Value::Object>();
  }
  return info;
}

template <typename Vector>
void read_factor(const tinygltf::Value* value, Vector& factor) {
  for (int i = 0; value && i < Vector::length(); ++i) factor[i] = value->Get(i).GetNumberAsDouble();
}

/// Whether a specular-glossiness material is also given as metallic-roughness, and may be drawn so.
bool has_fallback(const tinygltf::Model& model, int material) {
  const std::vector<std::string>& required = model.extensionsRequired;
  // `values` holds the members of pbrMetallicRoughness that the file has.
  return !model.materials[material].values.empty() &&
         std::find(required.begin(), required.end(), specular_glossiness) == required.end();
}

void set_factors(Material& material, const MetallicRoughness& factors) {
  const glm::vec4 color(factors.color);
  material.color = {{color.r, color.g, color.b, color.a}};
  material.metallic = static_cast<float>(factors.metallic);
  material.roughness = static_cast<float>(factors.roughness);
}

}  // namespace

template <typename Info>
void MaterialTable::bind(Entry& entry, TextureRole role, const Info& info) {
  if (info.index < 0) return;
  const tinygltf::Texture& texture = document_.model().textures[info.index];
  const int image = image_of(texture);
  if (image < 0) {
    if (texture.extensions.contains("KHR_texture_basisu")) {
      refuse_basis_textures(document_, place_of("textures", info.index));
    }
    document_.add_caveat("has a texture that graycard leaves out");
    return document_.warn(place_of("textures", info.index),
                          "the texture has no image in a supported format, and is left out");
  }
  TextureBinding& binding = entry.material.texture(role).emplace();
  if (texture.sampler >= 0) {
    binding.texture.sampler = sampler_from(document_.model().samplers[texture.sampler]);
  }
  if (info.extensions.contains(texture_transform)) {
    binding.uv_transform = uv_transform_from(info.extensions);
  }
  const tinygltf::Value* texcoord = find_member(info.extensions, texture_transform, "texCoord");
  entry.uses[role] = {info.index, image, texcoord ? texcoord->GetNumberAsInt() : info.texCoord};
}

bool MaterialTable::read_specular_glossiness(Entry& entry, int material) {
  const auto member = [&](const char* name) {
    return find_member(document_.model().materials[material].extensions, specular_glossiness, name);
  };
  SpecularGlossiness factors;
  read_factor(member("diffuseFactor"), factors.diffuse);
  read_factor(member("specularFactor"), factors.specular);
  factors.glossiness = number_or(member("glossinessFactor"), 1);
  bind(entry, TextureRole::color, texture_info_from(member("diffuseTexture")));
  bind(entry, TextureRole::metallic_roughness,
       texture_info_from(member("specularGlossinessTexture")));
  const bool has_diffuse_map = entry.uses.contains(TextureRole::color);
  const bool has_specular_map = entry.uses.contains(TextureRole::metallic_roughness);

  // The default specular color is white, which would make a mirror and hide the color given.
  const bool gives_color = has_diffuse_map || member("diffuseFactor") != nullptr;
  const bool is_guess = gives_color && glm::dvec3(factors.diffuse) != glm::dvec3(0) &&
                        !has_specular_map && member("specularFactor") == nullptr;
  if (is_guess) factors.specular = glm::dvec3(dielectric_specular);
  const MetallicRoughness converted = to_metallic_roughness(factors);
  set_factors(entry.material, converted);
  // A non-metal's color is in proportion to its diffuse color, so that texture serves as it is.
  if (has_specular_map || (has_diffuse_map && converted.metallic > 0)) entry.unconverted = factors;

  const bool is_exact = !entry.unconverted && converts_exactly(factors);
  if ((is_guess || !is_exact) && has_fallback(document_.model(), material)) {
    // That is exactly what an engine without the extension draws, and a conversion is not.
    for (const TextureRole role : {TextureRole::color, TextureRole::metallic_roughness}) {
      entry.material.texture(role).reset();
      entry.uses.erase(role);
    }
    entry.unconverted.reset();
    document_.warn("/materials", std::string(specular_glossiness) +
                                     " is drawn by its metallic-roughness fallback, so the picture "
                                     "may differ from that of an engine that has it");
    document_.add_caveat(std::string("uses ") + specular_glossiness + ", which graycard ignores");
    return false;
  }
  if (is_guess) {
    document_.warn(place_of("materials", material),
                   "the material has a diffuse color and no specularFactor, and is drawn as a "
                   "non-metal of that color; by the extension's default it is a white mirror");
  }
  if (!is_exact) {
    document_.warn("/materials", std::string(specular_glossiness) +
                                     " is approximated by metallic and roughness, so the picture "
                                     "may differ from that of an engine that has it");
  }
  if (is_guess || !is_exact) {
    document_.add_caveat(std::string("uses ") + specular_glossiness +
                         ", which graycard approximates");
  }
  return true;
}

/// A mesh holds two UV sets, which may be any two of the file's.
void MaterialTable::assign_uv_sets(Entry& entry, int material) const {
  std::set<int> used;
  for (const auto& [role, source] : entry.uses) used.insert(source.texcoord);
  if (used.size() > 2) {
    document_.fail(place_of("materials", material),
                   "its textures use more than two UV sets; bake them into two");
  }
  if (!used.empty() && *used.rbegin() > 1) entry.needs.texcoords = {*used.begin(), *used.rbegin()};
  for (const auto& [role, source] : entry.uses) {
    const int set = source.texcoord == entry.needs.texcoords[0] ? 0 : 1;
    entry.material.texture(role)->uv_set = set;
    if (role == TextureRole::normal) entry.needs.tangent_uv_set = set;
  }
}

MaterialTable::Entry MaterialTable::convert(int material) {
  Entry entry;
  Material& result = entry.material;
  result.model = ShadingModel::pbr;
  result.metallic = 1;
  result.roughness = 1;
  entry.label = {std::nullopt, {"default"}};
  if (material < 0) return entry;

  const tinygltf::Material& source = document_.model().materials[material];
  const tinygltf::PbrMetallicRoughness& pbr = source.pbrMetallicRoughness;
  result.name = source.name;
  entry.label = {material, {source.name}};
  if (source.alphaMode == "MASK") result.alpha_mode = AlphaMode::mask;
  if (source.alphaMode == "BLEND") result.alpha_mode = AlphaMode::blend;
  result.alpha_cutoff = static_cast<float>(source.alphaCutoff);
  result.depth_write = !result.blends();
  result.cull = source.doubleSided ? Cull::none : Cull::back;

  if (source.extensions.contains("KHR_materials_unlit")) {
    // The rest, emission included, is then only a fallback for engines without the extension.
    result.model = ShadingModel::unlit;
    result.color = color_from(pbr.baseColorFactor, 1);
    bind(entry, TextureRole::color, pbr.baseColorTexture);
  } else {
    const tinygltf::Value* strength =
        find_member(source.extensions, "KHR_materials_emissive_strength", "emissiveStrength");
    result.emissive = color_from(source.emissiveFactor, number_or(strength, 1));
    result.normal_scale = static_cast<float>(source.normalTexture.scale);
    result.occlusion_strength = static_cast<float>(source.occlusionTexture.strength);
    if (!source.extensions.contains(specular_glossiness) ||
        !read_specular_glossiness(entry, material)) {
      result.color = color_from(pbr.baseColorFactor, 1);
      result.metallic = static_cast<float>(pbr.metallicFactor);
      result.roughness = static_cast<float>(pbr.roughnessFactor);
      bind(entry, TextureRole::color, pbr.baseColorTexture);
      bind(entry, TextureRole::metallic_roughness, pbr.metallicRoughnessTexture);
    }
    bind(entry, TextureRole::normal, source.normalTexture);
    bind(entry, TextureRole::occlusion, source.occlusionTexture);
    bind(entry, TextureRole::emissive, source.emissiveTexture);
  }
  assign_uv_sets(entry, material);
  return entry;
}

std::uint32_t MaterialTable::use(int material) {
  const auto [place, is_new] = places_.try_emplace(material, entries_.size());
  if (is_new) entries_.push_back(convert(material));
  return place->second;
}

std::set<int> MaterialTable::images_in_use() const {
  std::set<int> images;
  for (const Entry& entry : entries_) {
    for (const auto& [role, source] : entry.uses) images.insert(source.image);
  }
  return images;
}

bool MaterialTable::use_fallback_images() {
  bool has_changed = false;
  for (Entry& entry : entries_) {
    for (auto& [role, source] : entry.uses) {
      const int fallback = document_.model().textures[source.texture].source;
      if (fallback >= 0 && std::exchange(source.image, fallback) != fallback) has_changed = true;
    }
  }
  return has_changed;
}

void MaterialTable::load_textures(BufferViews& views, AssetCache& assets) {
  std::map<int, std::shared_ptr<const DecodedImage>> images;
  try {
    images = load_images(document_, views, images_in_use(), assets);
  } catch (const Error& error) {
    if (!use_fallback_images()) throw;
    images = load_images(document_, views, images_in_use(), assets);
    document_.warn("/textures", std::string("the fallback images are drawn in place of WebP and "
                                            "AVIF, as one cannot be read: ") +
                                    error.what());
    document_.add_caveat("has WebP or AVIF images, and graycard draws their fallbacks");
  }
  std::set<const Image*> distinct;
  std::uint64_t image_bytes = 0;
  for (Entry& entry : entries_) {
    for (const auto& [role, source] : entry.uses) {
      const std::shared_ptr<const DecodedImage>& decoded = images.at(source.image);
      set_images(entry.material.texture(role)->texture, decoded);
      if (!decoded->warning.empty())
        document_.warn(place_of("images", source.image), decoded->warning);
      if (distinct.insert(&decoded->image).second) image_bytes += decoded->image.bytes().size();
    }
  }
  convert_specular_textures(image_bytes);
}

void MaterialTable::convert_specular_textures(std::uint64_t image_bytes) {
  // Any number of materials may tint one image. Past this, they go without the specular texture.
  std::uint64_t room = 4 * image_bytes + (64 << 20);
  using Inputs = std::tuple<const Image*, const Image*, std::array<double, 8>>;
  std::map<Inputs, std::shared_ptr<const ConvertedTextures>> done;
  // Keeps the keys' addresses from being taken again.
  std::vector<Material> sources;
  for (Entry& entry : entries_) {
    if (!entry.unconverted) continue;
    const SpecularGlossiness factors = *std::exchange(entry.unconverted, std::nullopt);
    sources.push_back(entry.material);
    std::optional<TextureBinding>& color = entry.material.texture(TextureRole::color);
    std::optional<TextureBinding>& data = entry.material.texture(TextureRole::metallic_roughness);
    // Texels pair up only where both textures lie the same way. Otherwise only gloss is converted.
    const bool are_apart =
        color && data &&
        (color->uv_set != data->uv_set || color->uv_transform != data->uv_transform ||
         color->texture.sampler.wrap != data->texture.sampler.wrap);
    const Image* diffuse = color && !are_apart ? color->texture.image.get() : nullptr;
    const Image* specular = data ? data->texture.image.get() : nullptr;
    const glm::dvec4& d = factors.diffuse;
    const glm::dvec3& s = factors.specular;
    std::shared_ptr<const ConvertedTextures>& converted =
        done[{diffuse, specular, {d.r, d.g, d.b, d.a, s.r, s.g, s.b, factors.glossiness}}];
    if (const std::uint64_t bytes = converted_bytes(diffuse, specular);
        !converted && bytes <= room) {
      room -= bytes;
      converted =
          std::make_shared<const ConvertedTextures>(convert_textures(factors, diffuse, specular));
    }
    if (!converted) {
      set_factors(entry.material, {factors.diffuse, 0, 1 - factors.glossiness});
      data.reset();
      entry.uses.erase(TextureRole::metallic_roughness);
      continue;
    }
    if (!color) entry.uses[TextureRole::color] = entry.uses.at(TextureRole::metallic_roughness);
    if (!data) entry.uses[TextureRole::metallic_roughness] = entry.uses.at(TextureRole::color);
    const TextureBinding either = color.value_or(data.value_or(TextureBinding()));
    color = color.value_or(either);
    data = data.value_or(either);
    data->texture.image = {converted, &converted->metallic_roughness};
    data->texture.mips.clear();
    if (!are_apart) {
      color->texture.image = {converted, &converted->color};
      color->texture.mips.clear();
    }
    set_factors(entry.material, are_apart ? MetallicRoughness{factors.diffuse, 0, 1}
                                          : MetallicRoughness{glm::dvec4(1), 1, 1});
  }
}

void MaterialTable::finish(BufferViews& views, AssetCache& assets, Model& model) {
  if (!std::exchange(has_images_, true)) load_textures(views, assets);
  std::map<int, ModelTexture> textures;
  for (const Entry& entry : entries_) {
    for (const auto& [role, source] : entry.uses) {
      ModelTexture& texture = textures[source.texture];
      if (texture.uses.empty())
        texture.label = texture_label(document_, source.texture, source.image);
      texture.uses.emplace_back(model.materials.size(), role);
    }
    model.materials.push_back(entry.material);
    model.material_labels.push_back(entry.label);
  }
  for (auto& [index, texture] : textures) model.textures.push_back(std::move(texture));
}

}  // namespace graycard::gltf
