// The bits depend on the scene alone: not on the instruction set, the threads, the region, the
// caller's floating-point modes, the compiler or the machine.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cfenv>
#include <cstdlib>
#include <limits>

#include "core/execution.h"
#include "core/files.h"
#include "support/files.h"
#include "support/random_recording.h"
#include "support/random_scene.h"
#include "support/rendering.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace graycard::test {
namespace {

using namespace feature;

constexpr std::array formats = {PixelFormat::rgba32f, PixelFormat::rgba8};

/// Narrow framebuffers hide low bits, and plain scenes take paths of their own, so they take turns.
SceneData varied_scene(int seed) {
  constexpr Features wide = all & ~(float16 | eight_bits);
  constexpr std::array<Features, 4> kinds = {wide, all, wide & ~(post | display | pipeline),
                                             camera | textures | lights | msaa | clipping};
  SceneData scene = random_scene(seed, kinds[seed % kinds.size()]);
  if (seed % 8 == 4) scene.post = {BloomPass{0.3, 3}, BlurPass{0.8}, ToneMapPass{ToneMap::aces}};
  return scene;
}

/// What runs shaders, and the framebuffers that varied_scene() has none of.
SceneData varied_frame(int seed) {
  constexpr std::array kinds = {FrameKind::all_state, FrameKind::sampling,  FrameKind::materials,
                                FrameKind::inputs,    FrameKind::transfers, FrameKind::all_state,
                                FrameKind::sampling};
  if (seed % 8 == 7) return random_scene(seed, (all & ~environment) | packed);
  return random_frame(seed, kinds.at(seed % 8));
}

Image cropped(const Image& image, Rect region) {
  Image part(region.width, region.height, image.format(), image.curve());
  for (int y = 0; y < region.height; ++y) {
    const std::uint8_t* from = &image.row(region.y + y)[region.x * bytes_per_pixel(image.format())];
    std::copy_n(from, part.row(y).size(), part.row(y).begin());
  }
  return part;
}

void expect_same_on_every_target(const SceneData& scene) {
  for (const PixelFormat format : formats) {
    const Image expected = render_image(scene, {format});
    for (const Simd simd : simd_targets) {
      if (!is_supported(simd)) continue;
      EXPECT_TRUE(render_image(scene, {format, {}, {1, simd}}) == expected) << name_of(simd);
    }
  }
}

TEST(SameBits, OnEveryInstructionSet) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    expect_same_on_every_target(varied_scene(seed));
    expect_same_on_every_target(varied_frame(seed));
  }
}

/// Many tiles, and enough overlapping primitives to be binned by several tasks.
SceneData crowded_scene(int seed) {
  SceneData scene = varied_scene(seed);
  for (int column = 0; column < 4; ++column) {
    scene.view.screen_from_world[column] *= glm::dvec4(3, 3, 1, 1);
  }
  scene.output.width *= 3;
  scene.output.height *= 3;
  const std::vector<Object> originals = scene.objects;
  Random random(seed);
  for (int i = 0; i < 600; ++i) {
    Object copy = originals[i % originals.size()];
    for (int column = 0; column < 3; ++column) copy.world_from_mesh[column] *= 0.05;
    copy.world_from_mesh[3] = {random.real(-1, 1), random.real(-1, 1), random.real(-1, 1), 1};
    scene.objects.push_back(copy);
  }
  return scene;
}

TEST(SameBits, WithAnyNumberOfThreads) {
  for (int seed = 0; seed < 12; ++seed) {
    const SceneData scene = seed < 4 ? crowded_scene(seed) : varied_frame(seed);
    for (const PixelFormat format : formats) {
      const Image expected = render_image(scene, {format, {}, {1}});
      for (const int threads : {2, 3, 16}) {
        EXPECT_TRUE(render_image(scene, {format, {}, {threads}}) == expected)
            << "seed " << seed << ", " << threads << " threads";
      }
    }
  }
}

TEST(SameBits, InAnyRegion) {
  Random random(1);
  for (int seed = 0; seed < 40; ++seed) {
    const SceneData scene = seed < 2    ? crowded_scene(seed)
                            : seed < 24 ? varied_scene(seed)
                                        : varied_frame(seed);
    for (const PixelFormat format : formats) {
      const Image whole = render_image(scene, {format});
      for (const int longest : {1, 9, whole.width()}) {
        Rect region = {random.integer(0, whole.width() - 1), random.integer(0, whole.height() - 1)};
        region.width = random.integer(1, std::min(longest, whole.width() - region.x));
        region.height = random.integer(1, std::min(longest, whole.height() - region.y));
        EXPECT_TRUE(render_image(scene, {format, region}) == cropped(whole, region)) << fmt::format(
            "seed {}, region {},{},{},{}", seed, region.x, region.y, region.width, region.height);
      }
    }
  }
}

/// Flushes subnormals to zero, as game engines do, and rounds upward, until it is destroyed.
class OddFloatModes {
 public:
  OddFloatModes() {
    std::fegetenv(&saved_);
    std::fesetround(FE_UPWARD);
#if defined(__SSE__)
    _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined(__aarch64__)
    std::fenv_t modes;
    std::fegetenv(&modes);
    modes.__fpcr |= 1U << 24;
    std::fesetenv(&modes);
#endif
  }
  ~OddFloatModes() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

TEST(SameBits, WhateverFloatModesTheCallerHasSet) {
  for (int seed = 0; seed < 12; ++seed) {
    SceneData scene = seed < 8 ? varied_scene(seed) : varied_frame(seed);
    if (seed % 4 == 3) {
      // Leaves subnormal values in the image.
      for (Material& material : scene.materials) material.color = {{1e-39F, 1e-38F, 0.5, 1}};
    }
    for (const PixelFormat format : formats) {
      // The odd modes come first, so that threads and tables are made under them.
      std::optional<OddFloatModes> modes(std::in_place);
      const Image actual = render_image(scene, {format});
      EXPECT_EQ(std::fegetround(), FE_UPWARD);
      modes.reset();
      EXPECT_TRUE(actual == render_image(scene, {format})) << "seed " << seed;
    }
  }
}

/// FNV-1a.
std::uint64_t hash_of(const Image& image) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::uint8_t byte : image.bytes()) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

TEST(SameBits, AsRecorded) {
  std::string text =
      "# Hashes of random scenes in rgba32f and rgba8. Every compiler and CPU must give these.\n"
      "# After a change that is meant to move bits, record them again with\n"
      "#   GRAYCARD_RECORD_HASHES=1 ctest --test-dir build -R SameBits.AsRecorded\n";
  for (int seed = 0; seed < 32; ++seed) {
    const SceneData scene = seed < 16 ? varied_scene(seed) : varied_frame(seed - 16);
    text += fmt::format("{:2} {:016x} {:016x}\n", seed, hash_of(render_image(scene, {formats[0]})),
                        hash_of(render_image(scene, {formats[1]})));
  }
  const std::filesystem::path file = source_folder() / "tests/render/hashes.txt";
  if (std::getenv("GRAYCARD_RECORD_HASHES") != nullptr) {
    write_file(file, text);
    GTEST_SKIP() << "recorded " << file;
  }
  const Bytes recorded = read_file(file);
  EXPECT_EQ(std::string(recorded.begin(), recorded.end()), text);
}

float extreme_value(Random& random) {
  using Limits = std::numeric_limits<float>;
  const float sign = random.pick({-1.0F, 1.0F});
  return sign * random.pick({0.0F, Limits::denorm_min(), 1e-30F, 3e9F, 1e19F, Limits::max(),
                             Limits::infinity(), Limits::quiet_NaN()});
}

template <typename Vector>
void spoil(Random& random, std::vector<Vector>& values) {
  for (Vector& value : values) {
    if (random.chance(0.05)) value = values[0];
    for (int i = 0; i < Vector::length(); ++i) {
      if (random.chance(0.04)) value[i] = extreme_value(random);
    }
  }
}

Mesh spoiled(Random& random, Mesh mesh) {
  if (random.chance(0.5)) spoil(random, mesh.positions);
  spoil(random, mesh.normals);
  spoil(random, mesh.tangents);
  for (auto& uvs : mesh.uvs) spoil(random, uvs);
  for (LinearRgba& color : mesh.colors) {
    if (random.chance(0.1)) (random.chance(0.5) ? color.r : color.a) = extreme_value(random);
  }
  return mesh;
}

TEST(ExtremeInput, RendersWithTheSameBitsOnEveryInstructionSet) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    SceneData scene = varied_scene(seed);
    for (Object& object : scene.objects) {
      object.mesh = std::make_shared<Mesh>(spoiled(random, *object.mesh));
      if (random.chance(0.2)) object.world_from_mesh[1] *= random.pick({0.0, 1e-200, 1e30, 1e300});
    }
    expect_same_on_every_target(scene);
  }
}

TEST(ExtremeInput, PrimitivesThatAreNotFiniteOrHaveNoAreaDrawNothing) {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  for (int seed = 0; seed < 8; ++seed) {
    SceneData scene = random_scene(seed, camera | lines | msaa | clipping);
    const Image expected = render_image(scene, {PixelFormat::rgba32f});
    for (Object& object : scene.objects) {
      Mesh mesh = {object.mesh->topology, object.mesh->positions};
      mesh.indices = object.mesh->indices;
      const auto bad = static_cast<std::uint32_t>(mesh.positions.size());
      mesh.positions.insert(mesh.positions.end(),
                            {{infinity, 0, 0}, {0, -infinity, 0}, {0, 0, infinity - infinity}});
      for (std::uint32_t i = 0; i < 3; ++i) {
        const std::array corners = {bad + i, 0U, 1U};
        mesh.indices.insert(mesh.indices.begin(), corners.begin(),
                            corners.begin() + mesh.corners());
      }
      if (mesh.topology != Topology::points) mesh.indices.insert(mesh.indices.end(), 6, 0);
      object.mesh = std::make_shared<Mesh>(mesh);
    }
    EXPECT_TRUE(render_image(scene, {PixelFormat::rgba32f}) == expected) << "seed " << seed;
  }
}

}  // namespace
}  // namespace graycard::test
