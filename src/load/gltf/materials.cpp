// From glTF's materials, textures and samplers to ours.
#include "load/gltf/materials.h"

#include <set>

#include "core/math.h"
#include "load/gltf/images.h"

namespace graycard::gltf {
namespace {

constexpr const char* texture_transform = "KHR_texture_transform";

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

}  // namespace

template <typename Info>
void MaterialTable::bind(Entry& entry, TextureRole role, const Info& info) {
  if (info.index < 0) return;
  const tinygltf::Texture& texture = document_.model().textures[info.index];
  if (texture.source < 0) {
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
  entry.texcoords[role] = texcoord ? texcoord->GetNumberAsInt() : info.texCoord;
  entry.images[role] = texture.source;
}

/// A mesh holds two UV sets, which may be any two of the file's.
void MaterialTable::assign_uv_sets(Entry& entry, int material) const {
  std::set<int> used;
  for (const auto& [role, texcoord] : entry.texcoords) used.insert(texcoord);
  if (used.size() > 2) {
    document_.fail(place_of("materials", material),
                   "its textures use more than two UV sets; bake them into two");
  }
  if (!used.empty() && *used.rbegin() > 1) entry.needs.texcoords = {*used.begin(), *used.rbegin()};
  for (const auto& [role, texcoord] : entry.texcoords) {
    const int set = texcoord == entry.needs.texcoords[0] ? 0 : 1;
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
  if (material < 0) return entry;

  const tinygltf::Material& source = document_.model().materials[material];
  const tinygltf::PbrMetallicRoughness& pbr = source.pbrMetallicRoughness;
  result.name = source.name;
  result.color = color_from(pbr.baseColorFactor, 1);
  if (source.alphaMode == "MASK") result.alpha_mode = AlphaMode::mask;
  if (source.alphaMode == "BLEND") result.alpha_mode = AlphaMode::blend;
  result.alpha_cutoff = static_cast<float>(source.alphaCutoff);
  result.depth_write = !result.blends();
  result.cull = source.doubleSided ? Cull::none : Cull::back;
  bind(entry, TextureRole::color, pbr.baseColorTexture);

  if (source.extensions.contains("KHR_materials_unlit")) {
    // The rest, emission included, is then only a fallback for engines without the extension.
    result.model = ShadingModel::unlit;
  } else {
    const tinygltf::Value* strength =
        find_member(source.extensions, "KHR_materials_emissive_strength", "emissiveStrength");
    result.emissive = color_from(source.emissiveFactor, number_or(strength, 1));
    result.metallic = static_cast<float>(pbr.metallicFactor);
    result.roughness = static_cast<float>(pbr.roughnessFactor);
    result.normal_scale = static_cast<float>(source.normalTexture.scale);
    result.occlusion_strength = static_cast<float>(source.occlusionTexture.strength);
    bind(entry, TextureRole::metallic_roughness, pbr.metallicRoughnessTexture);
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

std::vector<Material> MaterialTable::finish(BufferViews& views, AssetCache& assets) {
  std::set<int> wanted;
  for (const Entry& entry : entries_) {
    for (const auto& [role, image] : entry.images) wanted.insert(image);
  }
  const auto images = load_images(document_, views, wanted, assets);

  std::vector<Material> materials;
  for (const Entry& entry : entries_) {
    Material& material = materials.emplace_back(entry.material);
    for (const auto& [role, image] : entry.images) {
      const std::shared_ptr<const DecodedImage>& decoded = images.at(image);
      material.texture(role)->texture.image = {decoded, &decoded->image};
    }
  }
  return materials;
}

}  // namespace graycard::gltf
