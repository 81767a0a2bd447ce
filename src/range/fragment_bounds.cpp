#include "range/fragment_bounds.h"

#include <utility>

#include "range/rasterizers.h"
#include "shade/environment_light.h"

namespace graycard {
namespace {

TexelPrecision precision_of(const MaterialShader::Read& read, int channel) {
  if (read.format != PixelFormat::rgba8) return TexelPrecision::fine;
  if (channel == 3 || read.before_filter == Curve::linear()) return TexelPrecision::linear8;
  return TexelPrecision::srgb8;
}

/// What happens to texels between the filter and the material.
void finish_texels(const ShadingSetup& setup, const MaterialShader::Read& read, unsigned raised,
                   int count, BatchColors& texels) {
  const Quirks& quirks = setup.quirks;
  for (int channel = 0; channel < 4; ++channel) {
    if ((raised >> channel & 1) == 0) continue;
    add_value_error(setup.simd, precision_of(read, channel), setup.profile, count, texels[channel]);
  }
  if (!read.is_color) return;
  if (!quirks.skips_late_decode)
    apply_curves(setup.simd, {}, read.texture.after_filter, count, texels);
  if (read.format != PixelFormat::rgba32f)
    apply_curves(setup.simd, {}, quirks.texel_decode, count, texels);
}

}  // namespace

ProbedShader::ProbedShader(const MaterialShader& material, const ShadingSetup& setup)
    : shader(&material), groups(probes_for(material, setup.shadows.has_shadows, setup.profile)) {
  for (const MaterialShader::Read& read : material.reads()) {
    textures.push_back(read.texture);
    textures.back().after_filter = Curve::linear();
    if (setup.quirks.swaps_texels) textures.back().channels = 4;
  }
}

void FragmentBounds::interpolate_at(const ShadingSetup& setup, const MaterialShader& shader,
                                    SubpixelPoint shift, FragmentBatch& batch) {
  for (int run = 0; run < batch.run_count; ++run) {
    unshifted_[run] = std::exchange(batch.runs[run].source.primitive, &shifted_[run]);
    shifted_[run] = *unshifted_[run];
    // A line may take its attributes from a pixel further along.
    const Shape shape = shifted_[run].shape;
    const bool is_loose = setup.profile.varies_lines &&
                          (shape == Shape::diamond_line || shape == Shape::rectangle_line);
    const int scale = is_loose ? subpixels / setup.profile.position_error : 1;
    for (ScreenVertex& vertex : shifted_[run].vertices) {
      vertex.x -= shift.x * scale;
      vertex.y -= shift.y * scale;
    }
  }
  interpolate({setup.simd, setup.scene.objects.instances, scratch_}, shader.layout(), batch);
  for (int run = 0; run < batch.run_count; ++run)
    batch.runs[run].source.primitive = unshifted_[run];
  if (shader.layout().surface) normals_ = scratch_.varyings.normal;
}

void FragmentBounds::run_probe(const ShadingSetup& setup, const ProbedShader& probed,
                               const Probe& probe, int count, BatchColors& colors) {
  const MaterialShader& shader = *probed.shader;
  for (std::size_t i = 0; i < probed.textures.size(); ++i) {
    const MaterialShader::Read& read = shader.reads()[i];
    BatchColors& texels = scratch_.texels[i];
    if (probe.sampling == SamplingError{}) {
      texels = exact_texels_[i];
    } else {
      sample_with_error(setup.simd, probed.textures[i],
                        scratch_.varyings.coordinates[read.coordinates], probe.sampling,
                        setup.profile, count, texels);
    }
    if (setup.quirks.swaps_texels) std::swap(texels[0], texels[2]);
    finish_texels(setup, read, probe.raised >> 4 * i, count, texels);
  }
  if (shader.layout().surface) scratch_.varyings.normal = normals_;
  shader.light(setup.simd, shader.surface_in(scratch_, count),
               probe.darkest_shadows ? setup.shadows.darkest : setup.shadows.lightest, colors);
}

void FragmentBounds::shade(const ShadingSetup& setup, const ProbedShader& probed,
                           FragmentBatch& batch, BatchBounds& bounds) {
  const MaterialShader& shader = *probed.shader;
  const int count = batch.count;
  SubpixelPoint shift = {0, 0};
  interpolate_at(setup, shader, shift, batch);
  for (std::size_t i = 0; i < probed.textures.size(); ++i) {
    sample_texture(setup.simd, probed.textures[i],
                   scratch_.varyings.coordinates[shader.reads()[i].coordinates], count,
                   exact_texels_[i]);
  }
  run_probe(setup, probed, {}, count, exact_);
  start_bounds(setup.simd, exact_, setup.profile.shader_error, count, bounds);

  for (const ProbeGroup& group : probed.groups) {
    start_bounds(setup.simd, exact_, 0, count, spread_);
    for (const Probe& probe : group.probes) {
      if (probe.shift.x != shift.x || probe.shift.y != shift.y) {
        shift = probe.shift;
        interpolate_at(setup, shader, shift, batch);
      }
      run_probe(setup, probed, probe, count, probed_);
      include_colors(setup.simd, probed_, count, spread_);
    }
    add_spread(setup.simd, exact_, spread_, group.both_ways, count, bounds);
  }
}

void FragmentBounds::shade_environment(const ShadingSetup& setup, PixelPoint corner,
                                       BatchBounds& bounds) {
  constexpr int count = tile_size * block_size;
  const ShadingEnvironment& exact = *setup.scene.lighting.environment;
  draw_environment(setup.simd, exact, corner, exact_);
  start_bounds(setup.simd, exact_, 2 * setup.profile.shader_error, count, bounds);
  start_bounds(setup.simd, exact_, 0, count, spread_);
  // A shader finds the texel by two inverse trigonometric functions, which the APIs leave loose.
  const double distance = 4.0 * setup.profile.position_error / subpixels;
  for (const SubpixelPoint way : diagonals) {
    ShadingEnvironment moved = exact;
    moved.ray_from_pixel[2] +=
        exact.ray_from_pixel * glm::dvec3(way.x * distance, way.y * distance, 0);
    draw_environment(setup.simd, moved, corner, probed_);
    include_colors(setup.simd, probed_, count, spread_);
  }
  add_spread(setup.simd, exact_, spread_, false, count, bounds);
}

}  // namespace graycard
