#include "render/pixel_history.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "render/transfers.h"

namespace graycard {
namespace {

constexpr std::size_t most_traced_steps = 48;

/// A pixel as it was before the step `end`.
struct Lead {
  PlaneKey plane;
  PixelPoint pixel;
  std::size_t end;
  std::optional<std::size_t> used_by;
};

PixelBox box_around(PixelPoint pixel) { return {pixel.x, pixel.y, pixel.x + 1, pixel.y + 1}; }

bool was_written(const FragmentEvent& fragment) {
  return !fragment.discarded &&
         std::any_of(fragment.samples.begin(), fragment.samples.end(), [](const SampleEvent& each) {
           return each.passed && !each.masked && (!each.stencil || each.stencil->passed);
         });
}

float importance_of(const TexelRead& texel) {
  const auto [r, g, b, a] = texel.value;
  return std::isnan(r + g + b + a) ? 2 : texel.weight;
}

class BackTracer {
 public:
  BackTracer(Simd simd, const Frame& frame, FrameRunner& runner)
      : simd_(simd), frame_(frame), runner_(runner) {}

  std::vector<StepHistory> run(PixelPoint pixel) {
    leads_.push_back({key_of(frame_.output.plane), pixel, frame_.steps.size()});
    for (; !leads_.empty() && found_.size() < most_traced_steps; leads_.pop_front())
      follow(leads_.front());
    return std::move(found_);
  }

 private:
  void follow(const Lead& lead) {
    for (std::size_t number = lead.end; number-- > 0;) {
      const FrameStep& step = frame_.steps[number];
      const auto [targets, area] = targets_of(frame_, step);
      const auto target = std::find_if(targets.begin(), targets.end(), [&](const ImagePlane& each) {
        return key_of(each) == lead.plane;
      });
      if (target == targets.end() || !contains(area, box_around(lead.pixel)) ||
          std::holds_alternative<LightPass>(step.work)) {
        continue;
      }
      if (!seen_.insert({number, lead.plane, lead.pixel.x, lead.pixel.y}).second) return;
      found_.push_back({{},
                        &step,
                        &frame_.images[target->image]->description,
                        *target,
                        lead.pixel,
                        lead.used_by});
      if (const auto* pass = std::get_if<DrawPass>(&step.work))
        return trace_draws(number, *pass, lead);
      return trace_transfer(number, lead);
    }
  }

  void add_lead(const PlaneKey& plane, PixelPoint pixel, std::size_t end) {
    leads_.push_back({plane, pixel, end, found_.size() - 1});
  }

  void trace_draws(std::size_t number, const DrawPass& pass, const Lead& lead) {
    Needs needs;
    add_inputs(frame_, frame_.steps[number], box_around(lead.pixel), {lead.plane}, needs);
    runner_.run_up_to(simd_, frame_, number, needs);
    std::optional<std::size_t> attachment;
    for (std::size_t i = 0; i < pass.colors.size(); ++i) {
      const std::optional<ColorTarget>& color = pass.colors[i];
      if (!color || (key_of(color->plane) != lead.plane &&
                     key_of(color->resolve.value_or(color->plane)) != lead.plane))
        continue;
      attachment = i;
      if (color->loads()) add_lead(key_of(color->plane), lead.pixel, number);
    }
    if (!attachment && pass.loads_depth()) add_lead(lead.plane, lead.pixel, number);

    PassHistory& history = found_.back();
    history =
        trace_pass(FrameRunner::prepare(simd_, frame_, pass, box_around(lead.pixel), {lead.plane}),
                   attachment);
    for (const FragmentEvent& fragment : history.fragments) {
      const auto* trace = std::get_if<ProgramTrace>(&fragment.shading);
      if (trace != nullptr && was_written(fragment)) follow_reads(*trace, number);
    }
  }

  void follow_reads(const ProgramTrace& trace, std::size_t number) {
    std::map<std::uint32_t, std::pair<const ImageView*, TexelRead>> by_image;
    for (const ImageRead& read : trace.reads) {
      for (const TexelRead& texel : read.texels) {
        if (!read.view->memory) break;
        auto& best = by_image[read.view->view.image];
        if (importance_of(texel) > importance_of(best.second)) best = {&read.view->view, texel};
      }
    }
    for (const auto& [image, best] : by_image) {
      const auto& [view, texel] = best;
      const int slice = view->first_layer + texel.slice / frame_.images[image]->description.samples;
      add_lead({image, view->first_level + texel.level, slice}, {texel.x, texel.y}, number);
    }
  }

  void trace_transfer(std::size_t number, const Lead& lead) {
    runner_.run_up_to(simd_, frame_, number + 1, {{lead.plane, box_around(lead.pixel)}});
    RowOfFloats row(1);
    const Channels values = row.channels();
    PlaneRows::to_read(frame_, found_.back().plane).read(simd_, 0, lead.pixel, 1, values);
    found_.back().resolved = {*values[0], *values[1], *values[2], *values[3]};

    const auto [x, y] = lead.pixel;
    if (const auto* copy = std::get_if<Copy>(&frame_.steps[number].work)) {
      return add_lead(key_of(copy->from),
                      {copy->source.x + x - copy->x, copy->source.y + y - copy->y}, number);
    }
    const auto& blit = std::get<BlitPass>(frame_.steps[number].work);
    add_lead(key_of(blit.from),
             {static_cast<int>(blit_source(blit, 0, x)), static_cast<int>(blit_source(blit, 1, y))},
             number);
  }

  Simd simd_;
  const Frame& frame_;
  FrameRunner& runner_;
  std::deque<Lead> leads_;
  std::set<std::tuple<std::size_t, PlaneKey, int, int>> seen_;
  std::vector<StepHistory> found_;
};

}  // namespace

std::vector<StepHistory> trace_back(Simd simd, const Frame& frame, FrameRunner& runner,
                                    PixelPoint pixel) {
  return BackTracer(simd, frame, runner).run(pixel);
}

}  // namespace graycard
