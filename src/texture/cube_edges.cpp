#include "texture/cube_edges.h"

#include <algorithm>

namespace graycard {
namespace {

struct FaceTexel {
  int face;
  int x;
  int y;
};

/// The texel that lies just over one edge of a face.
FaceTexel over_the_edge(const FaceTexel& outside, int side) {
  // In half texels from the cube's center.
  std::array<int, 3> point{};
  const auto [u, v] = cube_face_axes[outside.face];
  point[outside.face / 2] = outside.face % 2 == 0 ? side - 1 : 1 - side;
  point[u.axis] = u.sign * (2 * outside.x + 1 - side);
  point[v.axis] = v.sign * (2 * outside.y + 1 - side);

  const int axis = outside.x < 0 || outside.x == side ? u.axis : v.axis;
  const int face = 2 * axis + (point[axis] < 0 ? 1 : 0);
  const auto along = [&](SignedAxis way) { return (way.sign * point[way.axis] + side - 1) / 2; };
  return {face, along(cube_face_axes[face][0]), along(cube_face_axes[face][1])};
}

}  // namespace

void join_cube_faces(TexelStore& store) {
  const int channels = store.floats_a_texel;
  for (int level = 0; level < store.level_count; ++level) {
    const auto side = static_cast<int>(store.width[level]);
    for (int slice = 0; slice < static_cast<int>(store.slices[level]); ++slice) {
      const int face = slice % 6;
      const auto texel = [&](const FaceTexel& at) {
        const std::size_t index = store.origin[level] + at.y * (side + 2) + at.x +
                                  (slice - face + at.face) * store.slice_size[level];
        return &store.floats[index * channels];
      };
      for (const int beyond : {-1, side}) {
        for (int i = 0; i < side; ++i) {
          for (const FaceTexel& at : {FaceTexel{face, beyond, i}, FaceTexel{face, i, beyond}}) {
            std::copy_n(texel(over_the_edge(at, side)), channels, texel(at));
          }
        }
      }
      for (int corner = 0; corner < 4; ++corner) {
        const int x = corner % 2 == 0 ? 0 : side - 1;
        const int y = corner / 2 == 0 ? 0 : side - 1;
        const int beyond_x = corner % 2 == 0 ? -1 : side;
        const int beyond_y = corner / 2 == 0 ? -1 : side;
        for (int c = 0; c < channels; ++c) {
          const float own = texel({face, x, y})[c];
          const double sum =
              double{own} + texel({face, beyond_x, y})[c] + texel({face, x, beyond_y})[c];
          texel({face, beyond_x, beyond_y})[c] =
              store.is_integer ? own : static_cast<float>(sum / 3);
        }
      }
    }
  }
}

}  // namespace graycard
