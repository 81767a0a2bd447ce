// KHR_draco_mesh_compression.
#include "load/gltf/draco.h"

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>
#include <fmt/core.h>

#include <array>
#include <cstring>
#include <stdexcept>

#include "core/limits.h"

namespace graycard::gltf {
namespace {

constexpr const char* extension = "KHR_draco_mesh_compression";

/// The faces and vertices that a stream declares, for which the decoder takes memory unseen.
std::optional<std::uint64_t> declared_elements(draco::DecoderBuffer buffer) {
  draco::DracoHeader header{};
  if (!draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok()) return std::nullopt;
  const int version = header.version_major * 100 + header.version_minor;
  draco::GeometryMetadata metadata;
  if (version >= 103 && (header.flags & METADATA_FLAG_MASK) != 0 &&
      !draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata)) {
    return std::nullopt;
  }
  const bool is_edgebreaker = header.encoder_method == draco::MESH_EDGEBREAKER_ENCODING;
  if (std::uint8_t traversal = 0; is_edgebreaker && !buffer.Decode(&traversal)) return std::nullopt;
  // Older edgebreaker streams also count the vertices that their splits add.
  const int counts = is_edgebreaker && version < 202 ? 3 : 2;
  const bool are_varints = version >= (is_edgebreaker ? 200 : 202);
  std::uint64_t sum = 0;
  for (int i = 0; i < counts; ++i) {
    std::uint32_t count = 0;
    if (!(are_varints ? draco::DecodeVarint(&count, &buffer) : buffer.Decode(&count))) {
      return std::nullopt;
    }
    sum += count;
  }
  return sum;
}

/// Null when the data is corrupt.
std::unique_ptr<draco::Mesh> decode_mesh(std::span<const std::uint8_t> data, Budget& budget,
                                         const std::string& place) {
  // The decoder's tables take about this many words for a face or a vertex.
  constexpr std::uint64_t numbers_per_element = 12;
  draco::DecoderBuffer buffer;
  buffer.Init(reinterpret_cast<const char*>(data.data()), data.size());
  try {
    const std::optional<std::uint64_t> elements = declared_elements(buffer);
    if (!elements) return nullptr;
    budget.allow_for_draco();
    budget.decode(*elements * numbers_per_element, place);
    auto result = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    return result.ok() ? std::move(result).value() : nullptr;
  } catch (const std::length_error&) {
    return nullptr;
  }
}

/// Every point's value as `Component`s, or nothing when one cannot be had.
template <typename Component>
std::optional<Bytes> values_as(const draco::PointAttribute& attribute, std::uint32_t points) {
  const std::size_t size = attribute.num_components() * sizeof(Component);
  Bytes bytes(points * size);
  std::array<Component, 4> value{};
  for (std::uint32_t point = 0; point < points; ++point) {
    if (!attribute.is_mapping_identity() && point >= attribute.indices_map_size()) return {};
    const draco::AttributeValueIndex index = attribute.mapped_index(draco::PointIndex(point));
    if (index.value() >= attribute.size() || !attribute.ConvertValue(index, value.data()))
      return {};
    std::memcpy(&bytes[point * size], value.data(), size);
  }
  return bytes;
}

std::optional<Bytes> values_for(const tinygltf::Accessor& accessor,
                                const draco::PointAttribute* attribute, std::uint32_t points) {
  const int width = tinygltf::GetNumComponentsInType(accessor.type);
  if (!attribute || attribute->num_components() != width || width > 4) return std::nullopt;
  switch (accessor.componentType) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
      return values_as<std::int8_t>(*attribute, points);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
      return values_as<std::uint8_t>(*attribute, points);
    case TINYGLTF_COMPONENT_TYPE_SHORT:
      return values_as<std::int16_t>(*attribute, points);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
      return values_as<std::uint16_t>(*attribute, points);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
      return values_as<std::uint32_t>(*attribute, points);
    default:
      return values_as<float>(*attribute, points);
  }
}

}  // namespace

std::optional<int> draco_view(const tinygltf::Primitive& primitive) {
  const tinygltf::Value* view = find_member(primitive.extensions, extension, "bufferView");
  return view ? std::optional(view->GetNumberAsInt()) : std::nullopt;
}

std::optional<std::vector<std::uint32_t>> decode_draco(const tinygltf::Primitive& primitive,
                                                       const Document& document, BufferViews& views,
                                                       Accessors& accessors, Budget& budget,
                                                       const std::string& place) {
  const std::optional<int> view = draco_view(primitive);
  if (!view) return std::nullopt;
  const std::unique_ptr<draco::Mesh> mesh = decode_mesh(views.bytes(*view), budget, place);
  if (!mesh || mesh->num_points() > limits::max_mesh_vertices) {
    document.fail(place, "the Draco data is truncated or corrupt; compress the model again");
  }

  const tinygltf::Value* ids = find_member(primitive.extensions, extension, "attributes");
  for (const auto& [name, accessor] : primitive.attributes) {
    if (!ids || !ids->Has(name)) continue;
    budget.decode(std::uint64_t{mesh->num_points()} * accessors.width(accessor), place);
    const auto* attribute = mesh->GetAttributeByUniqueId(ids->Get(name).GetNumberAsInt());
    std::optional<Bytes> values =
        values_for(document.model().accessors[accessor], attribute, mesh->num_points());
    if (!values) {
      document.fail(place, fmt::format("the Draco data has no {} that fits accessor {}; compress "
                                       "the model again",
                                       name, accessor));
    }
    accessors.provide(accessor, std::move(*values));
  }

  std::vector<std::uint32_t> indices;
  indices.reserve(std::size_t{mesh->num_faces()} * 3);
  for (draco::FaceIndex face(0); face < mesh->num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh->face(face)) indices.push_back(point.value());
  }
  return indices;
}

}  // namespace graycard::gltf
