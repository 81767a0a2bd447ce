#include "twin/twin.h"

#include <algorithm>

#include "graycard/error.h"
#include "twin/recording/replay.h"
#include "twin/scene_frame.h"

namespace graycard::twin {
namespace {

void plant_read_back_faults(Image& image, const Faults& faults) {
  if (faults.contains(Fault::flip_y)) turn_over(image);
  if (faults.contains(Fault::swap_red_blue)) {
    const auto bytes = image.bytes();
    const std::size_t channel = bytes_per_pixel(image.format()) / 4;
    for (std::size_t i = 0; i < bytes.size(); i += 4 * channel) {
      std::swap_ranges(&bytes[i], &bytes[i + channel], &bytes[i + 2 * channel]);
    }
  }
}

Api api_for(const SceneData& scene) {
  const auto has_shader = [](const Material& material) { return material.shader != nullptr; };
  return scene.recording || std::any_of(scene.materials.begin(), scene.materials.end(), has_shader)
             ? Api::desktop
             : Api::es;
}

std::string current_driver() { return gl_string(GL_RENDERER) + ", " + gl_string(GL_VERSION); }

std::optional<std::string> driver_of(Api api) {
  try {
    const Context context(api);
    return current_driver();
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

class Renderer::Frame {
 public:
  Frame(const SceneData& scene, const Options& options)
      : context_(api_for(scene)), driver_(current_driver()), faults_(options.faults) {
    if (scene.recording) {
      for (const Fault fault : faults_) {
        if (fault == Fault::flip_y || fault == Fault::swap_red_blue) continue;
        throw Error("a recording takes only the faults flip_y and swap_red_blue; use --set");
      }
      if (options.practice != Practice()) {
        throw Error("a recording says itself how it makes mips, stores depth and computes");
      }
      replay_.emplace(scene.recording, options.float_output);
    } else {
      scene_.emplace(scene, options);
    }
    check_errors("loading the scene");
    context_.release();
  }

  void render(Image& image) const {
    context_.make_current();
    if (replay_) replay_->render(image);
    if (scene_) scene_->render(image);
    check_errors("drawing");
    context_.release();
    plant_read_back_faults(image, faults_);
  }

  const std::string& driver() const { return driver_; }

 private:
  Context context_;
  std::string driver_;
  Faults faults_;
  std::optional<SceneFrame> scene_;
  std::optional<Replay> replay_;
};

std::optional<std::string> driver() { return driver_of(Api::es); }

bool runs_shaders() { return driver_of(Api::desktop).has_value(); }

Renderer::Renderer(const SceneData& scene, const Options& options) {
  try {
    frame_ = std::make_unique<Frame>(scene, options);
  } catch (const Error& error) {
    throw Error(scene.file, error.cause());
  }
}

Renderer::~Renderer() = default;

void Renderer::render(Image& image) { frame_->render(image); }

const std::string& Renderer::driver() const { return frame_->driver(); }

Image render(const SceneData& scene, const Options& options) {
  Image image;
  Renderer(scene, options).render(image);
  return image;
}

Image render(const Scene& scene, const Options& options) {
  return render(SceneAccess::data(scene), options);
}

}  // namespace graycard::twin
