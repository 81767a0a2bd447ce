#include "load/asset_cache.h"

#include <cmath>
#include <cstring>
#include <span>

#include "core/files.h"
#include "core/text.h"
#include "load/gltf/gltf_model.h"
#include "load/model.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;

std::uint64_t bytes_of(const Mesh& mesh) {
  const auto total = [](const auto&... arrays) { return (std::span(arrays).size_bytes() + ...); };
  return total(mesh.positions, mesh.normals, mesh.tangents, mesh.uvs[0], mesh.uvs[1], mesh.colors,
               mesh.indices);
}

/// The filters cannot weight such texels, so texture/texel_store.h replaces them.
void warn_unless_finite(DecodedImage& decoded) {
  if (decoded.image.format() != PixelFormat::rgba32f) return;
  const std::span<const std::uint8_t> bytes = decoded.image.bytes();
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(float)) {
    float value = 0;
    std::memcpy(&value, &bytes[at], sizeof value);
    if (std::isfinite(value)) continue;
    decoded.warn(
        "the image has values that are not finite; NaN is read as 0, and infinity as a large "
        "number");
    return;
  }
}

}  // namespace

void set_images(Texture& texture, const std::shared_ptr<const DecodedImage>& file) {
  texture.image = {file, &file->image};
  texture.coding = file->coding;
  texture.mips.clear();
  for (const Image& level : file->mips) texture.mips.emplace_back(file, &level);
}

std::shared_ptr<const DecodedImage> AssetCache::image(const fs::path& path,
                                                      const std::string& layer) {
  std::shared_ptr<const DecodedImage> result = images_.get({identity_of(path), layer}, [&] {
    DecodedImage decoded = decode_image(read_file(path), path.string(), {layer});
    warn_unless_finite(decoded);
    bytes_held_ += decoded.image.bytes().size();
    for (const Image& level : decoded.mips) bytes_held_ += level.bytes().size();
    return decoded;
  });
  const std::lock_guard lock(mutex_);
  image_files_.try_emplace(&result->image, path);
  return result;
}

fs::path AssetCache::file_of(const Image& image) const {
  const std::lock_guard lock(mutex_);
  const auto found = image_files_.find(&image);
  return found == image_files_.end() ? fs::path() : found->second;
}

std::uint64_t AssetCache::image_bytes(const fs::path& path, const std::string& layer) {
  return *image_bytes_.get({identity_of(path), layer},
                           [&] { return decoded_bytes(read_file(path), path.string(), {layer}); });
}

std::shared_ptr<const Mesh> AssetCache::obj_mesh(const fs::path& path) {
  return meshes_.get(identity_of(path), [&] {
    Mesh mesh = load_obj_mesh(path);
    bytes_held_ += bytes_of(mesh);
    return mesh;
  });
}

std::shared_ptr<const gltf::Reader> AssetCache::gltf_reader(const fs::path& path) {
  return gltf_readers_.get(identity_of(path), [&] { return gltf::Reader(path); });
}

std::shared_ptr<const Model> AssetCache::model(const fs::path& path, const Pose& pose) {
  const Pose needed = {pose.animation, is_animated(path, *this) ? pose.time : std::nullopt};
  return models_.get({identity_of(path), needed.animation, needed.time}, [&] {
    Model loaded = load_model(path, needed, *this);
    count_bytes(loaded);
    return loaded;
  });
}

void AssetCache::count_bytes(const Model& model) {
  const std::lock_guard lock(mutex_);
  for (const std::vector<Object>* objects : {&model.parts, &model.extents}) {
    bytes_held_ += std::span(*objects).size_bytes();
    for (const Object& object : *objects) {
      if (counted_.insert(object.mesh.get()).second) bytes_held_ += bytes_of(*object.mesh);
    }
  }
  for (const Material& material : model.materials) {
    for (const std::optional<TextureBinding>& binding : material.textures) {
      const Image* image = binding ? binding->texture.image.get() : nullptr;
      if (image == nullptr || image_files_.contains(image)) continue;
      if (counted_.insert(image).second) bytes_held_ += image->bytes().size();
    }
  }
}

}  // namespace graycard
