// glTF as gltfpack and glTF-Transform write it, and what is said of extensions that we lack.
#include <fmt/core.h>

#include <numbers>

#include "graycard/describe.h"
#include "graycard/render.h"
#include "graycard/validate.h"
#include "models/gltf_file.h"

namespace graycard::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

std::vector<double> codes_at(const Image& image, int x, int y) {
  const auto pixel = image.row(y).subspan(4 * static_cast<std::size_t>(x), 4);
  return {pixel.begin(), pixel.end()};
}

/// How many pixels differ by more than a quantized normal or lossy compression explains.
int pixels_apart(const Image& a, const Image& b, int codes) {
  int count = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      count += are_near(codes_at(a, x, y), codes).Matches(codes_at(b, x, y)) ? 0 : 1;
    }
  }
  return count;
}

TEST(PackedModels, DrawLikeThePlainOne) {
  const Image plain = square_picture(stored_file("gltf-instancing/plain.gltf"), 64);
  for (const char* name : {"gltf-instancing/optimize.glb", "gltf-instancing/gltfpack-mi.glb",
                           "gltf-khr-meshopt/cz.glb"}) {
    const SceneData scene = scene_at(stored_file(name));
    ASSERT_EQ(scene.objects.size(), 12) << name;
    EXPECT_EQ(scene.objects[0].mesh, scene.objects[11].mesh) << name;
    EXPECT_THAT(scene.warnings, IsEmpty());
    EXPECT_EQ(pixels_apart(square_picture(stored_file(name), 64), plain, 1), 0) << name;
  }
  const Scene optimized = Scene::load(stored_file("gltf-instancing/optimize.glb"),
                                      {.overrides = {"/output/width=64", "/output/height=64"}});
  EXPECT_TRUE(validate(optimized, plain).passed);
}

TEST(Instancing, AppliesEachInstanceBeforeItsNode) {
  constexpr float half_root = std::numbers::sqrt2 / 2;
  GltfFile file;
  const std::string attributes = "/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes";
  file.set("/nodes/0/scale", "[10, 1, 1]");
  file.set(attributes + "/TRANSLATION", file.add_floats("VEC3", {1, 2, 3, 0, 0, 0}));
  file.set(attributes + "/ROTATION",
           file.add_floats("VEC4", {0, 0, half_root, half_root, 0, 0, 0, 1}));
  file.set(attributes + "/SCALE", file.add_floats("VEC3", {2, 3, 1, -1, 1, 1}));
  const Model model = file.load();
  ASSERT_EQ(model.parts.size(), 2);
  EXPECT_THAT(placed_positions(model.parts[0]), are_near({10, 2, 3, 10, 4, 3, -20, 2, 3}, 1e-5));
  EXPECT_THAT(placed_positions(model.parts[1]), are_near({0, 0, 0, -10, 0, 0, 0, 1, 0}));

  file.set(attributes + "/_ID", file.add_floats("SCALAR", {1, 2, 3}));
  EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr("_ID has 3 instances, and ROTATION has 2"));
  file.set(attributes + "/_ID", 99);
  EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr("/_ID: index 99 is out of range"));
}

TEST(TextureFormats, WebPAndAvifDrawLikeThePng) {
  const Image plain = square_picture(stored_file("gltf-webp/plain.gltf"), 64);
  const std::vector<double> orange = codes_at(plain, 32, 40);
  ASSERT_TRUE(orange[0] > orange[1] + 40 && orange[1] > orange[2] + 20);
  for (const char* name : {"gltf-webp/webp.glb", "gltf-webp/avif.glb"}) {
    EXPECT_THAT(scene_at(stored_file(name)).warnings, IsEmpty());
    EXPECT_EQ(pixels_apart(square_picture(stored_file(name), 64), plain, 3), 0) << name;
  }
}

TEST(TextureFormats, AWebPThatCannotBeReadGivesWayToItsFallback) {
  GltfFile file;
  file.set("/meshes/0/primitives/0/material", 0);
  file.set("/materials/0/emissiveTexture/index", 0);
  file.set("/images/0/bufferView", file.add_view(png_of({1, 2, 3, 4})));
  file.set("/images/1/uri", R"("absent.webp")");
  file.set("/textures/0", R"({"source": 0, "extensions": {"EXT_texture_webp": {"source": 1}}})");
  const Model model = file.load();
  EXPECT_THAT(model.materials[0].texture(TextureRole::emissive)->texture.image->bytes()[2], 3);
  EXPECT_THAT(model.warnings, ElementsAre(HasSubstr("absent.webp")));
  EXPECT_THAT(model.caveats, ElementsAre(HasSubstr("fallbacks")));
  file.set("/textures/0/source", "");
  EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr("absent.webp"));
}

TEST(TextureFormats, BasisNeedsAFallback) {
  GltfFile file;
  file.set("/meshes/0/primitives/0/material", 0);
  file.set("/materials/0/emissiveTexture/index", 0);
  file.set("/images/0/bufferView", file.add_view(png_of({1, 2, 3, 4})));
  file.set("/images/1/uri", R"("never read.ktx2")");
  file.set("/textures/0", R"({"source": 0, "extensions": {"KHR_texture_basisu": {"source": 1}}})");
  file.set("/extensionsUsed", R"(["KHR_texture_basisu"])");
  EXPECT_THAT(file.load().warnings, ElementsAre(HasSubstr("KHR_texture_basisu is not supported")));
  file.set("/textures/0/source", "");
  EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr("gltf-transform ktxdecompress"));
  file.set("/extensionsRequired", R"(["KHR_texture_basisu"])");
  EXPECT_THAT(error_of([&] { file.load(); }), HasSubstr("gltf-transform ktxdecompress"));
}

TEST(Morphing, ClampsColorsAfterAllTargets) {
  // 0.25 x min(0.8 + 0.8, 1) in sRGB.
  EXPECT_THAT(codes_at(square_picture(stored_file("gltf-morphed-colors/morph.gltf"), 4), 2, 2),
              ElementsAre(137, 137, 137, 255));
  GltfFile file;
  file.set_attribute("COLOR_0", file.add_floats("VEC4", std::vector<float>(12, 0.5)));
  for (const char* target : {"0", "1"}) {
    file.set(fmt::format("{}/targets/{}/COLOR_0", GltfFile::primitive, target),
             file.add_floats("VEC4", {1, -1, 4, -4, 0, 0, 0, 0, 0, 0, 0, 0}));
  }
  file.set("/meshes/0/weights", "[1, -0.75]");
  EXPECT_EQ(file.load().parts[0].mesh->colors[0], (LinearRgba{0.75, 0.25, 1, 0}));
}

TEST(NormalMaps, AreIgnoredOnPointsAndLinesWithoutTangents) {
  const Image point = square_picture(stored_file("gltf-point-normal-map/pt.gltf"), 1);
  EXPECT_THAT(codes_at(point, 0, 0), ElementsAre(206, 206, 206, 255));

  GltfFile file;
  file.add_floats("VEC4", std::vector<float>(12, 1));
  file.set("/materials/0/normalTexture/index", 0);
  file.set("/textures/0/source", 0);
  file.set("/images/0/bufferView", file.add_view(png_of({1, 2, 3, 4})));
  file.set("/meshes/0/primitives", R"([
      {"material": 0, "mode": 4, "attributes": {"POSITION": 0, "NORMAL": 0}},
      {"material": 0, "mode": 3, "attributes": {"POSITION": 0, "NORMAL": 0}},
      {"material": 0, "mode": 3, "attributes": {"POSITION": 0, "NORMAL": 0, "TANGENT": 1}}])");
  const SceneData scene = scene_at(file.write(), {"/materials/0/roughness=0.25"});
  std::vector<bool> is_mapped;
  for (const Object& object : scene.objects) {
    is_mapped.push_back(scene.materials[object.material].texture(TextureRole::normal).has_value());
    EXPECT_EQ(scene.materials[object.material].roughness, 0.25);
  }
  EXPECT_THAT(is_mapped, ElementsAre(true, false, true));
}

TEST(IgnoredExtensions, MetadataGetsNoWarning) {
  GltfFile file;
  file.set("/extensionsUsed", R"(["KHR_xmp_json_ld", "EXT_structural_metadata"])");
  file.set("/extensionsRequired", R"(["KHR_xmp_json_ld"])");
  const Model model = file.load();
  EXPECT_THAT(model.warnings, IsEmpty());
  EXPECT_THAT(model.caveats, IsEmpty());
}

TEST(IgnoredExtensions, ComeFirstInAFailedValidation) {
  GltfFile file;
  file.set("/extensionsUsed", R"(["KHR_materials_sheen", "KHR_xmp", "KHR_materials_volume"])");
  const Scene scene =
      Scene::load(file.write(), {.overrides = {"/output/width=8", "/output/height=8"}});
  Image capture = render(scene);
  EXPECT_THAT(validate(scene, capture).caveat, IsEmpty());

  capture.row(0)[4 * 7] ^= 0x80;  // In the background, away from any edge.
  const ValidateResult result = validate(scene, capture);
  const std::string caveat =
      "the capture may be right: model.gltf uses KHR_materials_sheen, KHR_materials_volume, which "
      "graycard ignores";
  EXPECT_EQ(result.caveat, caveat);
  EXPECT_EQ(result.warnings.at(0), caveat);
  EXPECT_THAT(describe(result), StartsWith(caveat + "\n1 of 64 pixels"));
}

class SpecularGlossiness : public testing::Test {
 protected:
  Model load(const std::string& members) {
    file_.set("/meshes/0/primitives/0/material", 0);
    file_.set("/materials/0/extensions/KHR_materials_pbrSpecularGlossiness", "{" + members + "}");
    return file_.load();
  }

  void add_texture(int index, const std::vector<std::uint8_t>& rgba) {
    file_.set(fmt::format("/textures/{}/source", index), index);
    file_.set(fmt::format("/images/{}/bufferView", index), file_.add_view(png_of(rgba)));
  }

  /// The color, metallic and roughness.
  static std::vector<double> factors_of(const Model& model) {
    const Material& material = model.materials.at(0);
    const LinearRgba& color = material.color.linear;
    return {color.r, color.g, color.b, color.a, material.metallic, material.roughness};
  }

  static std::vector<double> texels_of(const Model& model, TextureRole role) {
    const auto bytes = model.materials.at(0).texture(role).value().texture.image->bytes();
    return {bytes.begin(), bytes.end()};
  }

  GltfFile& file() { return file_; }

 private:
  GltfFile file_;
};

TEST_F(SpecularGlossiness, IsExactForADielectricAndForAMetal) {
  const Model paint =
      load(R"("diffuseFactor": [0.01, 0.02, 0.03, 0.5], "specularFactor": [0.04, 0.04, 0.04],
                              "glossinessFactor": 0.75)");
  EXPECT_THAT(factors_of(paint), are_near({0.01, 0.02, 0.03, 0.5, 0, 0.25}));
  EXPECT_THAT(paint.warnings, IsEmpty());
  const Model gold = load(R"("diffuseFactor": [0, 0, 0, 1], "specularFactor": [1, 0.766, 0.336])");
  EXPECT_THAT(factors_of(gold), are_near({1, 0.766, 0.336, 1, 1, 0}));
  EXPECT_THAT(gold.warnings, IsEmpty());
  // Half a metal of color 0.5 reflects 0.27, and scatters 0.24, which is this times 1 - 0.27.
  const Model mixed = load(
      R"("diffuseFactor": [0.328767, 0.328767, 0.328767, 1], "specularFactor": [0.27, 0.27, 0.27])");
  EXPECT_THAT(factors_of(mixed), are_near({0.5, 0.5, 0.5, 1, 0.5, 0}, 1e-5));
  EXPECT_THAT(mixed.caveats, IsEmpty());
}

TEST_F(SpecularGlossiness, WarnsWhereItIsAnApproximation) {
  const Model model = load(R"("diffuseFactor": [1, 0, 0, 1], "specularFactor": [0, 0.5, 0])");
  EXPECT_THAT(model.warnings, ElementsAre(HasSubstr("is approximated by metallic and roughness")));
  EXPECT_THAT(model.caveats, ElementsAre(HasSubstr("which graycard approximates")));
}

TEST_F(SpecularGlossiness, TheFilesOwnFallbackComesBeforeAnApproximation) {
  file().set("/materials/0/pbrMetallicRoughness/baseColorFactor", "[0, 1, 0, 1]");
  const std::string red = R"("diffuseFactor": [1, 0, 0, 1], "specularFactor": )";
  const Model fallback = load(red + "[0.2, 0.2, 0.2]");
  EXPECT_THAT(factors_of(fallback), are_near({0, 1, 0, 1, 1, 1}));
  EXPECT_THAT(fallback.caveats, ElementsAre(HasSubstr("which graycard ignores")));
  EXPECT_THAT(factors_of(load(red + "[0.04, 0.04, 0.04]")), are_near({1, 0, 0, 1, 0, 0}));
  file().set("/extensionsRequired", R"(["KHR_materials_pbrSpecularGlossiness"])");
  EXPECT_GT(factors_of(load(red + "[0.2, 0.2, 0.2]"))[0], 0.9);
}

TEST_F(SpecularGlossiness, ADiffuseColorAloneIsNoMirror) {
  const std::filesystem::path path = stored_file("gltf-spec-gloss/m.gltf");
  const std::vector<double> red = codes_at(square_picture(path, 64), 32, 40);
  EXPECT_TRUE(red[0] > 180 && red[1] < 80 && red[2] < 80) << testing::PrintToString(red);
  EXPECT_THAT(scene_at(path).warnings, ElementsAre(HasSubstr("no specularFactor")));
  EXPECT_THAT(factors_of(load("")), are_near({1, 1, 1, 1, 1, 0}));
}

TEST_F(SpecularGlossiness, ConvertsTexelByTexel) {
  // A dielectric, whose 0.04 lies just above code 56, then a metal; the diffuse map is twice as
  // wide.
  add_texture(0, {200, 100, 50, 128, 10, 20, 30, 255, 0, 0, 0, 255, 0, 0, 0, 7});
  add_texture(1, {56, 56, 56, 55, 255, 200, 100, 255});
  const Model model =
      load(R"("diffuseTexture": {"index": 0}, "specularGlossinessTexture": {"index": 1})");
  EXPECT_THAT(factors_of(model), are_near({1, 1, 1, 1, 1, 1}));
  EXPECT_THAT(texels_of(model, TextureRole::color),
              are_near({200, 100, 50, 128, 10, 20, 30, 255, 255, 200, 100, 255, 255, 200, 100, 7}));
  EXPECT_THAT(texels_of(model, TextureRole::metallic_roughness),
              are_near({0, 200, 0, 255, 0, 200, 0, 255, 0, 0, 255, 255, 0, 0, 255, 255}));

  // On different UV sets the texels do not pair up, so only the gloss is taken.
  const Model apart = load(R"("diffuseTexture": {"index": 0},
                              "specularGlossinessTexture": {"index": 1, "texCoord": 1})");
  EXPECT_THAT(factors_of(apart), are_near({1, 1, 1, 1, 0, 1}));
  EXPECT_EQ(texels_of(apart, TextureRole::color)[8], 0);
  EXPECT_EQ(texels_of(apart, TextureRole::metallic_roughness)[1], 200);
  EXPECT_EQ(apart.materials[0].texture(TextureRole::metallic_roughness)->uv_set, 1);

  const Model alone =
      load(R"("diffuseFactor": [0, 0, 0, 1], "specularGlossinessTexture": {"index": 1})");
  EXPECT_THAT(texels_of(alone, TextureRole::color), are_near({0, 0, 0, 255, 255, 200, 100, 255}));
}

}  // namespace
}  // namespace graycard::test
