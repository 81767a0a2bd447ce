#include "range/program/ensemble_reads.h"

#include <bit>
#include <cmath>
#include <utility>

#include "program/steps.h"
#include "range/program/ensemble_steps.h"
#include "range/raster/rasterizers.h"

namespace graycard {
namespace {

using AccessKind = ImageOperation::Kind;

bool filters(const Sampler& sampler) {
  return sampler.min_filter == Filter::linear || sampler.mag_filter == Filter::linear;
}

/// Each operand as the first variant that is running has it.
class CentralOperands {
 public:
  CentralOperands(const ImageOperands<Lanes>& all, const float* running) : lanes(all) {
    std::array<int, ensemble_size> first{};
    for (int i = 0; i < ensemble_size; ++i) {
      first[i] = i;
      while (first[i] < batch_size && !std::signbit(running[first[i]])) first[i] += ensemble_size;
      is_running[i] = first[i] < batch_size;
    }
    auto* next = values_.begin();
    lanes.for_each([&](Lanes& operand) {
      if (!operand.varies) return;
      for (int i = 0; i < ensemble_size; ++i) (*next)[i] = is_running[i] ? operand[first[i]] : 0;
      operand.words = (next++)->data();
    });
  }
  CentralOperands(const CentralOperands&) = delete;
  CentralOperands& operator=(const CentralOperands&) = delete;

  std::pair<std::uint32_t, std::uint32_t> handles_of(int i) const {
    return {std::bit_cast<std::uint32_t>(lanes.image[i]),
            std::bit_cast<std::uint32_t>(lanes.sampler[i])};
  }

  ImageOperands<Lanes> lanes;
  std::array<bool, ensemble_size> is_running{};

 private:
  std::array<EnsembleFloats, sizeof(ImageOperands<char>)> values_;
};

}  // namespace

struct EnsembleReads::Read {
  Simd simd;
  const Profile& profile;
  Effort effort;
  const ImageOperation& access;
  const ImageOperands<Lanes>& all;
  const ImageOperands<Lanes>& central;
  const float* running;
  SampledTexture texture;  ///< Without what follows the filter.
  const UncertainUnit& unit;

  SampledTexture with(std::shared_ptr<const TexelStore> texels) const {
    SampledTexture other = texture;
    other.texels = std::move(texels);
    return other;
  }
};

unsigned EnsembleReads::run(const UncertainProgram& program, const Profile& profile, Effort effort,
                            Machine& machine, const Step& step, const float* running, Lots lots) {
  run_image_step(machine, step);
  const ImageOperation& access = machine.program->image_accesses[step.immediate];
  if (access.kind >= AccessKind::size) return 0;
  for (int c = 0; !machine.texels_vary && c < access.channels; ++c)
    machine.texels[c].fill(machine.texels[c][0]);
  machine.texels_vary = true;
  if (access.kind == AccessKind::lod) {
    EnsembleFloats errors;
    errors.fill(std::max(profile.lod_below, profile.lod_above) / 2);
    for (int c = 0; c < access.channels; ++c)
      add_errors(machine.simd, errors, lots, machine.texels[c].data());
    return 0;
  }

  ImageOperands<Lanes> all;
  const Register* next = &machine.program->lists[access.operands];
  all.for_each([&](Lanes& operand) { operand = machine.lanes_of(*next++); });
  const CentralOperands central(all, running);
  std::array<bool, ensemble_size> waiting = central.is_running;
  unsigned lost = 0;
  for (int first = 0; first < ensemble_size; ++first) {
    if (!waiting[first]) continue;
    const auto [image, sampler] = central.handles_of(first);
    SampledTexture texture = program.bound->images().texture_for(access, image, sampler);
    if (!texture.texels) continue;
    const Curve after_filter = std::exchange(texture.after_filter, Curve::linear());
    const Read read = {machine.simd, profile, effort,
                       access,       all,     central.lanes,
                       running,      texture, program.units[image]};
    bound(read);
    for (BatchColors* colors : {&exact_, &bounds_.low, &bounds_.high})
      apply_curves(read.simd, {}, after_filter, ensemble_size, *colors);
    for (int i = first; i < ensemble_size; ++i) {
      if (!waiting[i] || central.handles_of(i) != central.handles_of(first)) continue;
      waiting[i] = false;
      take_ends(read, i, lots, machine.texels);
      for (int c = 0; texture.texels->is_integer && c < access.channels; ++c) {
        const auto word = [&](const BatchColors& end) {
          return std::bit_cast<std::uint32_t>(end[c][i]);
        };
        if (word(bounds_.high) - word(bounds_.low) > 1) lost |= 1U << i;
      }
    }
  }
  return lost;
}

void EnsembleReads::take_ends(const Read& read, int i, Lots lots, BatchColors& texels) const {
  for (int c = 0; c < read.access.channels; ++c) {
    const std::array ends = {bounds_.low[c][i], bounds_.high[c][i]};
    const float exact = std::clamp(exact_[c][i], -unbounded, unbounded);
    const bool is_integer = read.texture.texels->is_integer;
    const bool farther = is_integer
                             ? std::bit_cast<int>(ends[0]) == std::bit_cast<int>(exact_[c][i])
                             : ends[1] - exact > exact - ends[0];
    // The second lot varies across a quad.
    const std::uint64_t bits = lots.bits >> 12 * c;
    const int in_quad = lots.by_lane ? i % 4 : 0;
    const std::array drawn = {(bits & 1) != 0, (bits >> (4 + in_quad) & 1) != 0};
    const std::array<bool, variant_count - variant::least_read> takes_greatest = {
        false, true, drawn[0], !drawn[0], drawn[1], !drawn[1], farther, false};
    for (int v = variant::least_read; v < variant_count; ++v) {
      float end = ends[takes_greatest[v - variant::least_read] ? 1 : 0];
      if (v == variant::middle_read && !is_integer) end += (ends[1] - ends[0]) / 2;
      if (v == variant::farthest_read && !is_integer && read.effort == Effort::thorough)
        end = ends[0] + (ends[1] - ends[0]) * static_cast<float>(bits >> 8 & 15) / 15;
      float& texel = texels[c][v * ensemble_size + i];
      // A variant that read elsewhere keeps its distance.
      if (is_integer) {
        if (std::bit_cast<int>(texel) == std::bit_cast<int>(exact_[c][i])) texel = end;
      } else if (end != exact) {
        const bool is_light = texel >= 0 && end >= 0;
        texel = (texel - exact) + end;
        if (is_light) texel = std::max(texel, 0.0F);
      }
    }
  }
}

void EnsembleReads::bound(const Read& read) {
  read.access.kind == AccessKind::fetch ? bound_fetch(read) : bound_sample(read);
}

void EnsembleReads::bound_fetch(const Read& read) {
  find_texel_places(read.simd, read.access.type, *read.texture.texels, read.central, ensemble_size,
                    probed_);
  const ViewBounds* drawn = read.unit.bounds;
  const auto fetch = [&](const ViewTexels* view, BatchColors& colors) {
    fetch_texels(read.simd, view != nullptr ? read.with(view->texels) : read.texture, probed_,
                 ensemble_size, colors);
  };
  fetch(nullptr, exact_);
  fetch(drawn != nullptr ? &drawn->low : nullptr, bounds_.low);
  fetch(drawn != nullptr ? &drawn->high : nullptr, bounds_.high);
  if (read.texture.texels->is_integer) return;
  // A driver's own mipmaps drift by the level.
  for (int i = 0; i < ensemble_size; ++i)
    arguments_.lod[i] = static_cast<float>(std::bit_cast<int>(probed_[3][i]));
  arguments_.extras = {.lod = &arguments_.lod};
  add_value_errors(read, {read.simd, read.profile, read.texture, arguments_.at, &arguments_.extras,
                          ensemble_size});
}

const std::vector<ProbeGroup>& EnsembleReads::groups_for(const Sampler& sampler,
                                                         bool has_derivatives, bool across_chains) {
  for (const KnownGroups& known : known_groups_) {
    if (known.sampler == sampler && known.has_derivatives == has_derivatives &&
        known.across_chains == across_chains)
      return known.groups;
  }
  return known_groups_
      .emplace_back(KnownGroups{sampler, has_derivatives, across_chains,
                                probes_for(sampler, has_derivatives, across_chains)})
      .groups;
}

void EnsembleReads::bound_sample(const Read& read) {
  const Simd simd = read.simd;
  const TexelStore& texels = *read.texture.texels;
  const bool has_derivatives = static_cast<bool>(read.central.along_x[0]);
  TextureCoordinates& at = arguments_.at;
  for (BatchFloats* unused : {&at.du_dx, &at.dv_dx, &at.du_dy, &at.dv_dy})
    std::fill_n(unused->begin(), ensemble_size, 0.0F);
  find_sampler_arguments(simd, read.access, texels, read.central, ensemble_size, arguments_);
  const UncertainRead uncertain = {simd, read.profile,       read.texture,
                                   at,   &arguments_.extras, ensemble_size};
  const auto sample = [&](const SampledTexture& texture, BatchColors& colors) {
    sample_texture(simd, texture, at, ensemble_size, colors, nullptr, &arguments_.extras);
  };
  sample(read.texture, exact_);
  if (texels.is_integer) {
    const ViewBounds* drawn = read.unit.bounds;
    sample(drawn != nullptr ? read.with(drawn->low.texels) : read.texture, bounds_.low);
    sample(drawn != nullptr ? read.with(drawn->high.texels) : read.texture, bounds_.high);
    return;
  }

  start_bounds(simd, exact_, 0, ensemble_size, bounds_);
  Sampler sampler = read.texture.sampler;
  if (texels.level_count == 1) sampler.mip_filter = MipFilter::none;
  const std::vector<std::shared_ptr<const TexelStore>>& chains = read.unit.errors.other_chains;
  const bool across_chains = read.effort == Effort::thorough && !chains.empty();
  for (const ProbeGroup& group : groups_for(sampler, has_derivatives, across_chains)) {
    start_bounds(simd, exact_, 0, ensemble_size, spread_);
    for (const Probe& probe : group.probes) {
      if (probe.chain) {
        sample_with_error({simd, read.profile, read.with(chains[*probe.chain]), at,
                           uncertain.extras, ensemble_size},
                          probe.sampling, probed_);
      } else {
        sample_with_error(uncertain, probe.sampling, probed_);
      }
      include_colors(simd, probed_, ensemble_size, spread_);
    }
    add_spread(simd, exact_, spread_, group.both_ways, ensemble_size, bounds_);
  }

  // A filter gives equal texels back as they are. The probes do not move through a volume's slices.
  for (int c = 0; c < read.access.channels; ++c) {
    for (int i = 0; i < ensemble_size; ++i)
      mixes_[c][i] = bounds_.low[c][i] < bounds_.high[c][i] || texels.is_volume;
  }

  start_bounds(simd, exact_, 0, ensemble_size, spread_);
  if (read.access.type.shape != Dimensions::cube) include_near_texels(read, uncertain);
  for (std::size_t i = 0; i < chains.size() && !across_chains; ++i) {
    sample(read.with(chains[i]), probed_);
    include_colors(simd, probed_, ensemble_size, spread_);
  }
  add_spread(simd, exact_, spread_, false, ensemble_size, bounds_);
  add_drawn_range(read, uncertain);
  add_value_errors(read, uncertain);
}

/// Widens `spread_` to the texels that the variants' coordinates may step over.
void EnsembleReads::include_near_texels(const Read& read, const UncertainRead& uncertain) {
  const Sampler& sampler = read.texture.sampler;
  std::optional<float> least_texels = arguments_.extras.gather ? 0 : texels_between_probes;
  if (has_steps(sampler))
    least_texels =
        filters(sampler) || arguments_.extras.gather ? std::optional(0.0F) : std::nullopt;
  for (int axis = 0; axis < 2; ++axis) {
    const bool is_given = axis == 0 || read.access.type.shape != Dimensions::line;
    const Reach reach =
        is_given ? find_reach(read.simd, read.all.coordinates[axis], read.running) : Reach{};
    const float size = texels_a_unit(read.texture, axis);
    const float rounding = read.profile.texel_error / size + read.profile.coordinate_error;
    for (int i = 0; i < ensemble_size; ++i) {
      reach_[axis][i] = reach.radius(i) + rounding;
    }
  }
  using Level = SamplingError::Level;
  include_texels_within(uncertain, Level::exact, reach_, least_texels, spread_);
  if (!has_steps(sampler) || read.effort == Effort::usual) return;
  for (const Level level : {Level::lowest, Level::first_whole, Level::last_whole, Level::highest})
    include_texels_within(uncertain, level, reach_, least_texels, spread_);
}

/// A filter rises with each texel, and a comparison goes by the texel less the reference.
void EnsembleReads::add_drawn_range(const Read& read, const UncertainRead& uncertain) {
  const ViewBounds* drawn = read.unit.bounds;
  if (drawn == nullptr && !read.all.reference) return;
  const Reach reference =
      read.all.reference ? find_reach(read.simd, read.all.reference, read.running) : Reach{};
  start_bounds(read.simd, exact_, 0, ensemble_size, spread_);
  const auto include_ends_at = [&](const TextureCoordinates& at) {
    for (const bool is_high : {false, true}) {
      std::ranges::copy(is_high ? reference.low : reference.high, arguments_.reference.begin());
      sample_texture(
          read.simd,
          drawn == nullptr ? read.texture : read.with((is_high ? drawn->high : drawn->low).texels),
          at, ensemble_size, probed_, nullptr, uncertain.extras);
      include_colors(read.simd, probed_, ensemble_size, spread_);
    }
  };
  include_ends_at(uncertain.at);
  // An uncertain texel may have no weight here, and some nearby.
  if (read.effort == Effort::thorough && read.access.type.shape != Dimensions::cube) {
    TextureCoordinates moved = uncertain.at;
    for (const SubpixelPoint way : diagonals) {
      for (int i = 0; i < ensemble_size; ++i) {
        moved.u[i] = uncertain.at.u[i] + reach_[0][i] * static_cast<float>(way.x);
        moved.v[i] = uncertain.at.v[i] + reach_[1][i] * static_cast<float>(way.y);
      }
      include_ends_at(moved);
    }
  }
  add_spread(read.simd, exact_, spread_, false, ensemble_size, bounds_);
}

void EnsembleReads::add_value_errors(const Read& read, const UncertainRead& uncertain) {
  TexelErrors unfiltered = read.unit.errors;
  unfiltered.is_filtered = false;
  const bool may_mix = read.access.kind == AccessKind::sample && filters(read.texture.sampler);
  for (int c = 0; c < read.access.channels; ++c) {
    const int channel = read.access.kind == AccessKind::gather ? read.access.component : c;
    // Each end, raised by the errors of a read that mixes no texels, and of one that does.
    for (int i = 0; i < (may_mix ? 4 : 2); ++i) {
      std::copy_n((i % 2 == 0 ? bounds_.low : bounds_.high)[c].begin(), ensemble_size,
                  probed_[i].begin());
      add_value_error(uncertain, i < 2 ? unfiltered : read.unit.errors, channel, probed_[i]);
    }
    for (int i = 0; i < ensemble_size; ++i) {
      float& low = bounds_.low[c][i];
      float& high = bounds_.high[c][i];
      // Every decoder and filter gets 0 and 1 right.
      if (low == high && (low == 0 || low == 1) && unfiltered.coding == 0) continue;
      const int first = may_mix && mixes_[c][i] ? 2 : 0;
      const float lowered = low - (probed_[first][i] - low);
      low = low >= 0 ? std::max(lowered, 0.0F) : lowered;
      high = unfiltered.has_8_bits ? std::min(probed_[first + 1][i], std::max(high, 1.0F))
                                   : probed_[first + 1][i];
    }
  }
}

}  // namespace graycard
