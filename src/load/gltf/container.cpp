// The GLB container: a 12-byte header, then chunks that each start with a length and a type.
#include "load/gltf/container.h"

#include <fmt/core.h>

#include <cstring>

#include "graycard/error.h"

namespace graycard::gltf {
namespace {

constexpr std::uint32_t magic = 0x46546C67;        // "glTF"
constexpr std::uint32_t json_type = 0x4E4F534A;    // "JSON"
constexpr std::uint32_t binary_type = 0x004E4942;  // "BIN\0"
constexpr std::size_t header_size = 12;
constexpr std::size_t chunk_header_size = 8;

std::uint32_t word_at(std::span<const std::uint8_t> bytes, std::size_t offset) {
  std::uint32_t word = 0;
  std::memcpy(&word, &bytes[offset], sizeof word);
  return word;
}

}  // namespace

Chunks split_chunks(std::span<const std::uint8_t> bytes, const std::string& file) {
  if (bytes.size() < sizeof magic || word_at(bytes, 0) != magic) return {bytes, std::nullopt};

  const auto require = [&](const std::string& place, std::size_t needed, std::size_t present) {
    if (needed <= present) return;
    throw Error(
        file, place,
        fmt::format("truncated: it needs {} bytes and has {}; copy or export the file again",
                    needed, present));
  };
  require("GLB header", header_size, bytes.size());
  if (const std::uint32_t version = word_at(bytes, 4); version != 2) {
    throw Error(file, "GLB header",
                fmt::format("version {} is not supported; convert the file to glTF 2.0", version));
  }
  require("GLB header", word_at(bytes, 8), bytes.size());
  bytes = bytes.first(word_at(bytes, 8));

  Chunks chunks;
  std::size_t offset = header_size;
  for (int index = 0; index == 0 || offset + chunk_header_size <= bytes.size(); ++index) {
    const std::string place = fmt::format("GLB chunk {}", index);
    require(place, offset + chunk_header_size, bytes.size());
    const std::uint32_t length = word_at(bytes, offset);
    const std::uint32_t type = word_at(bytes, offset + 4);
    offset += chunk_header_size;
    require(place, length, bytes.size() - offset);
    if (index == 0 && type != json_type) {
      throw Error(file, place, "the first chunk is not JSON; export the file again");
    }
    if (index == 0) chunks.json = bytes.subspan(offset, length);
    if (type == binary_type) {
      chunks.binary = bytes.subspan(offset, length);
      break;
    }
    offset += length;
  }
  return chunks;
}

}  // namespace graycard::gltf
