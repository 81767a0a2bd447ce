// The folders under files/ that hold images, and text in an unknown encoding.
#include <gmock/gmock.h>

#include "core/files.h"
#include "graycard/diff.h"
#include "image/mip_files.h"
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
  folder.write("a.gltf", R"({"asset": {"version": "2.0"}, "nodes": [{"name": ")"
                         "\x95\\"
                         R"("}]})");
  EXPECT_THAT(run("render a.gltf -o out.png").err,
              HasSubstr("a.gltf: line 1: the text is not UTF-8"));
  const std::string triangle = "\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  folder.write("b.obj", "mtllib b.mtl" + triangle);
  folder.write("b.mtl", "newmtl m\nmap_Kd " + garbled + ".png\n");
  EXPECT_THAT(run("render b.obj").err, HasSubstr("b.mtl is not UTF-8 at line 2"));
  folder.write("c.obj", "mtllib " + garbled + ".mtl" + triangle);
  for (const std::string line :
       {"test path.json", "test name.json", "render scene.json", "render c.obj"}) {
    const Outcome outcome = run(line);
    EXPECT_THAT(outcome.out + outcome.err,
                HasSubstr(line.substr(line.find(' ') + 1) + " is not UTF-8 at line 1"));
  }
}

/// A red texture whose smaller levels are green, on a square that is drawn far smaller.
class OwnMips : public InFolder {
 protected:
  void SetUp() override {
    std::vector<Image> chain;
    for (int side = 64; side > 0; side /= 2) {
      chain.push_back(solid_image(side, side, side == 64 ? codes(255, 0, 0) : codes(0, 255, 0)));
    }
    write_mip_chain(folder / "t.dds", chain);
    folder.write("m.obj",
                 "mtllib m.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n"
                 "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n");
    folder.write("m.mtl", "newmtl m\nKd 1 1 1\nmap_Kd t.dds\n");
    folder.write("s.json",
                 R"({"textures": {"t": {"file": "t.dds"}}, "meshes": {"q": {"file": "m.obj"}},
      "materials": {"m": {"model": "unlit", "color_texture": "t"}}, "objects": [{"mesh": "q", "material": "m"}]})");
  }

  Pixel middle(const std::string& arguments) const {
    return pixel_at(written_by("render " + arguments + " --size 12x12 -o out.png", "out.png"), 6,
                    6);
  }
};

TEST_F(OwnMips, InAScene) {
  EXPECT_EQ(middle("s.json"), codes(0, 255, 0));
  EXPECT_EQ(middle("s.json --set /textures/t/mips=[]"), codes(255, 0, 0));
  EXPECT_EQ(pixel_at(written_by("mips t.dds -o levels", "levels/level_01.png"), 0, 0),
            codes(0, 255, 0));
}

TEST_F(OwnMips, InModels) {
  // Three positions, of which the first two numbers are also the texture coordinates.
  const std::array<float, 9> corners = {-1, -1, 0, 1, -1, 0, 0, 1, 0};
  write_file(folder / "m.bin",
             std::string_view(reinterpret_cast<const char*>(corners.data()), sizeof corners));
  folder.write("m.gltf",
               R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
    "extensionsUsed": ["MSFT_texture_dds"], "extensionsRequired": ["MSFT_texture_dds"],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
    "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}}],
    "textures": [{"extensions": {"MSFT_texture_dds": {"source": 0}}}], "images": [{"uri": "t.dds"}],
    "buffers": [{"uri": "m.bin", "byteLength": 36}],
    "bufferViews": [{"buffer": 0, "byteLength": 36, "byteStride": 12}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
                  {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC2"}]})");
  for (const char* model : {"m.obj", "m.gltf"}) {
    const Pixel color = middle(model);
    EXPECT_GT(color[1], color[0] + 0.25) << model;
  }
}

TEST_F(OwnMips, ATextureNamesALayerAndANormalMapNeedsBlue) {
  std::filesystem::copy(source_folder() / "tests/cli/files/exr-multilayer", folder.path());
  ASSERT_EQ(run("convert a.exr one.exr --layer DiffCol").status, 0);
  const std::string with_file = "s.json --set /textures/t/file=";
  EXPECT_EQ(middle(with_file + "a.exr --set /textures/t/layer=DiffCol"),
            middle(with_file + "one.exr"));
  EXPECT_NE(middle(with_file + "a.exr"), middle(with_file + "one.exr"));

  folder.write("m.mtl", "newmtl m\nnorm t.dds\n");
  EXPECT_THAT(run("render m.obj --size 12x12").err, HasSubstr("has no blue"));
}

}  // namespace
}  // namespace graycard::test
