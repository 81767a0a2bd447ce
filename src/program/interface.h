// What a program takes and gives: its inputs and outputs, uniforms and images.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace graycard {

enum class Stage { vertex, fragment };

enum class Scalar { floating, integer, unsigned_integer, boolean };

enum class Builtin {
  none,
  position,
  point_size,
  vertex_index,
  instance_index,
  base_vertex,
  base_instance,
  draw_index,
  frag_coord,
  front_facing,
  point_coord,
  primitive_id,
  sample_id,
  sample_position,
  sample_mask,
  helper_invocation,
  frag_depth,
  // These four are no shader's own. They move an input away from where it is taken: see Part.
  // Each has an x and a y, in pixels, with y down.
  w_slope,
  centroid_offset,
  sample_offset,
  center_offset,
  unsupported,  ///< No finished program reads or writes one.
};

enum class Interpolation { perspective, linear, flat };

/// A scalar or vector that enters or leaves a stage. Arrays, matrices and structs make several.
struct Port {
  std::string name;  ///< As "lamps[1].tint". A block's members go by the block's name.
  Builtin builtin = Builtin::none;
  std::optional<int> location;
  int component = 0;  ///< Its first, within the location.
  int index = 0;      ///< 1 for a blend's second source.
  int count = 1;
  Scalar scalar = Scalar::floating;
  Interpolation interpolation = Interpolation::perspective;
  bool relaxed = false;  ///< A GPU may hold it in halves.
};

/// An input at (x, y) pixels from the pixel's center is
///
///   value + (slope_x x + slope_y y) / (1 + w_slope.x x + w_slope.y y),
///
/// without the division if it is linear. A program that wants one elsewhere asks for the slopes.
enum class Part { value, slope_x, slope_y };

enum class Dimensions { line, plane, volume, cube, rectangle, buffer };

struct ImageType {
  Dimensions shape = Dimensions::plane;
  bool arrayed = false;
  bool multisampled = false;
  bool compares = false;  ///< It is declared as a shadow sampler.
  Scalar scalar = Scalar::floating;
};

/// Where the parts of a value lie in a buffer.
struct Layout {
  /// Images and samplers are handles: words that the caller chooses, and that Images gets back.
  enum class Kind { scalar, image, sampler, sampled_image, vector, matrix, array, structure };

  bool is_handle() const { return kind >= Kind::image && kind <= Kind::sampled_image; }
  bool is_sequence() const { return kind >= Kind::vector && kind <= Kind::array; }

  Kind kind = Kind::scalar;
  std::string name;          ///< Of a structure's member.
  std::uint32_t offset = 0;  ///< Bytes from the start of what holds it.
  std::uint32_t size = 4;    ///< Bytes from its own start to its end.
  Scalar scalar = Scalar::floating;
  int bits = 32;
  ImageType image;
  std::uint32_t count = 0;  ///< Of a sequence; 0 if it runs to the end of the buffer.
  std::uint32_t stride = 0;
  /// A structure's members, or a sequence's first element.
  std::vector<Layout> parts;
};

/// Buffer 0 holds every uniform that is in no block, handles included.
inline constexpr std::uint32_t loose_buffer = 0;
/// Buffer 1 holds a Conventions.
inline constexpr std::uint32_t conventions_buffer = 1;

struct Conventions {
  float y_direction = 1;  ///< -1 if the shader's y runs up the image.
  /// From the pixel's center, with y down.
  std::array<std::array<float, 2>, 16> sample_offsets{};
};

/// A loose uniform, or a block of them: uniform, storage or push constant.
struct Uniform {
  std::string name;        ///< Empty for a block whose members are global names.
  std::string block_name;  ///< Of a block's type.
  std::uint32_t buffer = loose_buffer;
  /// An array of blocks takes this many buffers in a row.
  std::optional<std::uint32_t> block_count;
  std::optional<std::uint32_t> set, binding;
  bool is_push_constant = false;
  bool has_initializer = false;
  Layout layout;
};

}  // namespace graycard
