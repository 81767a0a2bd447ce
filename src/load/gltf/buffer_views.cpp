#include "load/gltf/buffer_views.h"

#include <fmt/core.h>

#include "load/gltf/meshopt.h"
#include "load/gltf/uri.h"

namespace graycard::gltf {
namespace {

constexpr const char* meshopt = "EXT_meshopt_compression";

Bytes read_uri(const Document& document, const std::string& uri, const std::string& place) {
  auto source = resolve_uri(document, uri, place);
  if (const auto* path = std::get_if<std::filesystem::path>(&source)) return read_file(*path);
  return std::get<Bytes>(std::move(source));
}

}  // namespace

std::span<const std::uint8_t> BufferViews::buffer(int index) {
  const Resource& resource = document_.buffers()[index];
  const std::string place = place_of("buffers", index);
  std::span<const std::uint8_t> data;
  if (resource.uri) {
    if (!buffers_.contains(index)) buffers_[index] = read_uri(document_, *resource.uri, place);
    data = buffers_[index];
  } else if (const auto chunk = document_.binary_chunk(); chunk && index == 0) {
    data = *chunk;
  } else {
    document_.fail(place,
                   "the buffer has no data; it needs a \"uri\", or to be the first buffer "
                   "of a GLB file with a binary chunk");
  }
  if (data.size() < resource.byte_length) {
    document_.fail(place,
                   fmt::format("the buffer \"{:.40}\" is truncated: it has {} of its {} "
                               "bytes; copy or export it again",
                               resource.uri.value_or("BIN"), data.size(), resource.byte_length));
  }
  return data.first(resource.byte_length);
}

std::span<const std::uint8_t> BufferViews::slice(int index, std::size_t offset, std::size_t length,
                                                 const std::string& place) {
  const std::span<const std::uint8_t> data = buffer(index);
  if (offset + length > data.size()) {
    document_.fail(place, fmt::format("the view is out of range: it ends at byte {}, and buffer {} "
                                      "has {}; export the file again",
                                      offset + length, index, data.size()));
  }
  return data.subspan(offset, length);
}

Bytes BufferViews::decompress(int view) {
  const tinygltf::BufferView& entry = document_.model().bufferViews[view];
  const auto integer = [&](const char* name) -> std::size_t {
    const tinygltf::Value* value = find_member(entry.extensions, meshopt, name);
    return value ? value->GetNumberAsInt() : 0;
  };
  const auto word = [&](const char* name) {
    const tinygltf::Value* value = find_member(entry.extensions, meshopt, name);
    return value ? value->Get<std::string>() : "NONE";
  };
  const MeshoptLayout layout = {integer("count"), integer("byteStride"), word("mode"),
                                word("filter")};
  const std::string place = place_of("bufferViews", view);
  if (layout.count * layout.stride != entry.byteLength) {
    document_.fail(place, fmt::format("{} elements of {} bytes are not the view's {} bytes; "
                                      "compress the model again",
                                      layout.count, layout.stride, entry.byteLength));
  }
  const auto data = slice(static_cast<int>(integer("buffer")), integer("byteOffset"),
                          integer("byteLength"), place);
  return decode_meshopt(data, layout, document_, place);
}

std::span<const std::uint8_t> BufferViews::bytes(int view) {
  const tinygltf::BufferView& entry = document_.model().bufferViews[view];
  if (!entry.extensions.contains(meshopt)) {
    return slice(entry.buffer, entry.byteOffset, entry.byteLength, place_of("bufferViews", view));
  }
  if (!decompressed_.contains(view)) decompressed_[view] = decompress(view);
  return decompressed_[view];
}

}  // namespace graycard::gltf
