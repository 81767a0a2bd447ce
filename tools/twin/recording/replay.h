// A recording's steps as OpenGL calls, and the read-back of its output.
#pragma once

#include <memory>

#include "twin/recording/draw.h"

namespace graycard::twin {

/// For a desktop context, which must be current. Every step is run, even one that the output does
/// not depend on.
class Replay {
 public:
  /// Throws Error, with the pass, for what OpenGL cannot do.
  Replay(std::shared_ptr<const Recording> recording, bool float_output);

  void render(Image& image) const;

 private:
  void add(const RecordedPass& pass);
  void add(const Copy& copy);
  void add(const Blit& blit);
  void add_volume_blit(const Blit& blit, float depth);
  /// A framebuffer of one plane.
  GLuint framebuffer(const ImagePlane& plane);
  /// The output's values as they are stored.
  void read_floats(Image& image) const;

  std::shared_ptr<const Recording> recording_;
  bool float_output_;
  ReplayResources resources_;
  std::vector<Command> commands_;
  GLuint output_ = 0;
};

}  // namespace graycard::twin
