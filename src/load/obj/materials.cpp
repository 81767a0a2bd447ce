// From MTL's materials to ours.
#include "load/obj/materials.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/encoding_guess.h"
#include "graycard/error.h"
#include "load/obj/file_names.h"
#include "load/obj/mtl_file.h"

namespace graycard::obj {
namespace {

namespace fs = std::filesystem;

struct Definition {
  fs::path file;
  tinyobj::material_t mtl;
  bool tr_is_opacity = false;  ///< In its file.
};

/// `Tr` is transparency, but MeshLab and its relatives have written opacity there. Nobody exports
/// materials that cannot be seen, so a `Tr 1` gives that away, unless the file has a `Tr 0` too.
bool has_tr_for_opacity(const std::vector<tinyobj::material_t>& materials) {
  const auto any_has = [&](float value) {
    return std::any_of(materials.begin(), materials.end(),
                       [&](const tinyobj::material_t& mtl) { return lone_tr(mtl) == value; });
  };
  return any_has(1) && !any_has(0);
}

std::vector<Definition> definitions_in(const fs::path& file) {
  const std::vector<tinyobj::material_t> materials = read_mtl_file(file);
  const bool tr_is_opacity = has_tr_for_opacity(materials);
  std::vector<Definition> definitions;
  definitions.reserve(materials.size());
  for (const tinyobj::material_t& mtl : materials)
    definitions.push_back({file, mtl, tr_is_opacity});
  return definitions;
}

std::map<std::string, Definition> read_libraries(const fs::path& obj_path, const Geometry& geometry,
                                                 std::vector<std::string>& warnings) {
  std::map<std::string, Definition> definitions;
  std::vector<fs::path> seen;
  for (const std::string& line : geometry.libraries) {
    for (const fs::path& path : library_paths(obj_path.parent_path(), line)) {
      if (std::find(seen.begin(), seen.end(), path) != seen.end()) continue;
      seen.push_back(path);
      if (!is_file(path)) {
        warnings.push_back(with_encoding_note(
            fmt::format("{}: mtllib: {} is missing; its materials are drawn gray",
                        obj_path.string(), path.string()),
            obj_path));
        continue;
      }
      for (Definition& definition : definitions_in(path)) {
        definitions.try_emplace(definition.mtl.name, std::move(definition));
      }
    }
  }
  return definitions;
}

/// Whether `test(first byte, bytes in a channel)` holds for every pixel.
template <typename Test>
bool all_pixels(const Image& image, Test test) {
  const std::size_t size = bytes_per_pixel(image.format());
  for (std::size_t at = 0; at < image.bytes().size(); at += size) {
    if (!test(&image.bytes()[at], size / 4)) return false;
  }
  return true;
}

bool is_gray(const Image& image) {
  return all_pixels(image, [](const std::uint8_t* pixel, std::size_t channel) {
    return std::equal(pixel, pixel + channel, pixel + 2 * channel);
  });
}

bool alpha_varies(const Image& image) {
  return !all_pixels(image, [&](const std::uint8_t* pixel, std::size_t channel) {
    return std::equal(pixel + 3 * channel, pixel + 4 * channel, &image.bytes()[3 * channel]);
  });
}

Image with_alpha_in_red(Image image) {
  const std::size_t channel = bytes_per_pixel(image.format()) / 4;
  for (std::size_t at = 0; at < image.bytes().size(); at += 4 * channel) {
    std::copy_n(&image.bytes()[at + 3 * channel], channel, &image.bytes()[at]);
  }
  return image;
}

ShadingModel shading_model(const tinyobj::material_t& mtl, const Material& material) {
  if (mtl.roughness >= 0 || mtl.metallic >= 0) return ShadingModel::pbr;
  if (mtl.illum == 0) return ShadingModel::unlit;
  const bool matte = mtl.illum == 1 || material.specular.linear == LinearRgba{};
  return matte ? ShadingModel::lambert : ShadingModel::blinn_phong;
}

class Converter {
 public:
  Converter(const Definition& definition, AssetCache& assets, std::vector<std::string>& warnings)
      : file_(definition.file),
        mtl_(definition.mtl),
        tr_is_opacity_(definition.tr_is_opacity),
        assets_(assets),
        warnings_(warnings) {}

  Material convert() {
    material_.texture(TextureRole::color) = binding(mtl_.diffuse_texname, mtl_.diffuse_texopt);
    material_.texture(TextureRole::specular) = binding(mtl_.specular_texname, mtl_.specular_texopt);
    material_.texture(TextureRole::emissive) = binding(mtl_.emissive_texname, mtl_.emissive_texopt);
    material_.color = factor("Kd", mtl_.diffuse, mtl_.diffuse_texname);
    material_.specular = factor("Ks", mtl_.specular, mtl_.specular_texname);
    material_.emissive = factor("Ke", mtl_.emission, mtl_.emissive_texname);
    material_.shininess = mtl_.shininess;
    if (mtl_.roughness >= 0) material_.roughness = mtl_.roughness;
    if (mtl_.metallic >= 0) material_.metallic = mtl_.metallic;
    material_.model = shading_model(mtl_, material_);
    drop_placeholder_highlight();
    convert_opacity();
    convert_normal_map();
    for (const std::string* name : {&mtl_.specular_highlight_texname, &mtl_.roughness_texname,
                                    &mtl_.metallic_texname, &mtl_.displacement_texname}) {
      if (!name->empty()) warn_left_out(*name, "map_Ns, map_Pr, map_Pm and disp");
    }
    return material_;
  }

 private:
  std::string place() const { return fmt::format("material \"{}\"", mtl_.name); }

  void warn(std::string_view text) {
    warnings_.push_back(fmt::format("{}: {}: {}", file_.string(), place(), text));
  }

  void warn_left_out(const std::string& texture, std::string_view kind) {
    warn(fmt::format("{} is left out; {} are not supported", texture, kind));
  }

  /// A color multiplies its map. Maya writes 0 for one that a map replaces.
  SceneColor factor(std::string_view keyword, const float* rgb, const std::string& map) {
    const float usual = map.empty() ? 0 : 1;
    const bool is_left_out = rgb[0] < 0;
    const bool hides_map = !map.empty() && rgb[0] == 0 && rgb[1] == 0 && rgb[2] == 0;
    if (hides_map) {
      warn(fmt::format(
          "{0} 0 would hide map_{0}, so it is taken for {0} 1; write that, or remove the map",
          keyword));
    }
    return {is_left_out || hides_map ? LinearRgba{usual, usual, usual}
                                     : LinearRgba{rgb[0], rgb[1], rgb[2]}};
  }

  /// MeshLab writes Ks 1 and Ns 0 for a mesh that has no material. That highlight would be white
  /// at every angle.
  void drop_placeholder_highlight() {
    if (material_.model != ShadingModel::blinn_phong || material_.shininess != 0 ||
        material_.specular.linear != LinearRgba{1, 1, 1} || !mtl_.specular_texname.empty()) {
      return;
    }
    warn(
        "Ks 1 with Ns 0 would turn the whole surface white, so it is drawn matte; for a highlight, "
        "raise Ns");
    material_.specular = {};
    material_.model = ShadingModel::lambert;
  }

  float opacity() {
    if (const std::optional<float> tr = lone_tr(mtl_); tr && tr_is_opacity_) {
      warn(
          fmt::format("Tr {0} is taken for opacity, as MeshLab writes it, since the file's Tr 1 "
                      "would be invisible; write d {0} to say so",
                      *tr));
      return *tr;
    }
    if (mtl_.dissolve > 0) return std::min(mtl_.dissolve, 1.0F);
    if (mtl_.alpha_texname.empty()) {
      warn("it is fully transparent, so its faces cannot be seen; d 1 makes it opaque");
      return 0;
    }
    warn("d 0 would hide map_d, so it is taken for d 1; write that, or remove the map");
    return 1;
  }

  std::optional<TextureBinding> binding(const std::string& name,
                                        const tinyobj::texture_option_t& options) {
    if (name.empty()) return std::nullopt;
    const fs::path path = find_file(file_.parent_path(), name);
    if (!is_file(path)) {
      throw Error(file_.string(), place(),
                  with_encoding_note(
                      fmt::format("the image {} is missing; put it there or correct the name",
                                  path.string()),
                      file_));
    }
    const std::shared_ptr<const DecodedImage> decoded = assets_.image(path);
    if (!decoded->warning.empty()) warn(name + ": " + decoded->warning);
    TextureBinding result;
    set_images(result.texture, decoded);
    if (options.clamp) result.texture.sampler.wrap = {Wrap::clamp, Wrap::clamp};
    // The options are for v running up, and the mesh's v runs down.
    const glm::dvec2 scale(options.scale[0], options.scale[1]);
    const glm::dvec2 offset(options.origin_offset[0], options.origin_offset[1]);
    result.uv_transform = {{scale.x, 0}, {0, scale.y}, {offset.x, 1 - offset.y - scale.y}};
    return result;
  }

  void convert_opacity() {
    material_.color.linear.a = opacity();
    std::optional<TextureBinding> alpha = binding(mtl_.alpha_texname, mtl_.alpha_texopt);
    if (!alpha && material_.color.linear.a == 1) return;
    material_.alpha_mode = AlphaMode::blend;
    material_.depth_write = false;
    if (!alpha) return;
    // The color texture's own alpha multiplies already, and must not count twice.
    if (mtl_.alpha_texname == mtl_.diffuse_texname) return;
    if (Texture& texture = alpha->texture; alpha_varies(*texture.image)) {
      texture.image = std::make_shared<const Image>(with_alpha_in_red(*texture.image));
      for (auto& level : texture.mips)
        level = std::make_shared<const Image>(with_alpha_in_red(*level));
    }
    material_.texture(TextureRole::alpha) = std::move(alpha);
  }

  /// `bump` once meant a height map, but most exporters now put a normal map there.
  void convert_normal_map() {
    const bool is_bump = mtl_.normal_texname.empty();
    const std::string& name = is_bump ? mtl_.bump_texname : mtl_.normal_texname;
    const tinyobj::texture_option_t& options = is_bump ? mtl_.bump_texopt : mtl_.normal_texopt;
    std::optional<TextureBinding> normal = binding(name, options);
    if (!normal) return;
    if (is_bump && is_gray(*normal->texture.image)) return warn_left_out(name, "height maps");
    material_.texture(TextureRole::normal) = std::move(normal);
    material_.normal_scale = options.bump_multiplier;
  }

  const fs::path& file_;
  const tinyobj::material_t& mtl_;
  bool tr_is_opacity_;
  AssetCache& assets_;
  std::vector<std::string>& warnings_;
  Material material_;
};

}  // namespace

std::vector<Material> read_materials(const fs::path& obj_path, const Geometry& geometry,
                                     AssetCache& assets, std::vector<std::string>& warnings) {
  const std::size_t warnings_before = warnings.size();
  const std::map<std::string, Definition> definitions =
      read_libraries(obj_path, geometry, warnings);
  const bool library_missing = warnings.size() > warnings_before;
  std::vector<bool> used(geometry.material_names.size());
  for (const Element& element : geometry.elements) used[element.material] = true;

  Material plain;
  if (geometry.colors.empty()) plain.color = {{0.6F, 0.6F, 0.6F}};
  std::vector<Material> materials(used.size(), plain);
  for (std::size_t i = 0; i < materials.size(); ++i) {
    const std::string& name = geometry.material_names[i];
    if (used[i] && !name.empty()) {
      if (const auto found = definitions.find(name); found != definitions.end()) {
        materials[i] = Converter(found->second, assets, warnings).convert();
      } else if (!library_missing) {
        warnings.push_back(fmt::format("{}: usemtl: no MTL file defines \"{}\"; it is drawn gray",
                                       obj_path.string(), name));
      }
    }
    materials[i].name = name;
    materials[i].cull = Cull::none;  // OBJ does not say which side of a face shows.
  }
  return materials;
}

}  // namespace graycard::obj
