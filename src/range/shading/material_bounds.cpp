#include "range/shading/material_bounds.h"

#include <cmath>
#include <utility>

#include "core/math.h"
#include "range/raster/rasterizers.h"
#include "shade/environment_light.h"

namespace graycard {

ProbedMaterial::ProbedMaterial(const MaterialShader& material, float world_error,
                               const ShadingSetup& setup, PreparedAssets& assets)
    : shader(&material) {
  ProbeNeeds needs = {setup.shadows->has_shadows, false, world_error};
  for (const MaterialShader::Read& read : material.reads()) {
    textures.push_back(read.texture);
    textures.back().after_filter = Curve::linear();
    if (setup.quirks.swaps_texels) textures.back().channels = 4;
    errors.push_back(texel_errors_of(read.source, read.curves, setup.profile, assets, setup.simd));
    needs.has_other_chains |= !errors.back().other_chains.empty();
  }
  usual_groups = probes_for(material, needs, setup.profile, Effort::usual);
  thorough_groups = probes_for(material, needs, setup.profile, Effort::thorough);
}

void MaterialBounds::interpolate_at(const ShadingSetup& setup, const MaterialShader& shader,
                                    SubpixelPoint way, UncertainBatch& batch) {
  for (int run = 0; run < batch.run_count; ++run) {
    unshifted_[run] = std::exchange(batch.runs[run].source.primitive, &shifted_[run]);
    shifted_[run] = *unshifted_[run];
    const auto reach = static_cast<int>(batch.reach[batch.runs[run].fragments_end - 1] * subpixels);
    for (ScreenVertex& vertex : shifted_[run].vertices) {
      vertex.x -= way.x * reach;
      vertex.y -= way.y * reach;
    }
  }
  interpolate({setup.simd, setup.pass.list->instances, scratch_}, shader.layout(), batch);
  for (int run = 0; run < batch.run_count; ++run)
    batch.runs[run].source.primitive = unshifted_[run];
  if (!shader.layout().surface) return;
  normals_ = scratch_.varyings.normal;
  positions_ = scratch_.varyings.position;
}

UncertainRead MaterialBounds::read_of(const ShadingSetup& setup, const ProbedMaterial& probed,
                                      std::size_t read, const SampledTexture& texture,
                                      int count) const {
  const int set = probed.shader->reads()[read].coordinates;
  return {setup.simd, setup.profile, texture, scratch_.varyings.coordinates[set], nullptr, count};
}

bool MaterialBounds::find_extremes(const ShadingSetup& setup, const ProbedMaterial& probed,
                                   const UncertainBatch& batch) {
  bool any = false;
  for (std::size_t i = 0; i < probed.textures.size(); ++i) {
    const UncertainRead read = read_of(setup, probed, i, probed.textures[i], batch.count);
    std::array<BatchFloats, 2> reach{};
    for (int k = 0; k < batch.count; ++k) {
      reach[0][k] = batch.reach[k] * (std::abs(read.at.du_dx[k]) + std::abs(read.at.du_dy[k]));
      reach[1][k] = batch.reach[k] * (std::abs(read.at.dv_dx[k]) + std::abs(read.at.dv_dy[k]));
    }
    extreme_texels_[i] = {exact_texels_[i], exact_texels_[i]};
    any |= include_texels_within(read, SamplingError::Level::exact, reach, texels_between_probes,
                                 extreme_texels_[i]);
  }
  return any;
}

void MaterialBounds::read_texels(const ShadingSetup& setup, const ProbedMaterial& probed,
                                 const Probe& probe, std::size_t i, int count) {
  const TexelErrors& errors = probed.errors[i];
  const UncertainRead uncertain = read_of(setup, probed, i, probed.textures[i], count);
  BatchColors& texels = scratch_.texels[i];
  const bool errs = probe.only_read.value_or(i) == i;
  if (errs && probe.chain && !errors.other_chains.empty()) {
    SampledTexture other = probed.textures[i];
    other.texels = errors.other_chains[*probe.chain];
    sample_with_error(read_of(setup, probed, i, other, count), probe.sampling, texels);
  } else if (errs && probe.extreme != 0) {
    texels = probe.extreme < 0 ? extreme_texels_[i].low : extreme_texels_[i].high;
  } else if (!errs || probe.sampling == SamplingError{}) {
    texels = exact_texels_[i];
  } else {
    sample_with_error(uncertain, probe.sampling, texels);
  }

  // What happens to texels between the filter and the material.
  const Quirks& quirks = setup.quirks;
  if (quirks.swaps_texels) std::swap(texels[0], texels[2]);
  for (int channel = 0; channel < 4; ++channel) {
    if ((probe.raised >> (4 * i + channel) & 1) != 0)
      add_value_error(uncertain, errors, channel, texels[channel]);
  }
  const MaterialShader::Read& read = probed.shader->reads()[i];
  if (!read.is_color) return;
  if (!quirks.skips_late_decode)
    apply_curves(setup.simd, {}, read.texture.after_filter, count, texels);
  if (read.source.image->format() != PixelFormat::rgba32f)
    apply_curves(setup.simd, {}, quirks.texel_decode, count, texels);
}

void MaterialBounds::run_probe(const ShadingSetup& setup, const ProbedMaterial& probed,
                               const Probe& probe, int count, BatchColors& colors) {
  const MaterialShader& shader = *probed.shader;
  for (std::size_t i = 0; i < probed.textures.size(); ++i)
    read_texels(setup, probed, probe, i, count);
  if (shader.layout().surface) {
    scratch_.varyings.normal = normals_;
    for (int axis = 0; axis < 3; ++axis) {
      for (int i = 0; i < count; ++i)
        scratch_.varyings.position[axis][i] = positions_[axis][i] + probe.displacement[axis];
    }
  }
  const Surface exact = shader.surface_in(scratch_, count);
  // In a power of the cosine, its error is a gain.
  SurfaceConstants constants = exact.constants;
  if (probe.cosine_error != 0) {
    constants.specular *= static_cast<float>(std::min<double>(
        math::pow(1.0 + probe.cosine_error, constants.shininess / 2.0), unbounded));
  }
  const Surface surface = {constants, scratch_, count, exact.texels, probe.cosine_error};
  shader.light(setup.simd, surface,
               probe.darkest_shadows ? setup.shadows->darkest : setup.shadows->lightest, colors);
}

void MaterialBounds::shade(const ShadingSetup& setup, const ProbedMaterial& probed,
                           UncertainBatch& batch, BatchBounds& bounds) {
  const MaterialShader& shader = *probed.shader;
  const int count = batch.count;
  SubpixelPoint shift = {0, 0};
  interpolate_at(setup, shader, shift, batch);
  for (std::size_t i = 0; i < probed.textures.size(); ++i) {
    sample_texture(setup.simd, probed.textures[i],
                   scratch_.varyings.coordinates[shader.reads()[i].coordinates], count,
                   exact_texels_[i]);
  }
  const std::vector<ProbeGroup>& groups =
      batch.effort == Effort::usual ? probed.usual_groups : probed.thorough_groups;
  const bool has_extremes = !groups.empty() && find_extremes(setup, probed, batch);
  run_probe(setup, probed, {}, count, exact_);
  start_bounds(setup.simd, exact_, setup.profile.shader_error, count, bounds);

  for (const ProbeGroup& group : groups) {
    start_bounds(setup.simd, exact_, 0, count, spread_);
    for (const Probe& probe : group.probes) {
      if (probe.extreme != 0 && !has_extremes) continue;
      if (probe.shift.x != shift.x || probe.shift.y != shift.y) {
        shift = probe.shift;
        interpolate_at(setup, shader, shift, batch);
      }
      run_probe(setup, probed, probe, count, probed_);
      include_colors(setup.simd, probed_, count, spread_);
    }
    add_spread(setup.simd, exact_, spread_, group.both_ways, count, bounds);
  }
  // Light is linear in every texel but a normal's.
  if (shader.read_for(TextureRole::normal) != nullptr)
    add_curvature(setup.simd, 0.25F, count, bounds);
}

void MaterialBounds::shade_environment(const ShadingSetup& setup, const ShadingEnvironment& exact,
                                       PixelPoint corner, BatchBounds& bounds) {
  constexpr int count = tile_size * block_size;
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
