// One draw of a recording: its program, textures and state.
#pragma once

#include "twin/program.h"
#include "twin/recording/images.h"
#include "twin/recording/vertices.h"

namespace graycard::twin {

/// What the steps of one recording share.
struct ReplayResources {
  RecordedImages images;
  Programs programs;
  VertexBuffers buffers;
};

/// The draw and its pass must outlive the result. What has to happen before the pass begins is
/// added to `before_pass`.
Command prepare_draw(const RecordedDraw& draw, const RecordedPass& pass, ReplayResources& resources,
                     std::vector<Command>& before_pass);

/// Lets clears and blits write all of `area`, whatever the last draw has set.
void write_everything_in(Rect area);

}  // namespace graycard::twin
