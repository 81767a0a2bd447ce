// Changes to a model's own lights, materials and textures, from a scene and with `--set`.
#include <fmt/core.h>

#include "models/gltf_file.h"

namespace graycard::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Lights 0 "Sun" and 1 "Lamp", in the other order in the scene. Material 1 "Brick" is drawn first,
/// with texture 1 from bricks.png; then 0 "Glass", with texture 0 "Dirt".
class ModelChanges : public testing::Test {
 protected:
  ModelChanges() {
    file.folder().write("bricks.png", png_of({200, 0, 0, 255, 0, 200, 0, 255}));
    file.folder().write("other.png", png_of({0, 0, 200, 255}));
    file.set("/extensions/KHR_lights_punctual/lights", R"([
        {"name": "Sun", "type": "directional", "intensity": 3},
        {"name": "Lamp", "type": "spot", "range": 9, "spot": {"innerConeAngle": 0.5}}])");
    file.set("/nodes", R"([{"mesh": 0},
        {"name": "Desk", "translation": [1, 2, 3], "extensions": {"KHR_lights_punctual": {"light": 1}}},
        {"extensions": {"KHR_lights_punctual": {"light": 0}}}])");
    file.set("/scenes/0/nodes", "[0, 1, 2]");
    file.set("/meshes/0/primitives", R"([{"attributes": {"POSITION": 0}, "material": 1},
                                         {"attributes": {"POSITION": 0}, "material": 0}])");
    file.set("/materials", R"([
        {"name": "Glass", "alphaMode": "BLEND", "emissiveFactor": [0.5, 0, 0], "emissiveTexture": {"index": 0}},
        {"name": "Brick", "doubleSided": true, "pbrMetallicRoughness": {"metallicFactor": 0.5,
         "baseColorTexture": {"index": 1, "extensions": {"KHR_texture_transform": {"scale": [4, 4]}}}}}])");
    file.set("/textures", R"([{"name": "Dirt", "source": 0}, {"source": 1, "sampler": 0}])");
    file.set("/samplers/0/wrapS", 33071);
    file.set("/images", R"([{"uri": "other.png"}, {"uri": "bricks.png"}])");
  }

  SceneData bare(std::vector<std::string> overrides) const {
    return scene_at(file.write(), std::move(overrides));
  }
  std::string error_with(const std::string& assignment) const {
    return error_of([&] { bare({assignment}); });
  }
  static const Material& material_of(const SceneData& scene, int object) {
    return scene.materials[scene.objects.at(object).material];
  }
  static const TextureBinding& bricks(const SceneData& scene, int object = 0) {
    return material_of(scene, object).texture(TextureRole::color).value();
  }

  GltfFile file;
};

TEST_F(ModelChanges, ALightIsChangedAndNotAdded) {
  for (const char* pointer : {"/lights/0", "/lights/Sun", "/objects/0/lights/0"}) {
    const SceneData scene = bare({fmt::format("{}/shadow=true", pointer)});
    ASSERT_EQ(scene.lights.size(), 2) << pointer;
    EXPECT_FALSE(scene.lights[0].shadow);
    EXPECT_TRUE(scene.lights[1].shadow);
    EXPECT_EQ(scene.lights[1].intensity, 3);
    EXPECT_THAT(scene.warnings, IsEmpty());
  }
  const SceneData scene =
      bare({"/lights/0/intensity=7", "/lights/Desk/shadow/filter=1", "/lights/*/shadow/size=64",
            "/lights/1/range=null", "/lights/1/outer_angle=10"});
  const Light& lamp = scene.lights.at(0);
  EXPECT_EQ(lamp.shadow.value().size, 64);
  EXPECT_EQ(lamp.shadow.value().filter, 1);
  EXPECT_EQ(lamp.position, glm::dvec3(1, 2, 3));
  EXPECT_EQ(lamp.range, std::nullopt);
  EXPECT_EQ(lamp.inner_angle, 10);
  EXPECT_EQ(scene.lights.at(1).intensity, 7);
}

TEST_F(ModelChanges, LightsAreAddedAndRemovedOnRequest) {
  const SceneData added = bare({"/lights/-/type=point", "/lights/2/intensity=5"});
  ASSERT_EQ(added.lights.size(), 3);
  EXPECT_EQ(added.lights[0].type, LightType::point);
  EXPECT_EQ(added.lights[0].intensity, 5);
  EXPECT_THAT(added.warnings, IsEmpty());
  EXPECT_THAT(bare({"/lights/2/shadow=true"}).warnings,
              ElementsAre(HasSubstr("this adds a light")));

  const SceneData listed = bare({"/lights=[{}]", "/lights/0/intensity=5"});
  ASSERT_EQ(listed.lights.size(), 3);
  EXPECT_EQ(listed.lights[0].intensity, 5);

  EXPECT_EQ(bare({"/lights/Lamp=null"}).lights.size(), 1);
  EXPECT_THAT(bare({"/lights/*=false"}).lights, IsEmpty()) << "and no studio takes their place";
  EXPECT_EQ(bare({"/lights/*=false", "/lights/Sun=true"}).lights.size(), 1);

  file.set("/scenes/0/nodes", "[0]");
  const SceneData unlit = bare({"/lights/0/shadow=true"});
  EXPECT_EQ(unlit.lights.size(), 1);
  EXPECT_THAT(unlit.warnings, IsEmpty());
}

TEST_F(ModelChanges, AMaterialKeepsWhatIsNotSet) {
  const SceneData scene = bare({"/materials/0/emissive_texture=1",
                                "/materials/Brick/roughness=0.25", "/materials/*/roughness=0.75"});
  const Material& brick = material_of(scene, 0);
  EXPECT_EQ(brick.model, ShadingModel::pbr);
  EXPECT_EQ(brick.roughness, 0.25);
  EXPECT_EQ(brick.metallic, 0.5);
  EXPECT_EQ(brick.cull, Cull::none);
  const Material& glass = material_of(scene, 1);
  EXPECT_EQ(glass.roughness, 0.75);
  EXPECT_FALSE(glass.depth_write);
  EXPECT_EQ(glass.emissive.linear, (LinearRgba{0.5, 0, 0}));
  EXPECT_EQ(glass.texture(TextureRole::emissive)->texture.image, bricks(scene).texture.image);

  EXPECT_TRUE(material_of(bare({"/materials/Glass/alpha_mode=opaque"}), 1).depth_write);
  EXPECT_FALSE(
      material_of(bare({"/materials/Brick/color_texture=null"}), 0).texture(TextureRole::color));
  EXPECT_EQ(bricks(bare({"/materials/Brick/color_texture/scale=2"})).uv_transform[0].x, 2);
}

TEST_F(ModelChanges, MeshesFollowTheirChangedMaterials) {
  const SceneData scene =
      bare({"/textures/up/pixels=[[[255, 128, 255]]]", "/materials/Brick/normal_texture=up",
            "/materials/Glass/displacement_texture=up", "/materials/Glass/displacement_scale=2"});
  EXPECT_EQ(scene.objects[0].mesh->tangents.size(), 3);
  EXPECT_EQ(scene.objects[0].mesh->positions[0].z, 0);
  EXPECT_EQ(scene.objects[1].mesh->positions[0].z, 2);
}

TEST_F(ModelChanges, ATextureKeepsWhatIsNotSet) {
  for (const char* key : {"1", "bricks.png", "*"}) {
    const SceneData scene = bare({fmt::format("/textures/{}/anisotropy=16", key)});
    EXPECT_EQ(bricks(scene).texture.sampler,
              (Sampler{.wrap = {Wrap::clamp, Wrap::repeat}, .anisotropy = 16}));
    EXPECT_EQ(material_of(scene, 1).texture(TextureRole::emissive)->texture.sampler.anisotropy,
              key[0] == '*' ? 16 : 1);
  }
  const SceneData replaced =
      bare({"/textures/0/lod_bias=1", "/textures/bricks.png/file=other.png"});
  EXPECT_EQ(bricks(replaced).texture.image->width(), 1);
  EXPECT_EQ(bricks(replaced).texture.sampler.wrap[0], Wrap::clamp);
  EXPECT_EQ(bricks(replaced).uv_transform[0].x, 4);
  EXPECT_EQ(bricks(bare({R"(/textures/1/mips=["other.png"])"})).texture.mips.size(), 1);
}

TEST_F(ModelChanges, EachObjectOfASceneHasItsOwn) {
  file.write();
  const SceneData scene = scene_at(file.folder().write("scene.json", R"({
      "materials": {"Brick": {"model": "unlit"}},
      "objects": [
        {"model": "model.gltf", "translation": [10, 0, 0], "lights": {"Lamp": {"position": [0, 5, 0]}},
         "materials": {"Brick": {"metallic": 0}}, "textures": [{}, {"anisotropy": 4}]},
        {"model": "model.gltf"}]})"));
  EXPECT_EQ(scene.lights.at(0).position, glm::dvec3(10, 5, 0));
  EXPECT_EQ(scene.lights.at(2).position, glm::dvec3(1, 2, 3));
  EXPECT_EQ(material_of(scene, 0).metallic, 0);
  EXPECT_EQ(material_of(scene, 2).metallic, 0.5);
  EXPECT_EQ(material_of(scene, 2).model, ShadingModel::pbr);
  EXPECT_EQ(bricks(scene, 0).texture.sampler.anisotropy, 4);
  EXPECT_EQ(bricks(scene, 2).texture.sampler.anisotropy, 1);
  EXPECT_EQ(bricks(scene, 0).texture.image, bricks(scene, 2).texture.image);
}

TEST_F(ModelChanges, AnAddedObjectStillDefinesItsOwnMaterial) {
  const SceneData scene =
      bare({"/textures/Dirt/pixels=[[[1, 2, 3]]]", "/materials/Brick/color_texture=Dirt",
            "/meshes/floor/shape=quad", R"(/objects/-={"mesh": "floor", "material": "Brick"})"});
  EXPECT_EQ(bricks(scene, 0).texture.image->bytes()[0], 200);
  EXPECT_EQ(material_of(scene, 1).texture(TextureRole::emissive)->texture.image->bytes()[2], 200);
  EXPECT_EQ(material_of(scene, 2).model, ShadingModel::lambert);
  EXPECT_EQ(bricks(scene, 2).texture.image->bytes()[0], 1);
}

TEST_F(ModelChanges, LightsOfSeveralTypesTakeTheKeysThatTheyHave) {
  file.set("/extensions/KHR_lights_punctual/lights/1", R"({"type": "point"})");
  const SceneData scene = bare({"/lights/*/shadow=true", "/lights/*/range=4"});
  const Light& point = scene.lights.at(0);
  const Light& sun = scene.lights.at(1);
  EXPECT_FALSE(point.shadow);
  EXPECT_EQ(point.range, 4);
  EXPECT_TRUE(sun.shadow);
  EXPECT_EQ(sun.range, std::nullopt);
  EXPECT_THAT(error_with("/lights/1/shadow=true"), HasSubstr("does not apply to a point light"));
}

TEST_F(ModelChanges, DefinitionsThatNothingUsesGetAWarning) {
  const SceneData scene =
      bare({"/materials/floor/color_texture=tiles", "/textures/tiles/file=other.png",
            "/textures/spare/file=other.png", "/materials/Brick/metallic=0"});
  EXPECT_EQ(material_of(scene, 0).metallic, 0);
  EXPECT_THAT(scene.warnings,
              ElementsAre(testing::AllOf(HasSubstr("/materials/floor: this has no effect"),
                                         HasSubstr(R"(It has 0 "Glass", 1 "Brick")")),
                          HasSubstr(R"(uses no texture "spare")")));
}

TEST_F(ModelChanges, ErrorsListWhatTheModelHas) {
  EXPECT_THAT(
      error_with("/objects/0/materials/brick/metallic=0"),
      HasSubstr(
          R"(/materials/brick: the model uses no material "brick"; give an index, a name, or * for all. It has 0 "Glass", 1 "Brick")"));
  EXPECT_THAT(error_with("/lights/7/shadow=true"),
              HasSubstr(R"(It has 0 "Sun", 1 "Lamp" or "Desk")"));
  EXPECT_THAT(error_with("/objects/0/textures/2/anisotropy=4"),
              HasSubstr(R"(It has 0 "Dirt" or "other.png", 1 "bricks.png")"));
  EXPECT_THAT(error_with("/materials/0/color_texture=moss"),
              HasSubstr(R"(uses no texture "moss")"));
  EXPECT_THAT(error_with("/materials/0/colour=#ffffff"), HasSubstr(R"(did you mean "color")"));
  EXPECT_THAT(error_with("/lights/0/range=3"), HasSubstr("does not apply to a directional light"));
  file.set("/scenes/0/nodes", "[0]");
  EXPECT_THAT(error_with("/lights/*/shadow=true"), HasSubstr("it has none"));
}

TEST_F(ModelChanges, ReachAnObjModelToo) {
  file.folder().write("a.mtl", "newmtl unused\nnewmtl wall\nmap_Kd bricks.png\n");
  const auto path = file.folder().write(
      "a.obj", "mtllib a.mtl\nusemtl wall\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  const SceneData scene = scene_at(path, {"/materials/wall/cull=front", "/materials/0/model=unlit",
                                          "/textures/bricks.png/anisotropy=8"});
  EXPECT_EQ(material_of(scene, 0).cull, Cull::front);
  EXPECT_EQ(material_of(scene, 0).model, ShadingModel::unlit);
  EXPECT_EQ(bricks(scene).texture.sampler.anisotropy, 8);
}

}  // namespace
}  // namespace graycard::test
