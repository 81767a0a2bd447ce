// Every bound on input. Each is checked before the memory that it guards is taken.
#pragma once

#include <cstdint>

namespace graycard::limits {

inline constexpr int max_image_side = 16384;
/// One decoded image or one rendered image, in its own pixel format.
inline constexpr std::uint64_t max_image_bytes = std::uint64_t{4} << 30;
/// The decoded top levels of all of a scene's images together.
inline constexpr std::uint64_t max_texture_bytes = std::uint64_t{4} << 30;
inline constexpr std::uint64_t max_file_bytes = std::uint64_t{2} << 30;
inline constexpr std::uint64_t max_mesh_vertices = 100'000'000;
inline constexpr std::uint64_t max_mesh_primitives = 100'000'000;
/// Of one face in an OBJ file.
inline constexpr std::uint64_t max_polygon_corners = 16384;
/// Triangles, lines and points drawn, counting every instance.
inline constexpr std::uint64_t max_scene_primitives = 1'000'000'000;
inline constexpr std::uint64_t max_objects = 2'000'000;
inline constexpr int max_lights = 1024;
inline constexpr int max_shadow_size = 8192;
inline constexpr int max_post_passes = 64;
inline constexpr int max_blur_sigma = 256;
/// Layers of a recording's image, or a volume's depth.
inline constexpr int max_image_slices = 2048;
/// In all levels, layers and samples of one of a recording's images.
inline constexpr std::uint64_t max_frame_image_texels = 500'000'000;
/// A recording's passes, counting each level and layer of generated mipmaps.
inline constexpr std::uint64_t max_frame_steps = 100'000;
/// Of JSON values, and of nodes in a model.
inline constexpr int max_nesting = 256;
inline constexpr int max_suite_cases = 1'000'000;
inline constexpr int max_threads = 1024;

}  // namespace graycard::limits
