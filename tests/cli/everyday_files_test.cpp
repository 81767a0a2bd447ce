// The folders under files/: ordinary files of kinds that are easily misread or overwritten.
#include <gmock/gmock.h>

#include "support/images.h"
#include "support/in_folder.h"
#include "support/snapshot.h"

namespace graycard::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class EverydayFiles : public InFolder {
 protected:
  void take(const std::string& name) const {
    std::filesystem::copy(source_folder() / "tests/cli/files" / name, folder.path());
  }

  /// Renders the folder's model into `image`, and returns the warnings.
  std::string draw(const std::string& name, const std::string& model = "m.obj") {
    if (!name.empty()) take(name);
    const Outcome outcome = run("render " + model + " --size 64x64 -o out.png");
    EXPECT_EQ(outcome.status, 0) << outcome;
    image = read_image(folder / "out.png");
    return outcome.err;
  }

  /// The textures are (224, 96, 32), which white light may dim but not tint.
  void expect_orange() const {
    const Pixel middle = pixel_at(image, 32, 32);
    EXPECT_GT(middle[0], 0.6);
    EXPECT_NEAR(middle[1] / middle[0], 96.0 / 224, 0.05);
    EXPECT_NEAR(middle[2] / middle[0], 32.0 / 224, 0.12);
  }

  int pixels_drawn(Rect area = {0, 0, 64, 64}) const {
    int count = 0;
    for (int y = area.y; y < area.y + area.height; ++y) {
      for (int x = area.x; x < area.x + area.width; ++x) {
        count += pixel_at(image, x, y) != pixel_at(image, 0, 0) ? 1 : 0;
      }
    }
    return count;
  }

  Outcome run_without_writing(const std::string& line) const {
    const auto before = snapshot_of(folder.path());
    Outcome outcome = run(line);
    EXPECT_EQ(snapshot_of(folder.path()), before) << line;
    return outcome;
  }

  Image image;
};

TEST_F(EverydayFiles, TheDefaultOutputIsTheModelsTexture) {
  take("render-overwrites-texture");
  const Outcome outcome = run_without_writing("render chair.obj --size 64x64");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(
      outcome.err,
      HasSubstr("chair.png: the default output (see -o) would overwrite a texture of chair.obj"));
}

TEST_F(EverydayFiles, AFilterLeavesASharedReferenceToItsFirstCase) {
  take("update-filter-shared-reference");
  const Outcome outcome = run_without_writing("test suite.json --update --filter b");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("1 failed, 0 passed"));
}

TEST_F(EverydayFiles, AReferenceIsAnotherCasesCapture) {
  take("update-overwrites-capture");
  for (const std::string flags : {"", " --filter a", " --shard 1/2"}) {
    const Outcome outcome = run_without_writing("test suite.json --update" + flags);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err,
                HasSubstr(R"(reference of case "a" would overwrite the capture of case "b")"));
  }
}

TEST_F(EverydayFiles, MayaWritesKd0BesideAMap) {
  EXPECT_THAT(draw("mtl-maya-kd0"), HasSubstr("Kd 0 would hide map_Kd"));
  expect_orange();
}

TEST_F(EverydayFiles, MeshLabWritesTr1ForOpaque) {
  EXPECT_THAT(draw("mtl-meshlab-tr1"), HasSubstr("Tr 1 is taken for opacity"));
  expect_orange();
}

TEST_F(EverydayFiles, AnOptionFollowsTheFileName) {
  EXPECT_EQ(draw("mtl-option-after-name"), "");
  const Image after = image;
  folder.write("m.mtl", "newmtl m\nbump -bm 0.5 t.png");
  draw("");
  EXPECT_EQ(image, after);
  folder.write("m.mtl", "newmtl m\nbump t.png");
  draw("");
  EXPECT_NE(image, after);
}

TEST_F(EverydayFiles, ARectangleOnAMapKeepsItsShape) {
  EXPECT_EQ(draw("obj-georeferenced"), "");
  // Framed with a margin of 1.12, it is 57.1 by 28.6 pixels around the center.
  EXPECT_EQ(pixels_drawn({3, 18, 58, 28}), 58 * 28);
  EXPECT_EQ(pixels_drawn(), 58 * 28);
}

TEST_F(EverydayFiles, AnUnusedNormalIsNan) {
  EXPECT_THAT(draw("obj-nan-normal"), HasSubstr("line 4: \"-nan(ind)\" is not a finite number"));
  EXPECT_NEAR(pixels_drawn(), 57.1 * 57.1 / 2, 100);
}

TEST_F(EverydayFiles, AFileHasOnlyVertices) {
  EXPECT_THAT(draw("obj-point-cloud"), HasSubstr("3 vertices are drawn as points"));
  EXPECT_EQ(pixels_drawn(), 3);
}

TEST_F(EverydayFiles, ALampInCandelaGetsAnExposureThatWouldDo) {
  const std::string warning = draw("gltf-candela-whiteout", "m.gltf");
  ASSERT_THAT(warning, AllOf(HasSubstr("blown out"), HasSubstr("candela"), HasSubstr("--set")));
  EXPECT_EQ(pixel_at(image, 32, 32), codes(255, 255, 255));
  const std::size_t advice = warning.find("--set");
  EXPECT_EQ(draw("", "m.gltf " + warning.substr(advice, warning.find('\n', advice) - advice)), "");
  expect_orange();
}

}  // namespace
}  // namespace graycard::test
