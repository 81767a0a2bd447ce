#include "load/gltf/accessors.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <limits>

#include "core/limits.h"

namespace graycard::gltf {

/// Checked to lie inside their buffer view.
struct Accessors::Elements {
  const std::uint8_t* first = nullptr;
  std::size_t stride = 0;
};

namespace {

/// One attribute of the largest mesh. An accessor without a view costs its file no bytes.
constexpr std::uint64_t max_components = 4 * limits::max_mesh_vertices;

template <typename Stored, typename Value>
void convert_from(const std::uint8_t* from, std::size_t stride, int width, bool normalized,
                  std::span<Value> to) {
  for (std::size_t element = 0; element < to.size() / width; ++element) {
    for (int component = 0; component < width; ++component) {
      Stored stored;
      std::memcpy(&stored, from + element * stride + component * sizeof stored, sizeof stored);
      Value& value = to[element * width + component];
      value = static_cast<Value>(+stored);
      if constexpr (std::is_integral_v<Stored> && std::is_floating_point_v<Value>) {
        constexpr auto one = static_cast<Value>(std::numeric_limits<Stored>::max());
        if (normalized) value = std::max(value / one, Value{-1});
      }
    }
  }
}

template <typename Value>
auto* converter_for(int component_type) {
  switch (component_type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
      return convert_from<std::int8_t, Value>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
      return convert_from<std::uint8_t, Value>;
    case TINYGLTF_COMPONENT_TYPE_SHORT:
      return convert_from<std::int16_t, Value>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
      return convert_from<std::uint16_t, Value>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
      return convert_from<std::uint32_t, Value>;
    default:
      return convert_from<float, Value>;
  }
}

}  // namespace

std::size_t element_size(const tinygltf::Accessor& accessor) {
  return tinygltf::GetComponentSizeInBytes(accessor.componentType) *
         tinygltf::GetNumComponentsInType(accessor.type);
}

std::size_t Accessors::count(int accessor) const {
  const tinygltf::Accessor& entry = document_.model().accessors[accessor];
  const auto provided = provided_.find(accessor);
  return provided == provided_.end() ? entry.count : provided->second.size() / element_size(entry);
}

int Accessors::width(int accessor) const {
  return tinygltf::GetNumComponentsInType(document_.model().accessors[accessor].type);
}

void Accessors::provide(int accessor, Bytes elements) { provided_[accessor] = std::move(elements); }

Accessors::Elements Accessors::locate(int view, std::size_t offset, std::size_t count,
                                      std::size_t size, const std::string& place) {
  const std::span<const std::uint8_t> bytes = views_.bytes(view);
  const std::size_t given_stride = document_.model().bufferViews[view].byteStride;
  const std::size_t stride = given_stride != 0 ? given_stride : size;
  if (stride < size) {
    document_.fail(place, fmt::format("its elements have {} bytes, more than the stride of {} in "
                                      "buffer view {}; export the file again",
                                      size, stride, view));
  }
  const std::size_t end = count == 0 ? offset : offset + (count - 1) * stride + size;
  if (end > bytes.size()) {
    document_.fail(place, fmt::format("its {} elements are out of range: they end at byte {}, and "
                                      "buffer view {} has {}; export the file again",
                                      count, end, view, bytes.size()));
  }
  return {bytes.data() + offset, stride};
}

const Accessors::Replacements& Accessors::replacements(int accessor) {
  if (const auto known = replacements_.find(accessor); known != replacements_.end()) {
    return known->second;
  }
  const auto& sparse = document_.model().accessors[accessor].sparse;
  const std::string place = place_of("accessors", accessor) + "/sparse/indices";
  const Elements stored =
      locate(sparse.indices.bufferView, sparse.indices.byteOffset, sparse.count,
             tinygltf::GetComponentSizeInBytes(sparse.indices.componentType), place);
  budget_.decode(std::uint64_t{2} * sparse.count, place);
  std::vector<std::uint32_t> indices(sparse.count);
  converter_for<std::uint32_t>(sparse.indices.componentType)(stored.first, stored.stride, 1, false,
                                                             indices);
  Replacements result(indices.size());
  for (std::uint32_t i = 0; i < indices.size(); ++i) result[i] = {indices[i], i};
  if (!std::is_sorted(result.begin(), result.end())) std::sort(result.begin(), result.end());
  return replacements_[accessor] = std::move(result);
}

template <typename Value>
void Accessors::apply_sparse(int accessor, Selection selection, std::vector<Value>& values) {
  const tinygltf::Accessor& entry = document_.model().accessors[accessor];
  const auto& sparse = entry.sparse;
  const std::string place = place_of("accessors", accessor) + "/sparse";
  const Replacements& replaced = replacements(accessor);
  const Elements stored = locate(sparse.values.bufferView, sparse.values.byteOffset, sparse.count,
                                 element_size(entry), place + "/values");
  if (!replaced.empty() && replaced.back().first >= count(accessor)) {
    document_.fail(place, fmt::format("index {} is out of range; the accessor has {} elements",
                                      replaced.back().first, count(accessor)));
  }
  const int components = width(accessor);
  const auto replace = [&](std::size_t element, std::size_t position) {
    converter_for<Value>(entry.componentType)(
        stored.first + position * stored.stride, 0, components, entry.normalized,
        std::span(values).subspan(element * components, components));
  };
  if (!selection) {
    budget_.decode(replaced.size(), place);
    for (const auto& [element, position] : replaced) replace(element, position);
    return;
  }
  for (std::size_t i = 0; i < selection->size(); ++i) {
    const std::uint32_t element = (*selection)[i];
    const auto after = std::partition_point(
        replaced.begin(), replaced.end(), [&](const auto& each) { return each.first <= element; });
    if (after != replaced.begin() && after[-1].first == element) replace(i, after[-1].second);
  }
}

template <typename Value>
std::vector<Value> Accessors::read(int accessor, int expected_width, Selection selection) {
  const tinygltf::Accessor& entry = document_.model().accessors[accessor];
  const std::string place = place_of("accessors", accessor);
  // MAT2 and MAT3 pad their columns, but nothing that is drawn can have those types.
  if (width(accessor) != expected_width || entry.type == TINYGLTF_TYPE_MAT2) {
    document_.fail(place + "/type",
                   fmt::format("the type does not suit its use, which needs {}",
                               expected_width == 1    ? "SCALAR"
                               : expected_width == 16 ? "MAT4"
                                                      : fmt::format("VEC{}", expected_width)));
  }
  const std::size_t elements = count(accessor);
  Elements stored;
  if (const auto provided = provided_.find(accessor); provided != provided_.end()) {
    stored = {provided->second.data(), element_size(entry)};
  } else if (entry.bufferView >= 0) {
    stored = locate(entry.bufferView, entry.byteOffset, elements, element_size(entry), place);
  }
  if (elements * expected_width > max_components) {
    document_.fail(place, fmt::format("{} numbers are past the limit of {}; split the model",
                                      elements * expected_width, max_components));
  }

  const std::size_t numbers = (selection ? selection->size() : elements) * expected_width;
  budget_.decode(numbers, place);
  std::vector<Value> values(numbers);
  auto* convert = converter_for<Value>(entry.componentType);
  if (stored.first && !selection) {
    convert(stored.first, stored.stride, expected_width, entry.normalized, values);
  } else if (stored.first) {
    for (std::size_t i = 0; i < selection->size(); ++i) {
      convert(stored.first + (*selection)[i] * stored.stride, 0, expected_width, entry.normalized,
              std::span(values).subspan(i * expected_width, expected_width));
    }
  }
  if (entry.sparse.isSparse) apply_sparse(accessor, selection, values);
  return values;
}

std::vector<float> Accessors::floats(int accessor, int expected_width, Selection selection) {
  return read<float>(accessor, expected_width, selection);
}

std::vector<std::uint32_t> Accessors::integers(int accessor, int expected_width,
                                               Selection selection) {
  const int type = document_.model().accessors[accessor].componentType;
  if (type != TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE &&
      type != TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT &&
      type != TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT) {
    document_.fail(place_of("accessors", accessor) + "/componentType",
                   "indices and joints must be unsigned integers: 5121, 5123 or 5125");
  }
  return read<std::uint32_t>(accessor, expected_width, selection);
}

}  // namespace graycard::gltf
