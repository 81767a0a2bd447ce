// A recorded draw's attributes and indices, and the call that draws them.
#pragma once

#include <map>
#include <tuple>

#include "scene/recording.h"
#include "twin/context.h"

namespace graycard::twin {

/// Uploads each range of bytes once.
class VertexBuffers {
 public:
  /// With zeros after them, up to `least_size`.
  GLuint get(std::span<const std::uint8_t> bytes, std::size_t least_size = 0);

 private:
  std::map<std::tuple<const std::uint8_t*, std::size_t, std::size_t>, GLuint> buffers_;
};

/// The driver assembles the primitives, from the indices as the file has them.
Command prepare_vertices(const RecordedDraw& draw, GLuint program, VertexBuffers& buffers);

}  // namespace graycard::twin
