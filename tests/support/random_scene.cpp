#include "support/random_scene.h"

#include <glm/geometric.hpp>

#include "support/random_parts.h"

namespace graycard::test {
namespace {

Output random_output(SceneRandom& random) {
  // Large enough to span several tiles, and seldom a multiple of anything.
  Output output = {.width = random.integer(66, 90), .height = random.integer(40, 70)};
  if (random.sometimes(feature::msaa, 0.8)) output.samples = random.pick({2, 4, 8, 16});
  if (random.has(feature::depth_state) && !random.has(feature::camera)) {
    output.clear_depth = random.pick({0.0F, 0.6F, 1.0F, 1.0F});
  }
  output.background = random.color(0.5);
  if (random.sometimes(feature::blending, 0.6)) {
    output.alpha =
        random.pick({OutputAlpha::straight, OutputAlpha::premultiplied, OutputAlpha::none});
  } else {
    output.background = {{output.background.linear.r, output.background.linear.g, 0.25, 1}};
  }
  return output;
}

Light random_light(SceneRandom& random) {
  Light light = {.type = random.pick({LightType::directional, LightType::point, LightType::spot}),
                 .color = random.color(1),
                 .position = random.direction() * 5.0};
  light.intensity = light.type == LightType::directional ? 1 : 25;
  light.direction = glm::normalize(random.in_cube(1) - light.position);
  if (random.chance(0.4)) light.range = random.real(5, 9);
  light.outer_angle = random.real(15, 60);
  light.inner_angle = light.outer_angle * random.pick({0.0, 0.4, 0.8});
  if (light.type != LightType::point && random.sometimes(feature::shadows, 0.8)) {
    light.shadow = {random.pick({33, 64, 100}), random.real(0.001, 0.01), random.integer(0, 4)};
  }
  return light;
}

/// One for all scenes, because prefiltering it takes far longer than rendering one of them.
std::shared_ptr<const Image> noisy_sky() {
  Random random(1);
  static const auto image = random_image(random, 16, 8, PixelFormat::rgba32f);
  return image;
}

ColorPipeline random_pipeline(SceneRandom& random) {
  ColorPipeline pipeline;
  if (random.has(feature::pipeline)) {
    const auto curve = [&] {
      return random.pick(
          {Curve::srgb(), Curve::srgb(), Curve::linear(), Curve::power(2.2), Curve::power(2)});
    };
    pipeline = {.gamma_space = random.chance(0.15),
                .decode = curve(),
                .decode_after_filter = random.chance(0.4),
                .encoded_mipmaps = random.chance(0.4),
                .encoded_blending = random.chance(0.4),
                .encoded_resolve = random.chance(0.4),
                .encode = curve()};
  }
  if (random.has(feature::float16)) pipeline.framebuffer = FramebufferFormat::float16;
  if (random.has(feature::eight_bits)) {
    pipeline.framebuffer = random.pick({FramebufferFormat::srgb8, FramebufferFormat::unorm8});
  }
  if (random.has(feature::float16) && random.has(feature::eight_bits)) {
    pipeline.framebuffer = static_cast<FramebufferFormat>(random.integer(0, 3));
  }
  if (random.has(feature::packed)) {
    pipeline.framebuffer = random.pick({FramebufferFormat::r11g11b10f, FramebufferFormat::rgb10a2});
  }
  return pipeline;
}

PostPass random_pass(SceneRandom& random) {
  return random.pick<PostPass>({
      ExposurePass{random.real(-1.5, 1.5)},
      BlurPass{random.real(0.3, 2.5)},
      BloomPass{random.real(0.1, 1), random.real(0.5, 4), random.real(0.2, 1.5)},
      ToneMapPass{random.pick({ToneMap::reinhard, ToneMap::aces, ToneMap::pbr_neutral})},
  });
}

DisplayCurve random_display(SceneRandom& random) {
  DisplayCurve display;
  double position = random.pick({0.0, 0.1});
  for (int count = random.integer(2, 7); count > 0; --count) {
    display.positions.push_back(position);
    display.values.push_back({random.real(0, 1.2), random.real(0, 1), random.real(-0.1, 1)});
    position += random.real(0.2, 0.5);
  }
  return display;
}

}  // namespace

SceneData random_scene(std::uint64_t seed, Features features) {
  SceneRandom random(seed << 32 | features, features);
  SceneData scene = {.file = "random scene", .output = random_output(random)};
  scene.view = random_view(random, scene.output);
  scene.pipeline = random_pipeline(random);

  for (std::uint32_t i = 0; i < 7; ++i) {
    // Drawing a mesh again is what makes depths equal.
    const bool repeats = i > 0 && random.sparingly(feature::depth_state);
    Object object = repeats ? scene.objects.back() : random_object(random, scene.output);
    object.material = object.source = i;
    scene.objects.push_back(object);
    scene.materials.push_back(random_material(random));
  }

  if (random.has(feature::lights | feature::pbr)) {
    scene.ambient = random.color(0.2);
    for (int i = random.integer(2, 4); i > 0; --i) scene.lights.push_back(random_light(random));
  }
  if (random.sometimes(feature::environment, 0.7)) {
    scene.environment = {noisy_sky(), random.real(0.2, 1), random.real(-360, 360),
                         random.chance(0.5)};
  }
  while (scene.post.size() < 3 && random.sparingly(feature::post)) {
    scene.post.push_back(random_pass(random));
  }
  if (random.sparingly(feature::display)) scene.display = random_display(random);
  return scene;
}

}  // namespace graycard::test
