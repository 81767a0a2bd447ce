// The OpenGL twin: draws a scene or a recording through a real OpenGL driver, as an engine would.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "graycard/image.h"
#include "graycard/scene.h"
#include "twin/faults.h"

namespace graycard::twin {

/// Shortcuts that engines take with a scene, and that are no faults.
struct Practice {
  /// glGenerateMipmap makes the levels that the scene does not list.
  bool driver_mips = false;
  /// The depth buffer has 24 normalized bits, and not floats.
  bool depth24 = false;
  /// Matrices are multiplied in floats, and vertices go through world space.
  bool float_matrices = false;
  /// Built-in materials shade in mediump, but for positions and texture coordinates.
  bool mediump = false;

  bool operator==(const Practice&) const = default;
};

struct Options {
  Faults faults;
  /// Takes `framebuffer: float32`, the scene's default, at its word. Otherwise the target has 8
  /// bits wherever an engine's would.
  bool float_target = false;
  /// For a recording: gives its output's values as they are stored, in rgba32f.
  bool float_output = false;
  Practice practice;
};

/// The driver's name and version, or nothing when there is no OpenGL ES 3.1 driver.
std::optional<std::string> driver();
/// Whether there is one for OpenGL 4.5, which shader materials and recordings need.
bool runs_shaders();

/// One scene on the GPU, in a context of its own. One thread at a time may use it.
class Renderer {
 public:
  /// Uploads and compiles everything. Throws Error for what the driver cannot draw.
  explicit Renderer(const SceneData& scene, const Options& options = {});
  ~Renderer();

  /// One frame, from the clear to rgba8 in memory. `image` is replaced if it does not fit.
  void render(Image& image);

  /// The name and version of the driver that it draws on.
  const std::string& driver() const;

 private:
  class Frame;
  std::unique_ptr<Frame> frame_;
};

Image render(const SceneData& scene, const Options& options = {});
Image render(const Scene& scene, const Options& options = {});

}  // namespace graycard::twin
