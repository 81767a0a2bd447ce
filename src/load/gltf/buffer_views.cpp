#include "load/gltf/buffer_views.h"

#include <fmt/core.h>

#include "core/text.h"
#include "load/gltf/meshopt.h"
#include "load/gltf/uri.h"

namespace graycard::gltf {

std::span<const std::uint8_t> BufferViews::read_uri(int buffer) {
  auto source = resolve_uri(document_, document_.buffers()[buffer].uri.value_or(""),
                            place_of("buffers", buffer));
  const auto* path = std::get_if<std::filesystem::path>(&source);
  if (!path) return embedded_[buffer] = std::get<Bytes>(std::move(source));
  const std::filesystem::path identity = identity_of(*path);
  if (!files_.contains(identity)) {
    budget_.earn(files_.emplace(identity, read_file(*path)).first->second.size());
  }
  return files_[identity];
}

std::span<const std::uint8_t> BufferViews::buffer(int index) {
  const Resource& resource = document_.buffers()[index];
  const std::string place = place_of("buffers", index);
  std::span<const std::uint8_t> data;
  if (resource.uri) {
    if (!buffers_.contains(index)) buffers_.emplace(index, read_uri(index));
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

Bytes BufferViews::decompress(int view, const std::string& extension) {
  const tinygltf::BufferView& entry = document_.model().bufferViews[view];
  const auto integer = [&](const char* name) -> std::size_t {
    const tinygltf::Value* value = find_member(entry.extensions, extension, name);
    return value ? value->GetNumberAsInt() : 0;
  };
  const auto word = [&](const char* name) {
    const tinygltf::Value* value = find_member(entry.extensions, extension, name);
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
  budget_.decode(entry.byteLength / 4, place);
  return decode_meshopt(data, layout, document_, place);
}

std::span<const std::uint8_t> BufferViews::bytes(int view) {
  const tinygltf::BufferView& entry = document_.model().bufferViews[view];
  for (const char* extension : {"KHR_meshopt_compression", "EXT_meshopt_compression"}) {
    if (!entry.extensions.contains(extension)) continue;
    if (!decompressed_.contains(view)) decompressed_.emplace(view, decompress(view, extension));
    return decompressed_[view];
  }
  return slice(entry.buffer, entry.byteOffset, entry.byteLength, place_of("bufferViews", view));
}

}  // namespace graycard::gltf
