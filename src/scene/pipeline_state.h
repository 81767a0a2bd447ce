// What is fixed while a draw runs, beside its shaders. The meanings are Vulkan's.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace graycard {

enum class Cull { back, front, none };
/// Also of stencil tests and of samplers that compare.
enum class DepthTest { less, less_equal, greater, greater_equal, equal, not_equal, always, never };

/// Of triangles alone.
struct DepthBias {
  /// In units of 2^-n for a depth buffer of n normalized bits. For floats the unit is 2^(e - 23),
  /// with e the exponent of the primitive's greatest depth.
  float constant = 0;
  float slope = 0;  ///< Times the greater of |dz/dx| and |dz/dy|.
  float clamp = 0;  ///< The most that is added, or if negative the least. 0 is no limit.
};

enum class StencilOp {
  keep,
  zero,
  replace,
  increment_clamp,
  decrement_clamp,
  invert,
  increment_wrap,
  decrement_wrap,
};

/// A sample passes if `reference` compares so with what is stored, both under `read_mask`.
struct StencilFace {
  DepthTest test = DepthTest::always;
  StencilOp fail = StencilOp::keep;
  StencilOp depth_fail = StencilOp::keep;
  StencilOp pass = StencilOp::keep;
  std::uint8_t reference = 0;
  std::uint8_t read_mask = 255;
  std::uint8_t write_mask = 255;
};

/// Lines and points face front.
struct Stencil {
  StencilFace front, back;
};

enum class BlendFactor {
  zero,
  one,
  src_color,
  one_minus_src_color,
  dst_color,
  one_minus_dst_color,
  src_alpha,
  one_minus_src_alpha,
  dst_alpha,
  one_minus_dst_alpha,
  constant_color,
  one_minus_constant_color,
  constant_alpha,
  one_minus_constant_alpha,
  src1_color,
  one_minus_src1_color,
  src1_alpha,
  one_minus_src1_alpha,
  src_alpha_saturate,
};

enum class BlendOp { add, subtract, reverse_subtract, min, max };

struct BlendEquation {
  BlendFactor src = BlendFactor::one;
  BlendFactor dst = BlendFactor::zero;
  BlendOp op = BlendOp::add;

  bool operator==(const BlendEquation&) const = default;
};

/// For one color attachment. The default replaces, and does no arithmetic.
struct Blend {
  BlendEquation color, alpha;
  std::array<float, 4> constant{};
  unsigned write_mask = 15;  ///< Red is the lowest bit.

  bool is_on() const { return color != BlendEquation{} || alpha != BlendEquation{}; }
};

inline constexpr int max_color_attachments = 8;

/// From clip space to pixels: x = left + width (x / w + 1) / 2, and likewise y, which runs down.
struct ViewportBox {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;  ///< Negative to turn the picture over.
  float min_depth = 0;
  float max_depth = 1;
};

/// How a vertex shader's positions become primitives.
struct RasterState {
  ViewportBox viewport;
  bool depth_from_minus_one = false;  ///< OpenGL's clip space.
  bool last_vertex_provokes = false;  ///< Flat inputs come from it, as in OpenGL.
  double line_width = 1;
  /// Otherwise lines are rectangles. Absent: so with one sample a pixel, and not with more.
  std::optional<bool> diamond_lines;
};

}  // namespace graycard
