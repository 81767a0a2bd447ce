// What must hold however a pass reaches its pixels: in parts, by either setup path, or one by one.
#include <gmock/gmock.h>

#include <glm/vec4.hpp>

#include "frame/lower.h"
#include "render/pass_runner.h"
#include "render/pixel_history.h"
#include "render/renderer.h"
#include "render/tile_io.h"
#include "support/images.h"
#include "support/random_scene.h"
#include "support/rendering.h"

namespace graycard::test {
namespace {

constexpr Features without_post = feature::all & ~(feature::post | feature::display);

TEST(Passes, PastTheirMemoryBudgetAreDrawnInPartsWithTheSameBits) {
  const SceneData scene =
      random_scene(7, feature::camera | feature::msaa | feature::blending | feature::lights);
  PreparedAssets assets;
  const Frame frame = lower(scene, assets, Simd::portable);
  const auto& work = std::get<DrawPass>(frame.steps.back().work);
  const PixelBox all = work.area;

  const auto draw = [&](std::uint64_t budget) {
    Image image(all.width(), all.height(), PixelFormat::rgba32f, Curve::linear());
    std::atomic<int> tiles = 0;
    PassRunner(budget).run({Simd::portable, work, all}, [&](TileRenderer& tile) {
      encode_tile(Simd::portable, {}, tile.color(0), tile.pixels(), {image, {}, all});
      ++tiles;
    });
    return std::pair(image, tiles.load());
  };
  const auto [whole, whole_tiles] = draw(1 << 30);
  const auto [parts, part_tiles] = draw(1);
  EXPECT_GT(part_tiles, 2 * whole_tiles);
  EXPECT_TRUE(parts == whole);
}

TEST(Passes, GiveAPrimitiveTheSameDepthOnEveryPath) {
  // A depth prepass, then each other kind of draw with `equal`. The balls' triangles are of a few
  // pixels and of dozens.
  for (const char* mode : {"opaque", "mask", "blend"}) {
    SceneData scene = parse_scene(R"({
      "output": {"width": 200, "height": 150, "samples": 4},
      "camera": {"type": "perspective", "position": [0.3, 0.2, 1.6], "target": [0, 0, 0]},
      "materials": {"first": {"model": "unlit", "color": [1, 0, 0]},
                    "again": {"model": "unlit", "color": [0, 1, 0], "depth_test": "equal"}},
      "meshes": {"ball": {"file": "sphere.obj"}},
      "objects": [{"mesh": "ball", "material": "first", "translation": [-0.7, 0, 0]},
                  {"mesh": "ball", "material": "first", "translation": [1, 0, -2], "scale": 0.4},
                  {"mesh": "ball", "material": "again", "translation": [-0.7, 0, 0]},
                  {"mesh": "ball", "material": "again", "translation": [1, 0, -2], "scale": 0.4}]
    })",
                                  {std::string("/materials/again/alpha_mode=") + mode});
    glm::vec4 sum(0);
    const std::vector<float> values = values_of(render_image(scene, {PixelFormat::rgba32f}));
    for (std::size_t i = 0; i < values.size(); ++i) sum[static_cast<int>(i % 4)] += values[i];
    EXPECT_EQ(sum.r, 0) << mode;
    EXPECT_GT(sum.g, 5000) << mode;
  }
}

TEST(Passes, CopyAWideTextureOneToOneWithoutChangingACode) {
  SceneData scene = parse_scene(R"({
    "output": {"width": 1920, "height": 6},
    "camera": {"type": "pixels"},
    "textures": {"t": {"pixels": [[[0, 0, 0]]]}},
    "materials": {"m": {"model": "unlit", "color_texture": "t"}},
    "meshes": {"q": {"positions": [[0, 0, 0], [0, 6, 0], [1920, 6, 0], [1920, 0, 0]],
                     "uvs": [[0, 0], [0, 1], [1, 1], [1, 0]], "indices": [0, 1, 2, 0, 2, 3]}},
    "objects": [{"mesh": "q", "material": "m"}]
  })");
  // Black beside white shows the least error in a weight.
  const auto checker =
      std::make_shared<Image>(make_image(1920, 6, PixelFormat::rgba8, [](int x, int y) {
        return codes(static_cast<float>((x + y) % 2 * 255), static_cast<float>(x % 256), 0);
      }));
  scene.materials[scene.objects[0].material].texture(TextureRole::color)->texture.image = checker;
  EXPECT_TRUE(render_image(scene, {}) == *checker);
}

glm::vec4 vector_of(LinearRgba color) { return {color.r, color.g, color.b, color.a}; }

void expect_terms_add_up(const ShadingTrace& trace, const SceneData& scene) {
  for (const TextureTrace& texture : trace.textures) {
    float weight = 0;
    glm::vec4 sum(0);
    for (const TexelRead& texel : texture.texels) {
      weight += texel.weight;
      sum += vector_of(texel.value) * texel.weight;
    }
    EXPECT_NEAR(weight, 1, 1e-5);
    const int first_plain = scene.pipeline.decode_after_filter ? 3 : 0;
    for (int c = first_plain; c < 4; ++c) EXPECT_NEAR(sum[c], vector_of(texture.filtered)[c], 1e-4);
  }
  glm::vec3 sum = trace.lit ? trace.lit->ambient + trace.lit->environment.value_or(glm::vec3(0))
                            : rgb_of(trace.base);
  for (std::size_t i = 0; trace.lit && i < trace.lit->lights.size(); ++i)
    sum += trace.lit->lights[i];
  sum += trace.emissive;
  for (int c = 0; c < 3; ++c)
    EXPECT_NEAR(sum[c], rgb_of(trace.color)[c], 1e-5 * (1 + std::abs(sum[c])));
}

TEST(PixelHistory, AddsUpToWhatTheFrameHolds) {
  std::size_t fragments = 0;
  for (int seed = 0; seed < 12; ++seed) {
    SceneData scene = random_scene(seed, without_post);
    scene.pipeline.encoded_blending = false;
    scene.output.alpha = OutputAlpha::premultiplied;
    const Image frame = render_image(scene, {PixelFormat::rgba32f});
    Renderer renderer(scene, {});
    for (int i = 1; i < 8; ++i) {
      const int x = frame.width() * i / 8;
      const int y = frame.height() * (i * 3 % 8) / 8;
      SCOPED_TRACE(testing::Message() << "seed " << seed << " at " << x << ", " << y);
      const PassHistory history = renderer.trace_pixel(x, y, {}).passes.at(0);
      const auto [r, g, b, a] = pixel_at(frame, x, y);
      EXPECT_EQ(history.resolved, (LinearRgba{r, g, b, a}));
      for (const FragmentEvent& fragment : history.fragments) {
        expect_terms_add_up(std::get<ShadingTrace>(fragment.shading), scene);
        for (const SampleEvent& sample : fragment.samples) {
          EXPECT_TRUE((sample.passed && !fragment.discarded) || sample.after == sample.before);
        }
      }
      fragments += history.fragments.size();
    }
  }
  EXPECT_GT(fragments, 50);
}

}  // namespace
}  // namespace graycard::test
