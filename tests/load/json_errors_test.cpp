// Scenes that must be refused, and what is said about them.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "load/json_scene.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/random.h"

namespace graycard {
namespace {

using test::error_from;
using test::scene_from;
using testing::HasSubstr;

constexpr std::string_view sound_scene = R"({
  "version": 1, "output": {"width": 8, "background": "#102030"},
  "camera": {"position": [0, 0, 3], "near": 0.5},
  "lights": [{"type": "spot", "outer_angle": 30, "shadow": {"size": 16}}],
  "textures": {"bricks": {"pixels": [[[1, 2, 3], [4, 5, 6]]], "wrap": ["clamp", "mirror"]}},
  "materials": {"wall": {"normal_texture": {"texture": "bricks", "scale": 2}, "displacement_texture": "bricks"}},
  "meshes": {"tile": {"positions": [[0, 0, 0], [1, 0, 0], [0, 1, 0]], "indices": [0, 1, 2],
                      "uvs": [[0, 0], [1, 0], [0, 1]]}},
  "objects": [{"mesh": "tile", "material": "wall", "rotation": [0, 0, 0, 1]}],
  "post": [{"type": "blur", "sigma": 1}], "display": {"curve": [[0, 0, 0], [1, 1, 1]]}})";

TEST(SceneErrors, EachNamesItsPlaceAndCause) {
  const test::ScratchFolder folder;
  write_image(folder / "4.png", Image(4, 4, PixelFormat::rgba8, Curve::srgb()));
  write_image(folder / "1.png", Image(1, 1, PixelFormat::rgba8, Curve::srgb()));
  write_image(folder / "2.pfm", Image(2, 2, PixelFormat::rgba32f, Curve::linear()));
  folder.write("text.png", "not an image");
  std::string zeros;
  for (int i = 0; i < 256; ++i) zeros += "0,";

  const std::vector<std::pair<std::string, std::string>> cases = {
      {"/version=2", "/version: found 2; give 1"},
      {"/output/widht=1", R"(<scene>: /output/widht: unknown key "widht"; did you mean "width"?)"},
      {"/Camera={}", R"(did you mean "camera"?)"},
      {"/materials/wall/base_color=1", R"(did you mean "color"?)"},
      {"/output=[]", "/output: found an array of 0; give an object"},
      {"/output/width=8.5", "found 8.5; give a whole number from 1 to 16384"},
      {R"(/output/width="8")", R"(found "8"; give a whole number)"},
      {"/output/samples=3", "give 1, 2, 4, 8 or 16"},
      {"/output/background=#12345", "/output/background: found \"#12345\"; give a color"},
      {"/ambient=#12345g", "give a color"},
      {"/ambient=[1,1,1,2]", "/ambient/3: found 2; give a number from 0 to 1"},
      {"/camera/height=2", R"("height" does not apply to a camera of type perspective)"},
      {"/camera/type=pixels", "/camera/position: \"position\" does not apply"},
      {"/camera/target=[0,0,3]", "the position is the target"},
      {"/camera/up=[0,0,1]", "/camera/up: up is zero or along the line of sight"},
      {"/camera/near=0", "give a number above 0"},
      {"/camera/far=0.25", "/camera/far: near is 0.5 and far is 0.25"},
      {R"(/camera={"type": "matrix", "view": [0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]})", "singular"},
      {R"(/camera={"type": "model"})", "no model in the scene has a camera"},
      {"/lights/0/type=point", R"("outer_angle" does not apply to a point light)"},
      {"/lights/0/direction=[0,0,0]", "the direction is zero"},
      {"/lights/0/inner_angle=31", "from 0 to 30"},
      {"/environment={}", R"(/environment/file: the key "file" is missing)"},
      {"/textures/unused={}", "/textures/unused: the texture has no image"},
      {"/textures/unused/file=none.png",
       "/textures/unused/file: " + (folder / "none.png: cannot read").string()},
      {"/textures/unused/file=text.png",
       "/textures/unused/file: " + (folder / "text.png").string()},
      {R"(/textures/unused/file="maps\tiles.png")", "a backslash starts an escape"},
      {"/textures/bricks/file=4.png", R"("pixels" does not apply)"},
      {"/textures/bricks/pixels/1=[[0,0,0]]", "/pixels/1: found an array of 1; give 2 pixels"},
      {"/textures/bricks/wrap/1=mirorr", R"(unknown value "mirorr"; did you mean "mirror"?)"},
      {"/textures/bricks/color_space=0", "from 0.1 to 10"},
      {R"(/textures/t={"file": "4.png", "mips": ["1.png"]})",
       "/mips/0: this image is 1x1; level 1 must be 2x2"},
      {R"(/textures/t={"file": "4.png", "mips": ["2.pfm"]})", "every level must be rgba8"},
      {R"(/textures/t={"file": "1.png", "mips": ["1.png"]})", "level 0 is already 1x1"},
      {"/materials/unused/color_texture=brick",
       R"(no texture named "brick"; did you mean "bricks"?)"},
      {"/materials/wall/normal_texture/texture=null", R"(the key "texture" is missing)"},
      {"/meshes/unused={}", "the mesh is empty"},
      {"/meshes/unused/file=a.glb", "must be an OBJ"},
      {"/meshes/unused/file=none.obj", "none.obj: cannot read"},
      {"/meshes/tile/shape=cube", R"("positions" does not apply to a shape)"},
      {"/meshes/tile/indices/2=3", "/meshes/tile/indices/2: index 3 is out of range"},
      {"/meshes/tile/indices/2=-1", "index -1 is out of range"},
      {"/meshes/tile/indices/2=1.5", "a whole number"},
      {"/meshes/tile/indices/-=0", "a multiple of 3"},
      {"/meshes/tile/positions/1=[0,0]", "/positions/1: found an array of 2; give an array of 3"},
      {"/meshes/tile/normals=[[0,0,1]]", "one entry for each of the 3 positions"},
      {"/objects/-={}", "/objects/1: the object has nothing to draw"},
      {"/objects/0/mesh=tlie", R"(no mesh named "tlie"; did you mean "tile"?)"},
      {"/materials=null", R"(no material named "wall"; none is defined)"},
      {"/objects/0/time=1", R"("time" does not apply)"},
      {"/objects/0/model=a.obj", R"("mesh" does not apply)"},
      {"/objects/1/model=4.png", "give a .gltf, .glb or .obj file"},
      {"/objects/0/rotation=[0,90,0]", "give a quaternion"},
      {"/objects/0/rotation=[0,0,0,0]", "cannot be normalized"},
      {"/objects/0/matrix=[]", R"("rotation" does not apply)"},
      {R"(/objects/0={"mesh": "tile", "matrix": [1,0,0,5, 0,1,0,0, 0,0,1,0, 0,0,0,1]})",
       "column-major"},
      {"/color_pipeline/encode=gamma", "srgb, none, or an exponent from 0.1 to 10"},
      {"/post/0/type=null", R"(/post/0/type: the key "type" is missing)"},
      {"/post/0/stops=1", R"("stops" does not apply to a blur pass)"},
      {"/post/0/sigma=0", "/post/0/sigma: found 0; give a number from 0.01 to 256"},
      {"/display/positions=[1,1]", "/display/positions/1: found 1; give a number above 1"},
      {"/display/positions=[0,0.5,1]", "for each of the 3 positions"},
      {"/display/curve/1/2=1.5", "/display/curve/1/2: found 1.5; give a number from 0 to 1"},
      {"/display/min=2", "at least the min of 2"},
      {"/display/api=gdi", R"("curve" does not apply)"},
      {R"(/display={"api": "d3d9", "red": [0]})", "give an array of 256"},
      // 128 * 257 is the first identity above 32768.
      {R"(/display={"api": "gdi", "red": [)" + zeros + "]}",
       "/display/red/128: found 0; give 128 to 65535"},
  };
  ASSERT_EQ(error_from([] { scene_from(sound_scene); }), "");
  for (const auto& entry : cases) {
    EXPECT_THAT(error_from([&] { scene_from(sound_scene, {entry.first}, folder.path()); }),
                HasSubstr(entry.second))
        << entry.first;
  }
}

TEST(SceneLimits, InstancesCountTowardTheLimitOnPrimitives) {
  std::string json = R"({"camera": {"type": "pixels"}, "meshes": {"m": {"topology": "points",
                         "positions": [[0, 0, 0]], "indices": [)";
  for (int i = 0; i < 100'000; ++i) json += "0,";
  json += R"(]}}, "objects": [)";
  for (int i = 0; i < 10'000; ++i) json += R"({"mesh": "m"},)";
  json += "]}";
  EXPECT_EQ(scene_from(json).objects.size(), 10'000);
  EXPECT_THAT(error_from([&] { scene_from(json, {"/objects/-/mesh=m"}); }),
              HasSubstr("/objects/10000: the scene draws more than the limit of 1000000000"));
}

TEST(SceneLimits, TextureMemoryIsCountedBeforeAnyImageIsDecoded) {
  const test::ScratchFolder folder;
  std::vector<std::string> overrides;
  for (int i = 0; i < 5; ++i) {
    // The header of a run-length TGA of 16384 x 16384 pixels: 1 GiB once decoded.
    const std::string header("\0\0\x0A\0\0\0\0\0\0\0\0\0\0\x40\0\x40\x18\0", 18);
    folder.write(fmt::format("{}.tga", i), header + std::string(4 * 16384 * 128, '\xFF'));
    overrides.push_back(fmt::format("/textures/t{0}/file={0}.tga", i));
  }
  AssetCache assets;
  EXPECT_THAT(
      error_from([&] { parse_scene("{}", folder.path(), {.overrides = overrides}, assets); }),
      HasSubstr("/textures/t4/file: the scene's images take more than the limit of 4096 MiB"));
  EXPECT_EQ(assets.bytes_held(), 0);
}

void expect_invariants(const SceneData& scene) {
  for (const Object& object : scene.objects) {
    const Mesh& mesh = *object.mesh;
    ASSERT_LT(object.material, scene.materials.size());
    EXPECT_EQ(mesh.indices.size() % mesh.corners(), 0);
    for (const std::uint32_t index : mesh.indices) EXPECT_LT(index, mesh.positions.size());
    if (scene.materials[object.material].texture(TextureRole::normal)) {
      EXPECT_EQ(mesh.tangents.size(), mesh.positions.size());
    }
  }
}

TEST(SceneProperties, ADamagedSceneIsRefusedOrSound) {
  const std::vector<std::string> scraps = {"",   "-",    "1e38", "1e308", "e-320", "9",  ",",
                                           "[]", "null", "\"",   "}",     "/*",    "\\", "\xFF"};
  test::Random random(2);
  int loaded = 0;
  for (int round = 0; round < 4000; ++round) {
    std::string text(sound_scene);
    // Most damage to anything but a digit is a mere syntax error.
    std::size_t at = random.bits() % text.size();
    if (round % 2 == 0) at = text.find_first_of("0123456789", at % (text.size() - 8));
    const std::size_t length = random.bits() % 3;
    text.replace(at, length, scraps[random.bits() % scraps.size()]);
    SCOPED_TRACE(text);
    const std::string error = error_from([&] { expect_invariants(scene_from(text)); });
    loaded += error.empty() ? 1 : 0;
    EXPECT_TRUE(error.empty() || error.starts_with("<scene>: ")) << error;
  }
  EXPECT_GT(loaded, 200);
  EXPECT_LT(loaded, 3000);
}

}  // namespace
}  // namespace graycard
