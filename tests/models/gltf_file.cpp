#include "models/gltf_file.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>

#include "core/files.h"
#include "graycard/error.h"
#include "graycard/render.h"

namespace graycard::test {
namespace {

using Json = nlohmann::json;

void collect_values(Json& value, std::vector<Json*>& values) {
  if (!value.is_structured()) return;
  for (Json& child : value) {
    values.push_back(&child);
    collect_values(child, values);
  }
}

std::string chunk(const std::string& type, std::string data, char padding) {
  data.resize((data.size() + 3) / 4 * 4, padding);
  return bytes_of<std::uint32_t>({static_cast<std::uint32_t>(data.size())}) + type + data;
}

}  // namespace

GltfFile::GltfFile()
    : json_(std::make_unique<Json>(Json::parse(R"({
    "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
    "buffers": [{"uri": "model.bin"}]})"))) {
  set_attribute("POSITION", add_floats("VEC3", {0, 0, 0, 1, 0, 0, 0, 1, 0}));
}

GltfFile::~GltfFile() = default;

void GltfFile::set(const std::string& pointer, const std::string& json) {
  const Json::json_pointer place(pointer);
  if (json.empty()) {
    (*json_)[place.parent_pointer()].erase(place.back());
  } else {
    (*json_)[place] = Json::parse(json);
  }
}

void GltfFile::set_attribute(const std::string& name, int accessor) {
  set(primitive + ("/attributes/" + name), accessor);
}

void GltfFile::mutate(std::mt19937& random) {
  static const Json replacements = Json::parse(
      R"([-1, 0, 1, 2, 3, 4, 5, 7, 12, 255, 5121, 5123, 5126, 65536, 2147483647, 4294967296, 0.5,
          1e300, null, true, "", "VEC2", "VEC4", "MAT4", "SCALAR", "weights", [], {}, [0], [[0]]])");
  std::vector<Json*> values;
  collect_values(*json_, values);
  Json& value = *values[random() % values.size()];
  if (value.is_object() && !value.empty() && random() % 4 != 0) {
    value.erase(std::next(value.begin(), static_cast<int>(random() % value.size())));
  } else {
    value = replacements[random() % replacements.size()];
  }
}

int GltfFile::add_view(const std::string& bytes) {
  buffer_.resize((buffer_.size() + 3) / 4 * 4);
  Json& views = (*json_)["bufferViews"];
  views.push_back({{"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", bytes.size()}});
  buffer_ += bytes;
  (*json_)["buffers"][0]["byteLength"] = buffer_.size();
  return static_cast<int>(views.size()) - 1;
}

int GltfFile::add_accessor(const std::string& type, int component_type, std::size_t count,
                           const std::string& bytes, bool normalized) {
  Json accessor = {{"type", type}, {"componentType", component_type}, {"count", count}};
  if (normalized) accessor["normalized"] = true;
  if (!bytes.empty()) accessor["bufferView"] = add_view(bytes);
  (*json_)["accessors"].push_back(accessor);
  return static_cast<int>((*json_)["accessors"].size()) - 1;
}

int GltfFile::add_floats(const std::string& type, const std::vector<float>& values) {
  const std::map<std::string, int> widths = {
      {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
  return add_accessor(type, 5126, values.size() / widths.at(type), bytes_of(values));
}

std::string GltfFile::json() const { return json_->dump(); }

std::string GltfFile::glb() const {
  Json json = *json_;
  json["buffers"][0].erase("uri");
  const std::string chunks = chunk("JSON", json.dump(), ' ') + chunk({"BIN\0", 4}, buffer_, 0);
  return "glTF" + bytes_of<std::uint32_t>({2, static_cast<std::uint32_t>(12 + chunks.size())}) +
         chunks;
}

std::filesystem::path GltfFile::write() const {
  folder_.write("model.bin", buffer_);
  return folder_.write("model.gltf", json());
}

Model GltfFile::load(const Pose& pose) const {
  AssetCache assets;
  return load_model(write(), pose, assets);
}

Model GltfFile::load(const std::string& name, const std::string& content) const {
  AssetCache assets;
  return load_model(folder_.write(name, content), {}, assets);
}

std::filesystem::path stored_file(const std::string& name) {
  return source_folder() / "tests/models/files" / name;
}

SceneData scene_at(const std::filesystem::path& path, std::vector<std::string> overrides) {
  return SceneAccess::data(Scene::load(path, {.overrides = std::move(overrides)}));
}

Image square_picture(const std::filesystem::path& path, int side,
                     std::vector<std::string> overrides) {
  overrides.push_back("/output/width=" + std::to_string(side));
  overrides.push_back("/output/height=" + std::to_string(side));
  return render(Scene::load(path, {.overrides = std::move(overrides)}));
}

std::string png_of(const std::vector<std::uint8_t>& rgba) {
  Image image(static_cast<int>(rgba.size() / 4), 1, PixelFormat::rgba8, Curve::srgb());
  std::copy(rgba.begin(), rgba.end(), image.bytes().begin());
  const ScratchFolder folder;
  write_image(folder / "image.png", image);
  return bytes_of(read_file(folder / "image.png"));
}

std::string error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

void expect_well_formed(const Model& model) {
  EXPECT_EQ(model.material_labels.size(), model.materials.size());
  EXPECT_EQ(model.light_labels.size(), model.lights.size());
  for (const Object& part : model.parts) {
    const Mesh& mesh = *part.mesh;
    const std::size_t count = mesh.positions.size();
    for (const std::size_t size : {mesh.normals.size(), mesh.tangents.size(), mesh.uvs[0].size(),
                                   mesh.uvs[1].size(), mesh.colors.size()}) {
      EXPECT_TRUE(size == 0 || size == count);
    }
    ASSERT_FALSE(mesh.indices.empty());
    EXPECT_EQ(mesh.indices.size() % mesh.corners(), 0);
    EXPECT_LT(*std::max_element(mesh.indices.begin(), mesh.indices.end()), count);
    ASSERT_LT(part.material, model.materials.size());
    const Material& material = model.materials[part.material];
    EXPECT_TRUE(!material.texture(TextureRole::normal) || !mesh.tangents.empty() ||
                mesh.topology != Topology::triangles);
    for (const auto& binding : material.textures) EXPECT_TRUE(!binding || binding->texture.image);
  }
}

std::vector<double> placed_positions(const Object& part) {
  std::vector<glm::dvec3> placed;
  for (const glm::vec3& position : part.mesh->positions) {
    placed.emplace_back(part.world_from_mesh * glm::dvec4(position, 1));
  }
  return numbers_of(placed);
}

testing::Matcher<const std::vector<double>&> are_near(const std::vector<double>& expected,
                                                      double tolerance) {
  return testing::Pointwise(testing::DoubleNear(tolerance), expected);
}

}  // namespace graycard::test
