// graycard and a real driver draw the same picture, feature by feature.

#include <gtest/gtest.h>

#include "graycard/diff.h"
#include "graycard/render.h"
#include "support/files.h"
#include "support/random_scene.h"
#include "twin/twin.h"

namespace graycard::twin {
namespace {

/// The limits are llvmpipe's; docs/twin.md gives their causes.
struct Limit {
  double codes;
  double percent;  ///< Of pixels that may be further apart than that.
};

/// sRGB conversion is off by a code. Pixels on edges may flip, or be clamped before the resolve.
constexpr Limit rounding{1, 0.1};
/// Filter weights have 8 bits, and the level of detail is approximate.
constexpr Limit filtering{4, 0.6};

/// llvmpipe's colors lie up to half a pixel along a multisampled line from where they belong.
constexpr Limit along_a_line{4, 0.1};

/// llvmpipe rounds toward zero into packed formats, whose steps are up to 4 sRGB codes.
constexpr Limit toward_zero{4, 0.1};

struct Feature {
  std::string name;
  std::string scene;
  Limit limit;
  /// A change to the feature that must break the agreement, to show that the limit can see it.
  std::string control;
  std::vector<std::string> changes;
};

std::vector<Feature> features() {
  const std::string msaa = "/output/samples=4";
  const std::string srgb8 = "/color_pipeline/framebuffer=srgb8";
  const std::string encoded_blending = "/color_pipeline/blending=encoded";
  const std::string encoded_mipmaps = "/color_pipeline/mipmaps=encoded";
  return {
      {"alpha_modes", "features/alpha_modes", rounding, "/materials/mask/alpha_cutoff=0.4"},
      {"srgb8_blending", "features/alpha_modes", rounding, encoded_blending, {srgb8}},
      {"encoded_blending", "gallery/blend_encoded", rounding, "/color_pipeline/blending=linear"},
      {"unorm8", "gallery/dark_unorm8", rounding, srgb8},
      {"rgb10a2",
       "gallery/dark_unorm8",
       toward_zero,
       "/color_pipeline/framebuffer=unorm8",
       {"/color_pipeline/framebuffer=rgb10a2"}},
      {"r11g11b10f",
       "gallery/bloom_float16",
       toward_zero,
       "/color_pipeline/framebuffer=rgb10a2",
       {"/color_pipeline/framebuffer=r11g11b10f", "/output/samples=1"}},
      {"gamma_space", "gallery/highlight_gamma", rounding, "/color_pipeline/working_space=linear"},
      {"msaa", "gallery/resolve_linear", rounding, "/color_pipeline/resolve=encoded", {msaa}},
      {"encoded_resolve",
       "gallery/resolve_encoded",
       rounding,
       "/color_pipeline/resolve=linear",
       {msaa}},
      {"wraps", "features/wraps_and_filters", rounding,
       "/color_pipeline/decode_order=after_filter"},
      {"late_decode", "gallery/filter_encoded", rounding,
       "/color_pipeline/decode_order=before_filter"},
      {"mip_filters", "features/mip_filters", filtering, encoded_mipmaps},
      {"encoded_mipmaps", "gallery/mipmaps_encoded", filtering, "/color_pipeline/mipmaps=linear"},
      {"normal_maps", "features/normal_maps", filtering, "/materials/studs/normal_scale=0.8"},
      {"lightmap", "gallery/lightmap", rounding, "/textures/light/color_space=2.2"},
      {"lights", "features/lights", rounding, "/lights/1/range=4.4"},
      {"pbr", "features/pbr", rounding, "/materials/gold_0.5/roughness=0.55"},
      {"environment", "features/environment", rounding, "/environment/rotation=-101"},
      {"shadows", "features/shadows", rounding, "/lights/0/shadow/filter=3"},
      {"lines_and_points", "features/lines_and_points", rounding, "/objects/2/scale=1.01"},
      {"multisampled_lines",
       "features/lines_and_points",
       along_a_line,
       "/output/samples=1",
       {msaa}},
      {"bloom", "gallery/bloom_float16", rounding, "/post/0/sigma=8"},
      {"tone_map", "features/tone_map_pbr_neutral", rounding, "/post=[]"},
      {"display", "gallery/display_inverted", filtering, "/color_pipeline/encode=2"},
  };
}

Scene load(const std::string& name, const std::vector<std::string>& changes) {
  return Scene::load(test::source_folder() / "scenes" / (name + ".json"), {.overrides = changes});
}

DiffResult compare(const Scene& scene, const Image& capture, Limit limit) {
  return diff(graycard::render(scene), capture,
              {.tolerance = limit.codes, .max_percent = limit.percent});
}

class TwinAgreement : public testing::Test {
 protected:
  void SetUp() override {
    if (!driver()) GTEST_SKIP() << "no OpenGL ES driver";
  }
};

TEST_F(TwinAgreement, OnEachFeature) {
  for (Feature feature : features()) {
    SCOPED_TRACE(feature.name);
    const Scene scene = load(feature.scene, feature.changes);
    const Image capture = twin::render(scene);
    const DiffResult result = compare(scene, capture, feature.limit);
    EXPECT_TRUE(result.passed) << result.differing_pixels << " of " << result.pixels << " differ";

    feature.changes.push_back(feature.control);
    EXPECT_FALSE(compare(load(feature.scene, feature.changes), capture, feature.limit).passed);
  }
}

// The APIs leave the filter to the driver, so only its effect is compared.
TEST_F(TwinAgreement, OnWhatAnisotropyGains) {
  const Scene sharp = load("features/anisotropy", {});
  const Scene blurred =
      load("features/anisotropy", {"/textures/x4/anisotropy=1", "/textures/x16/anisotropy=1"});
  const Image capture = twin::render(sharp);
  EXPECT_LT(compare(sharp, capture, filtering).rmse, compare(blurred, capture, filtering).rmse);
}

/// What drivers differ on is taken out: sample counts other than 4, and the level of detail, which
/// decides much of a pixel when textures are noise.
Scene portable_random_scene(std::uint64_t seed, test::Features features) {
  SceneData scene = test::random_scene(seed, features);
  if (scene.output.samples > 1) scene.output.samples = 4;
  for (Material& material : scene.materials) {
    for (auto& binding : material.textures) {
      if (binding) binding->texture.sampler.mip_filter = MipFilter::none;
    }
  }
  return SceneAccess::wrap(scene);
}

TEST_F(TwinAgreement, OnRandomScenes) {
  using namespace test::feature;
  std::uint64_t seed = 0;
  for (const test::Features features : {
           camera | clipping | msaa | vertex_colors | depth_state,
           camera | vertex_colors | blending | mask | textures | pipeline,
           camera | lights | textures | roles,
           camera | lights | textures | roles | pbr | environment,
           camera | lights | shadows | mask | textures,
           camera | blending | post | display,
       }) {
    const Scene scene = portable_random_scene(++seed, features);
    const DiffResult result =
        compare(scene, twin::render(scene, {.float_target = true}), filtering);
    EXPECT_TRUE(result.passed) << "seed " << seed << ": " << result.differing_pixels << " of "
                               << result.pixels << " differ";
  }
}

}  // namespace
}  // namespace graycard::twin
