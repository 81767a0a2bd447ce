// OBJ and MTL files, and generated tangents.
#include <fmt/core.h>
#include <glm/geometric.hpp>

#include <cmath>
#include <numbers>

#include "graycard/error.h"
#include "models/gltf_file.h"

namespace graycard::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string square = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

class Obj : public testing::Test {
 protected:
  Mesh mesh(const std::string& text) { return load_obj_mesh(folder_.write("a.obj", text)); }
  Model model(const std::string& text) {
    AssetCache assets;
    return load_model(folder_.write("a.obj", text), {}, assets);
  }
  /// A triangle with the material that `mtl` continues.
  Model with_material(const std::string& mtl) {
    folder_.write("a.mtl", "newmtl paint\n" + mtl);
    return model("mtllib a.mtl\nusemtl paint\n" + square + "f 1 2 3\n");
  }
  Material material(const std::string& mtl) {
    const Model loaded = with_material(mtl);
    expect_well_formed(loaded);
    return loaded.materials[loaded.parts.at(0).material];
  }

  ScratchFolder folder_;
};

TEST_F(Obj, SharesVerticesAndFlipsV) {
  const Mesh m =
      mesh(square + "vt 0 0.25\nvt 1 1\nf 1/1 2/1 3/2\nf -4/1 -2/2 -1/-1\nf 1/2 2/1 3/2");
  EXPECT_THAT(m.indices, ElementsAre(0, 1, 2, 0, 2, 3, 4, 1, 2));
  EXPECT_THAT(numbers_of(m.uvs[0]), are_near({0, 0.75, 0, 0.75, 1, 0, 1, 0, 1, 0}));
  EXPECT_TRUE(m.normals.empty());
  EXPECT_TRUE(m.colors.empty());
}

TEST_F(Obj, ReadsTheWaysPeopleWrite) {
  const Mesh plain = mesh("v 0.1 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  for (const char* text : {"\xEF\xBB\xBFv .1 0 0\r\nv +1 0 0\r\nv 0 1. 0\r\nf 1 2 3",
                           "V 1e-001 0 0 # tip\n\tv\t1 1e-60 0 1\nv 0 1 0\nF 1.0 \\\n 2 3  \n",
                           "o caf\xE9\rv 0.1 0 0\rv 1 0 0\rv 0 1 0\rs off\rf 1// 2// 3//\r"}) {
    EXPECT_EQ(numbers_of(mesh(text).positions), numbers_of(plain.positions)) << text;
    EXPECT_EQ(mesh(text).indices, plain.indices) << text;
  }
}

TEST_F(Obj, CoversAConcavePolygonExactlyFromAnyStart) {
  // A comb of area 11, with a corner in the middle of a straight edge.
  const std::vector<std::array<int, 2>> comb = {{0, 0}, {2, 0}, {5, 0}, {5, 3}, {4, 3},
                                                {4, 1}, {3, 1}, {3, 3}, {2, 3}, {2, 1},
                                                {1, 1}, {1, 3}, {0, 3}};
  const int count = static_cast<int>(comb.size());
  std::string vertices;
  for (const auto& p : comb)
    vertices += "v 7 " + std::to_string(p[0]) + " " + std::to_string(p[1]) + "\n";
  for (const int way : {1, -1}) {
    for (int start = 0; start < count; ++start) {
      std::string face = "f";
      for (int i = 0; i < count; ++i)
        face += " " + std::to_string((count + start + way * i) % count + 1);
      const Mesh m = mesh(vertices + face);
      float area = 0;
      for (std::size_t i = 0; i < m.indices.size(); i += 3) {
        const auto at = [&](int corner) { return m.positions[m.indices[i + corner]]; };
        const float signed_area = glm::cross(at(1) - at(0), at(2) - at(0)).x / 2 * way;
        EXPECT_GE(signed_area, 0) << face;
        area += signed_area;
      }
      EXPECT_EQ(area, 11) << face;
    }
  }
}

TEST_F(Obj, CutsAConvexFaceOfAnySizeIntoAFan) {
  EXPECT_THAT(mesh(square + "f 1 2 3 4").indices, ElementsAre(0, 1, 2, 0, 2, 3));
  std::string vertices;
  std::string face = "f";
  for (int i = 0; i < 300; ++i) {
    vertices += "v " + std::to_string(i) + " " + std::to_string(i * i) + " 0\n";
    face += " " + std::to_string(i + 1);
  }
  EXPECT_EQ(mesh(vertices + face).primitive_count(), 298);
}

TEST_F(Obj, SmoothsWithinAGroupOnly) {
  // Two faces at right angles, which share vertices 1 and 2.
  const std::string roof = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";
  const double h = std::numbers::sqrt2 / 2;
  EXPECT_THAT(numbers_of(mesh(roof + "s 1\nf 1 2 3\nf 2 1 4").normals),
              are_near({0, h, h, 0, h, h, 0, 0, 1, 0, 1, 0}));
  for (const char* second : {"s 2", "s off", "s 0"}) {
    EXPECT_THAT(numbers_of(mesh(roof + "s 1\nf 1 2 3\n" + second + "\nf 2 1 4").normals),
                are_near({0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 1, 0}));
  }
  EXPECT_THAT(numbers_of(mesh(roof + "vn 1 0 0\ns 1\nf 1//1 2 3").normals),
              are_near({1, 0, 0, 0, 0, 1, 0, 0, 1}));
}

TEST_F(Obj, ReadsColorsLinesAndPoints) {
  const std::string text = "v 0 0 0\nv 1 0 0 1 0.5 0\nv 1 1 0\nl 1 2 3\np 3 2\nf 1 2 3";
  const Model m = model(text);
  ASSERT_EQ(m.parts.size(), 3);
  EXPECT_EQ(m.parts[0].mesh->topology, Topology::lines);
  EXPECT_THAT(m.parts[0].mesh->indices, ElementsAre(0, 1, 1, 2));
  EXPECT_EQ(m.parts[1].mesh->topology, Topology::points);
  EXPECT_THAT(numbers_of(m.parts[1].mesh->positions), are_near({1, 1, 0, 1, 0, 0}));
  EXPECT_THAT(m.parts[2].mesh->colors,
              ElementsAre(LinearRgba{1, 1, 1}, LinearRgba{1, 0.5, 0}, LinearRgba{1, 1, 1}));
  EXPECT_THAT(mesh(text).indices, ElementsAre(0, 1, 2));
}

TEST_F(Obj, NamesTheLineOfEachMistake) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"f 1 2 5", "line 5: vertex index 5 is out of range"},
      {"f 0 1 2", "line 5: vertex index 0 is out of range"},
      {"f 1 2 -5", "line 5: vertex index -5 is out of range"},
      {"f 1 2 99999999999999999999", "out of range"},
      {"\nf 1/1 2/1 3/1", "line 6: texture coordinate index 1 is out of range"},
      {"f 1//2 2 3", "normal index 2 is out of range"},
      {"f 1 2 x", "\"x\" is not a vertex index"},
      {"f 1 2 nan", "\"nan\" is not a vertex index"},
      {"f 1 2 2.5", "\"2.5\" is not a vertex index"},
      {"f 1 2", "line 5: \"f\" has too few vertices"},
      {"v 1 2", "line 5: \"v\" has too few numbers"},
      {"v 1 2 3 4 5", "a vertex has 5 numbers"},
      {"v 1 2 3x", "\"3x\" is not a finite number"},
      {"v 1 2 1e39", "\"1e39\" is not a finite number"},
      {"vn none 0 0", "\"none\" is not a finite number"},
      {"v 0 nan 0\nf 1 2 5", "line 5: \"nan\" is not a finite number, and nothing is left"},
      {"vt 0,5 1", "write decimals with a point"},
      {"curv 0 1 1 2", "a.obj: end of file: there is no face"},
  };
  for (const auto& each : cases) {
    EXPECT_THAT(error_of([&] { mesh(square + each.first); }), HasSubstr(each.second));
  }
}

TEST_F(Obj, WarnsOfWhatItLeavesOut) {
  EXPECT_THAT(model("mtllib gone.mtl\nusemtl a\n" + square + "f 1 2 3").warnings,
              ElementsAre(HasSubstr("gone.mtl is missing")));
  EXPECT_THAT(model("usemtl a\n" + square + "f 1 2 3").warnings,
              ElementsAre(HasSubstr("no MTL file defines \"a\"")));
  EXPECT_THAT(model(square + "f 1 2 3\ncurv 0 1 1 2\ncurv 0 1 1 2").warnings,
              ElementsAre(HasSubstr("line 6: \"curv\" is not supported")));
  folder_.write("height.png", png_of({9, 9, 9, 255}));
  EXPECT_THAT(with_material("bump height.png").warnings, ElementsAre(HasSubstr("height maps")));
}

TEST_F(Obj, ReadsMaterials) {
  const Material m = material("KD 0.5 0.25 1e-1\nKs 0.5\nKe 2 0 0\nNs 10\nTr 0.5\nd 0.75");
  EXPECT_EQ(m.model, ShadingModel::blinn_phong);
  EXPECT_EQ(m.color.linear, (LinearRgba{0.5, 0.25, 0.1F, 0.75}));
  EXPECT_EQ(m.specular.linear, (LinearRgba{0.5, 0.5, 0.5}));
  EXPECT_EQ(m.emissive.linear, (LinearRgba{2, 0, 0}));
  EXPECT_EQ(m.shininess, 10);
  EXPECT_EQ(m.alpha_mode, AlphaMode::blend);
  EXPECT_EQ(material("Tr 0.25").color.linear.a, 0.75);
  EXPECT_EQ(material("").model, ShadingModel::lambert);
  EXPECT_EQ(material("Ks 1 1 1\nillum 1").model, ShadingModel::lambert);
  EXPECT_EQ(material("illum 0").model, ShadingModel::unlit);
  EXPECT_EQ(material("Pm 1").model, ShadingModel::pbr);
  EXPECT_THAT(error_of([&] { material("Kd 1 red 1"); }), HasSubstr("a.mtl: line 2: \"red\""));
  EXPECT_THAT(error_of([&] { material("map_Kd -x 1 a.png"); }), HasSubstr("not a texture option"));
  EXPECT_THAT(error_of([&] { material("map_Kd gone.png"); }), HasSubstr("gone.png is missing"));
}

TEST_F(Obj, ReadsTextures) {
  folder_.write("maps/old wall.png", png_of({1, 2, 3, 4, 5, 6, 7, 8}));
  folder_.write("normal.png", png_of({128, 128, 255, 255}));
  const Material m = material(
      "map_Kd -s 2 4 -o 0.5 -clamp ON Maps\\Old Wall.PNG\nmap_d maps/old wall.png\n"
      "map_Bump -bm 0.5 C:\\Users\\me\\normal.png\nnewmtl unused\nmap_Kd gone.png");
  const TextureBinding color = m.texture(TextureRole::color).value();
  EXPECT_EQ(color.texture.image->bytes()[0], 1);
  EXPECT_EQ(color.texture.sampler.wrap[1], Wrap::clamp);
  // OBJ's (0.25, 0.125) becomes (1, 0.5); ours have v flipped.
  EXPECT_EQ(color.uv_transform * glm::dvec3(0.25, 0.875, 1), glm::dvec2(1, 0.5));
  EXPECT_EQ(m.color.linear, (LinearRgba{1, 1, 1}));
  EXPECT_EQ(m.texture(TextureRole::alpha).value().texture.image->bytes()[4], 8);
  EXPECT_EQ(m.normal_scale, 0.5);
}

TEST_F(Obj, TakesOptionsOnEitherSideOfTheName) {
  folder_.write("old wall.png", png_of({128, 128, 255, 255}));
  const TextureBinding before =
      material("map_Kd -s 2 4 -o -0.5 -clamp on old wall.png").texture(TextureRole::color).value();
  for (const char* line : {"map_Kd old wall.png -s 2 4 -clamp on -o -0.5",
                           "map_Kd -clamp on \"old wall.png\" -O -0.5 0 0 -mm 0 1 -s 2 4"}) {
    const TextureBinding after = material(line).texture(TextureRole::color).value();
    EXPECT_EQ(after.uv_transform, before.uv_transform) << line;
    EXPECT_EQ(after.texture.sampler.wrap[0], Wrap::clamp) << line;
  }
  folder_.write("a -s 2.png", png_of({7, 7, 7, 255}));
  EXPECT_EQ(material("map_Kd a -s 2.png").texture(TextureRole::color)->texture.image->bytes()[0],
            7);
  EXPECT_THAT(error_of([&] { material("bump old wall.png -bm"); }),
              HasSubstr("line 2: -bm has no value"));
}

TEST_F(Obj, AZeroNeverHidesItsMap) {
  folder_.write("t.png", png_of({1, 2, 3, 4}));
  const Model m = with_material(
      "Kd 0 0 0\nKs 0\nKe 0 0 0\nd 0\nmap_Kd t.png\nmap_Ks t.png\nmap_Ke t.png\nmap_d t.png");
  EXPECT_EQ(m.warnings.size(), 4);
  const Material& mapped = m.materials[m.parts[0].material];
  for (const SceneColor& color : {mapped.color, mapped.specular, mapped.emissive}) {
    EXPECT_EQ(color.linear, (LinearRgba{1, 1, 1, 1}));
  }
  EXPECT_EQ(material("Kd 0 0 0").color.linear, (LinearRgba{0, 0, 0}));
  EXPECT_EQ(material("Kd 0 0 0.5\nmap_Kd t.png").color.linear, (LinearRgba{0, 0, 0.5}));
  EXPECT_EQ(material("illum 2").color.linear, (LinearRgba{1, 1, 1}));
}

TEST_F(Obj, TellsWhichWayAFileMeansTr) {
  const std::vector<std::tuple<std::string, float, std::size_t>> cases = {
      {"Tr 1", 1, 1},
      {"Tr 0", 1, 0},
      {"Tr 1\nd 1", 1, 0},
      {"d 0\nTr 1", 0, 1},
      {"Tr 0.25\nnewmtl solid\nTr 1", 0.25, 1},
      {"Tr 0.25\nnewmtl solid\nTr 0", 0.75, 0},
      {"Tr 1\nnewmtl solid\nTr 0", 0, 1},
  };
  for (const auto& [mtl, alpha, warnings] : cases) {
    EXPECT_EQ(material(mtl).color.linear.a, alpha) << mtl;
    EXPECT_EQ(with_material(mtl).warnings.size(), warnings) << mtl;
  }
  EXPECT_EQ(material("Ks 1 1 1\nNs 0").model, ShadingModel::lambert);
  EXPECT_EQ(material("Ks 0.5 0.5 0.5\nNs 0").model, ShadingModel::blinn_phong);
}

TEST_F(Obj, DrawsAroundValuesThatAreNotNumbers) {
  for (const char* word : {"nan", "-nan(ind)", "NaN", "-1.#IND00", "1.#QNAN", "+inf", "Infinity"}) {
    const Model m =
        model(fmt::format("{1}v 0 {0} 0\nvn {0} 0 0\nvn 1 0 0\nvt {0} 0\nvt 1 0.25\n"
                          "f 1/1/1 2/2/2 3/2/1\nf 1 2 5\np 5 4",
                          word, square));
    EXPECT_EQ(m.warnings.size(), 3) << word;
    ASSERT_EQ(m.parts.size(), 2) << word;
    EXPECT_THAT(numbers_of(m.parts[0].mesh->normals), are_near({0, 0, 1, 1, 0, 0, 0, 0, 1}));
    EXPECT_THAT(numbers_of(m.parts[0].mesh->uvs[0]), are_near({0, 0, 1, 0.75, 1, 0.75}));
    EXPECT_THAT(numbers_of(m.parts[1].mesh->positions), are_near({0, 1, 0}));
  }
}

TEST_F(Obj, LeavesOutNormalsThatAreAllZero) {
  const std::string face = "f 1//1 2//1 3//1";
  EXPECT_THAT(model(square + "vn 0 0 0\n" + face).warnings, ElementsAre(HasSubstr("is zero")));
  EXPECT_TRUE(mesh(square + "vn 0 0 0\n" + face).normals.empty());
  EXPECT_EQ(mesh(square + "vn 0 0 0\nvn 0 0 1\n" + face).normals.size(), 3);
}

TEST_F(Obj, DrawsBareVerticesAsPoints) {
  const Mesh cloud =
      mesh("vn 0 0 1\nv 0 0 0 255 51 0\nvn 0 1 0\nv 1 0 0 0 0 102\nvn 1 0 0\nv 2 0 0");
  EXPECT_EQ(cloud.topology, Topology::points);
  EXPECT_THAT(cloud.indices, ElementsAre(0, 1, 2));
  EXPECT_THAT(numbers_of(cloud.normals), are_near({0, 0, 1, 0, 1, 0, 1, 0, 0}));
  EXPECT_THAT(cloud.colors,
              ElementsAre(LinearRgba{1, 0.2F, 0}, LinearRgba{0, 0, 0.4F}, LinearRgba{1, 1, 1}));
  EXPECT_THAT(mesh("v 0 0 0 2 1 0").colors, ElementsAre(LinearRgba{2, 1, 0}));
  EXPECT_THAT(error_of([&] { mesh("# nothing"); }), HasSubstr("there is no face"));
}

TEST_F(Obj, KeepsMapCoordinatesWhereTheyAreToTheMillimeter) {
  const std::vector<glm::dvec3> survey = {{500000.101, 4649776.102, 310},
                                          {500900.303, 4649776.104, 311},
                                          {500000.305, 4649976.206, 312}};
  folder_.write("n.png", png_of({128, 128, 255, 255}));
  folder_.write("a.mtl", "newmtl rough\nnorm n.png");
  std::string text = "mtllib a.mtl\nusemtl rough\nv 0 0 0\n";
  for (const glm::dvec3& p : survey) text += fmt::format("v {} {} {}\n", p.x, p.y, p.z);
  folder_.write("site.obj", text + "f 2 3 4");
  const Scene scene = Scene::parse(R"({"meshes": {"m": {"file": "site.obj"}}, "objects": [
      {"model": "site.obj", "scale": 2, "translation": [1, 0, 0]},
      {"mesh": "m", "scale": 2, "translation": [1, 0, 0]}]})",
                                   folder_.path());
  for (const Object& object : SceneAccess::data(scene).objects) {
    for (std::size_t i = 0; i < survey.size(); ++i) {
      const glm::dvec3 placed(object.world_from_mesh * glm::dvec4(object.mesh->positions[i], 1));
      EXPECT_LT(glm::distance(placed, survey[i] * 2.0 + glm::dvec3(1, 0, 0)), 1e-3);
    }
  }
  // Models that floats can hold keep the file's own numbers.
  for (const char* ordinary :
       {"v 100.1 0 0\nv 101.1 0 0", "v 0.1 0 0\nv 4000000.1 0 0", "v 4000000 0 0\nv 4000001 0 0"}) {
    EXPECT_EQ(mesh(ordinary).origin, glm::dvec3(0)) << ordinary;
  }
}

TEST_F(Obj, FindsLibrariesWithSpacesInTheirNames) {
  folder_.write("my paints.mtl", "newmtl deep red\nKd 1 0 0");
  for (const std::string line :
       {"my paints.mtl", "other.mtl my\\ paints.mtl", "\"my paints.mtl\""}) {
    const Model m = model(fmt::format("mtllib {}\nusemtl deep red\n{}f 1 2 3", line, square));
    EXPECT_EQ(m.materials[m.parts[0].material].color.linear, (LinearRgba{1, 0, 0})) << line;
  }
}

TEST_F(Obj, DamagedFilesLoadWellOrAreRefused) {
  folder_.write("n.png", png_of({128, 128, 255, 255}));
  const std::string obj =
      "mtllib a.mtl\nusemtl m\n" + square +
      "vt 0 1\nvn 0 0 1\ns 1\nf 1/1 2/1 3/1/1 4\nf 1 3 2 4 -1\nl 1 2//1 3\np 4\n";
  const std::string mtl = "newmtl m\nKd 1 0 0\nd 0.5\nnorm -s 1 2 -bm 2 n.png\n";
  const std::string alphabet = "01234-/ \n\\#.efv\xff";
  std::mt19937 random(1);
  int refused = 0;
  for (int round = 0; round < 500; ++round) {
    std::string text = obj + mtl;
    for (int i = 0; i < 2; ++i) text[random() % text.size()] = alphabet[random() % alphabet.size()];
    folder_.write("a.mtl", text.substr(obj.size()));
    refused +=
        error_of([&] { expect_well_formed(model(text.substr(0, obj.size()))); }) != "no error";
  }
  EXPECT_GT(refused, 50);
  EXPECT_LT(refused, 490);
}

/// Two triangles in the plane z = 0 that share the edge from (0, 0) to (0, 1).
Mesh two_triangles(const std::vector<glm::vec2>& uvs) {
  Mesh mesh;
  mesh.positions = {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {-1, 0, 0}};
  mesh.normals.assign(4, {0, 0, 1});
  mesh.uvs[0] = uvs;
  mesh.indices = {0, 2, 1, 0, 1, 3};
  return mesh;
}

std::vector<glm::vec4> corner_tangents(const Mesh& mesh) {
  std::vector<glm::vec4> tangents;
  for (const std::uint32_t index : mesh.indices) tangents.push_back(mesh.tangents.at(index));
  return tangents;
}

TEST(Tangents, FollowUWithTheBitangentUpTheImage) {
  const Mesh upright = with_tangents(two_triangles({{0, 1}, {0, 0}, {1, 1}, {-1, 1}}), 0);
  EXPECT_EQ(upright.tangents, std::vector<glm::vec4>(4, {1, 0, 0, 1}));
  Mesh turned = two_triangles({});
  turned.uvs[1] = {{0, 0}, {1, 0}, {0, 1}, {0, -1}};
  EXPECT_EQ(with_tangents(turned, 1).tangents, std::vector<glm::vec4>(4, {0, 1, 0, 1}));
}

TEST(Tangents, SplitVerticesOnAMirrorSeam) {
  Mesh mesh = two_triangles({{0, 1}, {0, 0}, {1, 1}, {1, 1}});
  const glm::vec4 right(1, 0, 0, 1);
  const glm::vec4 left(-1, 0, 0, -1);
  const std::vector<glm::vec4> expected = {right, right, right, left, left, left};
  EXPECT_EQ(with_tangents(mesh, 0).positions.size(), 6);
  EXPECT_EQ(corner_tangents(with_tangents(mesh, 0)), expected);
  mesh.normals.clear();
  EXPECT_EQ(corner_tangents(with_tangents(mesh, 0)), expected);
}

TEST(Tangents, AreUnitAndAcrossTheNormalWhateverTheUvs) {
  for (const std::vector<glm::vec2>& uvs : std::vector<std::vector<glm::vec2>>{
           {}, {{1, 1}, {1, 1}, {1, 1}, {1, 1}}, {{NAN, 0}, {0, 0}, {1, 1}, {INFINITY, 1}}}) {
    Mesh mesh = two_triangles(uvs);
    mesh.normals = {{1, 0, 0}, {0, 1, 0}, {0, 0.6, 0.8}, {0, 0, 1}};
    mesh = with_tangents(mesh, 0);
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
      EXPECT_NEAR(glm::length(glm::vec3(mesh.tangents[i])), 1, 1e-6);
      EXPECT_NEAR(glm::dot(glm::vec3(mesh.tangents[i]), mesh.normals[i]), 0, 1e-6);
    }
  }
}

}  // namespace
}  // namespace graycard::test
