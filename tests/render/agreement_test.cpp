// graycard against the oracle, on random scenes of each feature.
#include <gtest/gtest.h>

#include <functional>

#include "support/agreement.h"
#include "support/random_scene.h"

namespace graycard::test {
namespace {

using namespace feature;

/// Float arithmetic moves every value a little: `tolerance` bounds that, as a share of white or of
/// a brighter pixel. It also tips a few decisions, such as which texel is nearest, where a value
/// lies within rounding of a threshold, and a mirror's highlight magnifies it a thousand times:
/// `outliers` bounds those pixels, over all of the scenes.
struct Family {
  const char* name;
  Features features;
  double tolerance;
  int outliers;
};

void PrintTo(const Family& family, std::ostream* out) { *out << family.name; }

constexpr int scenes_per_family = 8;  // About 34,000 pixels.
constexpr Features surfaces = camera | textures | vertex_colors;

const std::array families = {
    Family{"coverage", msaa, 1e-6, 0},
    Family{"lines_and_points", lines, 1e-6, 0},
    Family{"wide_lines_and_points", lines | msaa, 1e-6, 0},
    Family{"interpolation", camera | vertex_colors | lines | msaa, 2e-6, 0},
    Family{"clipping_in_depth", clipping | vertex_colors | lines | msaa, 1e-5, 0},
    Family{"clipping", surfaces | clipping | lines, 2e-5, 0},
    Family{"depth_state", depth_state | msaa | lines, 1e-6, 0},
    Family{"blending", blending | depth_state | vertex_colors | msaa, 2e-6, 0},
    Family{"textures", surfaces | lines, 2e-5, 0},
    Family{"nearest", surfaces | nearest, 2e-5, 2},
    Family{"anisotropy", surfaces | anisotropy | nearest, 2e-5, 2},
    Family{"mask", surfaces | mask | msaa | roles, 2e-5, 2},
    Family{"lights", camera | lights | lines | msaa, 1e-5, 0},
    Family{"pbr", camera | pbr, 5e-5, 0},
    Family{"texture_roles", surfaces | roles | lights | pbr, 5e-5, 2},
    Family{"shadows", camera | lights | pbr | shadows, 2e-5, 2},
    Family{"shadows_of_cutouts", surfaces | lights | shadows | mask | blending | lines, 2e-5, 2},
    Family{"environment", camera | pbr | environment | roles | msaa, 5e-5, 4},
    Family{"color_pipeline", surfaces | pipeline | roles | lights | blending | msaa, 2e-5, 0},
    Family{"float16", float16 | pipeline | blending | msaa | post, 2e-6, 20},
    Family{"eight_bits", eight_bits | pipeline | blending | vertex_colors | post, 2e-6, 5},
    Family{"eight_bit_resolve", eight_bits | pipeline | blending | msaa, 2e-6, 5},
    Family{"packed", packed | pipeline | blending | vertex_colors | post, 2e-6, 20},
    Family{"packed_resolve", packed | pipeline | blending | msaa, 2e-6, 20},
    Family{"post", post | pipeline | blending | msaa, 2e-6, 0},
    Family{"display", display | pipeline | blending | vertex_colors, 5e-6, 0},
    Family{"everything", all & ~(float16 | eight_bits), 1e-4, 4},
};

using Fault = std::function<void(SceneData&)>;

/// The pixels of a family where graycard, given scenes with `fault`, is not within tolerance.
Mismatch disagreement(const Family& family, int scenes, const Fault& fault = {}) {
  Mismatch total;
  for (int seed = 0; seed < scenes; ++seed) {
    SceneData scene = random_scene(seed, family.features);
    oracle::Result expected = oracle::render(scene);
    if (fault) fault(scene);
    add_disagreement(total, seed, std::move(expected), by_graycard(scene), family.tolerance);
  }
  return total;
}

class Agreement : public testing::TestWithParam<Family> {};

TEST_P(Agreement, HoldsOnRandomScenes) {
  const Mismatch mismatch = disagreement(GetParam(), scenes_per_family);
  EXPECT_LE(mismatch.pixels, GetParam().outliers) << mismatch.worst;
}

INSTANTIATE_TEST_SUITE_P(Oracle, Agreement, testing::ValuesIn(families));

TEST(LargeScenes, AVastFloorIsLitAsPreciselyAsASmallOne) {
  const auto [expected, actual] = by_both(parse_scene(R"({
    "output": {"width": 96, "height": 72},
    "camera": {"type": "perspective", "position": [0, 2, 3], "target": [0, 0, 0]},
    "lights": [{"type": "point", "position": [0.3, 0.5, 0], "intensity": 0.25}],
    "materials": {"m": {}},
    "meshes": {"q": {"shape": "quad"}},
    "objects": [{"mesh": "q", "material": "m", "rotation": [-1, 0, 0, 1], "scale": 1e5}]
  })"));
  const Mismatch mismatch = compare(expected.light, actual.light, 1e-5);
  EXPECT_EQ(mismatch.pixels, 0) << mismatch.worst;
}

Fault in_materials(void (*change)(Material&)) {
  return [change](SceneData& scene) {
    for (Material& material : scene.materials) change(material);
  };
}

Fault in_samplers(void (*change)(Sampler&)) {
  return [change](SceneData& scene) {
    for (Material& material : scene.materials) {
      for (auto& binding : material.textures) {
        if (binding) change(binding->texture.sampler);
      }
    }
  };
}

void shift_by_a_subpixel(SceneData& scene) { scene.view.screen_from_world[3][0] += 1.0 / 256; }

void bias_shadows_more(SceneData& scene) {
  for (Light& light : scene.lights) {
    if (light.shadow) light.shadow->bias *= 1.1;
  }
}

void turn_the_sky(SceneData& scene) {
  if (scene.environment) scene.environment->rotation += 0.05;
}

TEST(AgreementLimits, CatchFaultsTooSmallToSee) {
  const std::vector<std::pair<std::string, Fault>> faults = {
      {"coverage", shift_by_a_subpixel},
      {"lines_and_points", shift_by_a_subpixel},
      {"depth_state", in_materials([](Material& m) { m.depth_bias.slope *= 1.1F; })},
      {"blending", in_materials([](Material& m) { m.color.linear.a *= 0.9999F; })},
      {"textures", in_samplers([](Sampler& s) { s.lod_bias += 1.0F / 256; })},
      {"anisotropy", in_samplers([](Sampler& s) { s.anisotropy *= 1.01F; })},
      {"mask", in_materials([](Material& m) { m.alpha_cutoff += 1.0F / 255; })},
      {"lights", in_materials([](Material& m) { m.shininess *= 1.001F; })},
      {"pbr", in_materials([](Material& m) { m.roughness *= 0.999F; })},
      {"texture_roles", in_materials([](Material& m) { m.normal_scale *= 1.002F; })},
      {"shadows", bias_shadows_more},
      {"environment", turn_the_sky},
      {"float16", [](SceneData& s) { s.pipeline.framebuffer = FramebufferFormat::float32; }},
      {"everything", in_materials([](Material& m) { m.color.linear.g *= 1.002F; })},
  };
  for (const auto& [name, fault] : faults) {
    const auto is_named = [&name = name](const Family& family) { return family.name == name; };
    const auto* family = std::find_if(families.begin(), families.end(), is_named);
    ASSERT_NE(family, families.end()) << name;
    EXPECT_GT(disagreement(*family, scenes_per_family / 2, fault).pixels, family->outliers) << name;
  }
}

}  // namespace
}  // namespace graycard::test
