#include "render/plan.h"

#include <algorithm>

#include "render/post.h"

namespace graycard {
namespace {

void add_need(Needs& needs, const PlaneKey& plane, const PixelBox& box) {
  PixelBox& known = needs[plane];
  known = enclosing(known, box);
}

void add_view(const ViewTexels& texels, Needs& needs) {
  const ImageView& view = texels.view;
  const ImageDescription& image = texels.memory->description;
  for (int level = view.first_level; level < view.first_level + view.levels; ++level) {
    const int end = image.is_volume ? image.slices_at(level) : view.first_layer + view.layers;
    for (int slice = view.first_layer; slice < end; ++slice) {
      needs[{view.image, level, slice}] = {0, 0, image.width_at(level), image.height_at(level)};
    }
  }
}

}  // namespace

std::span<const std::shared_ptr<ViewTexels>> views_of(const FrameStep& step) {
  if (const auto* blit = std::get_if<BlitPass>(&step.work)) return {&blit->texels, 1};
  if (const auto* pass = std::get_if<DrawPass>(&step.work)) return pass->views;
  return {};
}

bool stores_color(const ColorTarget& color, const std::set<PlaneKey>& stored) {
  return stored.contains(key_of(color.plane)) ||
         (color.resolve && stored.contains(key_of(*color.resolve)));
}

bool loads_color(const ColorTarget& color, const std::set<PlaneKey>& stored) {
  return color.loads() && stores_color(color, stored);
}

std::pair<std::vector<ImagePlane>, PixelBox> targets_of(const Frame& frame, const FrameStep& step) {
  if (const auto* copy = std::get_if<Copy>(&step.work)) {
    return {{copy->to}, box_of({copy->x, copy->y, copy->source.width, copy->source.height})};
  }
  if (const auto* blit = std::get_if<BlitPass>(&step.work)) {
    const auto [x0, y0, x1, y1] = blit->target;
    return {{blit->to}, {std::min(x0, x1), std::min(y0, y1), std::max(x0, x1), std::max(y0, y1)}};
  }
  if (const auto* post = std::get_if<LightPass>(&step.work))
    return {{post->plane}, frame.box_of(post->plane)};
  const auto& pass = std::get<DrawPass>(step.work);
  std::vector<ImagePlane> planes;
  for (const std::optional<ColorTarget>& color : pass.colors) {
    if (color) planes.push_back(color->plane);
    if (color && color->resolve) planes.push_back(*color->resolve);
  }
  if (pass.depth) planes.push_back(pass.depth->plane);
  return {planes, pass.area};
}

void add_inputs(const Frame& frame, const FrameStep& step, const PixelBox& area,
                const std::set<PlaneKey>& stored, Needs& needs) {
  if (const auto* copy = std::get_if<Copy>(&step.work)) {
    add_need(needs, key_of(copy->from), box_of(copy->source));
  } else if (const auto* blit = std::get_if<BlitPass>(&step.work)) {
    add_view(*blit->texels, needs);
  } else if (const auto* post = std::get_if<LightPass>(&step.work)) {
    const int reach = post_reach({&post->pass, 1});
    const PixelBox read = {area.left - reach, area.top - reach, area.right + reach,
                           area.bottom + reach};
    add_need(needs, key_of(post->plane), intersection(read, frame.box_of(post->plane)));
  } else {
    const auto& pass = std::get<DrawPass>(step.work);
    for (const std::optional<ColorTarget>& color : pass.colors) {
      if (color && loads_color(*color, stored)) add_need(needs, key_of(color->plane), area);
    }
    if (pass.depth && pass.loads_depth()) add_need(needs, key_of(pass.depth->plane), area);
    for (const ImagePlane& map : pass.shadow_maps) add_need(needs, key_of(map), frame.box_of(map));
    for (const std::shared_ptr<ViewTexels>& view : pass.views) add_view(*view, needs);
  }
}

std::vector<PlannedStep> plan_steps(const Frame& frame, std::size_t end, Needs needs) {
  std::vector<PlannedStep> plan;
  for (std::size_t number = end; number-- > 0;) {
    const auto [targets, written] = targets_of(frame, frame.steps[number]);
    PlannedStep planned = {number, {}};
    for (const ImagePlane& target : targets) {
      const auto need = needs.find(key_of(target));
      if (need == needs.end() || intersection(need->second, written).empty()) continue;
      planned.area = enclosing(planned.area, intersection(need->second, written));
      planned.stored.insert(need->first);
      if (contains(written, need->second)) needs.erase(need);
    }
    if (planned.stored.empty()) continue;
    add_inputs(frame, frame.steps[number], planned.area, planned.stored, needs);
    for (const PlaneKey& plane : planned.stored) {
      if (needs.contains(plane)) planned.kept.insert(plane);
    }
    plan.push_back(std::move(planned));
  }
  std::reverse(plan.begin(), plan.end());
  return plan;
}

}  // namespace graycard
