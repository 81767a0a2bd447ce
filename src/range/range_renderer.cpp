#include "range/range_renderer.h"

#include <fmt/core.h>

#include <stdexcept>

#include "core/execution.h"
#include "frame/lower.h"
#include "range/raster/rasterizers.h"
#include "render/post.h"

namespace graycard {
namespace {

/// From here on, sorting primitives into tiles is most of what a rasterizer costs.
constexpr std::uint64_t many_primitives = 20000;

const DrawPass& lit_pass_of(const Frame& frame) {
  const auto is_lit = [](const FrameStep& step) {
    const auto* pass = std::get_if<DrawPass>(&step.work);
    return pass != nullptr && pass->lighting != nullptr;
  };
  return std::get<DrawPass>(std::find_if(frame.steps.begin(), frame.steps.end(), is_lit)->work);
}

std::size_t attachment_that_makes(const ImagePlane& plane, const DrawPass& pass) {
  const auto makes_it = [&](const std::optional<ColorTarget>& color) {
    return color && key_of(color->resolve.value_or(color->plane)) == key_of(plane);
  };
  return std::find_if(pass.colors.begin(), pass.colors.end(), makes_it) - pass.colors.begin();
}

const Target& target_of(const PassBounds& bounds, std::size_t attachment) {
  const std::optional<BoundedAttachment>& bounded = bounds.pass().attachments.at(attachment);
  if (!bounded) throw std::logic_error("the picture's attachment is not drawn");
  return bounded->target;
}

}  // namespace

RangeRenderer::RangeRenderer(const Subject& subject, const Profile& profile, PixelFormat format,
                             Simd simd, PreparedAssets& assets,
                             std::shared_ptr<const ShadowBounds>& shadows, RangeMemory& memory)
    : scene_(subject.scene),
      simd_(simd),
      frame_(lower(scene_, assets, simd)),
      output_(frame_.output, subject.quirks, profile, format, simd),
      memory_(memory) {
  if (scene_.recording) {
    steps_.emplace(frame_, simd, profile, subject.quirks, assets, memory.programs, memory.passes);
    return;
  }
  const DrawPass& work = lit_pass_of(frame_);
  if (!shadows) shadows = std::make_shared<ShadowBounds>(frame_, work, profile, simd);
  shadows_ = shadows;
  BoundedPass pass({simd, work, shadows_.get(), profile, subject.quirks},
                   {simd, profile, assets, memory.programs, {}});
  pass.attachments[0] = {Target(subject, profile, format), std::nullopt};
  last_.emplace(std::move(pass), draws_lines(work), memory.passes);
  if (!scene_.post.empty())
    memory.frame.resize(std::size_t{1} * scene_.output.width * scene_.output.height);
}

PixelSet RangeRenderer::in_plane(const PixelSet& pixels) const {
  return frame_.output.flip_y ? pixels.upside_down() : pixels;
}

void RangeRenderer::draw_first(const PixelSet& wanted, bool replaces, LegalRange& range,
                               const Witness& witness) {
  if (wanted.empty()) return;
  draw_steps(wanted, Effort::usual, replaces, range);
  draw(0, wanted, Effort::usual, replaces, range, witness);
}

void RangeRenderer::draw_others(PixelSet& wanted, const Capture* capture, LegalRange& range,
                                const PixelSet* sample) {
  const std::size_t count = last_ ? last_->rasterizers(Effort::usual) : 0;
  const bool is_cheap = frame_.primitive_count < many_primitives || !scene_.post.empty();
  for (std::size_t i = 1; i < count; ++i) {
    PixelSet drawn = wanted;
    if (sample != nullptr && (is_cheap || i <= 2)) drawn.add(*sample);
    if (drawn.empty()) return;
    draw(i, drawn, Effort::usual, false, range, {});
    if (capture != nullptr) range.keep_outside(*capture, wanted);
  }
}

void RangeRenderer::look_again(PixelSet& outside, const Capture& capture, LegalRange& range) {
  if (outside.empty()) return;
  draw_steps(outside, Effort::thorough, false, range);
  range.keep_outside(capture, outside);
  for (std::size_t i = 0; last_ && i < last_->rasterizers(Effort::thorough) && !outside.empty();
       ++i) {
    draw(i, outside, Effort::thorough, false, range, {});
    range.keep_outside(capture, outside);
  }
}

void RangeRenderer::draw_steps(const PixelSet& wanted, Effort effort, bool replaces,
                               LegalRange& range) {
  if (!steps_) return;
  last_.reset();
  std::optional<BoundedPass> pass = steps_->draw(in_plane(wanted), range.low().format(), effort);
  if (!pass) return encode_planes(in_plane(wanted), replaces, range);
  picture_ = attachment_that_makes(frame_.output.plane, pass->shading.pass);
  last_.emplace(std::move(*pass), steps_->has_lines(), memory_.passes);
}

void RangeRenderer::draw(std::size_t rasterizer, const PixelSet& wanted, Effort effort,
                         bool replaces, LegalRange& range, const Witness& witness) {
  if (!last_) return;
  const Target& target = target_of(*last_, picture_);
  const auto take = [&](PixelPoint origin, const TileBits& rows, const TileBounds& tile) {
    for (int y = 0; y < tile_size; ++y) {
      if (rows[y] == 0) continue;
      const int row = origin.y + y;
      std::array<Bounds, tile_size> colors;
      for_each_bit(rows[y], [&](int x) {
        colors[x] = target.resolved(tile.samples(picture_, y * tile_size + x));
        if (!witness) return;
        witness(origin.x + x, frame_.output.flip_y ? wanted.image().bottom - 1 - row : row,
                tile.doubt(y * tile_size + x));
      });
      if (scene_.post.empty()) {
        output_.write({origin.x, row}, rows[y], colors.data(), replaces, range);
        continue;
      }
      Bounds* kept = &memory_.frame[std::size_t{1} * row * scene_.output.width + origin.x];
      for_each_bit(rows[y], [&](int x) {
        kept[x] = rasterizer == 0 ? colors[x] : hull(kept[x], colors[x]);
      });
    }
  };
  last_->draw(rasterizer, in_plane(wanted).grown(post_reach(scene_.post)), effort, take);
  // The passes cost more than a rasterizer does, and only the first and the whole range matter.
  if (!scene_.post.empty() && (rasterizer == 0 || rasterizer + 1 == last_->rasterizers(effort)))
    finish_post(target, wanted, replaces, range);
}

void RangeRenderer::encode_planes(const PixelSet& wanted, bool replaces, LegalRange& range) const {
  if (!steps_) return;
  const PlaneBounds plane = steps_->output();
  const std::vector<int> tiles = wanted.used_tiles();
  parallel_for_each(tiles.size(), [&](std::size_t i) {
    const PixelPoint origin = wanted.grid().origin(tiles[i]);
    for (int y = 0; y < tile_size; ++y) {
      const std::uint64_t columns = wanted.tile(tiles[i])[y];
      if (columns == 0) continue;
      std::array<Bounds, tile_size> colors;
      plane.read_visible(simd_, {origin.x, origin.y + y}, columns, colors.data());
      output_.write({origin.x, origin.y + y}, columns, colors.data(), replaces, range);
    }
  });
}

std::string RangeRenderer::name_of(std::uint32_t state) const {
  if (!last_) return "";
  const std::string& name = last_->pass().shading.pass.list->states[state].name;
  if (!scene_.recording) return fmt::format("the material \"{}\"", name);
  return name.empty() ? fmt::format("draw {} of the last pass", state)
                      : fmt::format("the draw \"{}\"", name);
}

void RangeRenderer::finish_post(const Target& target, const PixelSet& wanted, bool replaces,
                                LegalRange& range) {
  PixelBox box = grown(wanted.bounds(), post_reach(scene_.post), wanted.image());
  box.left -= box.left % tile_size;
  std::vector<Bounds> colors(std::size_t{1} * box.width() * box.height());
  const auto color_at = [&](int x, int y) {
    return &colors[std::size_t{1} * (y - box.top) * box.width() + x - box.left];
  };
  for (int y = box.top; y < box.bottom; ++y) {
    std::copy_n(&memory_.frame[std::size_t{1} * y * scene_.output.width + box.left], box.width(),
                color_at(box.left, y));
  }
  apply_post_to_bounds(scene_, target, simd_, box.width(), colors);

  const std::vector<int> tiles = wanted.used_tiles();
  parallel_for_each(tiles.size(), [&](std::size_t i) {
    const PixelPoint origin = wanted.grid().origin(tiles[i]);
    for (int y = 0; y < tile_size; ++y) {
      const std::uint64_t columns = wanted.tile(tiles[i])[y];
      if (columns != 0)
        output_.write({origin.x, origin.y + y}, columns, color_at(origin.x, origin.y + y), replaces,
                      range);
    }
  });
}

}  // namespace graycard
