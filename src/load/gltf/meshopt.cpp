// KHR_meshopt_compression, and EXT_meshopt_compression, which is a part of it. meshoptimizer
// decodes the streams that it knows. The filters are the extension's own formulas, because the
// library's versions round differently on different CPUs.
#include "load/gltf/meshopt.h"

#include <fmt/core.h>
#include <meshoptimizer.h>
#include <glm/vec3.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <numbers>

#include "image/shared_library.h"
#include "load/gltf/meshopt_attributes.h"
#include "scene/vectors.h"

namespace graycard::gltf {
namespace {

/// No stream expands further: the densest spends 2 bits on 256 bytes.
constexpr std::size_t max_expansion = 1024;

template <typename Element, typename Filter>
void filter_each(Bytes& bytes, Filter filter) {
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(Element)) {
    Element element;
    std::memcpy(&element, &bytes[at], sizeof element);
    element = filter(element);
    std::memcpy(&bytes[at], &element, sizeof element);
  }
}

template <typename Integer>
Integer to_snorm(double value) {
  const double scaled = std::clamp(value, -1.0, 1.0) * std::numeric_limits<Integer>::max();
  return static_cast<Integer>(std::round(scaled));
}

template <typename Integer>
std::array<Integer, 4> from_octahedral(std::array<Integer, 4> in) {
  const double one = in[2];
  glm::dvec3 v(in[0] / one, in[1] / one, 0);
  v.z = 1 - std::abs(v.x) - std::abs(v.y);
  const double fold = std::min(v.z, 0.0);
  v.x -= std::copysign(fold, v.x);
  v.y -= std::copysign(fold, v.y);
  v = unit_or_zero(v);
  return {to_snorm<Integer>(v.x), to_snorm<Integer>(v.y), to_snorm<Integer>(v.z), in[3]};
}

/// The three smallest components; the last word holds their scale and which one is left out.
std::array<std::int16_t, 4> from_quaternion(std::array<std::int16_t, 4> in) {
  const glm::dvec3 v = glm::dvec3(in[0], in[1], in[2]) / ((in[3] | 3) * std::numbers::sqrt2);
  const int largest = in[3] & 3;
  std::array<std::int16_t, 4> out{};
  out[largest] = to_snorm<std::int16_t>(std::sqrt(std::max(0.0, 1 - glm::dot(v, v))));
  for (int i = 0; i < 3; ++i) out[(largest + 1 + i) % 4] = to_snorm<std::int16_t>(v[i]);
  return out;
}

/// A signed 8-bit exponent above a signed 24-bit mantissa.
std::int32_t from_exponential(std::int32_t in) {
  return std::bit_cast<std::int32_t>(std::ldexp(static_cast<float>(in << 8 >> 8), in >> 24));
}

/// Luma, two signed chromas, and alpha below a marker bit that gives the precision of all four.
template <typename Code>
std::array<Code, 4> from_ycocg(std::array<Code, 4> in) {
  const int one = (1 << std::bit_width(in[3] | 1U)) - 1;
  const int luma = in[0];
  const int orange = +static_cast<std::make_signed_t<Code>>(in[1]);
  const int green = +static_cast<std::make_signed_t<Code>>(in[2]);
  const int alpha = in[3] & one >> 1;
  const auto widened = [&](int value) {
    const double scale = std::numeric_limits<Code>::max();
    return static_cast<Code>(std::round(std::clamp(value, 0, one) * scale / one));
  };
  return {widened(luma + orange - green), widened(luma + green), widened(luma - orange - green),
          widened(alpha << 1 | (alpha & 1))};
}

/// meshoptimizer asserts these.
bool is_valid(const MeshoptLayout& layout) {
  const std::size_t stride = layout.stride;
  if (layout.mode != "ATTRIBUTES") {
    return (stride == 2 || stride == 4) && layout.filter == "NONE" &&
           (layout.mode == "INDICES" || layout.count % 3 == 0);
  }
  if (layout.filter == "OCTAHEDRAL" || layout.filter == "COLOR") return stride == 4 || stride == 8;
  return layout.filter == "QUATERNION" ? stride == 8 : stride % 4 == 0;
}

void apply_filter(Bytes& bytes, const MeshoptLayout& layout) {
  if (layout.filter == "OCTAHEDRAL" && layout.stride == 4) {
    filter_each<std::array<std::int8_t, 4>>(bytes, from_octahedral<std::int8_t>);
  } else if (layout.filter == "OCTAHEDRAL") {
    filter_each<std::array<std::int16_t, 4>>(bytes, from_octahedral<std::int16_t>);
  } else if (layout.filter == "QUATERNION") {
    filter_each<std::array<std::int16_t, 4>>(bytes, from_quaternion);
  } else if (layout.filter == "EXPONENTIAL") {
    filter_each<std::int32_t>(bytes, from_exponential);
  } else if (layout.filter == "COLOR" && layout.stride == 4) {
    filter_each<std::array<std::uint8_t, 4>>(bytes, from_ycocg<std::uint8_t>);
  } else if (layout.filter == "COLOR") {
    filter_each<std::array<std::uint16_t, 4>>(bytes, from_ycocg<std::uint16_t>);
  }
}

bool decode_stream(std::span<const std::uint8_t> data, const MeshoptLayout& layout,
                   const std::string& file, Bytes& bytes) {
  if (layout.mode == "ATTRIBUTES" && data.front() == meshopt_attributes_v1) {
    return decode_meshopt_attributes(data, layout.stride, bytes);
  }
  static const SharedLibrary library(Library::meshoptimizer, file);
  const char* function = "meshopt_decodeVertexBuffer";
  if (layout.mode == "TRIANGLES") function = "meshopt_decodeIndexBuffer";
  if (layout.mode == "INDICES") function = "meshopt_decodeIndexSequence";
  // All three have this type.
  const auto decode =
      reinterpret_cast<decltype(&meshopt_decodeVertexBuffer)>(library.symbol(function));
  return decode(bytes.data(), layout.count, layout.stride, data.data(), data.size()) == 0;
}

}  // namespace

Bytes decode_meshopt(std::span<const std::uint8_t> data, const MeshoptLayout& layout,
                     const Document& document, const std::string& place) {
  if (!is_valid(layout)) {
    document.fail(place, fmt::format("mode {} with filter {} cannot have {} elements of {} bytes; "
                                     "compress the model again",
                                     layout.mode, layout.filter, layout.count, layout.stride));
  }
  const std::string corrupt = "the meshopt data is truncated or corrupt; compress the model again";
  if (layout.count * layout.stride > data.size() * max_expansion) document.fail(place, corrupt);

  Bytes bytes(layout.count * layout.stride);
  if (!decode_stream(data, layout, document.path().string(), bytes)) document.fail(place, corrupt);
  apply_filter(bytes, layout);
  return bytes;
}

}  // namespace graycard::gltf
