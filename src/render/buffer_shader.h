// The frames that give a Buffer in place of the picture.
#pragma once

#include "frame/frame.h"
#include "render/request.h"

namespace graycard {

/// The last of the frame's passes that draws, with shaders that give one of their inputs in place
/// of a color, and that replace where they would blend. It is for a frame that was a scene.
Frame buffer_frame(const Frame& frame, Buffer buffer);

}  // namespace graycard
