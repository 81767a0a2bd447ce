#include "render/frame_runner.h"

#include <algorithm>
#include <atomic>
#include <bit>

#include "core/execution.h"
#include "render/post.h"
#include "render/transfers.h"

namespace graycard {

/// The picture, when the last pass encodes its tiles straight into it.
struct FrameRunner::Output {
  const PictureTarget& picture;
  std::atomic<std::uint64_t> nans = 0;
};

namespace {

/// Of decoded texels that no later pass reads, and that stay for the next frame.
constexpr std::uint64_t most_kept_bytes = std::uint64_t{128} << 20;

std::uint64_t bytes_of(const TexelStore& texels) {
  std::uint64_t count = 0;
  for (int level = 0; level < texels.level_count; ++level) {
    count += static_cast<std::uint64_t>(texels.slices[level]) * texels.slice_size[level];
  }
  return count * 4 * (texels.codes ? 1 : texels.floats_a_texel);
}

std::uint64_t encode_plane(Simd simd, const PlaneRows& plane, const PictureTarget& picture) {
  const PixelBox& area = picture.area;
  std::atomic<std::uint64_t> nans = 0;
  parallel_for_ranges(area.height(), 16, [&](std::size_t begin, std::size_t end) {
    RowOfFloats row(area.width());
    for (int y = area.top + static_cast<int>(begin); y < area.top + static_cast<int>(end); ++y) {
      plane.read(simd, 0, {area.left, y}, area.width(), row.channels());
      make_visible(plane.format, area.width(), row.channels());
      nans += write_pixels(simd, picture.stage, read_only(row.channels()), area.width(),
                           picture.bytes_at({area.left, y}));
    }
  });
  return nans;
}

}  // namespace

bool can_encode_tiles(const Frame& frame, const PlannedStep& last, const PixelBox& area) {
  const auto* pass = std::get_if<DrawPass>(&frame.steps[last.step].work);
  const ImagePlane& output = frame.output.plane;
  if (pass == nullptr || !contains(pass->area, area) || output.format.is_integer()) return false;
  return std::any_of(pass->colors.begin(), pass->colors.end(), [&](const auto& color) {
    return color && key_of(color->resolve.value_or(color->plane)) == key_of(output) &&
           color->plane.format == output.format;
  });
}

void make_visible(const TexelFormat& format, int count, const Channels& values) {
  for (int c = 0; c < 4; ++c) {
    const Channel channel =
        format.channels[c] || format.is_depth_stencil ? format.channels[c] : format.channels[0];
    for (int i = 0; channel.is_integer() && i < count; ++i) {
      float& value = values[c][i];
      value = channel.numeric == Numeric::sint
                  ? static_cast<float>(std::bit_cast<std::int32_t>(value))
                  : static_cast<float>(std::bit_cast<std::uint32_t>(value));
    }
  }
  if (!format.is_depth_stencil) return;
  if (format.has_depth()) std::copy_n(values[0], count, values[1]);
  std::copy_n(values[1], count, values[0]);
  std::copy_n(values[1], count, values[2]);
}

std::uint64_t FrameRunner::draw_picture(Simd simd, const Frame& frame, const PixelBox& area,
                                        Image& image) {
  const FrameOutput& output = frame.output;
  const PictureTarget picture = {image, {output, image.format()}, area, output.flip_y};
  const std::vector<PlannedStep> plan =
      plan_steps(frame, frame.steps.size(), {{key_of(output.plane), area}});
  if (!plan.empty() && can_encode_tiles(frame, plan.back(), area)) {
    Output direct = {picture};
    run_plan(simd, frame, plan, &direct);
    return direct.nans;
  }
  run_plan(simd, frame, plan, nullptr);
  return encode_plane(simd, PlaneRows::to_read(frame, output.plane), picture);
}

void FrameRunner::run_up_to(Simd simd, const Frame& frame, std::size_t end, const Needs& needs) {
  run_plan(simd, frame, plan_steps(frame, end, needs), nullptr);
}

void FrameRunner::run_plan(Simd simd, const Frame& frame, const std::vector<PlannedStep>& plan,
                           Output* output) {
  for (const std::shared_ptr<ImageMemory>& image : frame.images) image->reset();
  std::map<const ViewTexels*, std::size_t> last_reader;
  for (const PlannedStep& planned : plan) {
    for (const auto& view : views_of(frame.steps[planned.step]))
      last_reader[view.get()] = planned.step;
  }
  std::uint64_t kept_bytes = 0;
  for (const PlannedStep& planned : plan) {
    run_step(simd, frame, planned, &planned == &plan.back() ? output : nullptr);
    for (const auto& view : views_of(frame.steps[planned.step])) {
      if (last_reader[view.get()] != planned.step) continue;
      // The texels of what the frame draws would be out of date in the next one.
      if (!view->memory->was_edited()) kept_bytes += bytes_of(*view->texels);
      if (view->memory->was_edited() || kept_bytes > most_kept_bytes) view->texels.reset();
    }
  }
}

void FrameRunner::run_step(Simd simd, const Frame& frame, const PlannedStep& planned,
                           Output* output) {
  const FrameStep& step = frame.steps[planned.step];
  const auto target = [&](const ImagePlane& plane) {
    return PlaneRows::to_write(frame, plane, planned.area, !planned.kept.empty());
  };
  if (const auto* copy = std::get_if<Copy>(&step.work)) {
    const PlaneRows from = PlaneRows::to_read(frame, copy->from);
    run_copy(*copy, from, target(copy->to), planned.area);
  } else if (const auto* blit = std::get_if<BlitPass>(&step.work)) {
    blit->texels->refresh(simd);
    run_blit(simd, *blit, target(blit->to), planned.area);
  } else if (const auto* post = std::get_if<LightPass>(&step.work)) {
    apply_post({&post->pass, 1}, post->rounding, simd,
               *PlaneRows::to_read(frame, post->plane).light);
  } else {
    run_pass(simd, frame, std::get<DrawPass>(step.work), planned, output);
  }
}

Pass FrameRunner::prepare(Simd simd, const Frame& frame, const DrawPass& work, const PixelBox& area,
                          const std::set<PlaneKey>& stored) {
  for (const std::shared_ptr<ViewTexels>& view : work.views) view->refresh(simd);
  Pass pass(simd, work, area);
  for (std::size_t i = 0; i < work.colors.size(); ++i) {
    const std::optional<ColorTarget>& color = work.colors[i];
    if (color && loads_color(*color, stored))
      pass.stored_colors[i] = PlaneRows::to_read(frame, color->plane);
  }
  if (work.depth && work.loads_depth())
    pass.stored_depth = PlaneRows::to_read(frame, work.depth->plane);
  return pass;
}

void FrameRunner::run_pass(Simd simd, const Frame& frame, const DrawPass& work,
                           const PlannedStep& planned, Output* output) {
  const Pass pass = prepare(simd, frame, work, planned.area, planned.stored);
  const auto rows_for = [&](const std::optional<ImagePlane>& plane) -> std::optional<PlaneRows> {
    if (!plane || !planned.stored.contains(key_of(*plane)) || output != nullptr)
      return std::nullopt;
    return PlaneRows::to_write(frame, *plane, planned.area, planned.kept.contains(key_of(*plane)));
  };
  struct Destination {
    std::size_t attachment;
    const Storage& storage;
    std::optional<PlaneRows> samples, resolved;
    bool is_picture;
  };
  std::vector<Destination> destinations;
  for (std::size_t i = 0; i < work.colors.size(); ++i) {
    const std::optional<ColorTarget>& color = work.colors[i];
    if (!color) continue;
    const std::optional<ImagePlane> single = work.samples == 1 ? color->plane : color->resolve;
    destinations.push_back(
        {i, color->storage, work.samples == 1 ? std::nullopt : rows_for(color->plane),
         rows_for(single),
         output != nullptr && single && key_of(*single) == key_of(frame.output.plane)});
  }
  const std::optional<PlaneRows> depth = work.depth ? rows_for(work.depth->plane) : std::nullopt;

  (work.colors.empty() ? depth_runner_ : color_runner_).run(pass, [&](TileRenderer& tile) {
    if (depth) store_depth_and_stencil(simd, tile.depth(), tile.pixels(), *depth);
    for (const Destination& to : destinations) {
      ColorTile& colors = tile.color(to.attachment);
      if (to.samples) store_colors(simd, colors, tile.pixels(), *to.samples);
      if (to.resolved) store_resolved(simd, to.storage, colors, tile.pixels(), *to.resolved);
      if (!to.is_picture) continue;
      if (const int nans = encode_tile(simd, to.storage, colors, tile.pixels(), output->picture)) {
        output->nans += nans;
      }
    }
  });
}

}  // namespace graycard
