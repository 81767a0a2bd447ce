// Errors that meet in a way that the first probes and variants do not try. Each capture is an exact
// rendering of a scene that has those errors in it.

#include <fmt/core.h>

#include <cmath>

#include "frame/with_shaders.h"
#include "validate/helpers.h"

namespace graycard::test {
namespace {

class SecondLook : public WithShaders {
 protected:
  /// Whether `file` with `wrong` changes passes as `file` without them.
  bool passes(const std::string& file, Changes changes, const Changes& wrong,
              const std::string& profile = "portable") const {
    const Scene scene = Scene::load(folder / file, {changes});
    changes.insert(changes.end(), wrong.begin(), wrong.end());
    const Image capture = render(Scene::load(folder / file, {changes}));
    EXPECT_FALSE(capture == render(scene)) << "the errors do not show";
    return validate(scene, capture, {.profile = profile, .diagnose = false}).passed;
  }

  /// Of a shader whose `value` comes from `t`, a gray texel of code 128 that may be 3 codes off.
  /// `t` is in codes from that.
  bool passes_with_texel(const std::string& value, const std::array<int, 3>& error) const {
    write_image(folder / "gray.jpg", flat_gray(8, 128));
    write_fragment(
        "uniform sampler2D source;",
        "vec3 t = 255.0 * texture(source, st).rgb - 128.0; color = vec4(vec3(" + value + "), 1);");
    const auto texture = [](const std::string& source) {
      return "/textures/t={" + source + R"(, "color_space": "linear", "mip_filter": "none"})";
    };
    return passes("scene.json",
                  {texture(R"("file": "gray.jpg")"), R"(/materials/m/uniforms={"source": "t"})"},
                  {texture(fmt::format(R"("pixels": [[[{}, {}, {}]]])", 128 + error[0],
                                       128 + error[1], 128 + error[2]))});
  }

  /// Black, of 16x16 pixels, with no objects yet.
  void write_flat_scene() const {
    folder.write("flat.json",
                 R"({"output": {"width": 16, "height": 16}, "camera": {"type": "pixels"},
      "materials": {"m": {"model": "unlit", "cull": "none"}}})");
  }

  static std::string strip(const std::string& name, double left, double right) {
    return fmt::format(
        R"(/meshes/{0}={{"positions": [[{1}, 0, 0.5], [{2}, 0, 0.5], [{2}, 16, 0.5], [{1}, 16, 0.5]],)"
        R"("uvs": [[0, 0], [1, 0], [1, 1], [0, 1]], "indices": [0, 1, 2, 0, 2, 3]}})",
        name, left, right);
  }
};

TEST_F(SecondLook, ReachesEveryCornerOfATexelsRange) {
  for (const std::array<int, 3>& signs : {std::array{1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}) {
    const auto [r, g, b] = signs;
    const std::string value = fmt::format("0.5 + 0.005 * dot(t, vec3({}, {}, {}))", r, g, b);
    EXPECT_TRUE(passes_with_texel(value, {3 * r, 3 * g, 3 * b})) << value;
    EXPECT_FALSE(passes_with_texel(value, {9 * r, 9 * g, 9 * b})) << value;
  }
}

TEST_F(SecondLook, FindsAPeakInsideATexelsRange) {
  // It is 0.43 at the exact texel, 0.46 at the range's nearer end, and 0.55 at the peak.
  const std::string value = "0.55 - 0.03 * (t.r - 2.0) * (t.r - 2.0) * (t.r > 2.0 ? 3.0 : 1.0)";
  EXPECT_TRUE(passes_with_texel(value, {2, 0, 0}));
}

TEST_F(SecondLook, TakesAStepForNoPeak) {
  // Only a texel that is over 10 codes too dark gives less than 0.3.
  const std::string value =
      "0.3 + 0.3 * smoothstep(1.0, 1.2, t.r) - 0.05 * smoothstep(10.0, 11.0, -t.r)";
  EXPECT_TRUE(passes_with_texel(value, {2, 0, 0}));
  EXPECT_FALSE(passes_with_texel(value, {-20, 0, 0}));
}

TEST_F(SecondLook, FindsThePoleOfAQuotient) {
  // An input of a full-screen quad may be taken 1/256 pixel away, which is 1/1024 of st.
  write_fragment(
      "uniform float error = 0.0;",
      "float d = st.x + error - 0.3757; color = vec4(vec3(1e-12 / (d * d + 1e-12)), 1);");
  EXPECT_TRUE(passes("scene.json", {}, {R"(/materials/m/uniforms={"error": 0.0007})"}));
  EXPECT_FALSE(passes("scene.json", {}, {R"(/materials/m/uniforms={"error": 0.2507})"}));
}

TEST_F(SecondLook, LetsTwoTexturesErrInOppositeDirections) {
  write_flat_scene();
  // Level 0 is dark and level 1 is light in one, and the other way around in the other.
  const auto texture = [&](const std::string& name, int first, int second) {
    for (const auto& [side, code] : {std::pair(2, first), {1, second}}) {
      Image level(side, side, PixelFormat::rgba8, Curve::srgb());
      std::ranges::fill(level.bytes(), code);
      write_image(folder / fmt::format("{}{}.png", name, side), level);
    }
    // Two texels across 16 pixels are at level -3.
    return fmt::format(
        R"(/textures/{0}={{"file": "{0}2.png", "mips": ["{0}1.png"], "lod_bias": 3.5}})", name);
  };
  const Changes scene = {
      texture("a", 60, 120),
      texture("b", 120, 60),
      strip("q", 0, 16),
      R"(/materials/m={"model": "lambert", "cull": "none", "color_texture": "a", "emissive": [1, 1, 1], "emissive_texture": "b"})",
      "/ambient=[1, 1, 1]",
      R"(/objects=[{"mesh": "q", "material": "m"}])"};
  const Changes opposite = {"/textures/a/lod_bias=3.9", "/textures/b/lod_bias=3.1"};
  EXPECT_TRUE(passes("flat.json", scene, opposite));
  folder.write("close", R"({"lod_below": 0.1, "lod_above": 0.1})");
  EXPECT_FALSE(passes("flat.json", scene, opposite, (folder / "close").string()));
}

TEST_F(SecondLook, MovesANarrowGapButOpensNoSeam) {
  write_flat_scene();
  const std::string both =
      R"(/objects=[{"mesh": "a", "material": "m"}, {"mesh": "b", "material": "m"}])";
  const Changes over_centers = {strip("a", 0, 8.49), strip("b", 8.51, 16)};
  EXPECT_TRUE(passes("flat.json", {strip("a", 0, 8.51), strip("b", 8.53, 16), both}, over_centers));
  EXPECT_FALSE(
      passes("flat.json", {strip("a", 0, 8.51), strip("b", 8.51, 16), both}, over_centers));
}

TEST_F(SecondLook, OpensNoSeamBetweenPanelsOfTwoHeights) {
  write_flat_scene();
  const Changes panels = {
      strip("a", 0, 8.5), strip("b", 8.5, 16),
      R"(/objects=[{"mesh": "a", "material": "m"}, {"mesh": "b", "material": "m", "scale": [1, 0.75, 1]}])"};
  EXPECT_FALSE(passes("flat.json", panels, {strip("b", 9, 16)}));
}

TEST_F(SecondLook, LetsASliverCastAShadowOnlyNearItself) {
  folder.write("sun.json", R"({
    "output": {"width": 16, "height": 16},
    "camera": {"position": [0, 0, 1], "target": [0, 0, 0], "fov_y": 60},
    "lights": [{"type": "directional", "direction": [0, 0, -1], "shadow": {"size": 16, "filter": 0}}],
    "materials": {"m": {"model": "lambert"}},
    "meshes": {"quad": {"shape": "quad"}},
    "objects": [{"mesh": "quad", "material": "m"},
                {"mesh": "quad", "material": "m", "scale": [0.002, 0.5, 1]}]})");
  // The map spans the sphere around a box of side 2, and a texel's center is half a texel from 0.
  const double texel = 2 * std::sqrt(3.0) / 16;
  const auto at = [&](double texels) {
    return Changes{fmt::format("/objects/1/translation=[{}, 0, 2]", texels * texel)};
  };
  EXPECT_TRUE(passes("sun.json", at(0.54), at(0.5)));
  EXPECT_FALSE(passes("sun.json", at(0.9), at(0.5)));

  Changes masked = at(0.5);
  masked.insert(masked.end(), {R"(/materials/hole={"alpha_mode": "mask", "color": [1, 1, 1, 0]})",
                               "/objects/1/material=hole"});
  EXPECT_FALSE(passes("sun.json", masked, {"/objects/1/material=m"}));
}

}  // namespace
}  // namespace graycard::test
