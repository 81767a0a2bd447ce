// The faces of a cube map, and the borders that make it seamless.
#pragma once

#include <array>

#include "texture/texel_store.h"

namespace graycard {

struct SignedAxis {
  int axis;
  int sign;
};

/// By face: the directions in which u and v grow. Face 2 a + s looks along axis a, backward if s
/// is 1.
inline constexpr std::array<std::array<SignedAxis, 2>, 6> cube_face_axes = {{{{{2, -1}, {1, -1}}},
                                                                             {{{2, 1}, {1, -1}}},
                                                                             {{{0, 1}, {2, 1}}},
                                                                             {{{0, 1}, {2, -1}}},
                                                                             {{{0, 1}, {1, -1}}},
                                                                             {{{0, -1}, {1, -1}}}}};

/// Fills each face's border from its neighbors, and each corner with the mean of the three there.
void join_cube_faces(TexelStore& store);

}  // namespace graycard
