// Warnings for pictures that are empty or blown out, and none for those that are not.
#include "diagnose/picture_warnings.h"

#include <gmock/gmock.h>

#include "support/images.h"
#include "support/in_folder.h"

namespace graycard::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Changes = std::vector<std::string>;

class PictureWarnings : public InFolder {
 protected:
  PictureWarnings() {
    write_image(folder / "sky.png", pattern_image(8, 4));
    folder.write("scene.json", R"({
      "output": {"width": 24, "height": 16},
      "camera": {"position": [0, 0, 5], "target": [0, 0, 0], "near": 1, "far": 10},
      "lights": [{"type": "directional", "direction": [0, 0, -1]}],
      "textures": {"clear": {"pixels": [[[255, 255, 255, 0]]]}},
      "materials": {"m": {"model": "lambert", "color": [0.5, 0.5, 0.5]}},
      "meshes": {"m": {"positions": [[-1, -1, 0], [1, -1, 0], [0, 1, 0]]}},
      "objects": [{"mesh": "m", "material": "m"}]})");
  }

  static Changes warnings_of(const Scene& scene, const RenderOptions& options = {}) {
    return picture_warnings(SceneAccess::data(scene), render(scene, options), options.region, {});
  }
  Changes warnings(const Changes& changes, const RenderOptions& options = {}) const {
    return warnings_of(Scene::load(folder / "scene.json", {changes}), options);
  }

  const std::string sky = R"(/environment={"file": "sky.png", "visible": true})";
};

TEST_F(PictureWarnings, AnEmptyPictureGetsItsCause) {
  const std::vector<std::pair<Changes, std::string>> cases = {
      {{"/objects=[]"}, "the scene has no objects"},
      {{"/camera/target=[0,0,9]"},
       "looks away, with everything behind it; the objects are around [0, 0, 0]"},
      {{"/camera/target=[0,0,9]", sky}, "looks away"},
      {{"/objects/0/translation=[30,0,0]"}, "outside its view; the objects are around [30, 0, 0]"},
      {{"/camera/near=6"}, "near plane; lower the camera's near, as the objects are from 5 to 5"},
      {{"/camera/far=4"}, "far plane"},
      {{"/camera/far=1", "/camera/near=4", "/output/clear_depth=0",
        "/materials/m/depth_test=greater"},
       "far plane"},
      {{"/camera/position=[0,0,-5]"}, "culled"},
      {{"/materials/m/cull=front"}, "culled"},
      {{"/materials/m/cull=front", "/objects/0/scale=[-1,1,1]"}, "culled"},
      {{"/objects/0/scale=[1,0,1]"}, "has no area"},
      {{"/objects/0/scale=0.001"}, "smaller than a pixel"},
      {{"/materials/m/depth_test=greater"}, "fails the depth test"},
      {{"/materials/m/alpha_mode=blend", "/materials/m/color=[1,1,1,0]"}, "\"m\" has alpha 0"},
      {{"/materials/m/alpha_mode=mask", "/materials/m/color=[1,1,1,0.25]"}, "has alpha 0.25"},
      {{"/materials/m/alpha_mode=mask", "/materials/m/color_texture=clear"}, "to be transparent"},
      {{"/lights=[]"}, "the scene has no light"},
      {{"/lights/0/direction=[0,0,1]"}, "has the background's color"},
  };
  for (const auto& [changes, cause] : cases) {
    EXPECT_THAT(warnings(changes), ElementsAre(HasSubstr(cause))) << changes.back();
  }
}

TEST_F(PictureWarnings, TheAdvisedExposurePutsTheSurfaceJustBelowWhite) {
  // The triangle reflects half of the intensity: 5000, which is 0.61 after 13 stops.
  const std::string sun = "/lights/0/intensity=10000";
  for (const std::string& other :
       Changes{"/output/background=#ffffff", "/objects/0/scale=50", sky}) {
    EXPECT_THAT(warnings({sun, other}), ElementsAre(HasSubstr(R"("stops":-13})"))) << other;
  }
  EXPECT_THAT(warnings({sun, R"(/post=[{"type": "exposure", "stops": -3}, {"type": "tonemap"}])"}),
              ElementsAre(HasSubstr(R"("stops":-10}, at the start of /post)")));
  EXPECT_THAT(warnings({sun, R"(/post=[{"type": "exposure", "stops": -13}])"}), IsEmpty());
  write_image(folder / "day.pfm", solid_image(8, 4, {1e4, 1e4, 1e4, 1}, PixelFormat::rgba32f));
  EXPECT_THAT(warnings({"/environment/file=day.pfm", "/materials/m/model=pbr"}),
              ElementsAre(HasSubstr(R"("stops":-13})")));
  EXPECT_THAT(warnings({sun}, {.format = PixelFormat::rgba32f}), IsEmpty());
}

TEST_F(PictureWarnings, PlainAndBrightPicturesGetNone) {
  for (const Changes& changes : std::vector<Changes>{
           {},
           {"/objects/0/scale=50"},
           {"/objects/0/scale=50", "/materials/m/color=[0,0,0]", "/output/background=#ff0000"},
           {"/objects=[]", sky},
           {sky},
           {"/lights/0/intensity=6"},
           {"/materials/m/emissive=[90,90,90]"},
           {"/lights/0/intensity=100", "/materials/m/color=[0.005,0.005,0.005]",
            "/output/background=#ffffff"}}) {
    EXPECT_THAT(warnings(changes), IsEmpty()) << testing::PrintToString(changes);
  }
  EXPECT_THAT(warnings({}, {.region = Rect{0, 0, 2, 2}}), IsEmpty());
}

TEST_F(PictureWarnings, TheProjectsOwnScenesGetNone) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_folder() / "tests/cases")) {
    if (entry.path().extension() != ".json") continue;
    EXPECT_THAT(warnings_of(Scene::load(entry.path())), IsEmpty());
    ++count;
  }
  EXPECT_GT(count, 5);
}

TEST_F(PictureWarnings, EachCommandThatDrawsGivesThem) {
  folder.write("suite.json", R"({"defaults": {"scene": "scene.json", "set": "/camera/far=4"},
      "cases": [{"name": "a", "reference": "out.png"}, {"name": "b", "capture": "out.png"}]})");
  for (const std::string line : {"render scene.json --set /camera/far=4 -o out.png",
                                 "validate scene.json out.png --set /camera/far=4",
                                 "test suite.json --filter a", "test suite.json --filter b"}) {
    const Outcome outcome = run(line + " --json");
    EXPECT_EQ(outcome.status, 0) << line;
    EXPECT_THAT(outcome.out, HasSubstr("scene.json: the picture is empty")) << line;
    EXPECT_THAT(outcome.err, HasSubstr("far plane")) << line;
  }
  run("render scene.json -o out.png");
  const Outcome failed = run("validate scene.json out.png --set /camera/far=4");
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.err, HasSubstr("far plane"));
}

}  // namespace
}  // namespace graycard::test
