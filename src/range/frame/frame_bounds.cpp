#include "range/frame/frame_bounds.h"

#include "color/pixel_format.h"
#include "range/frame/demands.h"
#include "range/frame/gathered_plane.h"
#include "range/frame/transfer_bounds.h"
#include "range/raster/rasterizers.h"

namespace graycard {
namespace {

/// In texels. Most passes read the one before at their own place, or close to it.
constexpr int focus_reach = 2;

/// Whether the target's rounding is the capture's own.
bool is_captured_as_it_is(const FrameOutput& output, PixelFormat capture) {
  const Channel red = output.plane.format.channels[0];
  return !is_float(capture) && red.bits == 8 &&
         (red.numeric == Numeric::srgb ||
          (red.numeric == Numeric::unorm && output.held == output.curve));
}

}  // namespace

FrameBounds::FrameBounds(const Frame& frame, Simd simd, const Profile& profile,
                         const Quirks& quirks, PreparedAssets& assets, ErrorPrograms& programs,
                         PassMemory& memory)
    : frame_(frame),
      simd_(simd),
      profile_(profile),
      quirks_(quirks),
      assets_(assets),
      programs_(programs),
      memory_(memory),
      plan_(plan_steps(frame, frame.steps.size(),
                       {{key_of(frame.output.plane), frame.box_of(frame.output.plane)}})),
      read_images_({frame.output.plane.image}) {
  for (const PlannedStep& planned : plan_) {
    const FrameStep& step = frame.steps[planned.step];
    for (const std::shared_ptr<ViewTexels>& view : views_of(step)) {
      read_images_.insert(view->view.image);
      last_readers_[view.get()] = planned.step;
    }
    if (const auto* copy = std::get_if<Copy>(&step.work)) {
      read_images_.insert({copy->from.image, copy->to.image});
    } else if (const auto* blit = std::get_if<BlitPass>(&step.work)) {
      read_images_.insert(blit->to.image);
    } else if (const auto* pass = std::get_if<DrawPass>(&step.work)) {
      if (pass->depth && pass->loads_depth()) loaded_depths_.insert(key_of(pass->depth->plane));
      has_lines_ |= draws_lines(*pass);
    }
  }
}

std::optional<BoundedPass> FrameBounds::draw(const PixelSet& wanted, PixelFormat capture,
                                             Effort effort) {
  const PixelSet focus = effort == Effort::thorough ? wanted : PixelSet(1, 1);
  images_.emplace(frame_);
  for (const std::shared_ptr<ImageMemory>& image : frame_.images) image->reset();
  const std::vector<PixelSet> demands = demands_of(frame_, plan_, wanted);
  for (std::size_t i = 0; i < plan_.size(); ++i) {
    const PlannedStep& planned = plan_[i];
    const FrameStep& step = frame_.steps[planned.step];
    if (i + 1 == plan_.size() && can_encode_tiles(frame_, planned, wanted.image())) {
      BoundedPass last = prepare(planned);
      for (std::size_t k = 0; k < last.attachments.size(); ++k) {
        std::optional<BoundedAttachment>& attachment = last.attachments[k];
        const std::optional<ColorTarget>& color = last.shading.pass.colors[attachment ? k : 0];
        if (attachment && color) {
          attachment->target =
              Target(color->storage, profile_, is_captured_as_it_is(frame_.output, capture));
        }
      }
      return last;
    }
    if (demands[i].empty()) continue;
    if (const auto* copy = std::get_if<Copy>(&step.work)) {
      bound_copy(*copy, planned.area, *images_);
    } else if (const auto* blit = std::get_if<BlitPass>(&step.work)) {
      bound_blit(simd_, profile_, *blit, planned.area, *images_);
    } else {
      const PlaneKey& drawn = *planned.stored.begin();
      const PixelBox plane = frame_.box_of({std::get<0>(drawn), std::get<1>(drawn)});
      draw_pass(planned, demands[i], demands[i].near(focus, plane, focus_reach));
    }
    // Later shaders need the exact image too.
    if (!last_readers_.empty()) exact_.run_step(simd_, frame_, planned);
    forget_views(planned);
  }
  return std::nullopt;
}

void FrameBounds::forget_views(const PlannedStep& planned) {
  for (const std::shared_ptr<ViewTexels>& view : views_of(frame_.steps[planned.step])) {
    if (last_readers_[view.get()] != planned.step) continue;
    images_->forget(*view);
    if (view->memory->was_edited()) view->texels.reset();
  }
}

BoundedPass FrameBounds::prepare(const PlannedStep& planned) {
  const auto& work = std::get<DrawPass>(frame_.steps[planned.step].work);
  for (const std::shared_ptr<ViewTexels>& view : work.views) {
    view->refresh(simd_);
    if (images_->was_drawn(*view)) images_->refresh(simd_, *view);
  }
  BoundedPass pass({simd_, work, nullptr, profile_, quirks_},
                   {simd_, profile_, assets_, programs_, images_->views()});
  for (std::size_t i = 0; i < work.colors.size(); ++i) {
    const std::optional<ColorTarget>& color = work.colors[i];
    if (!color || !stores_color(*color, planned.stored)) continue;
    pass.attachments[i] = {
        Target(color->storage, profile_, false),
        color->loads() ? std::optional(images_->to_read(color->plane)) : std::nullopt};
  }
  if (!work.depth) return pass;
  if (work.loads_depth()) pass.loaded_depth = images_->depth_of(simd_, work.depth->plane);
  pass.keeps_depth = planned.stored.contains(key_of(work.depth->plane));
  return pass;
}

void FrameBounds::draw_pass(const PlannedStep& planned, const PixelSet& wanted,
                            const PixelSet& thorough) {
  PassBounds bounds(prepare(planned), has_lines_, memory_);
  const BoundedPass& pass = bounds.pass();
  const DrawPass& work = pass.shading.pass;

  std::vector<GatheredPlane> planes;
  for (std::size_t i = 0; i < work.colors.size(); ++i) {
    const std::optional<ColorTarget>& color = work.colors[i];
    const std::optional<BoundedAttachment>& attachment = pass.attachments[i];
    if (!color || !attachment) continue;
    if (planned.stored.contains(key_of(color->plane)))
      planes.push_back(gather_samples(color->plane, wanted, i, work.samples, *attachment));
    if (color->resolve && planned.stored.contains(key_of(*color->resolve)))
      planes.push_back(gather_resolved(*color->resolve, wanted, i, attachment->target));
  }
  std::shared_ptr<KeptDepth> kept;
  const ImagePlane depth = work.depth.value_or(DepthAttachment()).plane;
  if (pass.keeps_depth && read_images_.contains(depth.image))
    planes.push_back(gather_depth(depth, wanted, work.samples));
  if (pass.keeps_depth && loaded_depths_.contains(key_of(depth))) {
    const bool covers_all = contains(planned.area, frame_.box_of(depth));
    kept =
        std::make_shared<KeptDepth>(frame_.box_of(depth), work.samples,
                                    covers_all ? nullptr : images_->depth_of(simd_, depth).get());
  }

  for (const Effort effort : {Effort::usual, Effort::thorough}) {
    const bool is_usual = effort == Effort::usual;
    for (std::size_t rasterizer = 0; rasterizer < bounds.rasterizers(effort); ++rasterizer) {
      const bool is_new = is_usual || rasterizer >= bounds.rasterizers(Effort::usual);
      bounds.draw(rasterizer, is_usual ? wanted : thorough, effort,
                  [&](PixelPoint origin, const TileBits& rows, const TileBounds& tile) {
                    for (GatheredPlane& plane : planes)
                      plane.add(origin, rows, tile, is_usual && rasterizer == 0);
                    if (kept && is_new) kept->store(rasterizer, origin, rows, tile.states());
                  });
    }
  }
  for (GatheredPlane& plane : planes) plane.store(simd_, *images_);
  if (kept) images_->keep_depth(depth, kept);
}

}  // namespace graycard
