// The section `textures`, and the limit on a scene's images.
#include <fmt/core.h>

#include <algorithm>

#include "color/pixel_format.h"
#include "core/execution.h"
#include "core/limits.h"
#include "load/json/pipeline_keys.h"
#include "load/json/sections.h"

namespace graycard {
namespace {

void read_sampler(const JsonValue& json, Sampler& sampler) {
  read_filtering(json, sampler);
  const JsonValue wrap = json["wrap"];
  if (wrap.is_array()) wrap.size(2, 2);
  for (int axis = 0; axis < 2; ++axis) {
    (wrap.is_array() ? wrap.at(axis) : wrap)
        .read_choice(sampler.wrap[axis],
                     {{"repeat", Wrap::repeat}, {"clamp", Wrap::clamp}, {"mirror", Wrap::mirror}});
  }
}

Image read_pixels(const JsonValue& json) {
  const std::vector<JsonValue> rows = json.items(1, limits::max_image_side);
  const std::size_t width = rows.front().size(1, limits::max_image_side);
  for (const JsonValue& row : rows) {
    if (row.size() != width) row.reject(fmt::format("{} pixels, as in the first row", width));
  }
  Image image(static_cast<int>(width), static_cast<int>(rows.size()), PixelFormat::rgba8,
              Curve::srgb());
  auto code = image.bytes().begin();
  for (const JsonValue& row : rows) {
    for (const JsonValue& pixel : row.items()) {
      const std::size_t channels = pixel.size(3, 4);
      for (std::size_t i = 0; i < 4; ++i) {
        *code++ = i < channels ? pixel.at(i).integer({0, 255}) : 255;
      }
    }
  }
  return image;
}

void add_mip(Texture& texture, const JsonValue& key, std::shared_ptr<const Image> level) {
  const Image& above = texture.mips.empty() ? *texture.image : *texture.mips.back();
  const std::size_t number = texture.mips.size() + 1;
  if (above.width() == 1 && above.height() == 1) {
    key.fail(fmt::format("level {} is already 1x1; list at most {} files", number - 1, number - 1));
  }
  const int width = std::max(above.width() / 2, 1);
  const int height = std::max(above.height() / 2, 1);
  if (level->width() != width || level->height() != height) {
    key.fail(fmt::format("this image is {}x{}; level {} must be {}x{}", level->width(),
                         level->height(), number, width, height));
  }
  if (level->format() != above.format()) {
    key.fail(fmt::format("this image is {}; every level must be {}, as the texture is",
                         name_of(level->format()), name_of(above.format())));
  }
  texture.mips.push_back(std::move(level));
}

/// Every key but those that give images.
void read_sampling(const JsonValue& json, Texture& texture) {
  json.check_keys({"file", "layer", "pixels", "color_space", "mag_filter", "min_filter",
                   "mip_filter", "mips", "wrap", "lod_bias", "anisotropy"});
  if (!json["file"]) json.refuse_keys({"layer"}, "a texture without a file");
  read_sampler(json, texture.sampler);
  if (json["color_space"]) texture.color_space = curve_of(json["color_space"], "linear");
}

/// Without the images of its files.
Texture read_texture(const JsonValue& json, SceneLoad& load) {
  Texture texture;
  read_sampling(json, texture);
  if (json["file"]) {
    json.refuse_keys({"pixels"}, "a texture that has a file");
  } else if (json["pixels"]) {
    texture.image = std::make_shared<const Image>(read_pixels(json["pixels"]));
    load.count_texture_bytes(json["pixels"], texture.image->bytes().size());
  } else {
    json.fail(R"(the texture has no image; give it "file" or "pixels")");
  }
  return texture;
}

std::string layer_name(const ImageKeys& keys) {
  if (!keys.layer || !*keys.layer) return "";
  return keys.layer->is_number() ? std::to_string(keys.layer->integer({0})) : keys.layer->string();
}

bool has_only_red_and_green(const Image& image) {
  const std::span<const std::uint8_t> bytes = image.bytes();
  const std::size_t size = bytes_per_pixel(image.format()) / 4;
  for (std::size_t blue = 2 * size; blue < bytes.size(); blue += 4 * size) {
    if (std::any_of(&bytes[blue], &bytes[blue + size], [](int byte) { return byte != 0; }))
      return false;
  }
  return true;
}

}  // namespace

void SceneLoad::count_texture_bytes(const JsonValue& cause, std::uint64_t bytes) {
  texture_bytes += bytes;
  if (texture_bytes > limits::max_texture_bytes) {
    cause.fail(fmt::format(
        "the scene's images take more than the limit of {} MiB; use fewer or smaller ones",
        limits::max_texture_bytes >> 20));
  }
}

std::vector<std::shared_ptr<const DecodedImage>> SceneLoad::images(
    const std::vector<ImageKeys>& keys) {
  std::vector<ImageKey> sources;
  for (const ImageKeys& each : keys) {
    const ImageKey& source = sources.emplace_back(each.file.path(), layer_name(each));
    if (!counted_images.insert(source).second) continue;
    count_texture_bytes(each.file, blaming(each.file, [&] {
                          return assets.image_bytes(source.first, source.second);
                        }));
  }
  std::vector<std::shared_ptr<const DecodedImage>> result(keys.size());
  parallel_for_each(keys.size(), [&](std::size_t i) {
    result[i] =
        blaming(keys[i].file, [&] { return assets.image(sources[i].first, sources[i].second); });
  });
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!result[i]->warning.empty())
      scene.warnings.push_back(keys[i].file.message(result[i]->warning));
  }
  return result;
}

Definitions<TextureDefinition> read_textures(const Members& entries, SceneLoad& load) {
  Definitions<TextureDefinition> textures;
  std::vector<ImageKeys> files;
  for (const auto& [name, entry] : entries) {
    textures.emplace(name, TextureDefinition{read_texture(entry, load), entry, nullptr});
    if (entry["file"]) files.push_back({entry["file"], entry["layer"]});
    for (const JsonValue& mip : entry["mips"].items()) files.push_back({mip});
  }

  // Members and definitions are both sorted by name, so the images come up in the same order.
  const std::vector<std::shared_ptr<const DecodedImage>> images = load.images(files);
  auto next = images.begin();
  for (auto& [name, definition] : textures) {
    if (definition.json["file"]) {
      definition.file = *next++;
      set_images(definition.texture, definition.file);
    }
    if (definition.json["mips"]) definition.texture.mips.clear();
    for (const JsonValue& mip : definition.json["mips"].items()) {
      add_mip(definition.texture, mip, {*next, &(*next)->image});
      ++next;
    }
  }
  return textures;
}

void warn_of_two_channel_normals(SceneData& scene) {
  std::set<const Image*> seen;
  for (const Material& material : scene.materials) {
    const std::optional<TextureBinding>& map = material.texture(TextureRole::normal);
    if (!map || !seen.insert(map->texture.image.get()).second) continue;
    if (!has_only_red_and_green(*map->texture.image)) continue;
    scene.warnings.push_back(fmt::format(
        "{}: the normal map of the material \"{}\" has no blue, as in BC5, and z is not derived "
        "from x and y; use a map with three channels",
        scene.file, material.name));
  }
}

void change_textures(const JsonValue& json, const std::vector<Texture*>& textures,
                     SceneLoad& load) {
  std::optional<Texture> replacement;
  if (json["file"] || json["pixels"])
    replacement = read_textures({{"", json}}, load).at("").texture;
  std::vector<ImageKeys> mips;
  if (!replacement) {
    for (const JsonValue& mip : json["mips"].items()) mips.push_back({mip});
  }
  const std::vector<std::shared_ptr<const DecodedImage>> levels = load.images(mips);
  for (Texture* texture : textures) {
    read_sampling(json, *texture);
    if (replacement) {
      texture->image = replacement->image;
      texture->mips = replacement->mips;
    } else if (json["mips"]) {
      texture->mips.clear();
      for (std::size_t i = 0; i < mips.size(); ++i) {
        add_mip(*texture, mips[i].file, {levels[i], &levels[i]->image});
      }
    }
  }
}

}  // namespace graycard
