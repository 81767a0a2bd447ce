// What a model costs follows from the data in it. These check sizes and sharing, never times.
#include <fmt/core.h>

#include <numeric>
#include <set>

#include "load/load.h"
#include "models/gltf_file.h"
#include "scene/bounds.h"

namespace graycard::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Vertex i is at (i, 0, 0).
int add_row_of_vertices(GltfFile& file, std::size_t count) {
  std::vector<float> positions(3 * count);
  for (std::size_t i = 0; i < count; ++i) positions[3 * i] = static_cast<float>(i);
  return file.add_floats("VEC3", positions);
}

void add_primitive(GltfFile& file, int number, int positions,
                   const std::vector<std::uint32_t>& indices) {
  file.set(fmt::format("/meshes/0/primitives/{}", number),
           fmt::format(R"({{"attributes": {{"POSITION": {}}}, "indices": {}}})", positions,
                       file.add_accessor("SCALAR", 5125, indices.size(), bytes_of(indices))));
}

std::vector<float> x_of_corners(const Mesh& mesh) {
  std::vector<float> values;
  values.reserve(mesh.indices.size());
  for (const std::uint32_t index : mesh.indices) values.push_back(mesh.positions.at(index).x);
  return values;
}

std::string repeated(const std::string& item, int count) {
  std::string list = "[" + item;
  for (int i = 1; i < count; ++i) list.append(",").append(item);
  return list + "]";
}

void put_mesh_on_nodes(GltfFile& file, int count) {
  file.set("/nodes", repeated(R"({"mesh": 0})", count));
  file.set("/scenes", "");
}

TEST(ModelCost, PrimitivesTakeOnlyTheirOwnOfCommonVertices) {
  constexpr int primitives = 1200;
  constexpr int each = 300;
  GltfFile file;
  const int positions = add_row_of_vertices(file, std::size_t{primitives} * each);
  std::vector<std::uint32_t> indices(each);
  for (int i = 0; i < primitives; ++i) {
    std::iota(indices.begin(), indices.end(), i * each);
    add_primitive(file, i, positions, indices);
  }
  const Model model = file.load();
  ASSERT_EQ(model.parts.size(), primitives);
  for (int i = 0; i < primitives; ++i) {
    ASSERT_EQ(model.parts[i].mesh->positions.size(), each);
    ASSERT_EQ(x_of_corners(*model.parts[i].mesh).back(), (i + 1) * each - 1);
  }
}

TEST(ModelCost, SelectedVerticesKeepTheirMorphsAndSparseValues) {
  GltfFile file;
  const int positions = add_row_of_vertices(file, 1000);
  add_primitive(file, 0, positions, {999, 2, 500, 2, 999, 0});
  add_primitive(file, 1, positions, {502, 500, 501});
  const int target = file.add_accessor("VEC3", 5126, 1000, "");
  file.set(fmt::format("/accessors/{}/sparse", target),
           fmt::format(R"({{"count": 3, "indices": {{"bufferView": {}, "componentType": 5123}},
                           "values": {{"bufferView": {}}}}})",
                       file.add_view(bytes_of<std::uint16_t>({7, 500, 999})),
                       file.add_view(bytes_of<float>({9, 0, 0, 1, 0, 0, 4, 0, 0}))));
  for (const int i : {0, 1})
    file.set(fmt::format("/meshes/0/primitives/{}/targets/0/POSITION", i), target);
  file.set("/meshes/0/weights", "[0.5]");
  const Model model = file.load();
  EXPECT_EQ(model.parts[0].mesh->positions.size(), 4);
  EXPECT_THAT(x_of_corners(*model.parts[0].mesh), ElementsAre(1001, 2, 500.5, 2, 1001, 0));
  EXPECT_THAT(x_of_corners(*model.parts[1].mesh), ElementsAre(502, 500.5, 501));
}

TEST(ModelCost, OverlappingAccessorsAreCommonVerticesToo) {
  GltfFile file;
  const int positions = add_row_of_vertices(file, 1000);
  add_primitive(file, 0, positions, {3, 4, 5});
  // Alone it keeps its unused vertices, which count when the model is framed.
  EXPECT_EQ(file.load().parts[0].mesh->positions.size(), 1000);
  const int alias = file.add_accessor("VEC3", 5126, 1000, "");
  file.set(fmt::format("/accessors/{}/bufferView", alias), 1);
  add_primitive(file, 1, alias, {6, 7, 8});
  for (const Object& part : file.load().parts) EXPECT_EQ(part.mesh->positions.size(), 3);
}

TEST(ModelCost, CommonVerticesThatNothingUsesStillBoundTheModel) {
  GltfFile file;
  const int positions = add_row_of_vertices(file, 1000);
  add_primitive(file, 0, positions, {3, 4, 5});
  add_primitive(file, 1, positions, {6, 7, 8});
  file.set("/nodes", R"([{"mesh": 0}, {"mesh": 0}, {"mesh": 0, "translation": [50, 0, 0]}])");
  file.set("/scenes", "");
  const Box box = bounding_box(scene_at(file.write()).objects);
  EXPECT_EQ(box.min.x, 0);
  EXPECT_EQ(box.max.x, 999 + 50);
  const Model model = file.load();
  ASSERT_EQ(model.extents.size(), 2);
  EXPECT_EQ(model.extents[0].mesh, model.extents[1].mesh);
}

TEST(ModelCost, CommonVerticesAreNotPlacedAtEachOfManyNodes) {
  GltfFile file;
  const int positions = add_row_of_vertices(file, 50000);
  add_primitive(file, 0, positions, {3, 4, 5});
  add_primitive(file, 1, positions, {6, 7, 8});
  for (int i = 0; i < 100; ++i) {
    file.set("/nodes/-", fmt::format(R"({{"mesh": 0, "translation": [0, {}, 0]}})", i));
  }
  file.set("/scenes", "");
  EXPECT_EQ(bounding_box(scene_at(file.write()).objects).max.x, 8);
}

TEST(ModelCost, EqualPrimitivesAndImagesAreReadOnce) {
  GltfFile file;
  file.set("/meshes/0/primitives", R"([{"attributes": {"POSITION": 0}, "material": 0},
                                       {"attributes": {"POSITION": 0}, "material": 1}])");
  const int view = file.add_view(png_of({1, 2, 3, 4}));
  for (const int i : {0, 1}) {
    file.set(fmt::format("/materials/{}/emissiveTexture/index", i), i);
    file.set(fmt::format("/textures/{}/source", i), i);
    file.set(fmt::format("/images/{}/bufferView", i), view);
  }
  const Model model = file.load();
  EXPECT_EQ(model.parts[0].mesh, model.parts[1].mesh);
  EXPECT_NE(model.parts[0].material, model.parts[1].material);
  EXPECT_EQ(model.materials[0].texture(TextureRole::emissive)->texture.image,
            model.materials[1].texture(TextureRole::emissive)->texture.image);
}

TEST(ModelCost, PosedCopiesShareTheirImagesAndRigidMeshes) {
  AssetCache assets;
  const SceneData scene =
      load_scene(stored_file("poses-reload-textures/40-times.json"), {}, assets);
  ASSERT_EQ(scene.objects.size(), 40);
  std::set<const Image*> images;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    EXPECT_EQ(object.mesh, scene.objects[0].mesh);
    images.insert(
        scene.materials[object.material].texture(TextureRole::color)->texture.image.get());
    // Each is 3 from the last, and a hundredth of a second later in a move of 2 a second from -1.
    EXPECT_NEAR(object.world_from_mesh[3].x, 3.02 * static_cast<double>(i) - 1, 1e-6);
  }
  ASSERT_EQ(images.size(), 1);
  EXPECT_LT(assets.bytes_held(), (*images.begin())->bytes().size() + 10000);
}

TEST(ModelCost, PosesKeepTheirOwnSkinnedMeshes) {
  GltfFile file;
  file.set_attribute("JOINTS_0", file.add_accessor("VEC4", 5121, 3, std::string(12, 0)));
  file.set_attribute("WEIGHTS_0", file.add_accessor("VEC4", 5121, 3, std::string(12, 1), true));
  file.set("/nodes", R"([{"mesh": 0, "skin": 0}, {}])");
  file.set("/skins/0/joints", "[1]");
  file.set("/animations/0/samplers/0/input", file.add_floats("SCALAR", {0, 1}));
  file.set("/animations/0/samplers/0/output", file.add_floats("VEC3", {0, 0, 0, 8, 0, 0}));
  file.set("/animations/0/channels/0",
           R"({"sampler": 0, "target": {"node": 1, "path": "translation"}})");
  const std::filesystem::path path = file.write();
  AssetCache assets;
  EXPECT_THAT(error_of([&] { assets.model(path, {.animation = 5}); }), HasSubstr("no animation 5"));
  for (const double time : {0.25, 1.0, 0.0}) {
    EXPECT_EQ(assets.model(path, {.time = time})->parts[0].mesh->positions[0].x, 8 * time);
  }
}

TEST(ModelCost, AModelWithoutAnimationsHasOnePose) {
  const GltfFile file;
  const std::filesystem::path path = file.write();
  AssetCache assets;
  EXPECT_EQ(assets.model(path, {.time = 1}), assets.model(path, {.time = 2}));
  EXPECT_THAT(error_of([&] { assets.model(path, {.animation = 0}); }), HasSubstr("no animation 0"));
}

TEST(ModelCost, AFileWithoutDataIsRefusedBeforeItIsExpanded) {
  EXPECT_THAT(
      error_of([] { scene_at(stored_file("tiny-file-big-memory/zeros.gltf")); }),
      HasSubstr("zeros.gltf: /accessors/0: the model expands past the limit of 16058368 numbers "
                "for its 228 bytes of data"));

  const std::string primitive = GltfFile::primitive;
  const std::vector<std::pair<std::string, std::function<void(GltfFile&)>>> cases = {
      {"expands past",
       [&](GltfFile& file) {
         file.set(primitive + "/indices", file.add_accessor("SCALAR", 5125, 90000000, ""));
       }},
      {"expands past",
       [&](GltfFile& file) {
         file.set_attribute("POSITION", file.add_accessor("VEC3", 5126, 3000000, ""));
         file.set(primitive + "/targets", repeated(R"({"POSITION": 1})", 100));
         file.set("/meshes/0/weights", repeated("1", 100));
       }},
      {"expands past",
       [](GltfFile& file) {
         file.set("/skins/0/joints", "[0]");
         file.set("/skins/0/inverseBindMatrices", file.add_accessor("MAT4", 5126, 20000000, ""));
         file.set("/nodes/0/skin", 0);
         file.set_attribute("JOINTS_0", file.add_accessor("VEC4", 5121, 3, ""));
       }},
      {"expands past",
       [](GltfFile& file) {
         file.set("/meshes/0/primitives", repeated(R"({"attributes": {"POSITION": 0}})", 30));
         file.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/SCALE",
                  file.add_accessor("VEC3", 5126, 256, ""));
         for (int i = 1; i < 100; ++i) {
           file.set(
               "/nodes/-",
               R"({"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"SCALE": 1}}}})");
         }
         file.set("/scenes", "");
       }},
      {"draws past",
       [](GltfFile& file) {
         file.set_attribute("POSITION", file.add_accessor("VEC3", 5126, 300000, ""));
         put_mesh_on_nodes(file, 300);
       }},
      {"draws past",
       [&](GltfFile& file) {
         file.set_attribute("POSITION", file.add_accessor("VEC3", 5126, 300000, ""));
         file.set(primitive + "/mode", 0);
       }},
      {"1000000 instances have no data",
       [](GltfFile& file) {
         file.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/TRANSLATION",
                  file.add_accessor("VEC3", 5126, 1000000, ""));
       }},
  };
  for (const auto& c : cases) {
    GltfFile file;
    c.second(file);
    EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr(c.first)) << file.json().substr(0, 400);
  }
}

TEST(ModelCost, RealDataMayBeDrawnManyTimes) {
  GltfFile file;
  file.set_attribute("POSITION", add_row_of_vertices(file, 30000));
  put_mesh_on_nodes(file, 3000);
  EXPECT_EQ(file.load().parts.size(), 3000);
}

}  // namespace
}  // namespace graycard::test
