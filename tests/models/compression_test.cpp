// glTF meshes that the tests compress with meshoptimizer and Draco.
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <fmt/core.h>
#include <meshoptimizer.h>

#include <algorithm>

#include "load/gltf/buffer_views.h"
#include "load/gltf/meshopt_attributes.h"
#include "load/gltf/uri.h"
#include "models/gltf_file.h"

namespace graycard::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Adds an accessor of three elements, whose view is `encoded` with a fallback buffer that is
/// empty.
int add_compressed(GltfFile& file, const std::string& type, int component_type, int stride,
                   const std::string& mode, const std::string& filter,
                   const std::vector<unsigned char>& encoded) {
  const int accessor = file.add_accessor(type, component_type, 3, bytes_of(encoded),
                                         component_type == 5120 || component_type == 5122);
  file.set("/buffers/1",
           R"({"byteLength": 999, "extensions": {"EXT_meshopt_compression": {"fallback": true}}})");
  file.set(
      fmt::format("/bufferViews/{}", accessor),
      fmt::format(R"({{"buffer": 1, "byteLength": {}, "byteStride": {}, "extensions":
               {{"EXT_meshopt_compression": {{"buffer": 0, "byteOffset": {}, "byteLength": {},
                 "byteStride": {}, "count": 3, "mode": "{}", "filter": "{}"}}}}}})",
                  3 * stride, mode == "ATTRIBUTES" ? stride : 0,
                  file.buffer().size() - encoded.size(), encoded.size(), stride, mode, filter));
  return accessor;
}

std::vector<unsigned char> encode_vertices(const void* vertices, std::size_t stride) {
  std::vector<unsigned char> bytes(meshopt_encodeVertexBufferBound(3, stride));
  bytes.resize(meshopt_encodeVertexBuffer(bytes.data(), bytes.size(), vertices, 3, stride));
  return bytes;
}

TEST(Meshopt, DecodesVerticesAndIndices) {
  const std::vector<float> positions = {1, 2, 3, -4, 5.5, 6, 7, 8, 0.1F};
  const std::vector<unsigned> indices = {0, 2, 1};
  for (const std::string mode : {"TRIANGLES", "INDICES"}) {
    GltfFile file;
    file.set_attribute("POSITION", add_compressed(file, "VEC3", 5126, 12, "ATTRIBUTES", "NONE",
                                                  encode_vertices(positions.data(), 12)));
    std::vector<unsigned char> bytes(100);
    bytes.resize(mode == "TRIANGLES"
                     ? meshopt_encodeIndexBuffer(bytes.data(), 100, indices.data(), 3)
                     : meshopt_encodeIndexSequence(bytes.data(), 100, indices.data(), 3));
    file.set(std::string(GltfFile::primitive) + "/indices",
             add_compressed(file, "SCALAR", 5123, 2, mode, "NONE", bytes));
    const Model model = file.load();
    EXPECT_THAT(placed_positions(model.parts[0]),
                are_near({positions.begin(), positions.end()}, 0));
    EXPECT_THAT(model.parts[0].mesh->indices, ElementsAre(0, 2, 1));
  }
}

TEST(Meshopt, UndoesEachFilter) {
  struct Case {
    std::string filter;
    int component_type;
    int stride;
    int bits;
    void (*encode)(void*, std::size_t, std::size_t, int, const float*);
    std::vector<float> values;
    double tolerance;
  };
  const std::vector<float> normals = {0.6F, 0, 0.8F, 1, -0.48F, 0.6F, -0.64F, -1, 0, -1, 0, 1};
  const std::vector<float> rotations = {0.8F,  0, 0.6F, 0,     -0.48F, 0.6F,
                                        0.64F, 0, 0,    -0.6F, 0,      0.8F};
  const std::vector<Case> cases = {
      {"OCTAHEDRAL", 5120, 4, 8, meshopt_encodeFilterOct, normals, 2.0 / 127},
      {"OCTAHEDRAL", 5122, 8, 12, meshopt_encodeFilterOct, normals, 2.0 / 2047},
      {"QUATERNION", 5122, 8, 12, meshopt_encodeFilterQuat, rotations, 2.0 / 2047},
      {"EXPONENTIAL",
       5126,
       16,
       16,
       meshopt_encodeFilterExp,
       {1, -2.5, 0.25, 0, 300, 8, -7, 1, 0, 0, 0, 0.5},
       0},
  };
  for (const Case& c : cases) {
    std::vector<unsigned char> filtered(3 * c.stride);
    c.encode(filtered.data(), 3, c.stride, c.bits, c.values.data());
    GltfFile file;
    file.set_attribute(
        "COLOR_0", add_compressed(file, "VEC4", c.component_type, c.stride, "ATTRIBUTES", c.filter,
                                  encode_vertices(filtered.data(), c.stride)));
    std::vector<double> decoded;
    const Model model = file.load();
    for (const LinearRgba& v : model.parts[0].mesh->colors)
      decoded.insert(decoded.end(), {v.r, v.g, v.b, v.a});
    EXPECT_THAT(decoded, are_near({c.values.begin(), c.values.end()}, c.tolerance)) << c.filter;
  }
}

TEST(Meshopt, RefusesWhatItCannotDecode) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"byteLength", "20", "truncated or corrupt"},
      {"byteOffset", "999", "out of range"},
      {"count", "2000000000", "are not the view's 36 bytes"},
      {"filter", "\"QUATERNION\"", "cannot have 3 elements of 12 bytes"},
      {"mode", "\"TRIANGLES\"", "cannot have 3 elements of 12 bytes"},
  };
  for (const auto& c : cases) {
    GltfFile file;
    const std::vector<float> zeros(9);
    file.set_attribute("POSITION", add_compressed(file, "VEC3", 5126, 12, "ATTRIBUTES", "NONE",
                                                  encode_vertices(zeros.data(), 12)));
    file.set("/bufferViews/1/extensions/EXT_meshopt_compression/" + c[0], c[1]);
    EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr(c[2]));
  }
}

Bytes buffer_of(const gltf::Document& document, int buffer) {
  return std::get<Bytes>(gltf::resolve_uri(document, document.buffers()[buffer].uri.value(), ""));
}

// A newer meshoptimizer than Debian's wrote these streams, and decoded them into the fallback
// buffer. They use each control mode, bit width and channel mode, several blocks, and the color
// filter.
TEST(Meshopt, DecodesVersion1AsMeshoptimizerDoes) {
  const gltf::Document document(stored_file("meshopt-streams.gltf"));
  gltf::Budget budget(document);
  gltf::BufferViews views(document, budget);
  const Bytes fallback = buffer_of(document, 1);
  ASSERT_GE(document.model().bufferViews.size(), 7);
  int index = 0;
  for (const tinygltf::BufferView& view : document.model().bufferViews) {
    const auto member = [&](const char* name) {
      return *gltf::find_member(view.extensions, "KHR_meshopt_compression", name);
    };
    const bool is_filtered = member("filter").Get<std::string>() != "NONE";
    const bool is_wide = is_filtered && member("byteStride").GetNumberAsInt() == 8;
    const auto codes = [&](std::span<const std::uint8_t> bytes) {
      std::vector<double> values;
      for (std::size_t i = 0; i < bytes.size(); i += is_wide ? 2 : 1) {
        values.push_back(bytes[i] + (is_wide ? 256 * bytes[i + 1] : 0));
      }
      return values;
    };
    // The extension lets a filter be off by one code.
    EXPECT_THAT(codes(views.bytes(index)),
                are_near(codes(std::span(fallback).subspan(view.byteOffset, view.byteLength)),
                         is_filtered ? 1 : 0))
        << index;
    ++index;
  }
}

TEST(Meshopt, RefusesAVersion1StreamOfAnotherLengthOrMode) {
  const gltf::Document document(stored_file("meshopt-streams.gltf"));
  const tinygltf::BufferView& view = document.model().bufferViews[0];
  Bytes stream = buffer_of(document, 0);
  stream.resize(gltf::find_member(view.extensions, "KHR_meshopt_compression", "byteLength")
                    ->GetNumberAsInt());
  Bytes elements(view.byteLength);
  ASSERT_TRUE(gltf::decode_meshopt_attributes(stream, 12, elements));
  for (std::size_t size = 0; size < stream.size(); ++size) {
    EXPECT_FALSE(gltf::decode_meshopt_attributes(std::span(stream).first(size), 12, elements));
  }
  EXPECT_FALSE(gltf::decode_meshopt_attributes(stream, 12, std::span(elements).first(12 * 256)));
  for (const std::uint8_t mode : {0x03, 0x10, 0x11}) {
    stream.back() = mode;
    EXPECT_FALSE(gltf::decode_meshopt_attributes(stream, 12, elements));
  }
}

/// A triangle whose corner on each axis has that axis's color.
void add_draco_triangle(GltfFile& file) {
  draco::TriangleSoupMeshBuilder builder;
  builder.Start(1);
  const int position =
      builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
  const int color = builder.AddAttribute(draco::GeometryAttribute::COLOR, 3, draco::DT_UINT8);
  const std::array<float, 9> p = {2, 0, 0, 0, 2, 0, 0, 0, 2};
  const std::array<std::uint8_t, 9> c = {255, 0, 0, 0, 255, 0, 0, 0, 255};
  builder.SetAttributeValuesForFace(position, draco::FaceIndex(0), p.data(), &p[3], &p[6]);
  builder.SetAttributeValuesForFace(color, draco::FaceIndex(0), c.data(), &c[3], &c[6]);
  draco::EncoderBuffer encoded;
  ASSERT_TRUE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &encoded).ok());

  file.add_view({encoded.data(), encoded.size()});
  file.set_attribute("POSITION", file.add_accessor("VEC3", 5126, 3, ""));
  file.set_attribute("COLOR_0", file.add_accessor("VEC3", 5121, 3, "", true));
  file.set(std::string(GltfFile::primitive) + "/indices", file.add_accessor("SCALAR", 5123, 3, ""));
  file.set(std::string(GltfFile::primitive) + "/extensions/KHR_draco_mesh_compression",
           R"({"bufferView": 1, "attributes": {"POSITION": 0, "COLOR_0": 1}})");
}

TEST(Draco, DecodesAttributesAndKeepsTheWinding) {
  GltfFile file;
  add_draco_triangle(file);
  const Model model = file.load();
  const Mesh& mesh = *model.parts.at(0).mesh;
  ASSERT_EQ(mesh.indices.size(), 3);
  for (int corner = 0; corner < 3; ++corner) {
    const glm::vec3 p = mesh.positions[mesh.indices[corner]];
    EXPECT_EQ(p.x + p.y + p.z, 2);
    EXPECT_EQ(mesh.colors[mesh.indices[corner]], (LinearRgba{p.x / 2, p.y / 2, p.z / 2}));
    EXPECT_EQ(mesh.positions[mesh.indices[(corner + 1) % 3]], glm::vec3(p.z, p.x, p.y));
  }
}

TEST(Draco, ALargeGridInAFewBytesIsRead) {
  constexpr std::uint32_t side = 640;
  draco::Mesh grid;
  grid.set_num_points(side * side);
  draco::GeometryAttribute layout;
  layout.Init(draco::GeometryAttribute::POSITION, nullptr, 3, draco::DT_UINT16, false, 6, 0);
  draco::PointAttribute& positions = *grid.attribute(grid.AddAttribute(layout, true, side * side));
  for (std::uint32_t i = 0; i < side * side; ++i) {
    const std::uint16_t position[] = {static_cast<std::uint16_t>(i % side),
                                      static_cast<std::uint16_t>(i / side), 0};
    positions.SetAttributeValue(draco::AttributeValueIndex(i), position);
    if (i % side == side - 1 || i / side == side - 1) continue;
    const draco::PointIndex corner(i);
    grid.AddFace({corner, corner + 1, corner + side + 1});
    grid.AddFace({corner, corner + side + 1, corner + side});
  }
  draco::Encoder encoder;
  encoder.SetSpeedOptions(3, 3);
  draco::EncoderBuffer encoded;
  ASSERT_TRUE(encoder.EncodeMeshToBuffer(grid, &encoded).ok());
  ASSERT_LT(encoded.size(), 4000);

  GltfFile file;
  file.add_view({encoded.data(), encoded.size()});
  file.set_attribute("POSITION", file.add_accessor("VEC3", 5123, std::size_t{side} * side, ""));
  file.set(std::string(GltfFile::primitive) + "/extensions/KHR_draco_mesh_compression",
           R"({"bufferView": 1, "attributes": {"POSITION": 0}})");
  EXPECT_EQ(file.load().parts.at(0).mesh->primitive_count(), 2 * (side - 1) * (side - 1));
}

TEST(Draco, RefusesCountsThatItsDataCannotHold) {
  // Version 2.2, a mesh, either method, no flags; then counts of 2^26 as varints.
  const std::string counts = "\x80\x80\x80\x20\x80\x80\x80\x20";
  for (const std::string& method : {std::string(3, 0), std::string("\1\0\0\0", 4)}) {
    GltfFile file;
    add_draco_triangle(file);
    std::string stream = "DRACO\2\2\1";
    stream.append(method).append(counts);
    file.set(std::string(GltfFile::primitive) + "/extensions/KHR_draco_mesh_compression/bufferView",
             file.add_view(stream));
    EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr("expands past the limit"));
  }
}

TEST(Draco, RefusesWhatItCannotDecode) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"/bufferViews/1/byteLength", "20", "the Draco data is truncated or corrupt"},
      {"/accessors/2/type", "\"VEC4\"", "has no COLOR_0 that fits accessor 2"},
      {std::string(GltfFile::primitive) +
           "/extensions/KHR_draco_mesh_compression/attributes/POSITION",
       "7", "has no POSITION"},
  };
  for (const auto& c : cases) {
    GltfFile file;
    add_draco_triangle(file);
    file.set(c[0], c[1]);
    EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr(c[2]));
  }
}

}  // namespace
}  // namespace graycard::test
