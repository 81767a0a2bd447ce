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

/// Chains differ by another amount at each level, so neither do their errors add up.
ProbeGroup across_chains_too(const ProbeGroup& levels) {
  ProbeGroup group = levels;
  for (const int chain : {0, 1}) {
    group.probes.push_back({.chain = chain});
    for (Probe probe : levels.probes) {
      probe.chain = chain;
      group.probes.push_back(probe);
    }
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
  for (const float scale : {0.25F, 2.0F})
    group.probes.push_back({.sampling = {.footprint_scale = scale}});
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

/// A shadow that may fall on one texel of its map shows only at the places that read that texel.
ProbeGroup shadow_probes(Effort effort) {
  ProbeGroup group = {{{.darkest_shadows = true}}};
  if (effort == Effort::usual) return group;
  for (const SubpixelPoint way : diagonals)
    group.probes.push_back({.shift = way, .darkest_shadows = true});
  return group;
}

void add_extremes(ProbeGroup& group) {
  group.probes.insert(group.probes.end(), {{.extreme = -1}, {.extreme = 1}});
}

bool is_anisotropic(const Sampler& sampler) { return sampler.anisotropy > 1; }

/// All reads err in the same way.
void add_joint_sampling_probes(const MaterialShader& shader, const ProbeNeeds& needs,
                               std::vector<ProbeGroup>& groups) {
  if (needs.has_other_chains) groups.push_back({{{.chain = 0}, {.chain = 1}}});
  if (any_sampler(shader, is_anisotropic)) add_extremes(groups.emplace_back(footprint_probes()));
  if (any_sampler(shader, has_levels))
    groups.push_back(level_probes(any_sampler(shader, has_steps), false));
}

/// Each errs by itself, so that one's effect cannot hide another's.
void add_separate_sampling_probes(const MaterialShader& shader, const ProbeNeeds& needs,
                                  std::vector<ProbeGroup>& groups) {
  for (std::size_t read = 0; read < shader.reads().size(); ++read) {
    const auto add = [&](ProbeGroup group) {
      for (Probe& probe : group.probes) probe.only_read = read;
      groups.push_back(std::move(group));
    };
    const Sampler& sampler = shader.reads()[read].texture.sampler;
    if (is_anisotropic(sampler)) {
      ProbeGroup footprints = footprint_probes();
      add_extremes(footprints);
      add(std::move(footprints));
    }
    if (!has_levels(sampler)) continue;
    const ProbeGroup levels = level_probes(has_steps(sampler), false);
    add(needs.has_other_chains ? across_chains_too(levels) : levels);
  }
}

}  // namespace

std::vector<ProbeGroup> probes_for(const MaterialShader& shader, const ProbeNeeds& needs,
                                   const Profile& profile, Effort effort) {
  const VaryingLayout& layout = shader.layout();
  std::vector<ProbeGroup> groups;
  if (profile.is_exact()) return groups;

  add_value_probes(shader, groups);
  if (needs.has_shadows && layout.surface) groups.push_back(shadow_probes(effort));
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
  if (effort == Effort::usual) {
    add_joint_sampling_probes(shader, needs, groups);
  } else {
    add_separate_sampling_probes(shader, needs, groups);
  }
  if (layout.surface || layout.color || !layout.coordinates.empty()) {
    // A peak, such as a texel's center, may lie between the probes. While it is the only one, it is
    // no farther than the slope away from it says.
    groups.push_back({shift_probes(Level::exact, false), true});
    if (!shader.reads().empty() && !any_sampler(shader, is_anisotropic))
      add_extremes(groups.back());
  }
  return groups;
}

std::vector<ProbeGroup> probes_for(const Sampler& sampler, bool has_derivatives,
                                   bool across_chains) {
  std::vector<ProbeGroup> groups = {{shift_probes(Level::exact, true)}};
  if (has_levels(sampler)) {
    const ProbeGroup levels = level_probes(has_steps(sampler), true);
    groups.push_back(across_chains ? across_chains_too(levels) : levels);
  }
  if (is_anisotropic(sampler) && has_derivatives) groups.push_back(footprint_probes());
  return groups;
}

}  // namespace graycard
