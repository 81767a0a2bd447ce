#include "range/probes.h"

#include "range/rasterizers.h"

namespace graycard {
namespace {

using Level = SamplingError::Level;
using Read = MaterialShader::Read;

template <typename Test>
bool any_sampler(const MaterialShader& shader, Test test) {
  return std::any_of(shader.reads().begin(), shader.reads().end(),
                     [&](const Read& read) { return test(read.texture.sampler); });
}

std::vector<Probe> shift_probes(const Profile& profile, Level level) {
  std::vector<Probe> probes;
  probes.reserve(diagonals.size());
  for (const SubpixelPoint way : diagonals) {
    probes.push_back({.shift = {way.x * profile.position_error, way.y * profile.position_error},
                      .sampling = {.level = level, .toward = glm::vec2(way.x, way.y)}});
  }
  return probes;
}

ProbeGroup level_probes(const MaterialShader& shader, const Profile& profile) {
  // The steps of a nearest filter do not add up: which texel is next depends on the level.
  const bool steps = any_sampler(shader, [](const Sampler& sampler) {
    return sampler.min_filter == Filter::nearest || sampler.mag_filter == Filter::nearest;
  });
  ProbeGroup group;
  for (const Level level : {Level::lowest, Level::first_whole, Level::last_whole, Level::highest}) {
    group.probes.push_back({.sampling = {.level = level}});
    if (!steps) continue;
    for (const Probe& probe : shift_probes(profile, level)) group.probes.push_back(probe);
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

std::vector<ProbeGroup> probes_for(const MaterialShader& shader, bool has_shadows,
                                   const Profile& profile) {
  const VaryingLayout& layout = shader.layout();
  std::vector<ProbeGroup> groups;
  if (profile.position_error == 0) return groups;

  add_value_probes(shader, groups);
  if (has_shadows && layout.surface) groups.push_back({{{.darkest_shadows = true}}});
  if (any_sampler(shader, [](const Sampler& sampler) {
        return sampler.mip_filter != MipFilter::none || sampler.min_filter != sampler.mag_filter;
      })) {
    groups.push_back(level_probes(shader, profile));
  }
  if (any_sampler(shader, [](const Sampler& sampler) { return sampler.anisotropy > 1; })) {
    groups.push_back(footprint_probes());
  }
  if (layout.surface || layout.color || !layout.coordinates.empty()) {
    // A peak, such as a texel's center, may lie between the probes. It is no farther than the
    // slope away from it says.
    groups.push_back({shift_probes(profile, Level::exact), true});
  }
  return groups;
}

}  // namespace graycard
