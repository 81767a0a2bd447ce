// Draws primitives with a user's shaders, up to the fragments. Every covered pixel is shaded; the
// tests and the writes are the caller's.
#pragma once

#include "oracle/raster.h"
#include "oracle/spirv/evaluator.h"
#include "scene/recording.h"

namespace graycard::oracle {

struct ShadedFragment {
  glm::ivec2 pixel;
  bool is_back = false;
  std::uint32_t covered = 0;  ///< A bit a sample.
  /// Those of them that the shader has neither discarded nor masked.
  std::uint32_t kept = 0;
  bool tests_early = false;
  std::vector<double> depths;  ///< By sample: with the bias, or the shader's own.
  /// By attachment, if the shader writes to it.
  std::map<int, Vec4> colors;
  Vec4 second_color{0, 0, 0, 1};
};

/// The parts of a RecordedDraw that do not matter before the fragments are ignored.
struct ProgramDraw {
  const RecordedDraw& draw;
  Rect area;
  int samples = 1;
  /// Of a normalized depth buffer; absent for floats.
  std::optional<int> depth_bits;
  /// If the shader's y runs upward, the row at which it is 0.
  std::optional<int> bottom;
  /// For one of the vertex program's ports.
  std::function<Vec4(int port, std::uint32_t vertex, std::uint32_t instance)> attribute;
  std::function<Vec4(const spirv::ImageRead&)> image;
};

void draw_with_programs(const ProgramDraw& draw,
                        const std::function<void(const ShadedFragment&)>& sink);

}  // namespace graycard::oracle
