#include "oracle/program_draw.h"

#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>

#include "oracle/color.h"

namespace graycard::oracle {
namespace {

using spirv::InputPlace;
using spirv::Outcome;
using spirv::Slot;

/// Absent if the shader never writes it.
std::optional<Vec4> builtin_output(const spirv::Evaluator& stage, const Outcome& outcome,
                                   spv::BuiltIn builtin) {
  const std::vector<Slot>& slots = stage.module().outputs;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (slots[i].builtin != builtin) continue;
    if (builtin == spv::BuiltInPosition || stage.writes(slots[i], 0)) return outcome.outputs[i];
  }
  return std::nullopt;
}

/// From the slot's first component on.
Vec4 shifted_down(Vec4 value, int components) {
  for (int c = 0; c < 4; ++c) value[c] = c + components < 4 ? value[c + components] : 0;
  return value;
}

class ProgramDrawer {
 public:
  ProgramDrawer(const ProgramDraw& call, const std::function<void(const ShadedFragment&)>& sink)
      : call_(call),
        draw_(call.draw),
        state_(call.draw.state),
        sink_(sink),
        pattern_(sample_pattern(call.samples)),
        // Positions are snapped, so they must have graycard's bits.
        vertex_(draw_.vertex, spirv::Precision::rounded) {
    if (!draw_.fragment.code) return;
    fragment_.emplace(draw_.fragment, spirv::Precision::wide);
    per_sample_ = state_.sample_shading;
    for (const Slot& slot : fragment_->module().inputs) {
      per_sample_ |= slot.sample || slot.builtin == spv::BuiltInSampleId ||
                     slot.builtin == spv::BuiltInSamplePosition;
    }
  }

  void run() {
    const std::size_t corners = static_cast<int>(draw_.topology);
    for (std::uint32_t instance = 0; instance < draw_.instances; ++instance) {
      std::map<std::uint32_t, Outcome> shaded;
      for (primitive_ = 0; primitive_ < draw_.indices->size() / corners; ++primitive_) {
        corners_.clear();
        for (std::size_t i = 0; i < corners; ++i) {
          const std::uint32_t index = (*draw_.indices)[primitive_ * corners + i];
          if (!shaded.contains(index)) shaded[index] = shade_vertex(index, instance);
          corners_.push_back(shaded[index]);
        }
        draw_primitive();
      }
    }
  }

 private:
  Outcome shade_vertex(std::uint32_t index, std::uint32_t instance) {
    const auto input = [&](int /*invocation*/, const Slot& slot, const InputPlace& /*place*/) {
      if (slot.builtin == spv::BuiltInVertexIndex) return Vec4(index);
      if (slot.builtin == spv::BuiltInVertexId) return Vec4(index);
      if (slot.builtin == spv::BuiltInInstanceIndex) return Vec4(draw_.first_instance + instance);
      if (slot.builtin == spv::BuiltInInstanceId) return Vec4(instance);
      if (slot.builtin == spv::BuiltInBaseVertex)
        return draw_.written.index_bytes > 0 ? Vec4(draw_.base_vertex) : Vec4(draw_.written.first);
      if (slot.builtin == spv::BuiltInBaseInstance) return Vec4(draw_.first_instance);
      if (slot.builtin) return Vec4(0);
      const std::vector<Port>& ports = draw_.vertex.code->program.input_ports;
      const auto port = std::find_if(ports.begin(), ports.end(), [&](const Port& each) {
        return each.name == slot.name && each.location == slot.location;
      });
      const Vec4 value = call_.attribute(static_cast<int>(port - ports.begin()), index, instance);
      return shifted_down(slot.flat ? value : Vec4(glm::vec4(value)), slot.component);
    };
    return vertex_.run(1, {input, call_.image})[0];
  }

  Vec4 position_of(std::size_t corner) const {
    return builtin_output(vertex_, corners_[corner], spv::BuiltInPosition).value_or(Vec4(0));
  }

  void draw_primitive() {
    const ViewportBox& box = state_.raster.viewport;
    Outline outline(corners_.size());
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Vec4 p = position_of(i);
      outline[i].screen = {box.left * p.w + box.width * (p.x + p.w) / 2,
                           box.top * p.w + box.height * (p.y + p.w) / 2,
                           state_.raster.depth_from_minus_one ? (p.z + p.w) / 2 : p.z, p.w};
      outline[i].shares[static_cast<int>(i)] = 1;
    }
    outline = clip(outline);
    for (Vertex& each : outline) {
      each.screen.z =
          box.min_depth * each.screen.w + (double{box.max_depth} - box.min_depth) * each.screen.z;
    }
    point_size_ =
        std::clamp(builtin_output(vertex_, corners_[0], spv::BuiltInPointSize).value_or(Vec4(1)).x,
                   1.0, 1024.0);
    // Each half of it is rounded to subpixels.
    point_size_ = std::round(point_size_ * subpixels / 2) * 2 / subpixels;
    const Pen pen = {state_.raster.diamond_lines.value_or(call_.samples == 1),
                     state_.raster.line_width, point_size_};
    for (const Shape& shape : shapes_of(outline, pen)) draw_shape(shape);
  }

  bool may_draw(glm::ivec2 pixel) const {
    const auto is_in = [&](double left, double top, double width, double height) {
      const Vec2 center = Vec2(pixel) + 0.5;
      return center.x >= left && center.x < left + width &&
             center.y >= std::min(top, top + height) && center.y < std::max(top, top + height);
    };
    const ViewportBox& box = state_.raster.viewport;
    const Rect scissor = state_.scissor.value_or(call_.area);
    return is_in(box.left, box.top, box.width, box.height) &&
           is_in(scissor.x, scissor.y, scissor.width, scissor.height);
  }

  void draw_shape(const Shape& shape) {
    const bool is_triangle = draw_.topology == Topology::triangles;
    is_back_ = is_triangle && shape.counter_clockwise == state_.clockwise_is_front;
    if (is_triangle && state_.cull == (is_back_ ? Cull::back : Cull::front)) return;
    shape_ = &shape;
    bias_.reset();
    const Rect area = call_.area;
    const glm::ivec2 first = glm::max(shape.first_pixel, {area.x, area.y});
    const glm::ivec2 last =
        glm::min(shape.last_pixel, {area.x + area.width - 1, area.y + area.height - 1});
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        const std::uint32_t covered = may_draw({x, y}) ? coverage_at({x, y}) : 0;
        if (covered == 0) continue;
        if (!bias_)
          bias_ = is_triangle ? shape.depth_offset(state_.depth_bias, call_.depth_bits) : 0;
        if (!per_sample_) draw_fragment({x, y}, covered, 0);
        for (int s = 0; s < call_.samples && per_sample_; ++s) {
          if ((covered >> s & 1) != 0) draw_fragment({x, y}, 1U << s, s);
        }
      }
    }
  }

  Subpixel place_of(glm::ivec2 pixel, int sample) const {
    return Subpixel(pixel) * subpixels + pattern_[sample];
  }

  std::uint32_t coverage_at(glm::ivec2 pixel) const {
    std::uint32_t covered = 0;
    for (int s = 0; s < call_.samples; ++s) {
      if (shape_->covers(place_of(pixel, s))) covered |= 1U << s;
    }
    return covered;
  }

  double depth_at(Subpixel place) const {
    return saturate(shape_->depth_at(place) + bias_.value_or(0));
  }

  void draw_fragment(glm::ivec2 pixel, std::uint32_t covered, int sample) {
    ShadedFragment fragment = {pixel, is_back_, covered, covered};
    for (int s = 0; s < call_.samples; ++s) fragment.depths.push_back(depth_at(place_of(pixel, s)));
    if (fragment_) {
      const bool in_quad = fragment_->needs_quads();
      const glm::ivec2 first = in_quad ? pixel / 2 * 2 : pixel;
      const auto input = [&](int invocation, const Slot& slot, const InputPlace& place) {
        return fragment_input(first + glm::ivec2(invocation % 2, invocation / 2), sample, slot,
                              place);
      };
      const std::vector<Outcome> outcomes =
          fragment_->run(in_quad ? 4 : 1, {input, call_.image, call_.bottom ? -1.0 : 1.0});
      take_outputs(*fragment_, outcomes[pixel.x - first.x + 2 * (pixel.y - first.y)], fragment);
    }
    sink_(fragment);
  }

  static void take_outputs(const spirv::Evaluator& stage, const Outcome& outcome,
                           ShadedFragment& fragment) {
    fragment.tests_early = stage.module().tests_early;
    if (outcome.discarded) fragment.kept = 0;
    if (const auto mask = builtin_output(stage, outcome, spv::BuiltInSampleMask)) {
      fragment.kept &= static_cast<std::int64_t>(mask->x);
    }
    const auto depth = builtin_output(stage, outcome, spv::BuiltInFragDepth);
    if (depth && !fragment.tests_early) {
      std::fill(fragment.depths.begin(), fragment.depths.end(), saturate(depth->x));
    }
    int unplaced = 0;
    for (std::size_t i = 0; i < outcome.outputs.size(); ++i) {
      const Slot& slot = stage.module().outputs[i];
      if (slot.builtin) continue;
      const int attachment = slot.location ? *slot.location : unplaced++;
      for (int c = 0; c < slot.count; ++c) {
        if (!stage.writes(slot, c)) continue;
        Vec4& color = slot.index == 1
                          ? fragment.second_color
                          : fragment.colors.try_emplace(attachment, 0, 0, 0, 1).first->second;
        color[slot.component + c] = outcome.outputs[i][c];
      }
    }
  }

  Vec4 fragment_input(glm::ivec2 pixel, int sample, const Slot& slot,
                      const InputPlace& asked) const {
    using Kind = InputPlace::Kind;
    if (slot.builtin) return builtin_input(pixel, sample, *slot.builtin);
    if (slot.flat)
      return varying(state_.raster.last_vertex_provokes ? corners_.size() - 1 : 0, slot);

    Subpixel place = center_of(pixel.x, pixel.y);
    if (asked.kind == Kind::offset) {
      place += Subpixel(asked.offset * Vec2(1, call_.bottom ? -1 : 1) * double{subpixels});
    } else if (asked.kind == Kind::sample) {
      place = place_of(pixel, asked.sample);
    } else if (asked.kind == Kind::declared && (slot.sample || state_.sample_shading)) {
      place = place_of(pixel, sample);
    } else if (asked.kind == Kind::centroid || slot.centroid) {
      const std::uint32_t covered = coverage_at(pixel);
      if (per_sample_) {
        place = place_of(pixel, sample);
      } else if (covered != 0 && std::popcount(covered) != call_.samples) {
        place = place_of(pixel, std::countr_zero(covered));
      }
    }
    const Vertex here = shape_->attributes_at(place);
    Vec4 sum(0);
    for (int i = 0; i < std::ssize(corners_); ++i) {
      const double linear = slot.noperspective ? position_of(i).w / here.screen.w : 1;
      sum += varying(i, slot) * here.shares[i] * linear;
    }
    return sum;
  }

  Vec4 varying(std::size_t corner, const Slot& input) const {
    const std::vector<Slot>& outputs = vertex_.module().outputs;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      const int skipped = input.component - outputs[i].component;
      if (input.location && outputs[i].location
              ? input.location == outputs[i].location && skipped >= 0 && skipped < outputs[i].count
              : input.name == outputs[i].name) {
        return shifted_down(corners_[corner].outputs[i], skipped);
      }
    }
    return Vec4(0);
  }

  Vec4 builtin_input(glm::ivec2 pixel, int sample, spv::BuiltIn builtin) const {
    const Subpixel place = per_sample_ ? place_of(pixel, sample) : center_of(pixel.x, pixel.y);
    const Vec2 at = Vec2(place) / double{subpixels};
    const Vec2 within = at - Vec2(pixel);
    const std::uint32_t mask = coverage_at(pixel) & (per_sample_ ? 1U << sample : ~0U);
    switch (builtin) {
      case spv::BuiltInFragCoord:
        return {at.x, call_.bottom ? *call_.bottom - at.y : at.y, depth_at(place),
                1 / shape_->attributes_at(place).screen.w};
      case spv::BuiltInSamplePosition:
        return {within.x, call_.bottom ? 1 - within.y : within.y, 0, 0};
      case spv::BuiltInPointCoord:
        return {0.5 + Vec2(place - snapped(shape_->corners[0])) / (subpixels * point_size_), 0, 0};
      case spv::BuiltInFrontFacing:
        return Vec4(!is_back_);
      case spv::BuiltInPrimitiveId:
        return Vec4(primitive_);
      case spv::BuiltInSampleId:
        return Vec4(sample);
      case spv::BuiltInSampleMask:
        return Vec4(mask);
      case spv::BuiltInHelperInvocation:
        return Vec4(mask == 0);
      default:
        return Vec4(0);
    }
  }

  const ProgramDraw& call_;
  const RecordedDraw& draw_;
  const PipelineState& state_;
  const std::function<void(const ShadedFragment&)>& sink_;
  std::vector<Subpixel> pattern_;
  spirv::Evaluator vertex_;
  std::optional<spirv::Evaluator> fragment_;
  bool per_sample_ = false;

  // What is being drawn.
  std::size_t primitive_ = 0;
  std::vector<Outcome> corners_;
  double point_size_ = 1;
  const Shape* shape_ = nullptr;
  bool is_back_ = false;
  std::optional<double> bias_;  ///< Found once the shape is known to have an area.
};

}  // namespace

void draw_with_programs(const ProgramDraw& draw,
                        const std::function<void(const ShadedFragment&)>& sink) {
  ProgramDrawer(draw, sink).run();
}

}  // namespace graycard::oracle
