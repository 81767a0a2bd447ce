#include "render/renderer.h"

#include <fmt/core.h>

#include <bit>

#include "color/pixel_format.h"
#include "core/execution.h"
#include "frame/lower.h"
#include "graycard/error.h"
#include "image/origin.h"
#include "render/buffer_shader.h"
#include "render/frame_runner.h"
#include "render/pixel_history.h"

namespace graycard {
namespace {

/// In the output plane, whose rows may run up the picture.
PixelBox wanted_pixels(const Frame& frame, const std::optional<Rect>& region) {
  const PixelBox all = frame.box_of(frame.output.plane);
  Rect rect = region.value_or(Rect{0, 0, all.right, all.bottom});
  if (rect.x < 0 || rect.y < 0 || rect.width < 1 || rect.height < 1 ||
      rect.width > all.right - rect.x || rect.height > all.bottom - rect.y) {
    throw Error(
        frame.file, "region",
        fmt::format("{},{},{},{} is not a rectangle inside the image; keep it within 0,0,{},{}",
                    rect.x, rect.y, rect.width, rect.height, all.right, all.bottom));
  }
  if (frame.output.flip_y) rect.y = all.bottom - rect.y - rect.height;
  return box_of(rect);
}

template <typename Pixel>
Pixel first_pixel(const Image& image) {
  std::array<std::uint8_t, sizeof(Pixel)> bytes;
  std::copy_n(image.bytes().begin(), bytes.size(), bytes.begin());
  return std::bit_cast<Pixel>(bytes);
}

}  // namespace

struct Renderer::State {
  std::uint64_t draw(const Frame& drawn, const FrameRequest& request, Image& image) {
    const PixelBox wanted = wanted_pixels(drawn, request.region);
    if (image.width() != wanted.width() || image.height() != wanted.height() ||
        image.format() != request.format) {
      image = Image(wanted.width(), wanted.height(), request.format, {});
    }
    image.set_curve(is_float(request.format) ? Curve::linear() : drawn.output.label);
    std::uint64_t nans = 0;
    run_with(request.execution, [&] {
      nans = runner.draw_picture(resolve(request.execution.simd), drawn, wanted, image);
    });
    return nans;
  }

  std::shared_ptr<PreparedAssets> assets;
  Frame frame;
  bool is_recording = false;
  FrameRunner runner;
};

std::shared_ptr<PreparedAssets> make_prepared_assets() {
  return std::make_shared<PreparedAssets>();
}

Renderer::Renderer(const SceneData& scene, const Execution& execution,
                   std::shared_ptr<PreparedAssets> assets)
    : state_(std::make_unique<State>()) {
  state_->assets = std::move(assets);
  state_->is_recording = scene.recording != nullptr;
  run_with(execution,
           [&] { state_->frame = lower(scene, *state_->assets, resolve(execution.simd)); });
}

Renderer::~Renderer() = default;

FrameStats Renderer::render(const FrameRequest& request, Image& image) {
  return {state_->frame.primitive_count, state_->draw(state_->frame, request, image)};
}

Image Renderer::render_buffer(Buffer buffer, const FrameRequest& request) {
  if (state_->is_recording) {
    throw Error(
        state_->frame.file,
        "a recording has no buffers but its own images; render one with --set /output=NAME");
  }
  Image image;
  state_->draw(buffer_frame(state_->frame, buffer),
               {PixelFormat::rgba32f, request.region, request.execution}, image);
  return image;
}

PixelHistory Renderer::trace_pixel(int x, int y, const Execution& execution) & {
  const Rect pixel = {x, y, 1, 1};
  Image light;
  Image codes;
  render({PixelFormat::rgba32f, pixel, execution}, light);
  render({PixelFormat::rgba8, pixel, execution}, codes);

  const PixelBox in_plane = wanted_pixels(state_->frame, pixel);
  PixelHistory history = {
      {x, y}, {}, first_pixel<LinearRgba>(light), first_pixel<decltype(history.codes)>(codes)};
  run_with(execution, [&] {
    history.passes = trace_back(resolve(execution.simd), state_->frame, state_->runner,
                                {in_plane.left, in_plane.top});
  });
  return history;
}

Image render(const Scene& scene, const RenderOptions& options) {
  Image image;
  Renderer(SceneAccess::data(scene), options.execution)
      .render({options.format, options.region, options.execution}, image);
  add_sources(image, SceneAccess::data(scene).sources);
  return image;
}

}  // namespace graycard
