// What the keys of a JSON scene turn into.
#include <gmock/gmock.h>

#include <glm/geometric.hpp>

#include <cstring>
#include <map>

#include "load/json_scene.h"
#include "support/files.h"

namespace graycard {
namespace {

using test::scene_from;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(SceneValues, AnEmptySceneHasTheDefaults) {
  const SceneData scene = scene_from("{}");
  EXPECT_EQ(std::tuple(scene.output.width, scene.output.height, scene.output.samples),
            std::tuple(512, 512, 1));
  EXPECT_EQ(scene.output.background.linear, (LinearRgba{0, 0, 0, 1}));
  EXPECT_TRUE(scene.lights.empty() && scene.objects.empty() && scene.warnings.empty());
  EXPECT_FALSE(scene.display || scene.environment);
}

TEST(SceneValues, Output) {
  const Output output = scene_from(R"({"$schema": "s", "output": {"description": "d", "width": 8.0,
      "height": 3e2, "samples": 4.0, "background": "#80FF0080", "clear_depth": 0, "alpha": "NONE"}})")
                            .output;
  EXPECT_EQ(
      std::tuple(output.width, output.height, output.samples, output.clear_depth, output.alpha),
      std::tuple(8, 300, 4, 0, OutputAlpha::none));
  EXPECT_NEAR(output.background.linear.r, 0.2158605, 1e-7);
  EXPECT_EQ(output.background.linear.a, 128 / 255.0F);
  EXPECT_EQ(output.background.in({.gamma_space = true}).r, 128 / 255.0F);
}

TEST(SceneValues, Materials) {
  const SceneData scene = scene_from(R"({
    "textures": {"description": "a note", "t": {"pixels": [[[1, 2, 3], [4, 5, 6, 7]]], "color_space": 2.2,
      "wrap": ["Clamp", "mirror"], "mag_filter": "nearest", "mip_filter": "none", "lod_bias": -1, "anisotropy": 4}},
    "materials": {"m": {"model": "pbr", "metallic": 1, "roughness": 0.25, "alpha_mode": "additive",
      "emissive_texture": "t", "lightmap_texture": "t", "cull": "none", "depth_test": "never",
      "depth_bias": {"constant": -2, "slope": 3},
      "color_texture": {"texture": "t", "offset": [5, 7], "rotation": 90, "scale": [2, 3]}}}})");
  const Material& material = scene.materials.at(0);
  EXPECT_EQ(std::tuple(material.model, material.metallic, material.roughness, material.cull),
            std::tuple(ShadingModel::pbr, 1, 0.25, Cull::none));
  EXPECT_EQ(std::tuple(material.depth_test, material.depth_write, material.depth_bias.constant,
                       material.depth_bias.slope),
            std::tuple(DepthTest::never, false, -2, 3));
  EXPECT_EQ(material.emissive.linear, (LinearRgba{1, 1, 1, 1}));
  EXPECT_EQ(material.texture(TextureRole::lightmap)->uv_set, 1);
  EXPECT_EQ(material.texture(TextureRole::emissive)->uv_set, 0);

  // Scaled to (2, 3); a quarter turn takes +u to -v and +v to +u.
  const TextureBinding& color = *material.texture(TextureRole::color);
  EXPECT_LT(glm::distance(color.uv_transform * glm::dvec3(1), glm::dvec2(5 + 3, 7 - 2)), 1e-12);
  EXPECT_THAT(color.texture.image->bytes(), ElementsAre(1, 2, 3, 255, 4, 5, 6, 7));
  EXPECT_EQ(color.texture.color_space, Curve::power(2.2));
  const Sampler& sampler = color.texture.sampler;
  EXPECT_THAT(sampler.wrap, ElementsAre(Wrap::clamp, Wrap::mirror));
  EXPECT_EQ(std::tuple(sampler.mag_filter, sampler.min_filter, sampler.mip_filter, sampler.lod_bias,
                       sampler.anisotropy),
            std::tuple(Filter::nearest, Filter::linear, MipFilter::none, -1, 4));
}

TEST(SceneValues, Lights) {
  const std::vector<Light> lights = scene_from(R"({"lights": [
    {"direction": [0, -3e200, 4e200], "shadow": true},
    {"type": "point", "position": [1, 2, 3], "range": 9, "intensity": 5},
    {"type": "spot", "inner_angle": 10, "outer_angle": 20, "shadow": {"size": 64, "filter": "Linear"}}]})")
                                        .lights;
  ASSERT_EQ(lights.size(), 3);
  EXPECT_LT(glm::distance(lights[0].direction, {0, -0.6, 0.8}), 1e-15);
  EXPECT_EQ(lights[0].shadow->size, 1024);
  EXPECT_EQ(std::tuple(lights[1].position.z, lights[1].range, lights[1].intensity),
            std::tuple(3, 9, 5));
  EXPECT_EQ(std::tuple(lights[2].inner_angle, lights[2].outer_angle, lights[2].shadow->size,
                       lights[2].shadow->filter),
            std::tuple(10, 20, 64, 1));
}

TEST(SceneValues, ColorStages) {
  const SceneData scene = scene_from(R"({
    "color_pipeline": {"decode": 2, "encode": "none", "blending": "encoded", "framebuffer": "srgb8"},
    "post": [{"type": "exposure", "stops": -3}, {"type": "bloom", "sigma": 2}, {"type": "tonemap", "operator": "ACES"}],
    "display": {"api": "dxgi", "positions": [0, 0.25], "curve": [[0, 0, 0], [1, 2, 0.5]], "max": 2,
                "scale": [2, 1, 1], "offset": [0.5, 0, 0]}})");
  EXPECT_EQ(scene.pipeline.decode, Curve::power(2));
  EXPECT_EQ(scene.pipeline.encode, Curve::linear());
  EXPECT_TRUE(scene.pipeline.encoded_blending && !scene.pipeline.encoded_resolve);
  EXPECT_EQ(scene.pipeline.framebuffer, FramebufferFormat::srgb8);
  EXPECT_EQ(std::get<ExposurePass>(scene.post.at(0)).stops, -3);
  EXPECT_EQ(std::get<BloomPass>(scene.post.at(1)).sigma, 2);
  EXPECT_EQ(std::get<ToneMapPass>(scene.post.at(2)).curve, ToneMap::aces);
  EXPECT_THAT(scene.display->positions, ElementsAre(0, 0.25));
  EXPECT_THAT(scene.display->values.at(1), ElementsAre(2.5, 2, 0.5));
}

TEST(SceneValues, RampsAreWordsAndAnEightBitOneGetsAWarning) {
  std::string ramp = "[";
  for (int i = 0; i < 256; ++i) ramp += std::to_string(i) + ",";
  std::vector<std::string> overrides = {"/display/api=d3d9", "/display/red=" + ramp + "]"};
  const SceneData red = scene_from("{}", overrides);
  EXPECT_EQ(red.display->positions.at(51), 0.2);
  EXPECT_THAT(red.display->values.at(51), ElementsAre(51 / 65535.0, 0.2, 0.2));
  EXPECT_THAT(red.warnings, ElementsAre());

  overrides.insert(overrides.end(),
                   {"/display/green=" + ramp + "]", "/display/blue=" + ramp + "]"});
  EXPECT_THAT(scene_from("{}", overrides).warnings, ElementsAre(HasSubstr("nearly black")));
}

TEST(SceneValues, ObjectsScaleThenRotateThenTranslate) {
  const SceneData scene =
      scene_from(R"({"meshes": {"m": {"positions": [[0, 0, 0], [1, 0, 0]], "topology": "lines"}},
    "objects": [{"mesh": "m", "scale": [2, 1, 1], "rotation": [0, 0, 5, 5], "translation": [1, 1, 1]},
                {"mesh": "m", "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 7,8,9,1]}]})");
  const glm::dvec4 point(1, 0, 0, 1);
  EXPECT_LT(glm::distance(scene.objects.at(0).world_from_mesh * point, {1, 3, 1, 1}), 1e-12);
  EXPECT_EQ(scene.objects.at(1).world_from_mesh * point, glm::dvec4(8, 8, 9, 1));
  EXPECT_EQ(scene.objects[0].mesh, scene.objects[1].mesh);
  EXPECT_THAT(scene.objects[0].mesh->indices, ElementsAre(0, 1));
  EXPECT_EQ(scene.materials.at(scene.objects[1].material).model, ShadingModel::lambert);
  EXPECT_EQ(scene.objects[1].source, 1);
}

constexpr std::string_view one_shape = R"({"meshes": {"m": {"shape": "quad"}},
  "textures": {"t": {"pixels": [[[0, 9, 9], [255, 9, 9]]], "wrap": "clamp"}},
  "materials": {"a": {}}, "objects": [{"mesh": "m", "material": "a"}]})";

TEST(SceneValues, ShapesFaceOutwardWithTangentsAlongUAndAreClosed) {
  for (const std::string shape : {"quad", "cube", "sphere"}) {
    const auto mesh = scene_from(one_shape, {"/meshes/m/shape=" + shape}).objects.at(0).mesh;
    std::map<std::array<float, 6>, int> open_edges;
    for (std::size_t i = 0; i < mesh->indices.size(); ++i) {
      const std::uint32_t from = mesh->indices[i];
      const std::uint32_t to = mesh->indices[i - i % 3 + (i + 1) % 3];
      const glm::vec3 a = mesh->positions[from];
      const glm::vec3 b = mesh->positions[to];
      const glm::vec3 c = mesh->positions[mesh->indices[i - i % 3 + (i + 2) % 3]];
      const glm::vec3 normal = mesh->normals[from];
      ASSERT_GT(glm::dot(glm::normalize(glm::cross(b - a, c - a)), normal), 0.99) << shape;
      const glm::vec3 tangent = mesh->tangents[from];
      const glm::vec2 step = mesh->uvs[0][to] - mesh->uvs[0][from];
      const glm::vec3 down = glm::cross(tangent, normal) * mesh->tangents[from].w;
      ASSERT_GT(glm::dot(b - a, tangent * step.x + down * step.y), 0) << shape;
      ++open_edges[{a.x, a.y, a.z, b.x, b.y, b.z}];
      --open_edges[{b.x, b.y, b.z, a.x, a.y, a.z}];
    }
    std::erase_if(open_edges, [](const auto& edge) { return edge.second == 0; });
    EXPECT_EQ(open_edges.size(), shape == "quad" ? 8 : 0) << shape;
  }
}

TEST(SceneValues, DisplacementIsBilinearAndLinear) {
  const auto heights = [](const std::string& change) {
    const SceneData scene = scene_from(
        one_shape,
        {"/materials/a/displacement_texture=t", "/materials/a/displacement_scale=4",
         R"(/meshes/m={"positions": [[0,0,0], [9,0,0], [0,9,0]], "uvs": [[0,0], [0.375,0], [1,0]]})",
         change});
    const std::vector<glm::vec3>& points = scene.objects.at(0).mesh->positions;
    return std::vector{points[0].z, points[1].z, points[2].z};
  };
  EXPECT_THAT(heights("/version=1"), ElementsAre(0, 1, 4));
  EXPECT_THAT(heights("/meshes/m/normals=[[0,0,-2], [0,0,-2], [0,0,0]]"), ElementsAre(0, -1, 0));
  EXPECT_THAT(heights("/textures/t/wrap=repeat"), ElementsAre(2, 1, 2));
  EXPECT_THAT(heights("/textures/t/mag_filter=nearest"), ElementsAre(0, 0, 4));
}

TEST(SceneValues, ANormalTextureBringsTangents) {
  const SceneData scene = scene_from(
      one_shape,
      {"/materials/a/normal_texture=t",
       R"(/meshes/m={"positions": [[0,0,0], [1,0,0], [0,1,0]], "uvs": [[0,1], [1,1], [0,0]],
                                "normals": [[0,0,1], [0,0,1], [0,0,1]]})"});
  EXPECT_EQ(scene.objects.at(0).mesh->tangents.at(0), glm::vec4(1, 0, 0, 1));
}

TEST(SceneValues, IdleMaterialKeysGetAWarning) {
  EXPECT_THAT(scene_from(one_shape, {"/materials/a/shininess=9"}).warnings,
              ElementsAre(HasSubstr("/materials/a/shininess: this has no effect")));
}

class SceneFiles : public testing::Test {
 protected:
  void write_png(const std::string& name, int width, Curve curve = Curve::srgb()) const {
    Image image(width, 1, PixelFormat::rgba8, curve);
    std::fill(image.bytes().begin(), image.bytes().end(), 128);
    write_image(folder / name, image);
  }

  test::ScratchFolder folder;
};

TEST_F(SceneFiles, ATagThatDisagreesGetsAWarning) {
  write_png("srgb.png", 1);
  write_png("linear.png", 1, Curve::linear());
  const auto warnings = [&](const std::string& texture, const std::string& key) {
    return scene_from(one_shape, {"/textures/t=" + texture, "/materials/a/" + key + "=t"},
                      folder.path())
        .warnings;
  };
  EXPECT_THAT(warnings(R"({"file": "srgb.png"})", "color_texture"), ElementsAre());
  EXPECT_THAT(warnings(R"({"file": "linear.png"})", "normal_texture"), ElementsAre());
  EXPECT_THAT(warnings(R"({"file": "linear.png", "color_space": "linear"})", "color_texture"),
              ElementsAre());
  EXPECT_THAT(warnings(R"({"file": "linear.png"})", "color_texture"),
              ElementsAre(HasSubstr("linear.png is tagged linear but is read as sRGB")));
  EXPECT_THAT(warnings(R"({"file": "srgb.png"})", "normal_texture"),
              ElementsAre(HasSubstr("tagged sRGB but is read as linear")));
}

TEST_F(SceneFiles, ImagesGoToTheirOwnKeysAndAreReadOnce) {
  for (const int width : {1, 2, 5}) write_png(std::to_string(width) + ".png", width);
  const auto path = folder.write("sub/scene.json", R"({
    "textures": {"z": {"file": "..\\2.PNG"}, "a": {"file": "../5.png", "mips": ["../2.png", "../1.png"]}},
    "materials": {"m": {"color_texture": "a", "emissive_texture": "z"}},
    "environment": {"file": "../1.png", "rotation": 30, "visible": true}})");
  AssetCache assets;
  const SceneData scene = load_scene(path, {}, assets);
  const Texture& color = scene.materials.at(0).texture(TextureRole::color)->texture;
  EXPECT_EQ(color.image->width(), 5);
  EXPECT_EQ(color.mips.at(1)->width(), 1);
  EXPECT_EQ(color.mips[0], scene.materials[0].texture(TextureRole::emissive)->texture.image);
  EXPECT_EQ(color.image.get(), &assets.image(folder / "5.png")->image);
  EXPECT_EQ(assets.bytes_held(), 4 * (1 + 2 + 5));

  float red = 0;
  std::memcpy(&red, scene.environment->image->bytes().data(), sizeof red);
  EXPECT_NEAR(red, 0.2158605, 1e-7);
  EXPECT_TRUE(scene.environment->visible);
}

TEST_F(SceneFiles, AModelDrawsOpaquePartsFirstThenBlendedOnesFromFarToNear) {
  folder.write("m.mtl", "newmtl near\nd 0.5\nnewmtl far\nd 0.5\nnewmtl solid\n");
  folder.write("m.obj",
               "mtllib m.mtl\nv 0 0 1\nv 1 0 1\nv 0 1 1\nv 0 0 -1\nv 1 0 -1\nv 0 1 -1\n"
               "usemtl near\nf 1 2 3\nusemtl far\nf 4 5 6\nusemtl solid\nf 1 2 6\n");
  const SceneData scene = scene_from(R"({"camera": {"position": [0, 0, 9]},
      "objects": [{"model": "m.obj"}, {"model": "m.obj", "rotation": [0, 1, 0, 0]}]})",
                                     {}, folder.path());
  std::vector<std::string> order;
  for (const Object& object : scene.objects) order.push_back(scene.materials[object.material].name);
  EXPECT_THAT(order, ElementsAre("solid", "far", "near", "solid", "near", "far"));
  EXPECT_TRUE(scene.lights.empty());
}

TEST_F(SceneFiles, ABareModelIsLitUnlessOverridesLightIt) {
  const auto path = folder.write("caf\xE9.OBJ", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  AssetCache assets;
  const SceneData scene = load_scene(path, {.overrides = {"/output/width=64"}}, assets);
  EXPECT_EQ(scene.output.width, 64);
  EXPECT_LT(scene.lights.at(0).direction.z, 0);
  EXPECT_GT(scene.output.background.linear.g, 0);
  const SceneData own =
      load_scene(path, {.overrides = {"/lights=[]", "/output/background=#000000"}}, assets);
  EXPECT_TRUE(own.lights.empty());
  EXPECT_EQ(own.output.background.linear.g, 0);
}

}  // namespace
}  // namespace graycard
