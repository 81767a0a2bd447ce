// A group's last vector spills into the next group's lanes, which then overwrites them.
#include "shade/fragment_inputs.h"

#include <cstring>

#include "program/limits.h"
#include "raster/assemble.h"
#include "raster/barycentrics.h"
#include "shade/shader.h"

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shade/fragment_inputs.cpp"
#include <hwy/foreach_target.h>

#include "raster/depth-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

/// Each kind of slot may be padded, and one holds w.
constexpr std::size_t most_slots = limits::max_shader_interface + 12;

/// The three terms of each slot: see Barycentrics.
struct SlotPlanes {
  HWY_INLINE void set_up(const std::array<const float*, 3>& corners, int begin, int end,
                         const std::array<glm::dvec2, 3>& weights) {
    for (int slot = begin; slot < end; slot += 4) {
      std::array<Float4, 3> values;
      for (int k = 0; k < 3; ++k) std::memcpy(&values[k], corners[k] + slot, sizeof(Float4));
      const auto mixed = [&](const glm::dvec2& by) HWY_ATTR {
        return (values[1] - values[0]) * static_cast<float>(by.x) +
               (values[2] - values[0]) * static_cast<float>(by.y);
      };
      const std::array terms = {values[0] + mixed(weights[0]), mixed(weights[1]),
                                mixed(weights[2])};
      std::memcpy(&at_anchor[slot], &terms[0], sizeof(Float4));
      std::memcpy(&along_x[slot], &terms[1], sizeof(Float4));
      std::memcpy(&along_y[slot], &terms[2], sizeof(Float4));
    }
  }

  std::array<float, most_slots> at_anchor, along_x, along_y;
};

/// The same three terms for weights that are linear on the screen: each corner's is its weight in
/// perspective, times its w over the fragment's.
HWY_NOINLINE std::array<glm::dvec2, 3> linear_weights(const Barycentrics& weights,
                                                      const std::array<const float*, 3>& corners,
                                                      int w_slot) {
  const double first = corners[0][w_slot];
  const glm::dvec2 others(corners[1][w_slot], corners[2][w_slot]);
  const glm::dvec2 parts = (others - first) * weights.at_anchor;
  const glm::dvec2 scale = others / (first + (parts.x + parts.y));
  return {weights.at_anchor * scale,
          (weights.along_x + weights.at_anchor * weights.w_slope.x) * scale,
          (weights.along_y + weights.at_anchor * weights.w_slope.y) * scale};
}

struct Destination {
  float* lanes;
  int slot;  ///< Or a built-in's component.
  Part part;
};

/// The inputs of one kind.
struct Destinations {
  void add(const Destination& destination) { all[count++] = destination; }
  const Destination* begin() const { return all.data(); }
  const Destination* end() const { return all.data() + count; }

  std::array<Destination, 3 * limits::max_shader_interface> all;
  int count = 0;
};

class GroupInterpolator {
 public:
  HWY_INLINE GroupInterpolator(const InterpolationPlan& plan, const Invocations& invocations,
                               Executor& executor)
      : plan_(plan), invocations_(invocations) {
    for (std::size_t i = 0; i < plan.program.inputs.size(); ++i) {
      const Wire& wire = plan.program.inputs[i];
      const int slot = plan.slots.slot_of_input[i];
      const Builtin builtin = plan.program.input_ports[wire.port].builtin;
      if (builtin == Builtin::frag_coord) frag_coord_[wire.component] = executor.input(wire);
      if (builtin == Builtin::w_slope) w_slope_[wire.component % 2] = executor.input(wire);
      if (slot < 0) continue;
      const bool is_plain = slot < plan.slots.first_linear && wire.part == Part::value;
      (is_plain ? plain_ : others_).add({executor.input(wire), slot, wire.part});
    }
    has_others_ = others_.count > 0 || w_slope_ != decltype(w_slope_){};
    has_frag_coord_ = frag_coord_ != decltype(frag_coord_){};
  }

  HWY_INLINE void run(const Pending& source, int begin, int end) {
    const Barycentrics weights(source);
    const PrimitiveList& list = *source.list;
    std::array<const float*, 3> corners;
    for (int k = 0; k < 3; ++k) {
      corners[k] =
          list.varyings.data() + list.corners[source.primitive - list.primitives.data()][k];
    }
    planes_.set_up(corners, 0, plan_.slots.first_linear,
                   {weights.at_anchor, weights.along_x, weights.along_y});
    for (int i = begin; i < end && plain_.count > 0; i += lanes) {
      const Place place = place_of(weights, plan_.input_place, i);
      const Floats inverse_w = splat(1) / place.w;
      const Floats x = place.x * inverse_w;
      const Floats y = place.y * inverse_w;
      for (const Destination& to : plain_) {
        store(splat(planes_.at_anchor[to.slot]) + change_of(to.slot, x, y), to.lanes + i);
      }
    }
    if (has_others_) fill_others(weights, corners, begin, end);
    if (has_frag_coord_) fill_frag_coord(source, weights, begin, end);
  }

 private:
  /// From the anchor, and the denominator there.
  struct Place {
    Floats x, y, w;
  };

  HWY_INLINE std::array<Floats, 2> offsets_from(PixelPoint corner, glm::vec2 in_pixel,
                                                int i) const {
    const Ints pixels = load(&invocations_.pixels[i]);
    const PixelPoint origin = invocations_.origin;
    return {to_floats(pixels & splat_int(255)) +
                splat(static_cast<float>(origin.x - corner.x) + in_pixel.x),
            to_floats(hn::ShiftRight<8>(pixels)) +
                splat(static_cast<float>(origin.y - corner.y) + in_pixel.y)};
  }

  HWY_INLINE Place place_of(const Barycentrics& weights, glm::vec2 in_pixel, int i) const {
    const auto [x, y] = offsets_from(weights.anchor, in_pixel, i);
    const glm::vec2 slope(weights.w_slope);
    return {x, y, splat(1) + (splat(slope.x) * x + splat(slope.y) * y)};
  }

  HWY_INLINE Floats change_of(int slot, Floats x, Floats y) const {
    return splat(planes_.along_x[slot]) * x + splat(planes_.along_y[slot]) * y;
  }

  HWY_NOINLINE void fill_others(const Barycentrics& weights,
                                const std::array<const float*, 3>& corners, int begin, int end) {
    const VaryingSlots& slots = plan_.slots;
    if (slots.first_flat > slots.first_linear) {
      planes_.set_up(corners, slots.first_linear, slots.first_flat,
                     linear_weights(weights, corners, slots.first_linear));
    }
    const float* provoking = corners[plan_.setting.last_vertex_provokes ? 2 : 0];
    const glm::vec2 slope(weights.w_slope);
    for (int i = begin; i < end; i += lanes) {
      const Place place = place_of(weights, plan_.input_place, i);
      for (int axis = 0; axis < 2; ++axis) {
        if (w_slope_[axis] != nullptr) store(splat(slope[axis]) / place.w, w_slope_[axis] + i);
      }
      for (const Destination& to : others_) {
        if (to.slot >= slots.first_flat) {
          store(splat(provoking[to.slot]), to.lanes + i);
          continue;
        }
        const int axis = to.part == Part::slope_x ? 0 : 1;
        const Floats along = splat((axis == 0 ? planes_.along_x : planes_.along_y)[to.slot]);
        const Floats change = change_of(to.slot, place.x, place.y);
        if (to.slot < slots.first_linear) {
          store((along - splat(slope[axis]) * change / place.w) / place.w, to.lanes + i);
        } else {
          store(to.part == Part::value ? splat(planes_.at_anchor[to.slot]) + change : along,
                to.lanes + i);
        }
      }
    }
  }

  HWY_NOINLINE void fill_frag_coord(const Pending& source, const Barycentrics& weights, int begin,
                                    int end) const {
    const FragmentSetting& setting = plan_.setting;
    const PixelPoint anchor = first_block(source.bounds);
    const DepthPlane depth(*source.primitive, anchor, setting.bias, setting.highest_depth_code);
    const Floats shift = splat(plan_.program.integer_pixel_centers ? 0.5F : 0);
    const bool flips = setting.flipped_height && !plan_.program.origin_upper_left;
    const Floats height = splat(static_cast<float>(setting.flipped_height.value_or(0)));
    for (int i = begin; i < end; i += lanes) {
      const auto [x, y] = offsets_from({0, 0}, plan_.fragment_place, i);
      const auto [depth_x, depth_y] = offsets_from(anchor, plan_.fragment_place, i);
      const std::array values = {x - shift, (flips ? height - y : y) - shift,
                                 depth.at(depth_x, depth_y),
                                 place_of(weights, plan_.fragment_place, i).w *
                                     splat(static_cast<float>(weights.inverse_w_at_anchor))};
      for (int c = 0; c < 4; ++c) {
        if (frag_coord_[c] != nullptr) store(values[c], frag_coord_[c] + i);
      }
    }
  }

  const InterpolationPlan& plan_;
  const Invocations& invocations_;
  Destinations plain_;  ///< Values in perspective.
  Destinations others_;
  std::array<float*, 4> frag_coord_{};
  std::array<float*, 2> w_slope_{};
  bool has_others_;
  bool has_frag_coord_;
  SlotPlanes planes_;
};

void interpolate_groups(const InterpolationPlan& plan, const Invocations& invocations,
                        Executor& executor) {
  GroupInterpolator interpolator(plan, invocations, executor);
  int begin = 0;
  for (const Invocations::Group& group :
       std::span(invocations.groups).first(invocations.group_count)) {
    interpolator.run(*group.source, begin, group.end);
    begin = group.end;
  }
}

/// Each lane's choice of a block's worth of words.
HWY_INLINE Floats from_piece(const float* words, Ints index) {
#if HWY_TARGET == HWY_AVX3
  return hn::TableLookupLanes(load(words), hn::IndicesFromVec(floats, index));
#elif HWY_TARGET == HWY_AVX2
  const auto lane = hn::IndicesFromVec(floats, index & splat_int(7));
  return hn::IfThenElse(as_mask(index > splat_int(7)), hn::TableLookupLanes(load(words + 8), lane),
                        hn::TableLookupLanes(load(words), lane));
#else
  return hn::GatherIndex(floats, words, index);
#endif
}

void find_kept(const Lanes& sample_mask, const Lanes& discarded, int count, BatchFloats& kept) {
  const auto words = [](const Lanes& operand, int i, std::int32_t absent) HWY_ATTR {
    return operand ? load(operand.words + (operand.varies ? i : 0)) : from_bits(splat_int(absent));
  };
  for (int i = 0; i < count; i += lanes) {
    store(hn::AndNot(words(discarded, i, 0), words(sample_mask, i, -1)), &kept[i]);
  }
}

void collect_lanes(const Lanes& output, const Invocations& invocations, bool in_quads,
                   BatchFloats& values) {
  const int end = invocations.fragments_end;
  if (output.varies && in_quads) {
    for (int piece = 0; piece < invocations.piece_count; ++piece) {
      const auto [first, first_lane] = invocations.pieces[piece];
      const int last =
          piece + 1 < invocations.piece_count ? invocations.pieces[piece + 1].first_fragment : end;
      for (int i = first; i < last; i += lanes) {
        store(from_piece(output.words + first_lane, load(&invocations.lanes[i])), &values[i]);
      }
    }
    return;
  }
  for (int i = invocations.first_fragment; i < end; i += lanes) {
    store(output.varies ? load(output.words + i) : splat(output.words[0]), &values[i]);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void interpolate_inputs(Simd simd, const InterpolationPlan& plan, const Invocations& invocations,
                        Executor& executor) {
  GRAYCARD_KERNEL(simd, interpolate_groups)(plan, invocations, executor);
}

void find_kept_samples(Simd simd, const Lanes& sample_mask, const Lanes& discarded, int count,
                       BatchFloats& kept) {
  GRAYCARD_KERNEL(simd, find_kept)(sample_mask, discarded, count, kept);
}

void collect_output(Simd simd, const Lanes& output, const Invocations& invocations, bool in_quads,
                    BatchFloats& values) {
  GRAYCARD_KERNEL(simd, collect_lanes)(output, invocations, in_quads, values);
}

}  // namespace graycard
#endif
