// A scene's frame: shadow maps, the color pass, the screen passes and the read-back.
#pragma once

#include <list>

#include "twin/draw_list.h"
#include "twin/screen_passes.h"

namespace graycard::twin {

/// The context that it is made in must be current.
class SceneFrame {
 public:
  SceneFrame(const SceneData& scene, const Options& options);

  void render(Image& image) const;

 private:
  void draw_shadow_maps() const;
  void draw_scene() const;
  void read_back(Image& image) const;

  Curve label_;  ///< What the engine believes its output to be on, whatever its faults.
  SceneData scene_;
  Resources resources_;
  Target target_;
  GLuint sky_;
  DrawList objects_;
  std::list<DrawList> casters_;  ///< One a shadow map.
  ScreenPasses screen_passes_;
};

}  // namespace graycard::twin
