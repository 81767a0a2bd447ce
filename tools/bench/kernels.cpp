// graycard-kernels: the hot kernels alone, on each instruction set that the CPU has.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <memory>
#include <numeric>
#include <utility>

#include "core/execution.h"
#include "raster/coverage.h"
#include "render/color_tile.h"
#include "render/output.h"
#include "shade/direct_light.h"
#include "texture/mip_chain.h"

namespace graycard::bench {
namespace {

using benchmark::State;

/// From 0 to 1, with no pattern that a branch predictor could learn within a batch.
float scattered(std::size_t i) { return static_cast<float>((i + 1) * 2654435761U % 65521) / 65521; }

void scatter(std::span<BatchFloats> arrays, float offset = 0) {
  std::size_t i = 0;
  for (BatchFloats& values : arrays) {
    for (float& value : values) value = scattered(i++) + offset;
  }
}

template <typename Work>
void repeat(State& state, std::int64_t items, const Work& work) {
  while (state.KeepRunning()) {
    work();
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * items);
}

void trilinear(State& state, Simd simd, TexelStore::Layout layout) {
  Image top(256, 256, PixelFormat::rgba8, Curve::srgb());
  std::iota(top.bytes().begin(), top.bytes().end(), 0);
  const std::vector<Image> mips = build_mip_levels(top, Curve::srgb());
  const std::array levels = {&std::as_const(top), &mips[0]};
  const SampledTexture texture = {std::make_shared<TexelStore>(levels, Curve::srgb(), layout)};

  // Rows of 16 pixels, 1.5 texels apart.
  constexpr float step = 1.5F / 256;
  TextureCoordinates at{};
  for (int i = 0; i < batch_size; ++i) {
    at.u[i] = step * static_cast<float>(i & 15);
    at.v[i] = step * static_cast<float>(i >> 4);
    at.du_dx[i] = at.dv_dy[i] = step;
  }
  BatchColors colors;
  repeat(state, batch_size, [&] { sample_texture(simd, texture, at, batch_size, colors); });
}

void four_lights(State& state, Simd simd, ShadingModel model) {
  SceneData scene;
  scene.view.eye = {0, 0, 0, 1};
  for (int i = 0; i < 4; ++i)
    scene.lights.push_back({.type = LightType::point, .position = {i, 3, 4}});
  const Lighting lighting(scene);
  const auto scratch = std::make_unique<ShadingScratch>();
  scatter(scratch->base);
  scatter(scratch->varyings.position, -2);
  scatter(scratch->varyings.normal);
  const SurfaceConstants constants = {
      .model = model, .shininess = 48, .metallic = 0.5, .roughness = 0.5};
  const Surface surface = {constants, *scratch, batch_size};
  find_normals(simd, surface);
  BatchColors colors;
  repeat(state, batch_size, [&] { reflect_lights(simd, surface, lighting, colors); });
}

/// One tile, covered by right triangles whose legs are `side` pixels.
struct CoveredTile {
  CoveredTile(int side, int samples) : tile(std::make_unique<DepthTile>(SamplePattern(samples))) {
    const auto at = [](int x, int y) { return ScreenVertex{x * subpixels, y * subpixels, 0.5, 1}; };
    for (int y = 0; y < tile_size; y += side) {
      for (int x = 0; x < tile_size; x += side) {
        list.primitives.push_back({{at(x, y), at(x, y + side), at(x + side, y)}});
        list.primitives.push_back({{at(x + side, y), at(x, y + side), at(x + side, y + side)}});
      }
    }
    entries.resize(list.primitives.size());
    std::iota(entries.begin(), entries.end(), 0);
  }

  void draw(Simd simd) {
    clear_depth(simd, {0, 0}, 1, *tile);
    rasterize(simd, list, entries, {}, *tile);
  }

  std::unique_ptr<DepthTile> tile;
  PrimitiveList list;
  std::vector<std::uint32_t> entries;
};

void coverage(State& state, Simd simd, int side, int samples) {
  CoveredTile covered(side, samples);
  repeat(state, std::ssize(covered.entries), [&] { covered.draw(simd); });
}

void blend(State& state, Simd simd) {
  CoveredTile covered(tile_size, 1);
  covered.draw(simd);
  FragmentBatch batch;
  PendingCursor cursor;
  collect_fragments(simd, *covered.tile, cursor, 1, batch);
  ColorTile tile(1);
  BatchColors colors;
  scatter(colors);
  repeat(state, batch.count,
         [&] { blend_fragments(simd, {}, AlphaMode::blend, batch, colors, tile); });
}

void encode(State& state, Simd simd) {
  const OutputStage stage({.alpha = OutputAlpha::straight, .curve = Curve::srgb()},
                          PixelFormat::rgba8);
  BatchColors colors;
  scatter(colors);
  colors[3].fill(1);
  std::array<std::uint8_t, 4 * batch_size> pixels{};
  const std::array<const float*, 4> channels = {colors[0].data(), colors[1].data(),
                                                colors[2].data(), colors[3].data()};
  repeat(state, batch_size,
         [&] { write_pixels(simd, stage, channels, batch_size, pixels.data()); });
}

void register_kernels(Simd simd) {
  const auto add = [simd](std::string_view name, auto kernel, auto... arguments) {
    benchmark::RegisterBenchmark(fmt::format("{}/{}", name, name_of(simd)).c_str(), kernel, simd,
                                 arguments...);
  };
  add("trilinear/floats", trilinear, TexelStore::Layout::floats);
  add("trilinear/codes", trilinear, TexelStore::Layout::codes);
  add("four_lights/blinn_phong", four_lights, ShadingModel::blinn_phong);
  add("four_lights/pbr", four_lights, ShadingModel::pbr);
  add("coverage/2_pixel_triangles", coverage, 2, 1);
  add("coverage/32_pixel_triangles_4_samples", coverage, 8, 4);
  add("coverage/half_tile_triangles", coverage, tile_size, 1);
  add("blend", blend);
  add("encode", encode);
}

}  // namespace
}  // namespace graycard::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  for (const graycard::Simd simd : graycard::simd_targets) {
    if (graycard::is_supported(simd)) graycard::bench::register_kernels(simd);
  }
  benchmark::RunSpecifiedBenchmarks();
}
