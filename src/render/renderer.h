// Draws a scene or a recording: lowers it to a Frame once, and runs that.
#pragma once

#include <memory>

#include "render/request.h"
#include "scene/scene_data.h"

namespace graycard {

/// Meshes and textures in the form that the kernels read, each made once. Safe to share between
/// renderers on several threads.
class PreparedAssets;
std::shared_ptr<PreparedAssets> make_prepared_assets();

struct PixelHistory;

/// Draws one scene. Only assets and allocations carry over from one frame to the next.
class Renderer {
 public:
  /// Prepares the scene's assets, mipmaps included. `scene` must outlive the renderer.
  Renderer(const SceneData& scene, const Execution& execution,
           std::shared_ptr<PreparedAssets> assets = make_prepared_assets());
  ~Renderer();

  /// Draws into `image`, which is replaced if its size or format is not the one needed.
  FrameStats render(const FrameRequest& request, Image& image);

  Image render_buffer(Buffer buffer, const FrameRequest& request);

  /// The result points into the renderer.
  PixelHistory trace_pixel(int x, int y, const Execution& execution) &;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graycard
