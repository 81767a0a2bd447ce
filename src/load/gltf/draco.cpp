// KHR_draco_mesh_compression.
#include "load/gltf/draco.h"

#include <draco/compression/decode.h>
#include <fmt/core.h>

#include <array>
#include <cstring>
#include <stdexcept>

#include "core/limits.h"

namespace graycard::gltf {
namespace {

constexpr const char* extension = "KHR_draco_mesh_compression";

/// Null when the data is corrupt.
std::unique_ptr<draco::Mesh> decode_mesh(std::span<const std::uint8_t> data) {
  draco::DecoderBuffer buffer;
  buffer.Init(reinterpret_cast<const char*>(data.data()), data.size());
  try {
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

std::optional<std::vector<std::uint32_t>> decode_draco(const tinygltf::Primitive& primitive,
                                                       const Document& document, BufferViews& views,
                                                       Accessors& accessors,
                                                       const std::string& place) {
  const tinygltf::Value* view = find_member(primitive.extensions, extension, "bufferView");
  if (!view) return std::nullopt;
  const std::unique_ptr<draco::Mesh> mesh = decode_mesh(views.bytes(view->GetNumberAsInt()));
  if (!mesh || mesh->num_points() > limits::max_mesh_vertices) {
    document.fail(place, "the Draco data is truncated or corrupt; compress the model again");
  }

  const tinygltf::Value* ids = find_member(primitive.extensions, extension, "attributes");
  for (const auto& [name, accessor] : primitive.attributes) {
    if (!ids || !ids->Has(name)) continue;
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
