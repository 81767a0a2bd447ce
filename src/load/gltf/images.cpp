#include "load/gltf/images.h"

#include <fmt/core.h>

#include "core/execution.h"
#include "core/limits.h"
#include "load/gltf/uri.h"

namespace graycard::gltf {
namespace {

/// One image, in a file of its own or inside the model.
struct Source {
  int index = 0;
  std::string name;  ///< For messages.
  std::filesystem::path file;
  Bytes owned;
  std::span<const std::uint8_t> viewed;

  std::span<const std::uint8_t> embedded() const { return owned.empty() ? viewed : owned; }
};

Source find_source(const Document& document, BufferViews& views, int index) {
  const Resource& image = document.images()[index];
  const std::string place = place_of("images", index);
  Source source = {index, fmt::format("{}: {}", document.path().string(), place)};
  if (image.buffer_view >= 0) {
    source.viewed = views.bytes(image.buffer_view);
    return source;
  }
  if (!image.uri)
    document.fail(place, "the image is missing; it needs a \"uri\" or a \"bufferView\"");
  auto target = resolve_uri(document, *image.uri, place);
  if (auto* bytes = std::get_if<Bytes>(&target)) {
    source.owned = std::move(*bytes);
  } else {
    source.file = std::get<std::filesystem::path>(target);
  }
  return source;
}

void check_memory(const Document& document, const std::vector<Source>& sources,
                  AssetCache& assets) {
  std::set<std::filesystem::path> files;
  std::uint64_t total = 0;
  for (const Source& source : sources) {
    if (source.file.empty()) {
      total += decoded_bytes(source.embedded(), source.name);
    } else if (files.insert(source.file).second) {
      total += assets.image_bytes(source.file);
    }
    if (total > limits::max_texture_bytes) {
      document.fail(
          place_of("images", source.index),
          fmt::format("decoded, the images are past the limit of {} MiB; use smaller ones",
                      limits::max_texture_bytes >> 20));
    }
  }
}

}  // namespace

std::map<int, std::shared_ptr<const DecodedImage>> load_images(const Document& document,
                                                               BufferViews& views,
                                                               const std::set<int>& wanted,
                                                               AssetCache& assets) {
  std::vector<Source> sources;
  std::map<int, std::shared_ptr<const DecodedImage>> images;
  // Images that are the same bytes of a buffer are decoded once, as those in one file are.
  std::map<std::pair<const std::uint8_t*, std::size_t>, int> first_with_bytes;
  std::map<int, int> repeats;
  for (const int index : wanted) {
    Source source = find_source(document, views, index);
    images[index] = nullptr;
    const int first =
        first_with_bytes.try_emplace({source.viewed.data(), source.viewed.size()}, index)
            .first->second;
    if (first != index && !source.viewed.empty()) {
      repeats[index] = first;
    } else {
      sources.push_back(std::move(source));
    }
  }
  check_memory(document, sources, assets);
  parallel_for_each(sources.size(), [&](std::size_t i) {
    const Source& source = sources[i];
    images.at(source.index) =
        source.file.empty()
            ? std::make_shared<const DecodedImage>(decode_image(source.embedded(), source.name))
            : assets.image(source.file);
  });
  for (const auto& [index, first] : repeats) images[index] = images[first];
  return images;
}

}  // namespace graycard::gltf
