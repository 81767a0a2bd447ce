#include "range/shading/probes.h"

#include "range/raster/rasterizers.h"

namespace graycard {
namespace {

using Level = SamplingError::Level;
using Read = MaterialShader::Read;

/// Under this, in world units, a position's error is lost among the others.
constexpr float least_world_error = 0x1p-15F;

template <typename Test>
bool any_sampler(const MaterialShader& shader, Test test) {
  return std::any_of(shader.reads().begin(), shader.reads().end(),
                     [&](const Read& read) { return test(read.texture.sampler); });
}

bool has_levels(const Sampler& sampler) {
  return sampler.mip_filter != MipFilter::none || sampler.min_filter != sampler.mag_filter;
}

bool has_steps(const Sampler& sampler) {
  return sampler.min_filter == Filter::nearest || sampler.mag_filter == Filter::nearest;
}

std::vector<Probe> shift_probes(Level level, bool in_texture) {
  std::vector<Probe> probes;
  probes.reserve(diagonals.size());
  for (const SubpixelPoint way : diagonals) {
    probes.push_back(
        {.shift = way,
         .sampling = {
             .level = level, .toward = glm::vec2(way.x, way.y), .in_texture = in_texture}});
  }
  return probes;
}

/// The steps of a nearest filter do not add up: which texel is next depends on the level.
ProbeGroup level_probes(bool steps, bool in_texture) {
  ProbeGroup group;
  for (const Level level : {Level::lowest, Level::first_whole, Level::last_whole, Level::highest}) {
    group.probes.push_back({.sampling = {.level = level}});
    if (!steps) continue;
    for (const Probe& probe : shift_probes(level, in_texture)) group.probes.push_back(probe);
  }
  return group;
}

/// The APIs say only that an anisotropic filter is some weighted mean of the pixel's footprint.
ProbeGroup footprint_probes() {
  ProbeGroup group{.both_ways = true};
  for (const float y : {-1.0F, 0.0F, 1.0F}) {
    for (const float x : {-1.0F, 0.0F, 1.0F}) {
      const glm::vec2 way(x, y);
      group.probes.push_back(
          {.sampling = {.footprint_offset = way / 2.0F, .footprint_scale = 0.125}});
      if (way == glm::vec2(0)) continue;
      group.probes.push_back({.sampling = {.footprint_offset = way, .footprint_scale = 0.5}});
      // A filter reaches a whole texel, however small the footprint.
      group.probes.push_back({.sampling = {.texel_offset = way, .footprint_scale = 0.125}});
    }
  }
  group.probes.push_back({.sampling = {.footprint_scale = 2}});
  return group;
}

/// Light rises with most textures, so one probe serves them all. Normals, roughness and metalness
/// need one for each channel.
void add_value_probes(const MaterialShader& shader, std::vector<ProbeGroup>& groups) {
  const auto add = [&](std::uint32_t raised) { groups.push_back({{{.raised = raised}}, true}); };
  std::uint32_t rising = 0;
  int first_bit = 0;
  for (const Read& read : shader.reads()) {
    if (read.role == TextureRole::normal || read.role == TextureRole::metallic_roughness) {
      for (int channel = 0; channel < 3; ++channel) add(1U << (first_bit + channel));
    } else {
      rising |= ((1U << read.texture.channels) - 1) << first_bit;
    }
    first_bit += 4;
  }
  if (rising != 0) add(rising);
}

}  // namespace

std::vector<ProbeGroup> probes_for(const MaterialShader& shader, const ProbeNeeds& needs,
                                   const Profile& profile) {
  const VaryingLayout& layout = shader.layout();
  std::vector<ProbeGroup> groups;
  if (profile.is_exact()) return groups;

  add_value_probes(shader, groups);
  if (needs.has_shadows && layout.surface) groups.push_back({{{.darkest_shadows = true}}});
  for (int axis = 0; axis < 3 && layout.surface && needs.world_error > least_world_error; ++axis) {
    glm::vec3 by(0);
    by[axis] = needs.world_error;
    groups.push_back({{{.displacement = by}, {.displacement = -by}}});
  }
  // In floats, only GGX's narrowest highlights feel it.
  if (shader.model() == ShadingModel::pbr ||
      (shader.model() == ShadingModel::blinn_phong && profile.cosine_error > 0x1p-20F)) {
    groups.push_back(
        {{{.cosine_error = profile.cosine_error}, {.cosine_error = -profile.cosine_error}}});
  }
  if (needs.has_other_chains) groups.push_back({{{.chain = 0}, {.chain = 1}}});
  const auto add_extremes = [&] {
    groups.back().probes.insert(groups.back().probes.end(), {{.extreme = -1}, {.extreme = 1}});
  };
  const bool is_anisotropic =
      any_sampler(shader, [](const Sampler& sampler) { return sampler.anisotropy > 1; });
  if (is_anisotropic) {
    groups.push_back(footprint_probes());
    add_extremes();
  }
  if (any_sampler(shader, has_levels))
    groups.push_back(level_probes(any_sampler(shader, has_steps), false));
  if (layout.surface || layout.color || !layout.coordinates.empty()) {
    // A peak, such as a texel's center, may lie between the probes. While it is the only one, it is
    // no farther than the slope away from it says.
    groups.push_back({shift_probes(Level::exact, false), true});
    if (!shader.reads().empty() && !is_anisotropic) add_extremes();
  }
  return groups;
}

std::vector<ProbeGroup> probes_for(const Sampler& sampler, bool has_derivatives) {
  std::vector<ProbeGroup> groups = {{shift_probes(Level::exact, true)}};
  if (has_levels(sampler)) groups.push_back(level_probes(has_steps(sampler), true));
  if (sampler.anisotropy > 1 && has_derivatives) groups.push_back(footprint_probes());
  return groups;
}

}  // namespace graycard
