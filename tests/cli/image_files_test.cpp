// The folders under files/ that hold images, and text in an unknown encoding.
#include <gmock/gmock.h>

#include "graycard/diff.h"
#include "support/images.h"
#include "support/in_folder.h"

namespace graycard::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class ImageFiles : public InFolder {
 protected:
  void take(const std::string& name) const {
    std::filesystem::copy(source_folder() / "tests/cli/files" / name, folder.path());
  }

  /// Both EXR files hold this picture's codes, divided by 255.
  static Image exr_source() {
    return read_image(source_folder() / "tests/cli/files/ppm-capture/rgb.png");
  }
};

TEST_F(ImageFiles, OurOwnDds) {
  take("dds-own-output");
  ASSERT_EQ(run("mips rgb.png -o own.dds").status, 0);
  EXPECT_THAT(run("diff rgb.png own.dds").out, HasSubstr("PASS"));
}

TEST_F(ImageFiles, APpmCapture) {
  take("ppm-capture");
  EXPECT_THAT(run("diff rgb.png capture.ppm").out, HasSubstr("PASS"));
}

TEST_F(ImageFiles, AnExrWithLayers) {
  take("exr-multilayer");
  EXPECT_THAT(run("convert a.exr out.png").err, HasSubstr("ViewLayer.Combined is read"));
  // As OpenImageIO reads it.
  EXPECT_EQ(pixel_at(read_image(folder / "a.exr"), 29, 7),
            (Pixel{0.211791992F, 0.074523926F, 0.415771484F, 0.486328125F}));
  const Image layer = written_by("convert a.exr out.png --layer DiffCol --to linear", "out.png");
  EXPECT_EQ(values_of(layer), values_of(exr_source()));

  // The layer is that of both images, unless the expected one has no choice.
  ASSERT_EQ(run("convert a.exr one.exr --layer DiffCol").status, 0);
  EXPECT_EQ(run("diff one.exr a.exr").status, 1);
  EXPECT_EQ(run("diff one.exr a.exr --layer DiffCol").status, 0);
  EXPECT_EQ(run("diff a.exr a.exr --layer DiffCol").status, 0);
  EXPECT_THAT(run("diff a.exr out.png --layer DiffCol").err,
              HasSubstr("out.png: there is no layer"));
  folder.write("s.json", R"({"defaults": {"capture": "a.exr", "layer": "DiffCol"}, "cases": [
    {"name": "a", "reference": "one.exr"}, {"name": "b", "reference": "a.exr"}]})");
  EXPECT_EQ(run("test s.json").status, 0);
}

TEST_F(ImageFiles, AnExrWithXyz) {
  take("exr-xyz");
  EXPECT_THAT(run("convert xyz.exr out.png --to linear").err, HasSubstr("X, Y and Z are read as"));
  EXPECT_EQ(values_of(read_image(folder / "out.png")), values_of(exr_source()));
}

TEST_F(ImageFiles, AnHdrWithOldRunLengths) {
  take("hdr-old-rle");
  // sRGB's codes for 200, 100 and 50 in 256.
  EXPECT_EQ(written_by("convert a.hdr out.png", "out.png"),
            solid_image(16, 1, codes(229, 168, 122)));
}

TEST_F(ImageFiles, AJpegWithoutHuffmanTables) {
  take("jpeg-no-huffman-tables");
  // pil.png is libjpeg's result. T.81 leaves some rounding open.
  EXPECT_LE(diff(read_image(folder / "pil.png"), written_by("convert a.jpg out.png", "out.png"))
                .max_difference,
            3);
}

TEST_F(ImageFiles, ASuiteInShiftJis) {
  take("suite-shift-jis");
  const Outcome outcome = run("test s.json");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("s.json: line 1"), HasSubstr("save the file as UTF-8"),
                                 Not(HasSubstr("backslash"))));
}

TEST_F(ImageFiles, ANameThatAnEncodingHasGarbledIsBlamedOnIt) {
  // The wall, in Shift JIS and in UTF-8.
  const std::string garbled = "\x82\xa9\x82\xd7";
  write_image(folder / "かべ.png", solid_image(1, 1, codes(1, 2, 3)));
  write_image(folder / "a.png", solid_image(1, 1, codes(1, 2, 3)));
  folder.write("path.json", R"({"cases": [{"name": "a", "reference": "a.png", "capture": ")" +
                                garbled + R"(.png"}]})");
  folder.write("name.json", R"({"cases": [{"reference": "a.png", "capture": "a.png", "name": ")" +
                                garbled + R"("}]})");
  folder.write("scene.json", R"({"textures": {"t": {"file": ")" + garbled + R"(.png"}}})");
  for (const std::string line : {"test path.json", "test name.json", "render scene.json"}) {
    const Outcome outcome = run(line);
    EXPECT_THAT(outcome.out + outcome.err,
                HasSubstr(line.substr(line.find(' ') + 1) + " is not UTF-8 at line 1"));
  }
}

}  // namespace
}  // namespace graycard::test
